#include "gfx/image.h"

#ifdef HAVE_PNG
#include "core/library.h"

#include <png.h>
#include <string.h>

/* clang-format off */
#define LIBPNG_FUNCTIONS(F) \
  F(png_create_info_struct) F(png_create_read_struct) F(png_destroy_read_struct) F(png_error) \
  F(png_get_eXIf_1) F(png_get_image_height) F(png_get_image_width) F(png_get_interlace_type) \
  F(png_get_io_ptr) F(png_get_rowbytes) F(png_longjmp) F(png_read_end) F(png_read_info) \
  F(png_read_row) F(png_read_update_info) F(png_set_add_alpha) F(png_set_expand) \
  F(png_set_gray_to_rgb) F(png_set_longjmp_fn) F(png_set_read_fn) F(png_set_scale_16) \
  F(png_set_user_limits)
/* clang-format on */
LIBRARY(libpng, "libpng16.so.16", "libpng16-16", LIBPNG_FUNCTIONS);

typedef struct {
  Reader *reader;
  size_t at;
  Buf row;
} Source;

static void give_bytes(png_structp png, png_bytep out, size_t size) {
  Source *source = libpng.png_get_io_ptr(png);
  if (size > source->reader->size - source->at) libpng.png_error(png, "truncated");
  memcpy(out, source->reader->bytes + source->at, size);
  source->at += size;
}

static void on_error(png_structp png, png_const_charp message) {
  (void)message;
  libpng.png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp message) {
  (void)png;
  (void)message;
}

/* Interlaced passes are placed here, a row at a time, so no full-colour copy is ever held. */
static void read_pass(png_structp png, Reader *r, uint8_t *row, bool interlaced, int pass) {
  Point first = {0, 0};
  Point step = {1, 1};
  if (interlaced) {
    first = (Point){PNG_PASS_START_COL(pass), PNG_PASS_START_ROW(pass)};
    step = (Point){PNG_PASS_COL_OFFSET(pass), PNG_PASS_ROW_OFFSET(pass)};
  }
  if (first.x >= r->width) return; /* the file has no rows for an empty pass */
  for (int y = first.y; y < r->height; y += step.y) {
    libpng.png_read_row(png, row, NULL);
    const uint8_t *rgba = row;
    for (int x = first.x; x < r->width; x += step.x) {
      r->grey.data[y * r->width + x] = reader_grey(r, rgba[0], rgba[1], rgba[2], rgba[3]);
      rgba += 4;
    }
  }
}

static bool read_pixels(png_structp png, png_infop info, Source *source) {
  Reader *r = source->reader;
  if (setjmp(*libpng.png_set_longjmp_fn(png, longjmp, sizeof(jmp_buf))))
    return FAIL_DAMAGED(r, "PNG");
  libpng.png_set_read_fn(png, source, give_bytes);
  libpng.png_set_user_limits(png, PNG_UINT_31_MAX,
                             PNG_UINT_31_MAX); /* ours give the clearer message */
  libpng.png_read_info(png, info);
  if (!reader_begin(r, libpng.png_get_image_width(png, info),
                    libpng.png_get_image_height(png, info)))
    return false;
  libpng.png_set_expand(png);
  libpng.png_set_scale_16(png);
  libpng.png_set_gray_to_rgb(png);
  libpng.png_set_add_alpha(png, 0xFF, PNG_FILLER_AFTER);
  libpng.png_read_update_info(png, info);
  if (!buf_extend(&source->row, libpng.png_get_rowbytes(png, info))) return FAIL_MEMORY(r->err);
  bool interlaced = libpng.png_get_interlace_type(png, info) != PNG_INTERLACE_NONE;
  int passes = interlaced ? PNG_INTERLACE_ADAM7_PASSES : 1;
  for (int pass = 0; pass < passes; pass++) read_pass(png, r, source->row.data, interlaced, pass);
  libpng.png_read_end(png, info);
  png_bytep exif;
  png_uint_32 size;
  if (libpng.png_get_eXIf_1(png, info, &size, &exif)) r->orientation = exif_orientation(exif, size);
  return reader_emit(r, 0);
}

bool read_png(Reader *r) {
  if (!library_load(&libpng_library, "PNG", r->err)) return false;
  Source source = {.reader = r};
  png_structp png =
      libpng.png_create_read_struct(PNG_LIBPNG_VER_STRING, NULL, on_error, on_warning);
  png_infop info = libpng.png_create_info_struct(png);
  bool ok = info ? read_pixels(png, info, &source) : FAIL_MEMORY(r->err);
  libpng.png_destroy_read_struct(&png, &info, NULL);
  buf_free(&source.row);
  return ok;
}
#else
bool read_png(Reader *r) {
  return FAIL_WITHOUT(r->err, "PNG", "libpng-dev");
}
#endif
