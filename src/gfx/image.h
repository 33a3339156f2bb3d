/* Image files to one-bit frames. */
#ifndef VFD_GFX_IMAGE_H
#define VFD_GFX_IMAGE_H

#include "gfx/canvas.h"

typedef enum { DITHER_NONE, DITHER_DIFFUSED, DITHER_ORDERED } Dither;

typedef struct {
  int width, height; /* scale to fit these, keeping the shape; 0 is no bound */
  bool shrink_only, first_frame_only;
  bool
      automatic; /* light the shape, trim margins and dither photographs; not with the next three */
  bool invert;
  Dither dither;
  int threshold; /* 0 to 255: this brightness and above is lit */
} ImageOptions;

/* Zeroed is empty; image_free releases it, after a failure too. */
typedef struct {
  int width, height, frames;
  Buf bits;   /* the frames, one after another, each as a canvas stores it */
  Buf delays; /* an int for each frame, in milliseconds */
} Image;

/* Reads PNG, JPEG, GIF, WebP, SVG, BMP, PBM or XBM, told by content. Unless `automatic`, bright is
 * lit. Transparent is always dark. */
bool image_decode(const uint8_t *bytes, size_t size, const ImageOptions *options, Image *image,
                  Error *err);
Canvas image_frame(const Image *image, int index);
void image_free(Image *image);

#endif
