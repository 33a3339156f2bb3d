/* Greys to dots. */
#include "gfx/image_draw.h"

#include <math.h>
#include <string.h>

/* The mean of the pixels that dot (x, y) covers, when `area` fills the canvas. */
static uint8_t sample(const Reader *r, Rect area, const Canvas *c, int x, int y) {
  int left = x * area.w / c->width;
  int top = y * area.h / c->height;
  int w = MAX((x + 1) * area.w / c->width - left, 1);
  int h = MAX((y + 1) * area.h / c->height - top, 1);
  int64_t sum = 0;
  for (int j = 0; j < h; j++)
    for (int i = 0; i < w; i++) sum += upright_grey(r, area.x + left + i, area.y + top + j);
  return (uint8_t)(sum / ((int64_t)w * h));
}

/* A grey for each dot, row by row, for `free`. */
static uint8_t *sample_all(const Reader *r, Rect area, const Canvas *c) {
  uint8_t *greys = allocate((size_t)c->width * (size_t)c->height, r->err);
  if (!greys) return NULL;
  for (int y = 0; y < c->height; y++)
    for (int x = 0; x < c->width; x++) greys[y * c->width + x] = sample(r, area, c, x, y);
  return greys;
}

/* Floyd-Steinberg when diffusing: `carried` holds two rows of errors, in sixteenths. */
static bool dither(const uint8_t *greys, Dither method, int threshold, Canvas *c, Error *err) {
  static const uint8_t bayer[4][4] = {{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}};
  size_t span = (size_t)c->width + 2;
  int *carried = allocate(2 * span * sizeof *carried, err);
  if (!carried) return false;
  for (int y = 0; y < c->height; y++) {
    /* Each row has a spare cell at both ends, for the errors that fall off the picture. */
    int *row = carried + y % 2 * span + 1;
    int *next = carried + (y + 1) % 2 * span + 1;
    memset(next - 1, 0, span * sizeof *next);
    for (int x = 0; x < c->width; x++) {
      int level = greys[y * c->width + x] + row[x] / 16;
      if (method == DITHER_ORDERED) level += 120 - 16 * bayer[y % 4][x % 4];
      bool lit = level >= threshold;
      if (lit) canvas_dot(c, x, y, PEN_OR);
      if (method != DITHER_DIFFUSED) continue;
      int error = level - (lit ? 255 : 0);
      row[x + 1] += 7 * error;
      next[x - 1] += 3 * error;
      next[x] += 5 * error;
      next[x + 1] += error;
    }
  }
  free(carried);
  return true;
}

bool draw_as_it_is(const Reader *r, Canvas *c) {
  uint8_t *greys = sample_all(r, upright_bounds(r), c);
  bool ok = greys && dither(greys, r->options->dither, r->options->threshold, c, r->err);
  free(greys);
  return ok;
}

/* Dithering blurs, so each dot is first pushed away from the mean of those around it. */
static double sharpened(const uint8_t *greys, const Canvas *c, int x, int y) {
  int sum = 0;
  for (int j = y - 1; j <= y + 1; j++)
    for (int i = x - 1; i <= x + 1; i++)
      sum += greys[clamp(j, 0, c->height - 1) * c->width + clamp(i, 0, c->width - 1)];
  return 2.0 * greys[y * c->width + x] - sum / 9.0;
}

/* A file's greys are not linear in light, as a share of lit dots is. Part of the way to linear
 * keeps the picture from looking washed out, and still leaves detail in its shadows. */
static uint8_t toned(const Survey *s, double grey) {
  const double gamma = 1.4;
  double share = (grey - s->darkest) / (s->lightest - s->darkest);
  return (uint8_t)lround(255 * pow(fmin(fmax(share, 0), 1), gamma));
}

/* An ordered pattern stays still between frames, which looks calmer and is less to send. */
bool draw_photograph(const Reader *r, const Survey *s, Canvas *c) {
  uint8_t *greys = sample_all(r, s->area, c);
  uint8_t *tones = allocate((size_t)c->width * (size_t)c->height, r->err);
  bool ok = greys && tones;
  for (int y = 0; ok && y < c->height; y++)
    for (int x = 0; x < c->width; x++)
      tones[y * c->width + x] = toned(s, sharpened(greys, c, x, y));
  Dither method = s->is_animated ? DITHER_ORDERED : DITHER_DIFFUSED;
  ok = ok && dither(tones, method, r->options->threshold, c, r->err);
  free(greys);
  free(tones);
  return ok;
}
