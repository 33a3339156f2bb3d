/* A shape to dots. A dot is lit if the shape covers half of it. Then, as a font's rasteriser does,
 * each row and column is scanned through its dots' centres, for strokes and gaps that were lost. */
#include "gfx/image_draw.h"

#include <math.h>

enum { HALF_INK = 128, STROKE_INK = 80 };

typedef struct {
  const Reader *reader;
  const Survey *survey;
  Canvas covered; /* the dots that are half covered */
  Canvas *out;
} Drawing;

/* A row or a column of dots, and the line of pixels through their centres. */
typedef struct {
  const Drawing *drawing;
  bool is_row;
  int index, pixel_index;
  int dots, pixels;
} Line;

/* How much of pixel `i` lies between two places. */
static double overlap(int i, double from, double to) {
  return MIN(i + 1, to) - MAX(i, from);
}

static bool is_half_covered(const Drawing *d, int x, int y) {
  Rect area = d->survey->area;
  double left = (double)x * area.w / d->out->width;
  double right = (x + 1.0) * area.w / d->out->width;
  double top = (double)y * area.h / d->out->height;
  double bottom = (y + 1.0) * area.h / d->out->height;
  double sum = 0;
  for (int j = (int)top; j < bottom; j++)
    for (int i = (int)left; i < right; i++) {
      int ink = survey_ink(d->survey, d->reader, area.x + i, area.y + j);
      if (ink) sum += ink * overlap(i, left, right) * overlap(j, top, bottom);
    }
  return sum >= HALF_INK * (right - left) * (bottom - top);
}

static bool has_ink(const Line *line, int i) {
  const Drawing *d = line->drawing;
  int x = d->survey->area.x + (line->is_row ? i : line->pixel_index);
  int y = d->survey->area.y + (line->is_row ? line->pixel_index : i);
  return survey_ink(d->survey, d->reader, x, y) >= STROKE_INK;
}

static Point dot_at(const Line *line, int i) {
  return line->is_row ? (Point){i, line->index} : (Point){line->index, i};
}

static bool is_covered(const Line *line, int i) {
  Point dot = dot_at(line, i);
  return canvas_get(&line->drawing->covered, dot.x, dot.y);
}

/* Whether the dots on both sides of a place, given in dots, are covered: none, one or both. */
static int covered_around(const Line *line, double place) {
  int before = (int)floor(place - 0.5);
  return is_covered(line, before) + is_covered(line, before + 1);
}

static void mark(const Line *line, double place, Pen pen) {
  Point dot = dot_at(line, (int)place);
  canvas_dot(line->drawing->out, dot.x, dot.y, pen);
}

/* A stroke from pixel `from` up to `to` lights the dot at its middle, if it touches none lit. */
static void keep_stroke(const Line *line, int from, int to) {
  const double widest = 1.5;
  double scale = (double)line->dots / line->pixels;
  if ((to - from) * scale > widest) return;
  for (int i = (int)(from * scale); i < to * scale; i++)
    if (is_covered(line, i)) return;
  mark(line, (from + to) * scale / 2, PEN_OR);
}

/* A gap darkens the dot at its middle, if that leaves lit dots on both sides. */
static void keep_gap(const Line *line, int from, int to) {
  double middle = (from + to) / 2.0 * line->dots / line->pixels;
  if (from == 0 || to == line->pixels || to - from > line->pixels / line->dots) return;
  if (covered_around(line, middle - 1) + covered_around(line, middle + 1) == 4)
    mark(line, middle, PEN_CLEAR);
}

static void scan(const Line *line) {
  int from = 0;
  while (from < line->pixels) {
    bool is_stroke = has_ink(line, from);
    int to = from + 1;
    while (to < line->pixels && has_ink(line, to) == is_stroke) to++;
    if (is_stroke)
      keep_stroke(line, from, to);
    else
      keep_gap(line, from, to);
    from = to;
  }
}

static void scan_all(const Drawing *d) {
  Rect area = d->survey->area;
  int width = d->out->width;
  int height = d->out->height;
  for (int y = 0; y < height; y++)
    scan(&(Line){d, true, y, (int)((y + 0.5) * area.h / height), width, area.w});
  for (int x = 0; x < width; x++)
    scan(&(Line){d, false, x, (int)((x + 0.5) * area.w / width), height, area.h});
}

bool draw_shape(const Reader *r, const Survey *s, Canvas *c) {
  Buf store = {0};
  Drawing d = {.reader = r, .survey = s, .out = c};
  if (!canvas_new(&store, c->width, c->height, &d.covered, r->err)) return false;
  for (int y = 0; y < c->height; y++)
    for (int x = 0; x < c->width; x++)
      if (is_half_covered(&d, x, y)) canvas_dot(&d.covered, x, y, PEN_OR);
  canvas_blit(c, 0, 0, &d.covered, PEN_OR);
  scan_all(&d);
  if (s->is_negative) canvas_fill(c, canvas_bounds(c), PEN_XOR);
  buf_free(&store);
  return true;
}
