#include "gfx/export.h"

#ifdef HAVE_PNG
#include "core/library.h"

#include <png.h>
#include <stdlib.h>

/* clang-format off */
#define LIBPNG_FUNCTIONS(F) \
  F(png_image_write_to_memory)
/* clang-format on */
LIBRARY(libpng, "libpng16.so.16", "libpng16-16", LIBPNG_FUNCTIONS);

bool export_png(const Canvas *c, Look look, Buf *out, Error *err) {
  if (!library_load(&libpng_library, "PNG", err)) return false;
  Point size;
  if (!glass_size(c, look.scale, &size, err)) return false;
  png_image png = {.version = PNG_IMAGE_VERSION,
                   .width = (png_uint_32)size.x,
                   .height = (png_uint_32)size.y,
                   .format = PNG_FORMAT_RGB_COLORMAP,
                   .colormap_entries = GLASS_COLOURS};
  png_alloc_size_t room = PNG_IMAGE_PNG_SIZE_MAX(png);
  png_alloc_size_t used = room;
  uint8_t *file = buf_extend(out, room);
  uint8_t *pixels = file ? malloc((size_t)size.x * (size_t)size.y) : NULL;
  if (!pixels) return FAIL_MEMORY(err);
  uint8_t colours[GLASS_COLOURS][3];
  glass_colours(look, colours);
  for (int y = 0; y < size.y; y++)
    glass_row(c, look.scale, y, (Rect){.w = size.x}, pixels + (ptrdiff_t)y * size.x);
  bool ok = libpng.png_image_write_to_memory(&png, file, &used, 0, pixels, 0, colours);
  free(pixels);
  out->size -= room - used;
  if (!ok) return FAIL_MEMORY(err);
  return true;
}
#else
bool export_png(const Canvas *c, Look look, Buf *out, Error *err) {
  (void)c;
  (void)look;
  (void)out;
  return FAIL_WITHOUT(err, "PNG", "libpng-dev");
}
#endif
