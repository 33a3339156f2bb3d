#include "gfx/image_survey.h"

bool each_frame(Reader *r, bool (*on_frame)(const Reader *r, void *context), void *context) {
  if (r->frames == 1) return on_frame(r, context);
  r->on_frame = on_frame;
  r->context = context;
  return read_any(r);
}

static bool count_colours(const Reader *r, void *context) {
  Survey *s = context;
  const Colour *pixels = (const Colour *)r->pixels.data;
  for (int i = 0; i < r->width * r->height; i++) {
    Colour c = pixels[i];
    if (!c.alpha) continue;
    bool is_white = (c.red & c.green & c.blue) == 255;
    bool is_black = (c.red | c.green | c.blue) == 0;
    s->has_white |= is_white;
    s->has_tones |= c.alpha < 255 || !(is_white || is_black);
    s->peak_alpha = MAX(s->peak_alpha, c.alpha);
  }
  palette_count(&s->palette, r);
  return true;
}

static bool find_edges(const Reader *r, void *context) {
  Survey *s = context;
  palette_find_edges(&s->palette, r);
  return true;
}

static bool locate_ink(const Reader *r, void *context) {
  enum { FAINTEST_INK = 64 };
  Survey *s = context;
  Rect size = upright_bounds(r);
  for (int y = 0; y < size.h; y++)
    for (int x = 0; x < size.w; x++) {
      if (survey_ink(s, r, x, y) < FAINTEST_INK) continue;
      s->column_ink[x]++;
      s->row_ink[y]++;
    }
  return true;
}

/* How many lines at one end are blank, but for specks: marks apart from the rest, with next to none
 * of the ink. `step` is 1 from the first line, or -1 from the last. */
static int margin(const uint64_t *ink, int size, ptrdiff_t step) {
  enum { SPECK_ONE_IN = 2000 };
  uint64_t total = 0;
  for (int i = 0; i < size; i++) total += ink[i * step];
  if (!total) return 0;
  uint64_t passed = 0;
  int blank = 0;
  for (int i = 0; passed <= total / SPECK_ONE_IN; i++) {
    if (!ink[i * step]) blank = i + 1;
    passed += ink[i * step];
  }
  return blank;
}

static bool trim(Survey *s, Reader *r) {
  if (!each_frame(r, locate_ink, s)) return false;
  Rect size = s->area;
  s->area.x = margin(s->column_ink, size.w, 1);
  s->area.y = margin(s->row_ink, size.h, 1);
  s->area.w -= s->area.x + margin(s->column_ink + size.w - 1, size.w, -1);
  s->area.h -= s->area.y + margin(s->row_ink + size.h - 1, size.h, -1);
  return true;
}

/* A picture with hardly any range keeps its greys: stretching would show only noise. */
static void find_range(Survey *s) {
  enum { IGNORED_ONE_IN = 100, LEAST_RANGE = 32 };
  bool skips_ground = palette_has_margin(&s->palette);
  uint64_t greys[256] = {0};
  uint64_t total = 0;
  for (int bin = 0; bin < CLEAR_BIN; bin++) {
    if (skips_ground && s->palette.nearest[bin] == s->palette.ground) continue;
    greys[brightness(colour_of_bin(bin))] += s->palette.bins[bin].count;
    total += s->palette.bins[bin].count;
  }
  uint64_t passed = 0;
  for (int grey = 0; grey < 256; grey++) {
    if (passed <= total / IGNORED_ONE_IN) s->darkest = grey;
    if (passed < total - total / IGNORED_ONE_IN) s->lightest = grey;
    passed += greys[grey];
  }
  if (s->lightest - s->darkest >= LEAST_RANGE) return;
  s->darkest = 0;
  s->lightest = 255;
}

/* Black and clear alone would show nothing as they are. */
static bool is_black_and_white(const Survey *s) {
  return !s->has_tones && s->has_white;
}

/* A one-bit file keeps its margins, and white stays lit. The rarer colour is the strokes; a
 * halftone has none. */
static void keep_one_bit(Survey *s) {
  enum { FLAT_ONE_IN = 2 };
  Palette *p = &s->palette;
  if (palette_is_grainy(p, FLAT_ONE_IN)) return;
  int white = bin_of(opaque_grey(255));
  int black = bin_of(opaque_grey(0));
  s->treatment = AS_SHAPE;
  s->is_negative = p->bins[white].count > p->bins[black].count && !p->bins[CLEAR_BIN].count;
  p->ink[s->is_negative ? black : white] = 255;
}

bool survey_picture(Survey *s, Reader *r) {
  s->peak_alpha = 1;
  if (!each_frame(r, count_colours, s)) return false;
  s->area = upright_bounds(r);
  s->is_animated = r->frames > 1;
  bool fits = r->full_scale == 1 && fitting_scale(r->options, s->area.w, s->area.h, 1) >= 1;
  if (is_black_and_white(s) && fits) return true;
  if (is_black_and_white(s) && r->is_one_bit) {
    keep_one_bit(s);
    return true;
  }
  palette_pick_colours(&s->palette);
  if (!each_frame(r, find_edges, s)) return false;
  palette_pick_lit(&s->palette);
  s->treatment = palette_is_photograph(&s->palette) ? AS_PHOTOGRAPH : AS_SHAPE;
  if (s->treatment == AS_PHOTOGRAPH) {
    find_range(s);
    if (!palette_has_margin(&s->palette)) return true;
    palette_light_all(&s->palette);
  }
  /* A picture of just the size asked for was laid out for it. */
  if (s->area.w == r->options->width && s->area.h == r->options->height) return true;
  return trim(s, r);
}
