/* The installed fonts that text is drawn in without naming them. Each opens at first need. */
#ifndef VFD_GFX_FALLBACK_H
#define VFD_GFX_FALLBACK_H

#include "gfx/canvas.h"
#include "text/unicode.h"

typedef struct Face Face;
typedef struct Ranking Ranking;

typedef enum {
  STOCK_FIXED_6,
  STOCK_FIXED_7,
  STOCK_FIXED_8,
  STOCK_PIXEL_8,
  STOCK_PIXEL_10,
  STOCK_PIXEL_12,
  STOCK_PIXEL_14,
  STOCK_PIXEL_18,
  STOCK_OUTLINE,
  STOCK_OUTLINE_BOLD,
  STOCK_SYMBOLS,
  STOCK_UNIFONT,
  STOCK_UNIFONT_UPPER,
  STOCKS
} Stock;

/* Zeroed is ready. */
typedef struct {
  Face *faces[STOCKS];
  bool tried[STOCKS];
  Ranking *rankings[2]; /* regular and bold */
  bool ranked[2];
  bool is_shut; /* nothing more is opened */
} Fallback;

enum { FALLBACK_SIZE = 16, FALLBACK_ASCENT = 14 }; /* Unifont's */

/* Each returns NULL if no such font is installed. */
Face *fallback_stock(Fallback *fallback, Stock stock);
/* The part of Unifont that would have the rune. */
Face *fallback_unifont(Fallback *fallback, Rune rune);
/* Any outline font that has all the runes. This reads the list of all fonts, so it comes last. */
Face *fallback_search(Fallback *fallback, bool bold, const Rune *runes, size_t count);

/* Fills `bits` with Unifont's glyph, of up to 16 by 16 dots. Its width is 0 if there is none. */
Canvas fallback_glyph(Fallback *fallback, Rune rune, uint8_t bits[32]);
void fallback_close(Fallback *fallback);

#endif
