#include "gfx/image_palette.h"

#include <math.h>

/* Colours nearer than this are one colour, with the noise of a scan or of compression. */
enum { SAME_COLOUR = 28 };

/* How far apart neighbours are taken, so that a large picture is judged as a small one is. */
static int reach_of(Rect size) {
  enum { SAMPLES_A_SIDE = 400 };
  return MAX(1, (int)(sqrt((double)size.w * size.h) / SAMPLES_A_SIDE));
}

/* The distances differ, or a regular dither would pass for flat. */
static int unevenness(const Reader *r, Rect size, int x, int y, int reach) {
  Colour here = upright_colour(r, x, y);
  int left = difference(here, upright_colour(r, MAX(x - reach, 0), y));
  int right = difference(here, upright_colour(r, MIN(x + reach + 1, size.w - 1), y));
  int above = difference(here, upright_colour(r, x, MAX(y - reach, 0)));
  int below = difference(here, upright_colour(r, x, MIN(y + reach + 1, size.h - 1)));
  return MAX(MAX(left, right), MAX(above, below));
}

/* The border is a band, so that a thin frame is not taken for the ground. Each row's samples start
 * elsewhere, so that no thin line falls between them all. */
void palette_count(Palette *p, const Reader *r) {
  enum { BORDERS_A_SIDE = 20 };
  Rect size = upright_bounds(r);
  int reach = reach_of(size);
  int border = MAX(1, MIN(size.w, size.h) / BORDERS_A_SIDE);
  for (int y = 0; y < size.h; y++)
    for (int x = (int)(hash_mix(1, (uint64_t)y) % (unsigned)reach); x < size.w; x += reach) {
      Tally *bin = &p->bins[bin_of(upright_colour(r, x, y))];
      bin->count++;
      bin->flat += unevenness(r, size, x, y, 2 * reach) <= NOISE;
      bin->on_border += MIN(x, size.w - 1 - x) < border || MIN(y, size.h - 1 - y) < border;
    }
}

static uint8_t channel_of(int bin, int place) {
  enum { TOP = (1 << BIN_BITS) - 1 };
  return (uint8_t)((bin >> place * BIN_BITS & TOP) * 255 / TOP);
}

Colour colour_of_bin(int bin) {
  if (bin == CLEAR_BIN) return (Colour){0};
  return (Colour){channel_of(bin, 2), channel_of(bin, 1), channel_of(bin, 0), 255};
}

static void add_tally(Tally *sum, Tally more) {
  sum->count += more.count;
  sum->flat += more.flat;
  sum->on_border += more.on_border;
}

/* The commonest colour that is not yet in the palette, or -1. */
static int commonest_left(const Palette *p, const bool *taken) {
  int best = -1;
  for (int bin = 0; bin < CLEAR_BIN; bin++) {
    if (taken[bin] || !p->bins[bin].count) continue;
    if (best < 0 || p->bins[bin].count > p->bins[best].count) best = bin;
  }
  return best;
}

static Tally take_similar(const Palette *p, Colour colour, bool *taken) {
  Tally sum = {0};
  for (int bin = 0; bin < CLEAR_BIN; bin++) {
    if (taken[bin] || !p->bins[bin].count) continue;
    taken[bin] = difference(colour, colour_of_bin(bin)) < SAME_COLOUR;
    if (taken[bin]) add_tally(&sum, p->bins[bin]);
  }
  return sum;
}

static bool lies_between(Colour c, Colour a, Colour b) {
  int to_a = difference(c, a);
  int to_b = difference(c, b);
  int span = to_a + to_b;
  Colour mix = {(uint8_t)((a.red * to_b + b.red * to_a) / span),
                (uint8_t)((a.green * to_b + b.green * to_a) / span),
                (uint8_t)((a.blue * to_b + b.blue * to_a) / span), 255};
  return difference(c, mix) < 2 * SAME_COLOUR && MAX(to_a, to_b) < difference(a, b);
}

/* A smoothed edge makes colours of its own: they are never flat, and lie between two others. */
static bool is_blend(const Palette *p, int i) {
  enum { FLAT_ONE_IN = 10 };
  if (p->tallies[i].flat > p->tallies[i].count / FLAT_ONE_IN) return false;
  for (int a = 1; a < p->size; a++)
    for (int b = 1; b < a; b++)
      if (a != i && b != i && lies_between(p->colours[i], p->colours[a], p->colours[b]))
        return true;
  return false;
}

