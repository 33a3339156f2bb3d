/* Sixel, as chapter 14 of DEC's VT330/VT340 Programmer Reference Manual gives it. */
#include "gfx/export.h"

#include <stdlib.h>

enum {
  BAND_ROWS = 6,
  EMPTY_SIXEL = '?',   /* plus a bit for each row, the top one lowest */
  SHORTEST_REPEAT = 4, /* "!3~" is no shorter than "~~~" */
};

typedef struct {
  uint8_t *pixels; /* row by row, each an index among the glass's colours */
  int width, rows;
} Band;

static int as_percent(uint8_t level) {
  return (level * 100 + UINT8_MAX / 2) / UINT8_MAX;
}

static void add_palette(Look look, Buf *out) {
  uint8_t rgb[GLASS_COLOURS][3];
  glass_colours(look, rgb);
  for (int i = 0; i < GLASS_COLOURS; i++)
    buf_printf(out, "#%d;2;%d;%d;%d", i, as_percent(rgb[i][0]), as_percent(rgb[i][1]),
               as_percent(rgb[i][2]));
}

static int sixel_at(const Band *band, int x, int colour) {
  int bits = 0;
  for (int row = 0; row < band->rows; row++)
    if (band->pixels[row * band->width + x] == colour) bits |= 1 << row;
  return EMPTY_SIXEL + bits;
}

static void add_run(int sixel, int count, Buf *out) {
  if (count >= SHORTEST_REPEAT)
    buf_printf(out, "!%d%c", count, sixel);
  else
    for (int i = 0; i < count; i++) buf_byte(out, sixel);
}

/* One pass over the band for each colour; "$" goes back to its left edge. */
static void add_band(const Band *band, Buf *out) {
  for (int colour = 0; colour < GLASS_COLOURS; colour++) {
    buf_printf(out, "%s#%d", colour > 0 ? "$" : "", colour);
    int x = 0;
    while (x < band->width) {
      int sixel = sixel_at(band, x, colour);
      int start = x;
      while (x < band->width && sixel_at(band, x, colour) == sixel) x++;
      add_run(sixel, x - start, out);
    }
  }
}

bool export_sixel(const Canvas *c, Look look, Buf *out, Error *err) {
  Point size;
  if (!glass_size(c, look.scale, &size, err)) return false;
  Band band = {.pixels = malloc((size_t)size.x * BAND_ROWS), .width = size.x};
  if (!band.pixels) return FAIL_MEMORY(err);
  /* Square pixels, and what the last band does not cover keeps its colour. */
  buf_printf(out, "\033P9;1q\"1;1;%d;%d", size.x, size.y);
  add_palette(look, out);
  for (int top = 0; top < size.y; top += BAND_ROWS) {
    band.rows = MIN(BAND_ROWS, size.y - top);
    for (int row = 0; row < band.rows; row++) {
      uint8_t *pixels = band.pixels + (ptrdiff_t)row * size.x;
      glass_row(c, look.scale, top + row, (Rect){.w = size.x}, pixels);
    }
    if (top > 0) buf_byte(out, '-');
    add_band(&band, out);
  }
  buf_printf(out, "\033\\");
  free(band.pixels);
  return buf_ok(out, err);
}
