/* Text as glyphs at one size, before it is broken into lines. */
#ifndef VFD_GFX_LETTERS_H
#define VFD_GFX_LETTERS_H

#include "gfx/typeface.h"
#include "text/direction.h"

/* What one rune shows. A ligature or a syllable belongs to its first rune; the rest have nothing.
 */
typedef struct {
  Font font;
  uint32_t first, count; /* of the Placed */
  int advance;
  int spill_left, spill_right; /* how far its ink lies outside the advance */
} Letter;

typedef struct {
  uint32_t code;
  Point offset; /* from the start of its Letter */
} Placed;

/* Zeroed is empty. */
typedef struct {
  Buf letters, placed;
  Font main;        /* the face of most of the text */
  Extent ink;       /* the furthest that any glyph reaches from the baseline */
  bool has_foreign; /* some rune is in another face */
  bool is_coarse;   /* some word is in Unifont, which comes only in multiples of its size */
} Letters;

/* Replaces what `set` holds. `levels` is from text_levels. */
bool letters_set(Letters *set, const Buf *runes, const Buf *levels, Font font, Fallback *fallback,
                 Error *err);
static inline Letter *letters_of(const Letters *set) {
  return (Letter *)(void *)set->letters.data;
}
void letter_draw(const Letters *set, const Letter *letter, Canvas *c, Point origin, Pen pen);
/* How far the main face's glyph for the rune reaches from the baseline. */
Extent letters_reach(const Letters *set, Rune rune);
void letters_free(Letters *set);

#endif
