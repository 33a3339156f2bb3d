/* The codes of bitmap fonts that are not in Unicode. */
#ifndef VFD_TEXT_LEGACY_H
#define VFD_TEXT_LEGACY_H

#include "text/unicode.h"

#include <iconv.h>

/* Zeroed is closed. */
typedef struct {
  iconv_t converter;
  int code_size;  /* in bytes */
  bool seven_bit; /* each byte of a code lacks its top bit */
} Legacy;

/* By X11's names, such as "ISO8859" and "2". It stays closed if iconv lacks the set. */
void legacy_open(Legacy *legacy, const char *registry, const char *encoding);
/* The rune's code, or -1. */
int legacy_code(const Legacy *legacy, Rune rune);
void legacy_close(Legacy *legacy);

#endif
