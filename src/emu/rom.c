/* The modules' font ROMs are not published. Cells have their exact sizes; the shapes are ours. */
#include "emu/emu.h"
#include "gfx/builtin.h"

enum { NO_BREAK_SPACE = 0xA0, IDEOGRAPHIC_SPACE = 0x3000 };

/* Enlarges by whole factors, so that strokes keep an even width. */
static void centre(Canvas *cell, const Canvas *glyph) {
  Point scale = {cell->width / glyph->width, cell->height / glyph->height};
  int left = (cell->width - glyph->width * scale.x) / 2;
  int top = (cell->height - glyph->height * scale.y) / 2;
  canvas_blit_scaled(cell, left, top, glyph, scale, PEN_OR);
}

static void stretch(Canvas *cell, const Canvas *glyph) {
  for (int x = 0; x < cell->width; x++)
    for (int y = 0; y < cell->height; y++)
      if (canvas_get(glyph, x * glyph->width / cell->width, y * glyph->height / cell->height))
        canvas_dot(cell, x, y, PEN_OR);
}

void rom_glyph(Emu *emu, Rune rune, Canvas *cell) {
  uint8_t bits[32];
  canvas_clear(cell);
  if (rune == NO_BREAK_SPACE || rune == IDEOGRAPHIC_SPACE) return;
  if (builtin_5x7(rune, bits) || (cell->height < FALLBACK_SIZE && builtin_rom(rune, bits))) {
    Canvas glyph = canvas_over(bits, 5, 7);
    centre(cell, &glyph);
    return;
  }
  if (rune && cell->height >= FALLBACK_SIZE) {
    Canvas glyph = fallback_glyph(&emu->fallback, rune, bits);
    if (glyph.width) {
      stretch(cell, &glyph);
      return;
    }
  }
  Rect empty_box = {0, 0, MAX(cell->width - 1, 5), MAX(cell->height - 1, 7)};
  canvas_outline(cell, empty_box, PEN_OR);
}
