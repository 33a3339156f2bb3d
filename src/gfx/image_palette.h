/* The few colours that a logo is made of, and which of them to light. */
#ifndef VFD_GFX_IMAGE_PALETTE_H
#define VFD_GFX_IMAGE_PALETTE_H

#include "gfx/image_reader.h"

#include <stdlib.h>

/* Colours are counted in bins, by the top bits of red, green and blue. One more is for clear. */
enum { BIN_BITS = 5, CLEAR_BIN = 1 << 3 * BIN_BITS, BINS = CLEAR_BIN + 1 };
/* The palette starts with clear, which is always dark. */
enum { CLEAR = 0, MOST_COLOURS = 14 };
enum { FAINTEST_ALPHA = 24 };
/* Differences between colours: up to NOISE they are the same, and from EDGE they contrast. */
enum { NOISE = 8, EDGE = 64 };

typedef struct {
  uint32_t count;
  uint32_t flat; /* those like their neighbours */
  uint32_t on_border;
} Tally;

/* How often two colours meet at an edge, with what contrast in all, and how often they fade. */
typedef struct {
  int64_t edges, contrast, fades;
} Meeting;

/* Zeroed is empty. */
typedef struct {
  Tally bins[BINS];
  int size, ground;
  Colour colours[MOST_COLOURS];
  Tally tallies[MOST_COLOURS];
  Meeting meetings[MOST_COLOURS][MOST_COLOURS]; /* the later colour first */
  unsigned lit;                                 /* a bit for each colour */
  uint8_t nearest[BINS];
  uint8_t ink[BINS]; /* from 0 for a dark colour to 255 for a lit one */
} Palette;

static inline int bin_of(Colour c) {
  enum { DROPPED = 8 - BIN_BITS };
  if (c.alpha < FAINTEST_ALPHA) return CLEAR_BIN;
  return ((c.red >> DROPPED) << BIN_BITS | c.green >> DROPPED) << BIN_BITS | c.blue >> DROPPED;
}

Colour colour_of_bin(int bin);

/* From 0 to 255. */
static inline int difference(Colour a, Colour b) {
  bool a_is_clear = a.alpha < FAINTEST_ALPHA;
  bool b_is_clear = b.alpha < FAINTEST_ALPHA;
  if (a_is_clear || b_is_clear) return a_is_clear == b_is_clear ? 0 : 255;
  int red = abs(a.red - b.red);
  int green = abs(a.green - b.green);
  int blue = abs(a.blue - b.blue);
  return MAX(red, MAX(green, blue));
}

/* The steps, in order. Those that take a Reader are taken for every frame. */
void palette_count(Palette *p, const Reader *r);
void palette_pick_colours(Palette *p);
void palette_find_edges(Palette *p, const Reader *r);
void palette_pick_lit(Palette *p);

/* After counting: whether less than one part in `parts` is flat, as in a dithered picture. */
bool palette_is_grainy(const Palette *p, unsigned parts);
/* After all four: whether the picture is shaded, or shows nothing in two tones. */
bool palette_is_photograph(const Palette *p);
/* Whether nearly all of the border is the ground's colour. */
bool palette_has_margin(const Palette *p);
/* Makes every colour ink but the ground's. */
void palette_light_all(Palette *p);

#endif
