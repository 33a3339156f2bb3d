/* What the readers share, one file a format. A reader sizes the picture, sets its pixels, and emits
 * it once for each frame. It leaves the last frame in place. */
#ifndef VFD_GFX_IMAGE_READER_H
#define VFD_GFX_IMAGE_READER_H

#include "gfx/image.h"

/* The colour is not multiplied by the alpha. */
typedef struct {
  uint8_t red, green, blue, alpha;
} Colour;

/* How a picture is stored, for each of EXIF's orientations. */
enum { MIRROR_COLUMNS = 1, MIRROR_ROWS = 2, TRANSPOSED = 4 };

typedef struct Reader Reader;
struct Reader {
  const uint8_t *bytes;
  size_t size;
  const ImageOptions *options;
  int width, height;
  unsigned stored_as;
  double full_scale; /* what brings the pixels to the picture's own size; a drawing has no bound */
  bool is_one_bit;   /* the file has one bit for each pixel */
  Buf pixels;        /* row by row: a Colour each if options->automatic, or else a grey byte */
  int frames, delay; /* how many were emitted, and the last one's milliseconds */
  bool (*on_frame)(const Reader *r, void *context);
  void *context;
  Error *err;
};

/* Starts a clear picture. */
bool reader_begin(Reader *r, int64_t width, int64_t height);
void reader_put(Reader *r, int x, int y, Colour colour);
/* Lays `colour` over what is there. */
void reader_blend(Reader *r, int x, int y, Colour colour);
void reader_erase(Reader *r, Rect area);
bool reader_emit(Reader *r, int delay);
/* A frame's milliseconds as browsers time it. */
int browser_delay(int milliseconds);
/* Takes the orientation from a TIFF-format EXIF block. */
void reader_orient(Reader *r, const uint8_t *tiff, size_t size);
/* What makes a picture of this size fit the options' bounds, and is at most `full_scale` if they
 * only shrink. */
double fitting_scale(const ImageOptions *options, double width, double height, double full_scale);

#define FAIL_DAMAGED(r, format)                                                                    \
  FAIL((r)->err, ERR_FORMAT, "the " format " file is truncated or damaged")
#define FAIL_TOO_LONG(r)                                                                           \
  FAIL((r)->err, ERR_LIMIT,                                                                        \
       "the animation is too long: the limit is %d frames, and %d pixels in all",                  \
       LIMIT_IMAGE_FRAMES, LIMIT_ANIMATION_PIXELS)

static inline Colour opaque_grey(uint8_t level) {
  return (Colour){level, level, level, 255};
}

static inline int brightness(Colour c) {
  return (299 * c.red + 587 * c.green + 114 * c.blue + 500) / 1000;
}

static inline Rect upright_bounds(const Reader *r) {
  if (r->stored_as & TRANSPOSED) return (Rect){0, 0, r->height, r->width};
  return (Rect){0, 0, r->width, r->height};
}

/* Which pixel is at (x, y) of the upright picture. */
static inline int upright_index(const Reader *r, int x, int y) {
  int column = r->stored_as & TRANSPOSED ? y : x;
  int row = r->stored_as & TRANSPOSED ? x : y;
  if (r->stored_as & MIRROR_COLUMNS) column = r->width - 1 - column;
  if (r->stored_as & MIRROR_ROWS) row = r->height - 1 - row;
  return row * r->width + column;
}

/* Only if options->automatic. */
static inline Colour upright_colour(const Reader *r, int x, int y) {
  return ((const Colour *)r->pixels.data)[upright_index(r, x, y)];
}

static inline int upright_grey(const Reader *r, int x, int y) {
  if (!r->options->automatic) return r->pixels.data[upright_index(r, x, y)];
  Colour colour = upright_colour(r, x, y);
  return (brightness(colour) * colour.alpha + 127) / 255;
}

/* Picks one of the others by the file's content. */
bool read_any(Reader *r);
bool read_png(Reader *r);
bool read_jpeg(Reader *r);
bool read_gif(Reader *r);
bool read_webp(Reader *r);
bool read_svg(Reader *r, const char *text);
bool read_bmp(Reader *r);
bool read_pbm(Reader *r);
/* Overwrites the comments in `text`. */
bool read_xbm(Reader *r, char *text);

/* Paints `area` from a whole PNG file of that size, for read_apng. */
bool paint_png(Reader *r, const Buf *file, Rect area, bool blends);
bool is_apng(const Reader *r);
bool read_apng(Reader *r);

#endif
