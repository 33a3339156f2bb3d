/* Right-to-left text, through FriBidi, which text without any never loads. */
#ifndef VFD_TEXT_DIRECTION_H
#define VFD_TEXT_DIRECTION_H

#include "text/unicode.h"

/* How deep a rune lies in changes of direction. An odd level runs from right to left. */
typedef int8_t Level;

/* Appends a Level for each rune, or nothing if all run from left to right. Each paragraph takes its
 * direction from its first letter; `is_rtl` tells that of the first one that has any. */
bool text_levels(const Buf *runes, Buf *levels, bool *is_rtl, Error *err);
/* Fills `order` with the indexes of a line's runes, from left to right. */
void levels_order(const Level *levels, size_t count, uint32_t *order);
/* The form for right-to-left text: ')' for '('. Only after text_levels has found some. */
Rune rune_mirrored(Rune rune);

#endif
