/* Which face draws which word: the font that was asked for, the faces of "sign", or a fallback. */
#ifndef VFD_GFX_TYPEFACE_H
#define VFD_GFX_TYPEFACE_H

#include "gfx/face.h"
#include "gfx/fallback.h"

typedef enum {
  FONT_5X7,  /* enlarged by size / 8 */
  FONT_MINI, /* enlarged by size / 6 */
  FONT_FILE,
  FONT_CELLS, /* one dot a character, to lay text out for a character module */
  FONT_SIGN,  /* the best installed face for each size */
} FontKind;

/* A font at a size. */
typedef struct {
  FontKind kind;
  int size;
  Face *face; /* for FONT_FILE */
} Font;

/* The built-in font that stands for "sign" where its faces are not installed, else `font`. */
Font font_available(Font font, Fallback *fallback);
/* The face that `font` takes for most of the text. It is never FONT_SIGN. */
Font font_for_text(Font font, Fallback *fallback, const Buf *runes);
/* The face for one rune of a sign whose text is in `font`: nearly always that. */
Font font_for_sign_rune(Font font, Fallback *fallback, Rune rune);
/* The face for a word that the text's own face lacks. False if no one face has it all. */
bool font_for_word(Font font, Fallback *fallback, const Rune *word, size_t count, Font *found);
/* Whether `font` or a fallback should draw the rune, rather than a stand-in. */
bool font_can_draw(Font font, Fallback *fallback, Rune rune);
/* The next smaller size that is worth a try, or 0. */
int font_smaller_size(Font font);

/* The rest do not take FONT_SIGN. */

/* Whether it has all the runes but the hints. */
bool font_has(Font font, Fallback *fallback, const Rune *runes, size_t count);
/* What font_glyph knows the rune by. */
uint32_t font_code(Font font, Rune rune);
/* Its dots last until the next call, and may lie in `bits`. */
Glyph font_glyph(Font font, uint32_t code, uint8_t bits[5]);
Extent font_extent(Font font);
/* The blank column after a built-in glyph, which may hang outside a box. */
int font_overhang(Font font);

#endif
