/* Image files to one-bit frames. */
#ifndef VFD_GFX_IMAGE_H
#define VFD_GFX_IMAGE_H

#include "gfx/canvas.h"

typedef enum { DITHER_NONE, DITHER_DIFFUSED, DITHER_ORDERED } Dither;

typedef struct {
  int width, height; /* scale to fit these, keeping the shape; 0 is no bound */
  bool shrink_only, invert, first_frame_only;
  Dither dither;
  int threshold; /* 0 to 255: this brightness and above is lit */
} ImageOptions;

/* Zeroed is empty; image_free releases it, after a failure too. */
typedef struct {
  int width, height, frames;
  Buf bits;   /* the frames, one after another, each as a canvas stores it */
  Buf delays; /* an int for each frame, in milliseconds */
} Image;

/* Reads PNG, JPEG, GIF, BMP, PBM or XBM, told by content. Bright is lit; transparent is dark. */
bool image_decode(const uint8_t *bytes, size_t size, const ImageOptions *options, Image *image,
                  Error *err);
Canvas image_frame(const Image *image, int index);
void image_free(Image *image);

/* The rest is for the readers, one file a format. A reader sizes the picture, sets its pixels, and
 * emits it once for each frame. */
typedef struct {
  const uint8_t *bytes;
  size_t size;
  const ImageOptions *options;
  Image *image;
  int width, height;
  int orientation; /* as EXIF numbers it */
  Buf grey;        /* row by row */
  Error *err;
} Reader;

bool reader_begin(Reader *r, int64_t width, int64_t height);
bool reader_emit(Reader *r, int delay);
/* What to store for a pixel; all four are 0 to 255. */
uint8_t reader_grey(const Reader *r, int red, int green, int blue, int alpha);
/* The orientation in a TIFF-format EXIF block, or 1. */
int exif_orientation(const uint8_t *tiff, size_t size);
#define FAIL_DAMAGED(r, format)                                                                    \
  FAIL((r)->err, ERR_FORMAT, "the " format " file is truncated or damaged")

bool read_png(Reader *r);
bool read_jpeg(Reader *r);
bool read_gif(Reader *r);
bool read_bmp(Reader *r);
bool read_pbm(Reader *r);
bool read_xbm(Reader *r);

#endif
