#include "gfx/export.h"

#include "text/unicode.h"

#include <math.h>
#include <string.h>

enum { MARGIN = 2 }; /* dots of bare glass around the picture */

void export_txt(const Canvas *c, Buf *out) {
  for (int y = 0; y < c->height; y++) {
    for (int x = 0; x < c->width; x++) buf_byte(out, canvas_get(c, x, y) ? '#' : '.');
    buf_byte(out, '\n');
  }
}

void export_pbm(const Canvas *c, Buf *out) {
  buf_printf(out, "P4\n%d %d\n", c->width, c->height);
  for (int y = 0; y < c->height; y++)
    for (int x = 0; x < c->width; x += 8) {
      int byte = 0;
      for (int i = 0; i < 8 && x + i < c->width; i++) byte |= !canvas_get(c, x + i, y) << (7 - i);
      buf_byte(out, byte);
    }
}

static Rune braille_cell(const Canvas *c, int x, int y, int span) {
  static const uint8_t bits[4][2] = {{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}};
  Rune dots = 0;
  for (int j = 0; j < 4; j++)
    for (int i = 0; i < 2 * span; i++)
      if (canvas_get(c, x + i, y + j)) dots |= bits[j][i / span];
  return dots ? 0x2800 + dots : ' ';
}

void export_blocks(const Canvas *c, bool braille, bool squeeze, Buf *out) {
  int span = squeeze ? 2 : 1;
  for (int y = 0; y < c->height; y += braille ? 4 : 2) {
    for (int x = 0; x < c->width; x += braille ? 2 * span : 1)
      utf8_add(out, braille ? braille_cell(c, x, y, span)
                            : U" ▀▄█"[canvas_get(c, x, y) + 2 * canvas_get(c, x, y + 1)]);
    buf_byte(out, '\n');
  }
}

bool glass_size(const Canvas *c, int scale, Point *size, Error *err) {
  int margins = scale > 1 ? 2 * MARGIN : 0;
  *size = (Point){(c->width + margins) * scale, (c->height + margins) * scale};
  return canvas_size_ok(size->x, size->y, err);
}

void glass_colours(Look look, uint8_t rgb[GLASS_COLOURS][3]) {
  static const uint8_t glass[GLASS_COLOURS][3] = {{4, 9, 10}, {13, 26, 26}, {84, 255, 206}};
  double glow = pow(look.brightness / 100.0, 1 / 2.2); /* luminance to sRGB */
  memcpy(rgb, glass, sizeof glass);
  for (int i = 0; i < 3; i++)
    rgb[GLASS_LIT][i] = (uint8_t)MAX(glass[GLASS_LIT][i] * glow, glass[GLASS_DARK][i]);
  if (look.scale > 1) return;
  memset(rgb, 0, sizeof glass);
  memset(rgb[GLASS_LIT], 255, 3);
}

void glass_row(const Canvas *c, int scale, int y, Rect part, uint8_t *indexes) {
  int margin = scale > 1 ? MARGIN : 0, dot = scale > 2 ? scale - 1 : scale,
      row = y / scale - margin;
  for (int x = part.x; x < part.x + part.w; x++) {
    int column = x / scale - margin;
    bool gap = x % scale >= dot || y % scale >= dot || column < 0 || row < 0 ||
               column >= c->width || row >= c->height;
    *indexes++ = gap ? GLASS_GAP : canvas_get(c, column, row) ? GLASS_LIT : GLASS_DARK;
  }
}
