#include "gfx/image_reader.h"

#include <string.h>

enum { UPRIGHT = 1, LAST_ORIENTATION = 8 };
static const uint8_t stored_as[LAST_ORIENTATION + 1] = {
    [2] = MIRROR_COLUMNS,
    [3] = MIRROR_COLUMNS | MIRROR_ROWS,
    [4] = MIRROR_ROWS,
    [5] = TRANSPOSED,
    [6] = TRANSPOSED | MIRROR_ROWS,
    [7] = TRANSPOSED | MIRROR_COLUMNS | MIRROR_ROWS,
    [8] = TRANSPOSED | MIRROR_COLUMNS,
};

static size_t pixel_size(const Reader *r) {
  return r->options->automatic ? sizeof(Colour) : 1;
}

static uint8_t *pixel_at(const Reader *r, int x, int y) {
  return r->pixels.data + (size_t)(y * r->width + x) * pixel_size(r);
}

bool reader_begin(Reader *r, int64_t width, int64_t height) {
  if (width < 1 || height < 1) return FAIL(r->err, ERR_FORMAT, "the image has no pixels");
  if (MAX(width, height) > LIMIT_CANVAS_SIDE || width * height > LIMIT_IMAGE_PIXELS)
    return FAIL(r->err, ERR_LIMIT,
                "the image is too large at %lld by %lld: the limit is %d pixels, and %d a side",
                (long long)width, (long long)height, LIMIT_IMAGE_PIXELS, LIMIT_CANVAS_SIDE);
  r->width = (int)width;
  r->height = (int)height;
  r->frames = 0;
  buf_clear(&r->pixels);
  if (!buf_extend(&r->pixels, (size_t)(width * height) * pixel_size(r))) return FAIL_MEMORY(r->err);
  memset(r->pixels.data, 0, r->pixels.size);
  return true;
}

static int grey_of(const Reader *r, Colour colour) {
  int grey = brightness(colour);
  if (r->options->invert) grey = 255 - grey;
  return (grey * colour.alpha + 127) / 255;
}

void reader_put(Reader *r, int x, int y, Colour colour) {
  uint8_t *pixel = pixel_at(r, x, y);
  if (r->options->automatic)
    memcpy(pixel, &colour, sizeof colour);
  else
    *pixel = (uint8_t)grey_of(r, colour);
}

static Colour lay_over(Colour top, Colour bottom) {
  int through = bottom.alpha * (255 - top.alpha) / 255;
  int alpha = top.alpha + through;
  return (Colour){(uint8_t)((top.red * top.alpha + bottom.red * through) / alpha),
                  (uint8_t)((top.green * top.alpha + bottom.green * through) / alpha),
                  (uint8_t)((top.blue * top.alpha + bottom.blue * through) / alpha),
                  (uint8_t)alpha};
}

void reader_blend(Reader *r, int x, int y, Colour colour) {
  if (!colour.alpha) return;
  uint8_t *pixel = pixel_at(r, x, y);
  if (r->options->automatic)
    reader_put(r, x, y, lay_over(colour, *(Colour *)pixel));
  else
    *pixel = (uint8_t)(grey_of(r, colour) + *pixel * (255 - colour.alpha) / 255);
}

void reader_erase(Reader *r, Rect area) {
  for (int y = area.y; y < area.y + area.h; y++)
    memset(pixel_at(r, area.x, y), 0, (size_t)area.w * pixel_size(r));
}

bool reader_emit(Reader *r, int delay) {
  int64_t pixels = (int64_t)r->width * r->height;
  if (r->frames == LIMIT_IMAGE_FRAMES || r->frames * pixels >= LIMIT_ANIMATION_PIXELS)
    return FAIL_TOO_LONG(r);
  r->frames++;
  r->delay = delay;
  return r->on_frame(r, r->context);
}

int browser_delay(int milliseconds) {
  enum { TOO_SHORT = 10, USUAL = 100 };
  return milliseconds <= TOO_SHORT ? USUAL : milliseconds;
}

static uint32_t tiff_number(const uint8_t *tiff, size_t at, int size) {
  return tiff[0] == 'I' ? read_le(tiff + at, size) : read_be(tiff + at, size);
}

static int exif_orientation(const uint8_t *tiff, size_t size) {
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

void reader_orient(Reader *r, const uint8_t *tiff, size_t size) {
  static const char prefix[] = "Exif\0"; /* JPEG has it, and some WebP files do */
  size_t skip = size >= sizeof prefix && !memcmp(tiff, prefix, sizeof prefix) ? sizeof prefix : 0;
  r->stored_as = stored_as[exif_orientation(tiff + skip, size - skip)];
}

double fitting_scale(const ImageOptions *options, double width, double height, double full_scale) {
  double across = options->width / width; /* 0 is no bound */
  double down = options->height / height;
  double scale = across && down ? MIN(across, down) : MAX(across, down);
  if (!scale) return 1;
  return options->shrink_only ? MIN(scale, full_scale) : scale;
}
