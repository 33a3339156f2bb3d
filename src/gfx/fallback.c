#include "gfx/fallback.h"

#include "gfx/catalogue.h"

#define FONTS "/usr/share/fonts/"

/* Debian's path spares a search. Other systems' fonts are found by name. */
static const struct {
  const char *path, *name;
} stocks[STOCKS] = {
    [STOCK_FIXED_6] = {FONTS "X11/misc/4x6.pcf.gz", NULL},
    [STOCK_FIXED_7] = {FONTS "X11/misc/5x7.pcf.gz", NULL},
    [STOCK_FIXED_8] = {FONTS "X11/misc/5x8.pcf.gz", NULL},
    [STOCK_PIXEL_8] = {FONTS "X11/75dpi/helvR08.pcf.gz", NULL},
    [STOCK_PIXEL_10] = {FONTS "X11/75dpi/helvB10.pcf.gz", NULL},
    [STOCK_PIXEL_12] = {FONTS "X11/75dpi/helvB12.pcf.gz", NULL},
    [STOCK_PIXEL_14] = {FONTS "X11/75dpi/helvB14.pcf.gz", NULL},
    [STOCK_PIXEL_18] = {FONTS "X11/75dpi/helvB18.pcf.gz", NULL},
    [STOCK_OUTLINE] = {FONTS "truetype/dejavu/DejaVuSans.ttf", "DejaVu Sans"},
    [STOCK_OUTLINE_BOLD] = {FONTS "truetype/dejavu/DejaVuSans-Bold.ttf", "DejaVu Sans:bold"},
    [STOCK_SYMBOLS] = {FONTS "truetype/ancient-scripts/Symbola_hint.ttf", NULL},
    [STOCK_UNIFONT] = {FONTS "opentype/unifont/unifont.otf", "Unifont"},
    [STOCK_UNIFONT_UPPER] = {FONTS "opentype/unifont/unifont_upper.otf", "Unifont Upper"},
};

static Face *open_stock(Stock stock) {
  Error ignored; /* text takes another font, or its stand-ins */
  Face *face = face_open(stocks[stock].path, 0, &ignored);
  if (!face && stocks[stock].name) face = catalogue_open(stocks[stock].name, &ignored);
  if (!face) return NULL;
  if (stock <= STOCK_PIXEL_8) face_set_close(face);
  if (stock >= STOCK_UNIFONT) face_set_native_size(face, FALLBACK_SIZE);
  return face;
}

Face *fallback_stock(Fallback *fallback, Stock stock) {
  if (fallback->is_shut) return NULL;
  if (!fallback->tried[stock]) fallback->faces[stock] = open_stock(stock);
  fallback->tried[stock] = true;
  return fallback->faces[stock];
}

Face *fallback_unifont(Fallback *fallback, Rune rune) {
  Face *lower = fallback_stock(fallback, STOCK_UNIFONT);
  if (!lower || rune <= 0xFFFF || face_index(lower, rune)) return lower;
  return fallback_stock(fallback, STOCK_UNIFONT_UPPER);
}

Face *fallback_search(Fallback *fallback, bool bold, const Rune *runes, size_t count) {
  if (fallback->is_shut) return NULL;
  if (!fallback->ranked[bold]) fallback->rankings[bold] = ranking_new(bold);
  fallback->ranked[bold] = true;
  return ranking_find(fallback->rankings[bold], runes, count);
}

Canvas fallback_glyph(Fallback *fallback, Rune rune, uint8_t bits[32]) {
  Face *face = fallback_unifont(fallback, rune);
  uint32_t index = face ? face_index(face, rune) : 0;
  if (!index) return canvas_over(bits, 0, FALLBACK_SIZE);
  face_resize(face, FALLBACK_SIZE);
  Glyph glyph = face_glyph(face, index);
  Canvas cell = canvas_over(bits, MIN(glyph.advance, FALLBACK_SIZE), FALLBACK_SIZE);
  canvas_clear(&cell);
  if (glyph.ink.w)
    canvas_blit(&cell, glyph.corner.x, FALLBACK_ASCENT + glyph.corner.y, &glyph.dots, PEN_OR);
  return cell;
}

void fallback_close(Fallback *fallback) {
  for (int i = 0; i < STOCKS; i++) face_close(fallback->faces[i]);
  for (int i = 0; i < COUNT(fallback->rankings); i++) ranking_free(fallback->rankings[i]);
  *fallback = (Fallback){0};
}
