/* Text on a canvas: measuring, word wrap, alignment and shrink-to-fit. */
#ifndef VFD_GFX_TYPESET_H
#define VFD_GFX_TYPESET_H

#include "gfx/face.h"

typedef enum {
  FONT_5X7,  /* enlarged by size / 8 */
  FONT_MINI, /* enlarged by size / 6 */
  FONT_FILE,
  FONT_CELLS, /* one dot a character, to lay text out for a character module */
} FontKind;

typedef enum { ALIGN_START, ALIGN_CENTRE, ALIGN_END } Align;

typedef struct {
  FontKind kind;
  Face *face;
  int size; /* about a line's height, in dots */
  Fallback *fallback;
  int width, height; /* the box, or 0 for none: text is then aligned on its anchor point */
  bool wrap, fit;    /* `fit` lowers the size until the text fits the box, or can go no lower */
  Align align, valign;
} Style;

typedef struct {
  size_t start, end; /* runes */
  int width;
} Line;

/* Text ready to draw. Zeroed is empty; layout_free releases it. */
typedef struct {
  Style style; /* with the size that was chosen */
  Buf runes, lines;
  Extent extent;
  int width, height;
  bool broke_word;
} Layout;

bool layout_text(Layout *layout, const char *text, size_t size, const Style *style, Error *err);
const Line *layout_lines(const Layout *layout, size_t *count);
/* Whether it lies inside its box with no word broken. */
bool layout_fits(const Layout *layout);
void layout_draw(const Layout *layout, Canvas *c, Point at, Pen pen);
void layout_free(Layout *layout);

#endif
