/* Text on a canvas: measuring, word wrap, alignment and shrink-to-fit. */
#ifndef VFD_GFX_TYPESET_H
#define VFD_GFX_TYPESET_H

#include "gfx/wrap.h"

typedef enum { ALIGN_START, ALIGN_CENTRE, ALIGN_END } Align;

typedef struct {
  Font font; /* its size is about a line's height, in dots */
  Fallback *fallback;
  int width, height; /* the box, or 0 for none: text is then aligned on its anchor point */
  bool wrap, fit;    /* `fit` lowers the size until the text fits the box, or can go no lower */
  bool even;         /* wrapping prefers even lines, and keeps a number with its word */
  bool strict;       /* a character that no font has is an error */
  Align align, valign;
} Style;

/* Text ready to draw. Zeroed is empty; layout_free releases it. */
typedef struct {
  Style style; /* with the size that was chosen */
  Buf runes, levels, breaks, lines;
  Buf order;    /* for each line, the indexes of its runes from left to right, if any has a level */
  Buf replaced; /* as in Repertoire */
  Letters letters;
  Extent extent; /* of a line */
  Extent needed; /* the part of it that must lie inside the box */
  int width, height;
  Harm harm;
  bool is_rtl;
} Layout;

bool layout_text(Layout *layout, const char *text, size_t size, const Style *style, Error *err);
const Line *layout_lines(const Layout *layout, size_t *count);
/* Whether it lies inside its box with no word broken. */
bool layout_fits(const Layout *layout);
/* Whether a line is too wide for the box, or ink lies above or below it. */
bool layout_is_clipped(const Layout *layout);
/* How many lines the box's height holds whole. */
int layout_rows(const Layout *layout);
void layout_draw(const Layout *layout, Canvas *c, Point at, Pen pen);
void layout_free(Layout *layout);

#endif