static void drop_blends(Palette *p) {
  for (int i = p->size - 1; i > CLEAR; i--) {
    if (!is_blend(p, i)) continue;
    p->size--;
    p->colours[i] = p->colours[p->size];
    p->tallies[i] = p->tallies[p->size];
  }
}

/* The nearest opaque colour among those with a bit in `among`, or CLEAR if there is none. */
static int nearest_of(const Palette *p, Colour colour, unsigned among) {
  int best = CLEAR;
  int least = INT32_MAX;
  for (int i = 1; i < p->size; i++) {
    int distance = difference(colour, p->colours[i]);
    if (!(among >> i & 1) || distance >= least) continue;
    best = i;
    least = distance;
  }
  return best;
}

static uint32_t border_size(const Palette *p) {
  uint32_t size = 0;
  for (int i = 0; i < p->size; i++) size += p->tallies[i].on_border;
  return size;
}

/* The ground is what most of the border is. Clear and white need less, since a shape may be cropped
 * so close that it has most of the border itself.
 */
static int find_ground(const Palette *p) {
  enum { CLEAR_ONE_IN = 5, WHITE_ONE_IN = 3 };
  if (p->tallies[CLEAR].on_border > border_size(p) / CLEAR_ONE_IN) return CLEAR;
  int white = p->nearest[bin_of(opaque_grey(255))];
  bool is_white = difference(p->colours[white], opaque_grey(255)) < SAME_COLOUR;
  if (is_white && p->tallies[white].on_border > border_size(p) / WHITE_ONE_IN) return white;
  int ground = CLEAR;
  for (int i = 1; i < p->size; i++)
    if (p->tallies[i].on_border > p->tallies[ground].on_border) ground = i;
  return ground;
}

void palette_pick_colours(Palette *p) {
  enum { MOST_TRIES = 64 };
  bool taken[BINS] = {0};
  p->size = 1;
  for (int tries = 0; tries < MOST_TRIES && p->size < MOST_COLOURS; tries++) {
    int bin = commonest_left(p, taken);
    if (bin < 0) break;
    p->colours[p->size] = colour_of_bin(bin);
    p->tallies[p->size] = take_similar(p, colour_of_bin(bin), taken);
    p->size++;
    drop_blends(p);
  }
  for (int i = 0; i < p->size; i++) p->tallies[i] = (Tally){0};
  for (int bin = 0; bin < CLEAR_BIN; bin++)
    p->nearest[bin] = (uint8_t)nearest_of(p, colour_of_bin(bin), ~0U);
  for (int bin = 0; bin < BINS; bin++) add_tally(&p->tallies[p->nearest[bin]], p->bins[bin]);
  p->ground = find_ground(p);
}

/* The difference that is seen, where either may be translucent. */
static int step_between(Colour a, Colour b) {
  int alpha = MIN(a.alpha, b.alpha);
  int in_colour = alpha < FAINTEST_ALPHA ? 0 : difference(a, b) * alpha / 255;
  return MAX(abs(a.alpha - b.alpha), in_colour);
}

/* An edge in brightness counts for more than one in hue alone. */
static void meet(Palette *p, Colour a, Colour b) {
  int from = p->nearest[bin_of(a)];
  int to = p->nearest[bin_of(b)];
  if (from == to) return;
  Meeting *meeting = &p->meetings[MAX(from, to)][MIN(from, to)];
  int step = step_between(a, b);
  if (step < SAME_COLOUR - NOISE) {
    meeting->fades++;
    return;
  }
  int in_brightness = MIN(from, to) == CLEAR ? step / 2 : abs(brightness(a) - brightness(b));
  meeting->edges++;
  meeting->contrast += (step + 3 * MIN(in_brightness, step)) / 4;
}

/* Colours meet where one steady stretch follows another, whatever blend lies between them. */
static void walk_line(Palette *p, const Reader *r, Point at, Point step) {
  Rect size = upright_bounds(r);
  Colour before = upright_colour(r, at.x, at.y);
  Colour steady = before;
  while (at.x < size.w && at.y < size.h) {
    Colour here = upright_colour(r, at.x, at.y);
    if (step_between(here, before) <= NOISE) {
      meet(p, steady, here);
      steady = here;
    }
    before = here;
    at.x += step.x;
    at.y += step.y;
  }
}

