/* A file is read (read_*.c), surveyed if the mode is automatic, and drawn frame by frame. */
#include "gfx/image.h"

#include "gfx/image_draw.h"

#include <stdlib.h>

typedef struct {
  Image *image;
  Survey *survey; /* NULL unless automatic */
} Target;

static bool draw(const Reader *r, const Survey *survey, Canvas *frame) {
  switch (survey ? survey->treatment : AS_IT_IS) {
  case AS_SHAPE: return draw_shape(r, survey, frame);
  case AS_PHOTOGRAPH: return draw_photograph(r, survey, frame);
  default: return draw_as_it_is(r, frame);
  }
}

static bool add_frame(const Reader *r, void *context) {
  const Target *target = context;
  Image *image = target->image;
  Rect area = target->survey ? target->survey->area : upright_bounds(r);
  double scale = fitting_scale(r->options, area.w, area.h, r->full_scale);
  image->width = (int)MAX(area.w * scale + 0.5, 1);
  image->height = (int)MAX(area.h * scale + 0.5, 1);
  if ((double)image->frames * image->width * image->height >= LIMIT_ANIMATION_PIXELS)
    return FAIL_TOO_LONG(r);
  Canvas frame;
  if (!canvas_new(&image->bits, image->width, image->height, &frame, r->err)) return false;
  if (!draw(r, target->survey, &frame)) return false;
  image->frames++;
  buf_add(&image->delays, &r->delay, sizeof r->delay);
  return buf_ok(&image->delays, r->err);
}

static bool decode(Reader *r, Target *target) {
  if (r->options->automatic) {
    target->survey = allocate(sizeof *target->survey, r->err);
    if (!target->survey || !survey_picture(target->survey, r)) return false;
  }
  return each_frame(r, add_frame, target);
}

bool image_decode(const uint8_t *bytes, size_t size, const ImageOptions *options, Image *image,
                  Error *err) {
  Reader r = {.bytes = bytes, .size = size, .options = options, .full_scale = 1, .err = err};
  Target target = {.image = image};
  bool ok = decode(&r, &target);
  free(target.survey);
  buf_free(&r.pixels);
  return ok;
}

Canvas image_frame(const Image *image, int index) {
  size_t offset = (size_t)index * canvas_size(image->width, image->height);
  return canvas_over(image->bits.data + offset, image->width, image->height);
}

void image_free(Image *image) {
  buf_free(&image->bits);
  buf_free(&image->delays);
}
