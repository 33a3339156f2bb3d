/* Where a line may end: by Unicode's rules through libunibreak, or without that library at spaces,
 * after hyphens and between ideographs. */
#ifndef VFD_TEXT_BREAKS_H
#define VFD_TEXT_BREAKS_H

#include "text/unicode.h"

typedef enum { BREAK_NEVER, BREAK_RELUCTANT, BREAK_FREE } Break;

/* Appends a byte for each rune: the Break before it. A break at spaces lies before the first. With
 * `keep_numbers`, one between a number and its word is reluctant. */
bool text_breaks(const Buf *runes, bool keep_numbers, Buf *breaks, Error *err);

#endif
