#include "gfx/image.h"

#ifdef HAVE_JPEG
#include "core/library.h"

#include <setjmp.h>
#include <stdio.h>
#include <string.h>

#include <jerror.h>
#include <jpeglib.h>

#if JPEG_LIB_VERSION >= 90
#define JPEG_SONAME "libjpeg.so.9"
#define JPEG_PACKAGE "libjpeg9"
#elif JPEG_LIB_VERSION >= 80
#define JPEG_SONAME "libjpeg.so.8"
#define JPEG_PACKAGE "libjpeg-turbo8"
#else
#define JPEG_SONAME "libjpeg.so.62"
#define JPEG_PACKAGE "libjpeg62-turbo"
#endif

/* clang-format off */
#define LIBJPEG_FUNCTIONS(F) \
  F(jpeg_CreateDecompress) F(jpeg_destroy_decompress) F(jpeg_finish_decompress) F(jpeg_mem_src) \
  F(jpeg_read_header) F(jpeg_read_scanlines) F(jpeg_save_markers) F(jpeg_start_decompress) \
  F(jpeg_std_error)
/* clang-format on */
LIBRARY(libjpeg, JPEG_SONAME, JPEG_PACKAGE, LIBJPEG_FUNCTIONS);

static void on_error(j_common_ptr jpeg) {
  longjmp(*(jmp_buf *)jpeg->client_data, 1);
}

/* libjpeg only warns of missing data, and would fill it in with grey. */
static void on_message(j_common_ptr jpeg, int level) {
  int code = jpeg->err->msg_code;
  if (level < 0 && (code == JWRN_JPEG_EOF || code == JWRN_HIT_MARKER)) on_error(jpeg);
}

/* Adobe's files hold the light that each ink lets through; others hold the ink. */
static uint8_t ink_to_grey(const Reader *r, const uint8_t *cmyk, bool inverted) {
  int light[4];
  for (int i = 0; i < 4; i++) light[i] = inverted ? cmyk[i] : 255 - cmyk[i];
  int white = light[3];
  return reader_grey(r, light[0] * white / 255, light[1] * white / 255, light[2] * white / 255,
                     255);
}

static bool read_pixels(Reader *r, struct jpeg_decompress_struct *jpeg) {
  libjpeg.jpeg_CreateDecompress(jpeg, JPEG_LIB_VERSION, sizeof *jpeg);
  libjpeg.jpeg_mem_src(jpeg, r->bytes, r->size);
  libjpeg.jpeg_save_markers(jpeg, JPEG_APP0 + 1, 0xFFFF);
  libjpeg.jpeg_read_header(jpeg, TRUE);
  for (jpeg_saved_marker_ptr m = jpeg->marker_list; m; m = m->next)
    if (m->data_length > 6 && memcmp(m->data, "Exif\0", 6) == 0)
      r->orientation = exif_orientation(m->data + 6, m->data_length - 6);
  if (!reader_begin(r, jpeg->image_width, jpeg->image_height)) return false;
  bool inks = jpeg->num_components == 4;
  jpeg->out_color_space = inks ? JCS_CMYK : JCS_GRAYSCALE;
  libjpeg.jpeg_start_decompress(jpeg);
  JSAMPARRAY rows =
      jpeg->mem->alloc_sarray((j_common_ptr)jpeg, JPOOL_IMAGE, jpeg->output_width * 4, 1);
  while (jpeg->output_scanline < jpeg->output_height) {
    uint8_t *out = r->grey.data + (size_t)jpeg->output_scanline * (size_t)r->width;
    libjpeg.jpeg_read_scanlines(jpeg, rows, 1);
    const uint8_t *row = rows[0];
    for (int x = 0; x < r->width; x++) {
      if (inks)
        out[x] = ink_to_grey(r, &row[4 * x], jpeg->saw_Adobe_marker);
      else
        out[x] = reader_grey(r, row[x], row[x], row[x], 255);
    }
  }
  libjpeg.jpeg_finish_decompress(jpeg);
  return reader_emit(r, 0);
}

static bool read_guarded(Reader *r, struct jpeg_decompress_struct *jpeg, jmp_buf *escape) {
  if (setjmp(*escape)) return FAIL_DAMAGED(r, "JPEG");
  return read_pixels(r, jpeg);
}

bool read_jpeg(Reader *r) {
  if (!library_load(&libjpeg_library, "JPEG", r->err)) return false;
  jmp_buf escape;
  struct jpeg_error_mgr errors;
  struct jpeg_decompress_struct jpeg = {.err = libjpeg.jpeg_std_error(&errors),
                                        .client_data = &escape};
  errors.error_exit = on_error;
  errors.emit_message = on_message;
  bool ok = read_guarded(r, &jpeg, &escape);
  libjpeg.jpeg_destroy_decompress(&jpeg);
  return ok;
}
#else
bool read_jpeg(Reader *r) {
  return FAIL_WITHOUT(r->err, "JPEG", "libjpeg-dev");
}
#endif
