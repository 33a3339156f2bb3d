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

/* Two dots by four, each of which stands for `span` columns. */
static Rune braille_cell(const Canvas *c, int x, int y, int span) {
  static const uint8_t bits[4][2] = {{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}};
  Rune dots = 0;
  for (int j = 0; j < 4; j++)
    for (int i = 0; i < 2 * span; i++)
      if (canvas_get(c, x + i, y + j)) dots |= bits[j][i / span];
  return dots ? 0x2800 + dots : ' ';
}

static void export_braille(const Canvas *c, int span, Buf *out) {
  for (int y = 0; y < c->height; y += 4) {
    for (int x = 0; x < c->width; x += 2 * span) utf8_add(out, braille_cell(c, x, y, span));
    buf_byte(out, '\n');
  }
}

static void export_half_blocks(const Canvas *c, Buf *out) {
  static const Rune blocks[2][2] = {{U' ', U'▄'}, {U'▀', U'█'}};
  for (int y = 0; y < c->height; y += 2) {
    for (int x = 0; x < c->width; x++) {
      bool upper = canvas_get(c, x, y);
      bool lower = canvas_get(c, x, y + 1);
      utf8_add(out, blocks[upper][lower]);
    }
    buf_byte(out, '\n');
  }
}

void export_blocks(const Canvas *c, bool braille, bool squeeze, Buf *out) {
  if (braille)
    export_braille(c, squeeze ? 2 : 1, out);
  else
    export_half_blocks(c, out);
}

bool glass_size(const Canvas *c, int scale, Point *size, Error *err) {
  int margins = scale > 1 ? 2 * MARGIN : 0;
  *size = (Point){(c->width + margins) * scale, (c->height + margins) * scale};
  return canvas_size_ok(size->x, size->y, err);
}

void glass_colours(Look look, uint8_t rgb[GLASS_COLOURS][3]) {
  static const uint8_t plain[GLASS_COLOURS][3] = {[GLASS_LIT] = {255, 255, 255}};
  static const uint8_t glass[GLASS_COLOURS][3] = {
      [GLASS_GAP] = {4, 9, 10}, [GLASS_DARK] = {13, 26, 26}, [GLASS_LIT] = {84, 255, 206}};
  if (look.scale <= 1) {
    memcpy(rgb, plain, sizeof plain);
    return;
  }
  double glow = pow(look.brightness / 100.0, 1 / 2.2); /* luminance to sRGB */
  memcpy(rgb, glass, sizeof glass);
  for (int i = 0; i < 3; i++)
    rgb[GLASS_LIT][i] = (uint8_t)MAX(glass[GLASS_LIT][i] * glow, glass[GLASS_DARK][i]);
}

void glass_row(const Canvas *c, int scale, int y, Rect part, uint8_t *indexes) {
  int margin = scale > 1 ? MARGIN : 0;
  int dot_size = scale > 2 ? scale - 1 : scale; /* smaller dots cannot spare a pixel for the gap */
  int row = y / scale - margin;
  for (int i = 0; i < part.w; i++) {
    int x = part.x + i;
    int column = x / scale - margin;
    bool between_dots = x % scale >= dot_size || y % scale >= dot_size;
    bool in_margin = column < 0 || row < 0 || column >= c->width || row >= c->height;
    if (between_dots || in_margin)
      indexes[i] = GLASS_GAP;
    else
      indexes[i] = canvas_get(c, column, row) ? GLASS_LIT : GLASS_DARK;
  }
}
