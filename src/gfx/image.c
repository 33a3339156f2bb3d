/* What all formats share: limits, rotation, scaling and dithering. */
#include "gfx/image.h"

#include <stdlib.h>
#include <string.h>

/* How a picture is stored, for each of EXIF's orientations. */
enum { UPRIGHT = 1, LAST_ORIENTATION = 8 };
enum { MIRROR_COLUMNS = 1, MIRROR_ROWS = 2, TRANSPOSED = 4 };
static const uint8_t stored_as[LAST_ORIENTATION + 1] = {
    [2] = MIRROR_COLUMNS,
    [3] = MIRROR_COLUMNS | MIRROR_ROWS,
    [4] = MIRROR_ROWS,
    [5] = TRANSPOSED,
    [6] = TRANSPOSED | MIRROR_ROWS,
    [7] = TRANSPOSED | MIRROR_COLUMNS | MIRROR_ROWS,
    [8] = TRANSPOSED | MIRROR_COLUMNS,
};

bool reader_begin(Reader *r, int64_t width, int64_t height) {
  if (width < 1 || height < 1) return FAIL(r->err, ERR_FORMAT, "the image has no pixels");
  if (MAX(width, height) > LIMIT_CANVAS_SIDE || width * height > LIMIT_IMAGE_PIXELS)
    return FAIL(r->err, ERR_LIMIT,
                "the image is too large at %lld by %lld: the limit is %d pixels, and %d a side",
                (long long)width, (long long)height, LIMIT_IMAGE_PIXELS, LIMIT_CANVAS_SIDE);
  r->width = (int)width;
  r->height = (int)height;
  if (!buf_extend(&r->grey, (size_t)(width * height))) return FAIL_MEMORY(r->err);
  memset(r->grey.data, 0, r->grey.size);
  return true;
}

uint8_t reader_grey(const Reader *r, int red, int green, int blue, int alpha) {
  int grey = (299 * red + 587 * green + 114 * blue + 500) / 1000;
  if (r->options->invert) grey = 255 - grey;
  return (uint8_t)((grey * alpha + 127) / 255);
}

static uint32_t tiff_number(const uint8_t *tiff, size_t at, int size) {
  return tiff[0] == 'I' ? read_le(tiff + at, size) : read_be(tiff + at, size);
}

int exif_orientation(const uint8_t *tiff, size_t size) {
  enum { HEADER_SIZE = 8, ENTRY_SIZE = 12, VALUE_AT = 8, ORIENTATION_TAG = 0x112 };
  if (size < HEADER_SIZE) return UPRIGHT;
  size_t directory = tiff_number(tiff, 4, 4);
  if (directory > size - 2) return UPRIGHT;
  size_t entries = tiff_number(tiff, directory, 2);
  for (size_t i = 0; i < entries; i++) {
    size_t at = directory + 2 + i * ENTRY_SIZE;
    if (at + ENTRY_SIZE > size) break;
    if (tiff_number(tiff, at, 2) == ORIENTATION_TAG)
      return (int)clamp(tiff_number(tiff, at + VALUE_AT, 2), UPRIGHT, LAST_ORIENTATION);
  }
  return UPRIGHT;
}

static Point upright_size(const Reader *r) {
  if (stored_as[r->orientation] & TRANSPOSED) return (Point){r->height, r->width};
  return (Point){r->width, r->height};
}

static int upright_pixel(const Reader *r, int x, int y) {
  unsigned stored = stored_as[r->orientation];
  int column = stored & TRANSPOSED ? y : x;
  int row = stored & TRANSPOSED ? x : y;
  if (stored & MIRROR_COLUMNS) column = r->width - 1 - column;
  if (stored & MIRROR_ROWS) row = r->height - 1 - row;
  return r->grey.data[row * r->width + column];
}

static void choose_size(const Reader *r, Image *image) {
  Point size = upright_size(r);
  const ImageOptions *o = r->options;
  double across = (double)o->width / size.x; /* 0 is no bound */
  double down = (double)o->height / size.y;
  double scale = across && down ? MIN(across, down) : MAX(across, down);
  if (!scale || (o->shrink_only && scale > 1)) scale = 1;
  image->width = (int)MAX(size.x * scale + 0.5, 1);
  image->height = (int)MAX(size.y * scale + 0.5, 1);
}

