/* The modules' font ROMs are not published. Cells have their exact sizes; the shapes are ours. */
#include "emu/emu.h"
#include "gfx/builtin.h"

static void stretch(Canvas *cell, const Canvas *glyph) {
  for (int x = 0; x < cell->width; x++)
    for (int y = 0; y < cell->height; y++)
      if (canvas_get(glyph, x * glyph->width / cell->width, y * glyph->height / cell->height))
        canvas_dot(cell, x, y, PEN_OR);
}

void rom_glyph(Emu *emu, Rune rune, Canvas *cell) {
  uint8_t bits[32];
  canvas_clear(cell);
  if (rune == 0xA0 || rune == 0x3000) return;
  if (builtin_5x7(rune, bits)) {
    Canvas glyph = canvas_over(bits, 5, 7);
    Point scale = {cell->width / 5, cell->height / 7};
    canvas_blit_scaled(cell, (cell->width - 5 * scale.x) / 2, (cell->height - 7 * scale.y) / 2,
                       &glyph, scale, PEN_OR);
    return;
  }
  Canvas glyph = rune && cell->height >= FALLBACK_SIZE ? fallback_glyph(&emu->fallback, rune, bits)
                                                       : (Canvas){0};
  if (glyph.width)
    stretch(cell, &glyph);
  else
    canvas_outline(cell, (Rect){0, 0, MAX(cell->width - 1, 5), MAX(cell->height - 1, 7)}, PEN_OR);
}
