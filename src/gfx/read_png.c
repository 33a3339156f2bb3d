#include "gfx/image_reader.h"

#ifdef HAVE_PNG
#include "core/library.h"

#include <png.h>
#include <string.h>

/* clang-format off */
#define LIBPNG_FUNCTIONS(F) \
  F(png_create_info_struct) F(png_create_read_struct) F(png_destroy_read_struct) F(png_error) \
  F(png_get_bit_depth) \
  F(png_get_eXIf_1) F(png_get_image_height) F(png_get_image_width) F(png_get_interlace_type) \
  F(png_get_io_ptr) F(png_get_rowbytes) F(png_longjmp) F(png_read_end) F(png_read_info) \
  F(png_read_row) F(png_read_update_info) F(png_set_add_alpha) F(png_set_expand) \
  F(png_set_gray_to_rgb) F(png_set_longjmp_fn) F(png_set_read_fn) F(png_set_scale_16) \
  F(png_set_user_limits)
/* clang-format on */
LIBRARY(libpng, "libpng16.so.16", "libpng16-16", LIBPNG_FUNCTIONS);

typedef struct {
  Reader *reader;
  const uint8_t *bytes;
  size_t size, at;
  Rect area; /* where the pixels go; empty for a file that is the whole picture */
  bool blends;
  Buf row;
} Source;

static void give_bytes(png_structp png, png_bytep out, size_t size) {
  Source *source = libpng.png_get_io_ptr(png);
  if (size > source->size - source->at) libpng.png_error(png, "truncated");
  memcpy(out, source->bytes + source->at, size);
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
static void read_pass(png_structp png, const Source *source, bool interlaced, int pass) {
  Point first = {0, 0};
  Point step = {1, 1};
  if (interlaced) {
    first = (Point){PNG_PASS_START_COL(pass), PNG_PASS_START_ROW(pass)};
    step = (Point){PNG_PASS_COL_OFFSET(pass), PNG_PASS_ROW_OFFSET(pass)};
  }
  Rect area = source->area;
  if (first.x >= area.w) return; /* the file has no rows for an empty pass */
  for (int y = first.y; y < area.h; y += step.y) {
    libpng.png_read_row(png, source->row.data, NULL);
    const Colour *pixel = (const Colour *)source->row.data;
    for (int x = first.x; x < area.w; x += step.x) {
      if (source->blends)
        reader_blend(source->reader, area.x + x, area.y + y, *pixel++);
      else
        reader_put(source->reader, area.x + x, area.y + y, *pixel++);
    }
  }
}

static bool begin_picture(png_structp png, png_infop info, Source *source) {
  Reader *r = source->reader;
  png_uint_32 width = libpng.png_get_image_width(png, info);
  png_uint_32 height = libpng.png_get_image_height(png, info);
  if (!reader_begin(r, width, height)) return false;
  r->is_one_bit = libpng.png_get_bit_depth(png, info) == 1;
  source->area = (Rect){0, 0, r->width, r->height};
  return true;
}

static bool read_pixels(png_structp png, png_infop info, Source *source) {
  Reader *r = source->reader;
  if (setjmp(*libpng.png_set_longjmp_fn(png, longjmp, sizeof(jmp_buf))))
    return FAIL_DAMAGED(r, "PNG");
  libpng.png_set_read_fn(png, source, give_bytes);
  libpng.png_set_user_limits(png, PNG_UINT_31_MAX,
                             PNG_UINT_31_MAX); /* ours give the clearer message */
  libpng.png_read_info(png, info);
  if (!source->area.w && !begin_picture(png, info, source)) return false;
  libpng.png_set_expand(png);
  libpng.png_set_scale_16(png);
  libpng.png_set_gray_to_rgb(png);
  libpng.png_set_add_alpha(png, 0xFF, PNG_FILLER_AFTER);
  libpng.png_read_update_info(png, info);
  if (!buf_extend(&source->row, libpng.png_get_rowbytes(png, info))) return FAIL_MEMORY(r->err);
  bool interlaced = libpng.png_get_interlace_type(png, info) != PNG_INTERLACE_NONE;
  int passes = interlaced ? PNG_INTERLACE_ADAM7_PASSES : 1;
  for (int pass = 0; pass < passes; pass++) read_pass(png, source, interlaced, pass);
  libpng.png_read_end(png, info);
  png_bytep exif;
  png_uint_32 size;
  if (libpng.png_get_eXIf_1(png, info, &size, &exif)) reader_orient(r, exif, size);
  return true;
}

static bool read_source(Source *source) {
  Reader *r = source->reader;
  if (!library_load(&libpng_library, "PNG", r->err)) return false;
  png_structp png =
      libpng.png_create_read_struct(PNG_LIBPNG_VER_STRING, NULL, on_error, on_warning);
  png_infop info = libpng.png_create_info_struct(png);
  bool ok = info ? read_pixels(png, info, source) : FAIL_MEMORY(r->err);
  libpng.png_destroy_read_struct(&png, &info, NULL);
  buf_free(&source->row);
  return ok;
}

bool paint_png(Reader *r, const Buf *file, Rect area, bool blends) {
  return read_source(&(Source){
      .reader = r, .bytes = file->data, .size = file->size, .area = area, .blends = blends});
}

bool read_png(Reader *r) {
  if (!r->options->first_frame_only && is_apng(r)) return read_apng(r);
  return read_source(&(Source){.reader = r, .bytes = r->bytes, .size = r->size}) &&
         reader_emit(r, 0);
}
#else
bool read_png(Reader *r) {
  return FAIL_WITHOUT(r->err, "PNG", "libpng-dev");
}
#endif
