/* UTF-8, and text as a list of code points ("runes"). Nothing here depends on the locale. */
#ifndef VFD_TEXT_UNICODE_H
#define VFD_TEXT_UNICODE_H

#include "core/buf.h"

typedef uint32_t Rune;

/* A Buf that holds runes. */
static inline Rune *runes_of(const Buf *runes) {
  return (Rune *)(void *)runes->data;
}
static inline size_t runes_count(const Buf *runes) {
  return runes->size / sizeof(Rune);
}
static inline void runes_add(Buf *runes, Rune rune) {
  buf_add(runes, &rune, sizeof rune);
}

/* Reads one character and returns its size, or 0 if the bytes are not valid UTF-8. */
size_t utf8_read(const uint8_t *bytes, size_t size, Rune *rune);
void utf8_add(Buf *out, Rune rune);
/* The offset of the first invalid byte, or `size`. */
size_t utf8_valid_size(const uint8_t *bytes, size_t size);

/* Appends the runes of users' text: accents composed, CR LF as '\n', a tab as a space, and other
 * control characters, terminal escapes and invisible characters left out. `strict` refuses the
 * control characters. */
bool text_read(const char *text, size_t size, bool strict, Buf *runes, Error *err);
/* The same, but the hints stay. */
bool text_read_hinted(const char *text, size_t size, bool strict, Buf *runes, Error *err);
/* An invisible character that guides joining, direction or the breaking of lines. */
bool rune_is_hint(Rune rune);

/* The character that `base` and the combining `mark` make, or 0. */
Rune rune_compose(Rune base, Rune mark);
/* The reverse; false if `rune` has no parts. */
bool rune_decompose(Rune rune, Rune *base, Rune *mark);
bool rune_is_mark(Rune rune);
/* The index of `rune` in a 0-terminated list, or -1. */
int rune_find(const Rune *list, Rune rune);

#endif
