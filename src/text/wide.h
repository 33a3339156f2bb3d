/* Telling a character that a two-byte set lacks from a set that the C library lacks. */
#ifndef VFD_TEXT_WIDE_H
#define VFD_TEXT_WIDE_H

#include "text/charset.h"

/* The set's name for iconv. Some versions of musl have Shift-JIS but no CP932. */
const char *wide_name(WideSet set);

/* Fails if, since this thread's wide_forget, wide_encode needed a set that iconv cannot write. */
bool wide_check(Error *err);
void wide_forget(void);

#endif
