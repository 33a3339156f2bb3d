/* The modules' character sets, and fitting text to what one of them has. */
#ifndef VFD_TEXT_CHARSET_H
#define VFD_TEXT_CHARSET_H

#include "text/unicode.h"

#include <iconv.h>

/* One-byte sets. The first ten are in the order of the GU140X16G's code pages. */
typedef enum {
  PAGE_CP437,
  PAGE_KATAKANA,
  PAGE_CP850,
  PAGE_CP860,
  PAGE_CP863,
  PAGE_CP865,
  PAGE_CP1252,
  PAGE_CP866,
  PAGE_CP852,
  PAGE_CP858,
  PAGE_FUTABA,
} Page;

/* For codes 80h to FFh. No such character is -1, and no such code 0. */
int page_encode(Page page, Rune rune);
Rune page_decode(Page page, int code);

/* Two-byte sets, in the GU140X16G's order. */
typedef enum { WIDE_JAPANESE, WIDE_KOREAN, WIDE_SIMPLIFIED, WIDE_TRADITIONAL, WIDE_SETS } WideSet;

/* iconv descriptors, opened on first use. Zeroed is ready. */
typedef struct {
  iconv_t to_code[WIDE_SETS], to_rune[WIDE_SETS];
} Converters;

/* A code is lead byte * 256 + trail byte. */
int wide_encode(Converters *converters, WideSet set, Rune rune);
Rune wide_decode(Converters *converters, WideSet set, int code);
bool wide_is_lead(WideSet set, int byte);
bool wide_is_trail(WideSet set, int byte);
void converters_close(Converters *converters);

/* What a module or a font can show. */
typedef struct {
  bool (*has)(void *context, Rune rune);
  void *context;
  const char *owner; /* for errors: "the GU126x32F" */
} Repertoire;

/* Appends `in` to `out`, with a readable stand-in, or '?', for each rune that the repertoire lacks.
 * With `strict` such a rune is an error. '\n' is kept. */
bool text_fit(const Buf *in, const Repertoire *repertoire, bool strict, Buf *out, Error *err);

#endif