/* The mean of the pixels that dot (x, y) covers. */
static int sample(const Reader *r, int x, int y) {
  Point size = upright_size(r);
  int left = x * size.x / r->image->width;
  int top = y * size.y / r->image->height;
  int w = MAX((x + 1) * size.x / r->image->width - left, 1);
  int h = MAX((y + 1) * size.y / r->image->height - top, 1);
  int64_t sum = 0;
  for (int j = 0; j < h; j++)
    for (int i = 0; i < w; i++) sum += upright_pixel(r, left + i, top + j);
  return (int)(sum / ((int64_t)w * h));
}

/* Floyd-Steinberg when diffusing: `carried` holds two rows of errors, in sixteenths. */
static void dither(const Reader *r, Canvas *c, int *carried) {
  static const uint8_t bayer[4][4] = {{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}};
  size_t span = (size_t)c->width + 2;
  for (int y = 0; y < c->height; y++) {
    /* Each row has a spare cell at both ends, for the errors that fall off the picture. */
    int *row = carried + y % 2 * span + 1;
    int *next = carried + (y + 1) % 2 * span + 1;
    memset(next - 1, 0, span * sizeof *next);
    for (int x = 0; x < c->width; x++) {
      int level = sample(r, x, y) + row[x] / 16;
      if (r->options->dither == DITHER_ORDERED) level += 120 - 16 * bayer[y % 4][x % 4];
      bool lit = level >= r->options->threshold;
      if (lit) canvas_dot(c, x, y, PEN_OR);
      if (r->options->dither != DITHER_DIFFUSED) continue;
      int error = level - (lit ? 255 : 0);
      row[x + 1] += 7 * error;
      next[x - 1] += 3 * error;
      next[x] += 5 * error;
      next[x + 1] += error;
    }
  }
}

bool reader_emit(Reader *r, int delay) {
  Image *image = r->image;
  choose_size(r, image);
  int64_t pixels = MAX((int64_t)r->width * r->height, (int64_t)image->width * image->height);
  if (image->frames == LIMIT_IMAGE_FRAMES || image->frames * pixels >= LIMIT_ANIMATION_PIXELS)
    return FAIL(r->err, ERR_LIMIT,
                "the animation is too long: the limit is %d frames, and %d pixels in all",
                LIMIT_IMAGE_FRAMES, LIMIT_ANIMATION_PIXELS);
  Canvas frame;
  if (!canvas_new(&image->bits, image->width, image->height, &frame, r->err)) return false;
  int *carried = allocate(2 * ((size_t)image->width + 2) * sizeof *carried, r->err);
  if (!carried) return false;
  dither(r, &frame, carried);
  free(carried);
  image->frames++;
  buf_add(&image->delays, &delay, sizeof delay);
  return buf_ok(&image->delays, r->err);
}

static bool starts_with(const Reader *r, const char *magic) {
  size_t size = strlen(magic);
  return r->size >= size && memcmp(r->bytes, magic, size) == 0;
}

static bool read_by_content(Reader *r) {
  if (starts_with(r, "\x89PNG")) return read_png(r);
  if (starts_with(r, "\xFF\xD8")) return read_jpeg(r);
  if (starts_with(r, "GIF8")) return read_gif(r);
  if (starts_with(r, "BM")) return read_bmp(r);
  if (starts_with(r, "P1") || starts_with(r, "P4")) return read_pbm(r);
  return read_xbm(r); /* C source, which can start with anything */
}

bool image_decode(const uint8_t *bytes, size_t size, const ImageOptions *options, Image *image,
                  Error *err) {
  Reader r = {.bytes = bytes,
              .size = size,
              .options = options,
              .image = image,
              .orientation = UPRIGHT,
              .err = err};
  bool ok = read_by_content(&r);
  buf_free(&r.grey);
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
