/* Lines, circles and polygons. The work is bounded by the canvas, however large the shape. */
#include "gfx/canvas.h"

#include <math.h>
#include <stdlib.h>

void canvas_outline(Canvas *c, Rect r, Pen pen) {
  if (r.w <= 2 || r.h <= 2) {
    canvas_fill(c, r, pen);
    return;
  }
  canvas_fill(c, (Rect){r.x, r.y, r.w, 1}, pen);
  canvas_fill(c, (Rect){r.x, r.y + r.h - 1, r.w, 1}, pen);
  canvas_fill(c, (Rect){r.x, r.y + 1, 1, r.h - 2}, pen);
  canvas_fill(c, (Rect){r.x + r.w - 1, r.y + 1, 1, r.h - 2}, pen);
}

/* a / b to the nearest whole number, for b > 0. */
static int64_t divide_rounded(int64_t a, int64_t b) {
  return a >= 0 ? (2 * a + b) / (2 * b) : -((b - 2 * a) / (2 * b));
}

void canvas_line(Canvas *c, Point from, Point to, Pen pen) {
  bool steep = abs(to.y - from.y) > abs(to.x - from.x);
  Point a = steep ? (Point){from.y, from.x} : from, b = steep ? (Point){to.y, to.x} : to;
  Point start = a.x < b.x ? a : b, end = a.x < b.x ? b : a;
  int last = MIN(end.x, (steep ? c->height : c->width) - 1), length = MAX(end.x - start.x, 1);
  for (int i = MAX(start.x, 0); i <= last; i++) {
    int j = start.y + (int)divide_rounded((int64_t)(i - start.x) * (end.y - start.y), length);
    canvas_dot(c, steep ? j : i, steep ? i : j, pen);
  }
}

/* How far the disc reaches to each side, `dy` rows from its centre; -1 outside it. */
static int half_width(int radius, int dy) {
  if (dy > radius) return -1;
  return (int)sqrt((double)((int64_t)radius * radius + radius - (radius > 0) - (int64_t)dy * dy));
}

void canvas_circle(Canvas *c, Point centre, int radius, bool filled, Pen pen) {
  for (int y = MAX(centre.y - radius, 0); y <= MIN(centre.y + radius, c->height - 1); y++) {
    int dy = abs(y - centre.y), outer = half_width(radius, dy);
    int inner = filled ? -1 : MIN(half_width(radius, dy + 1), outer - 1);
    canvas_fill(c, (Rect){centre.x - outer, y, inner < 0 ? 2 * outer + 1 : outer - inner, 1}, pen);
    if (inner >= 0) canvas_fill(c, (Rect){centre.x + inner + 1, y, outer - inner, 1}, pen);
  }
}

/* Even-odd filling: each edge flips the first dot to its right, and a sweep carries flips on. */
static void fill_inside(Canvas *c, const Point *points, int count) {
  for (int i = 0; i < count; i++) {
    Point p = points[i], q = points[(i + 1) % count];
    Point top = p.y < q.y ? p : q, bottom = p.y < q.y ? q : p;
    for (int y = MAX(top.y, 0); y < MIN(bottom.y, c->height); y++) {
      int64_t x =
          top.x + divide_rounded((int64_t)(y - top.y) * (bottom.x - top.x), bottom.y - top.y);
      canvas_dot(c, (int)MAX(x, 0), y, PEN_XOR);
    }
  }
  for (size_t i = (size_t)c->stride; i < canvas_size(c->width, c->height); i++)
    c->bits[i] ^= c->bits[i - (size_t)c->stride];
}

bool canvas_path(Canvas *c, const Point *points, int count, bool closed, bool filled, Pen pen,
                 Error *err) {
  Buf store = {0};
  Canvas shape;
  if (!canvas_new(&store, c->width, c->height, &shape, err)) return false;
  if (filled) fill_inside(&shape, points, count);
  for (int i = 0; i < count; i++)
    canvas_line(&shape, points[i], points[i + 1 < count ? i + 1 : closed ? 0 : i], PEN_OR);
  canvas_blit(c, 0, 0, &shape, pen == PEN_OVERWRITE ? PEN_OR : pen);
  buf_free(&store);
  return true;
}