void palette_find_edges(Palette *p, const Reader *r) {
  Rect size = upright_bounds(r);
  int reach = reach_of(size);
  for (int y = 0; y < size.h; y += reach) walk_line(p, r, (Point){0, y}, (Point){reach, 0});
  for (int x = 0; x < size.w; x += reach) walk_line(p, r, (Point){x, 0}, (Point){0, reach});
}

static bool is_parted(unsigned lit, int a, int b) {
  return (lit >> a ^ lit >> b) & 1;
}

/* Parting colours that fade into each other makes a false edge, which counts against. A colour that
 * is too thin to have edges scores for standing out from the ground. */
static int64_t contrast_shown(const Palette *p, unsigned lit) {
  enum { FADE_COST = 128 };
  int64_t sum = 0;
  for (int a = 1; a < p->size; a++) {
    if (lit >> a & 1) sum += difference(p->colours[a], p->colours[p->ground]) >= EDGE ? 1 : -1;
    for (int b = 0; b < a; b++)
      if (is_parted(lit, a, b))
        sum += p->meetings[a][b].contrast - FADE_COST * p->meetings[a][b].fades;
  }
  return sum;
}

/* Ink rises between the nearest dark colour and the nearest lit one, with room for noise. */
static uint8_t ink_of(const Palette *p, Colour colour) {
  enum { ROOM = 32 };
  int lit = nearest_of(p, colour, p->lit);
  int dark = nearest_of(p, colour, ~p->lit);
  if (lit == CLEAR) return 0;
  if (dark == CLEAR) return 255;
  int to_lit = difference(colour, p->colours[lit]);
  int to_dark = difference(colour, p->colours[dark]);
  return (uint8_t)clamp((255 + 2 * ROOM) * to_dark / (to_dark + to_lit) - ROOM, 0, 255);
}

static void light(Palette *p, unsigned lit) {
  p->lit = lit;
  for (int bin = 0; bin < CLEAR_BIN; bin++) p->ink[bin] = ink_of(p, colour_of_bin(bin));
}

static unsigned always_dark(const Palette *p) {
  return 1U << CLEAR | 1U << p->ground;
}

/* Of all the ways to light some colours, the one that keeps the most edges: so two words in two
 * colours are both lit, but a word on a badge is cut out of it. */
void palette_pick_lit(Palette *p) {
  unsigned best = 0;
  int64_t most = 0;
  for (unsigned lit = 0; lit < 1U << p->size; lit++) {
    if (lit & always_dark(p)) continue;
    int64_t shown = contrast_shown(p, lit);
    if (shown <= most) continue;
    best = lit;
    most = shown;
  }
  light(p, best);
}

void palette_light_all(Palette *p) {
  light(p, ((1U << p->size) - 1) & ~always_dark(p));
}

bool palette_has_margin(const Palette *p) {
  const double nearly_all = 0.9;
  return p->tallies[p->ground].on_border >= nearly_all * border_size(p);
}

bool palette_is_grainy(const Palette *p, unsigned parts) {
  enum { FEWEST_SAMPLES = 16384 }; /* a small logo is nearly all edges */
  Tally all = {0};
  for (int bin = 0; bin < BINS; bin++) add_tally(&all, p->bins[bin]);
  return all.count >= FEWEST_SAMPLES && all.flat < all.count / parts;
}

/* A logo may fade, in its ground or its shadow, but its edges are where lit meets dark. In a
 * photograph that line runs through shading, or most of the detail lies away from it. */
bool palette_is_photograph(const Palette *p) {
  enum { FALSE_EDGE_ONE_IN = 12, FADES_AN_EDGE = 4, FLAT_ONE_IN = 3 };
  Meeting shown = {0};
  Meeting lost = {0};
  int64_t lit_fades = 0;
  for (int a = 1; a < p->size; a++)
    for (int b = 0; b < a; b++) {
      Meeting *sum = is_parted(p->lit, a, b) ? &shown : &lost;
      sum->edges += p->meetings[a][b].edges;
      sum->fades += p->meetings[a][b].fades;
      if (p->lit >> a & p->lit >> b & 1) lit_fades += p->meetings[a][b].fades;
    }
  if (!p->lit) return true;
  if (palette_is_grainy(p, FLAT_ONE_IN) && !palette_has_margin(p)) return true;
  if (lost.fades <= shown.edges) return false;
  return shown.fades > shown.edges / FALSE_EDGE_ONE_IN || lost.edges > shown.edges ||
         lit_fades > FADES_AN_EDGE * shown.edges;
}
