#include "gfx/canvas.h"

#include <string.h>

Rect rect_intersect(Rect a, Rect b) {
  int left = MAX(a.x, b.x);
  int top = MAX(a.y, b.y);
  int right = MIN(a.x + a.w, b.x + b.w);
  int bottom = MIN(a.y + a.h, b.y + b.h);
  if (right <= left || bottom <= top) return (Rect){0};
  return (Rect){left, top, right - left, bottom - top};
}

bool canvas_size_ok(int64_t width, int64_t height, Error *err) {
  if (MIN(width, height) >= 1 && MAX(width, height) <= LIMIT_CANVAS_SIDE &&
      width * height <= LIMIT_CANVAS_DOTS)
    return true;
  return FAIL(err, MIN(width, height) < 1 ? ERR_ARGUMENT : ERR_LIMIT,
              "width and height must be 1 to %d, and at most %d dots in all, got %lld by %lld",
              LIMIT_CANVAS_SIDE, LIMIT_CANVAS_DOTS, (long long)width, (long long)height);
}

bool canvas_new(Buf *store, int width, int height, Canvas *c, Error *err) {
  if (!canvas_size_ok(width, height, err)) return false;
  uint8_t *bits = buf_extend(store, canvas_size(width, height));
  *c = canvas_over(bits, width, height);
  if (!c->bits) return FAIL_MEMORY(err);
  canvas_clear(c);
  return true;
}

void canvas_clear(Canvas *c) {
  memset(c->bits, 0, canvas_size(c->width, c->height));
}

static void apply(uint8_t *byte, unsigned bits, unsigned mask, Pen pen) {
  bits &= mask;
  switch (pen) {
  case PEN_OVERWRITE: *byte = (uint8_t)((*byte & ~mask) | bits); break;
  case PEN_OR: *byte |= bits; break;
  case PEN_AND: *byte &= bits | ~mask; break;
  case PEN_XOR: *byte ^= bits; break;
  case PEN_CLEAR: *byte &= ~bits; break;
  }
}

/* The bits of byte `band` that lie in `area`'s rows. */
static unsigned band_mask(Rect area, int band) {
  int above = (int)clamp(area.y - band * 8, 0, 8);
  int below = (int)clamp(band * 8 + 8 - area.y - area.h, 0, 8);
  return 0xFFU >> above & 0xFFU << below;
}

/* Eight dots of a column from row `y` down. Rows outside the canvas are dark. */
static unsigned eight_dots(const Canvas *c, int x, int y) {
  if (y <= -8 || y >= c->height) return 0;
  const uint8_t *column = canvas_column(c, x);
  if (y < 0) return column[0] >> -y;
  unsigned next = y / 8 + 1 < c->stride ? column[y / 8 + 1] : 0;
  return ((unsigned)column[y / 8] << 8 | next) >> (8 - y % 8) & 0xFF;
}

void canvas_dot(Canvas *c, int x, int y, Pen pen) {
  if (x >= c->clip.x && y >= c->clip.y && x < c->clip.x + c->clip.w && y < c->clip.y + c->clip.h)
    apply(canvas_column(c, x) + y / 8, 0xFF, 0x80U >> y % 8, pen);
}

void canvas_fill(Canvas *c, Rect area, Pen pen) {
  area = rect_intersect(area, c->clip);
  for (int band = area.y / 8; band * 8 < area.y + area.h; band++) {
    unsigned mask = band_mask(area, band);
    for (int x = area.x; x < area.x + area.w; x++)
      apply(canvas_column(c, x) + band, 0xFF, mask, pen);
  }
}

void canvas_blit(Canvas *c, int x, int y, const Canvas *source, Pen pen) {
  Rect area = rect_intersect((Rect){x, y, source->width, source->height}, c->clip);
  for (int band = area.y / 8; band * 8 < area.y + area.h; band++) {
    unsigned mask = band_mask(area, band);
    for (int i = area.x; i < area.x + area.w; i++)
      apply(canvas_column(c, i) + band, eight_dots(source, i - x, band * 8 - y), mask, pen);
  }
}

void canvas_blit_scaled(Canvas *c, int x, int y, const Canvas *source, Point scale, Pen pen) {
  if (scale.x == 1 && scale.y == 1) {
    canvas_blit(c, x, y, source, pen);
    return;
  }
  Rect area =
      rect_intersect((Rect){x, y, source->width * scale.x, source->height * scale.y}, c->clip);
  for (int i = area.x; i < area.x + area.w; i++)
    for (int j = area.y; j < area.y + area.h; j++) {
      bool lit = canvas_get(source, (i - x) / scale.x, (j - y) / scale.y);
      apply(canvas_column(c, i) + j / 8, lit ? 0xFF : 0, 0x80U >> j % 8, pen);
    }
}

/* Works against the direction of movement, so that each byte is read before it is overwritten. */
void canvas_scroll(Canvas *c, int dx, int dy) {
  Rect area = c->clip;
  Rect moved = {area.x + dx, area.y + dy, area.w, area.h};
  Rect kept = rect_intersect(area, moved);
  int first_band = area.y / 8;
  int bands = (area.y + area.h + 7) / 8 - first_band;
  for (int i = 0; i < area.w; i++) {
    int x = area.x + (dx > 0 ? area.w - 1 - i : i);
    bool inside = x >= kept.x && x < kept.x + kept.w;
    for (int j = 0; j < bands; j++) {
      int band = first_band + (dy > 0 ? bands - 1 - j : j);
      unsigned bits = inside ? eight_dots(c, x - dx, band * 8 - dy) & band_mask(kept, band) : 0;
      apply(canvas_column(c, x) + band, bits, band_mask(area, band), PEN_OVERWRITE);
    }
  }
}

Rect canvas_ink(const Canvas *c) {
  int left = c->width;
  int top = c->height;
  int right = -1;
  int bottom = -1;
  for (int x = 0; x < c->width; x++)
    for (int band = 0; band < c->stride; band++) {
      unsigned bits = canvas_column(c, x)[band];
      if (!bits) continue;
      left = MIN(left, x);
      right = x;
      int dark_above = __builtin_clz(bits << 24);
      int dark_below = __builtin_ctz(bits);
      top = MIN(top, band * 8 + dark_above);
      bottom = MAX(bottom, band * 8 + 7 - dark_below);
    }
  return right < 0 ? (Rect){0} : (Rect){left, top, right - left + 1, bottom - top + 1};
}

void canvas_turn(Canvas *c, const Canvas *source) {
  for (int x = 0; x < c->width; x++)
    for (int y = 0; y < c->height; y++)
      if (canvas_get(source, x, y)) canvas_dot(c, c->width - 1 - x, c->height - 1 - y, PEN_OR);
}
