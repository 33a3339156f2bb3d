/* Looks over a picture's frames, to choose how `automatic` shows them all. */
#ifndef VFD_GFX_IMAGE_SURVEY_H
#define VFD_GFX_IMAGE_SURVEY_H

#include "gfx/image_palette.h"

typedef enum { AS_IT_IS, AS_SHAPE, AS_PHOTOGRAPH } Treatment;

/* Zeroed is empty. */
typedef struct {
  Treatment treatment;
  Rect area;        /* the part to show */
  bool is_negative; /* the ground is lit, and the shape dark */
  bool is_animated;
  int darkest, lightest; /* a photograph's greys, but for a few */
  bool has_tones;        /* something is neither black, white nor clear */
  bool has_white;
  int peak_alpha;
  Palette palette;
  uint64_t column_ink[LIMIT_CANVAS_SIDE], row_ink[LIMIT_CANVAS_SIDE];
} Survey;

/* Calls `on_frame` for each frame. The file is decoded again unless it proved to have just one. */
bool each_frame(Reader *r, bool (*on_frame)(const Reader *r, void *context), void *context);

bool survey_picture(Survey *s, Reader *r);

/* How much of the shape is at a pixel, from 0 to 255. */
static inline int survey_ink(const Survey *s, const Reader *r, int x, int y) {
  Colour colour = upright_colour(r, x, y);
  int ink = s->palette.ink[bin_of(colour)];
  return colour.alpha == s->peak_alpha ? ink : ink * colour.alpha / s->peak_alpha;
}

#endif
