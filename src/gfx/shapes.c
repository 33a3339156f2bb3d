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

static Point transposed(Point p) {
  return (Point){p.y, p.x};
}

/* One dot for each step along the longer axis, which is made x here. */
void canvas_line(Canvas *c, Point from, Point to, Pen pen) {
  bool steep = abs(to.y - from.y) > abs(to.x - from.x);
  if (steep) {
    from = transposed(from);
    to = transposed(to);
  }
  Point start = from.x < to.x ? from : to;
  Point end = from.x < to.x ? to : from;
  int edge = steep ? c->height : c->width;
  int last = MIN(end.x, edge - 1);
  int run = MAX(end.x - start.x, 1);
  int64_t rise = end.y - start.y;
  for (int x = MAX(start.x, 0); x <= last; x++) {
    Point dot = {x, start.y + (int)divide_rounded((x - start.x) * rise, run)};
    if (steep) dot = transposed(dot);
    canvas_dot(c, dot.x, dot.y, pen);
  }
}

/* How far the disc reaches to each side, `dy` rows from its centre; -1 outside it. */
static int half_width(int radius, int dy) {
  if (dy > radius) return -1;
  if (radius == 0) return 0;
  /* Just under (radius + 1/2) squared, which avoids a lone dot at each pole. */
  int64_t reach_squared = (int64_t)radius * radius + radius - 1;
  return (int)sqrt((double)(reach_squared - (int64_t)dy * dy));
}

void canvas_circle(Canvas *c, Point centre, int radius, bool filled, Pen pen) {
  int bottom = MIN(centre.y + radius, c->height - 1);
  for (int y = MAX(centre.y - radius, 0); y <= bottom; y++) {
    int dy = abs(y - centre.y);
    int outer = half_width(radius, dy);
    int hole = filled ? -1 : MIN(half_width(radius, dy + 1), outer - 1);
    if (hole < 0) {
      canvas_fill(c, (Rect){centre.x - outer, y, 2 * outer + 1, 1}, pen);
    } else {
      canvas_fill(c, (Rect){centre.x - outer, y, outer - hole, 1}, pen);
      canvas_fill(c, (Rect){centre.x + hole + 1, y, outer - hole, 1}, pen);
    }
  }
}

/* Even-odd filling: each edge flips the first dot to its right, and a sweep carries flips on. */
static void fill_inside(Canvas *c, const Point *points, int count) {
  for (int i = 0; i < count; i++) {
    Point p = points[i];
    Point q = points[(i + 1) % count];
    Point top = p.y < q.y ? p : q;
    Point bottom = p.y < q.y ? q : p;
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
  for (int i = 0; i < count; i++) {
    int next = closed ? (i + 1) % count : MIN(i + 1, count - 1);
    canvas_line(&shape, points[i], points[next], PEN_OR);
  }
  canvas_blit(c, 0, 0, &shape, pen == PEN_OVERWRITE ? PEN_OR : pen);
  buf_free(&store);
  return true;
}
