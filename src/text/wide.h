/* Telling a character that a two-byte set lacks from a set that the C library lacks. */
#ifndef VFD_TEXT_WIDE_H
#define VFD_TEXT_WIDE_H

#include "text/charset.h"

/* Fails if, since the last check, wide_encode needed a set that iconv cannot write. */
bool wide_check(Converters *converters, Error *err);

#endif
