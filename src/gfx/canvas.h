/* A one-bit picture and what can be drawn on it. All drawing clips.
 *
 * Dots are stored as the modules store them: column by column, `stride` bytes each, bit 7 on top.
 * Bits below the last row are always 0. A Canvas does not own its bits, except from canvas_new. */
#ifndef VFD_GFX_CANVAS_H
#define VFD_GFX_CANVAS_H

#include "core/buf.h"

enum { COORDINATE_MAX = 1 << 28 }; /* sums and products of a few of these cannot overflow */

typedef struct {
  int x, y, w, h;
} Rect;

typedef struct {
  int x, y;
} Point;

typedef struct {
  int width, height, stride;
  uint8_t *bits;
  Rect clip;
} Canvas;

/* How new dots meet old ones. */
typedef enum { PEN_OVERWRITE, PEN_OR, PEN_AND, PEN_XOR, PEN_CLEAR } Pen;

Rect rect_intersect(Rect a, Rect b);
static inline bool rect_equal(Rect a, Rect b) {
  return a.x == b.x && a.y == b.y && a.w == b.w && a.h == b.h;
}

static inline size_t canvas_size(int width, int height) {
  return (size_t)width * (size_t)((height + 7) / 8);
}
static inline Canvas canvas_over(uint8_t *bits, int width, int height) {
  return (Canvas){.width = width,
                  .height = height,
                  .stride = (height + 7) / 8,
                  .bits = bits,
                  .clip = {0, 0, width, height}};
}
static inline Rect canvas_bounds(const Canvas *c) {
  return (Rect){0, 0, c->width, c->height};
}
static inline uint8_t *canvas_column(const Canvas *c, int x) {
  return c->bits + (ptrdiff_t)x * c->stride;
}
static inline bool canvas_get(const Canvas *c, int x, int y) {
  return x >= 0 && y >= 0 && x < c->width && y < c->height &&
         (canvas_column(c, x)[y / 8] & 0x80 >> y % 8);
}

bool canvas_size_ok(int64_t width, int64_t height, Error *err);
/* A blank canvas whose bits live in `store`, until that next grows. */
bool canvas_new(Buf *store, int width, int height, Canvas *c, Error *err);
void canvas_clear(Canvas *c);

void canvas_dot(Canvas *c, int x, int y, Pen pen);
void canvas_fill(Canvas *c, Rect area, Pen pen);
/* `source` must not share bits with `c`. */
void canvas_blit(Canvas *c, int x, int y, const Canvas *source, Pen pen);
/* The same, with each dot enlarged. */
void canvas_blit_scaled(Canvas *c, int x, int y, const Canvas *source, Point scale, Pen pen);
/* Moves what is inside the clip rectangle; blank dots follow. */
void canvas_scroll(Canvas *c, int dx, int dy);
/* The smallest rectangle around the lit dots; w is 0 if there are none. */
Rect canvas_ink(const Canvas *c);
/* Lights on a blank canvas of the same size the dots of `source`, upside down. */
void canvas_turn(Canvas *c, const Canvas *source);

/* Shapes touch each dot once, so PEN_XOR works on them. */
void canvas_outline(Canvas *c, Rect area, Pen pen);
void canvas_line(Canvas *c, Point from, Point to, Pen pen);
void canvas_circle(Canvas *c, Point centre, int radius, bool filled, Pen pen);
bool canvas_path(Canvas *c, const Point *points, int count, bool closed, bool filled, Pen pen,
                 Error *err);

/* One dot a module, with no border. `level` is 0 to 3 for L, M, Q and H. */
bool canvas_qr(Buf *store, const char *text, size_t size, int level, Canvas *c, Error *err);

#endif
