#include "gfx/image_reader.h"

#ifdef HAVE_JPEG
#include "core/library.h"
#include "gfx/read_jpeg_means.h"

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
  F(jpeg_std_error) F(jpeg_calc_output_dimensions) F(jpeg_consume_input) F(jpeg_start_output)
/* clang-format on */
LIBRARY(libjpeg, JPEG_SONAME, JPEG_PACKAGE, LIBJPEG_FUNCTIONS);

enum { MOST_REDUCTION = 8, LIMIT_JPEG_PIXELS = 1 << 28 };

static void on_error(j_common_ptr jpeg) {
  longjmp(*(jmp_buf *)jpeg->client_data, 1);
}

/* libjpeg only warns of missing data, and would fill it in with grey. */
static void on_message(j_common_ptr jpeg, int level) {
  int code = jpeg->err->msg_code;
  if (level < 0 && (code == JWRN_JPEG_EOF || code == JWRN_HIT_MARKER)) on_error(jpeg);
}

/* Adobe's files hold the light that each ink lets through; others hold the ink. */
static Colour from_inks(const uint8_t *cmyk, bool inverted) {
  int light[4];
  for (int i = 0; i < 4; i++) light[i] = inverted ? cmyk[i] : 255 - cmyk[i];
  int white = light[3];
  return (Colour){(uint8_t)(light[0] * white / 255), (uint8_t)(light[1] * white / 255),
                  (uint8_t)(light[2] * white / 255), 255};
}

static Colour colour_at(const struct jpeg_decompress_struct *jpeg, const uint8_t *row, int x) {
  const uint8_t *pixel = row + (ptrdiff_t)x * jpeg->output_components;
  if (jpeg->out_color_space == JCS_CMYK) return from_inks(pixel, jpeg->saw_Adobe_marker);
  if (jpeg->out_color_space == JCS_RGB) return (Colour){pixel[0], pixel[1], pixel[2], 255};
  return opaque_grey(pixel[0]);
}

static J_COLOR_SPACE choose_colours(const Reader *r, const struct jpeg_decompress_struct *jpeg) {
  if (jpeg->num_components == 4) return JCS_CMYK;
  return jpeg->num_components == 3 && r->options->automatic ? JCS_RGB : JCS_GRAYSCALE;
}

/* What to divide each side by. A file past the limit on pixels is reduced all that libjpeg can.
 * The automatic mode, which holds colours, reduces any large one while detail is to spare. */
static unsigned choose_reduction(const Reader *r, double width, double height) {
  enum { LARGE = 4 << 20, ENOUGH = 1 << 20, PIXELS_A_DOT = 2 };
  if (width * height > LIMIT_IMAGE_PIXELS) return MOST_REDUCTION;
  if (!r->options->automatic || width * height <= LARGE) return 1;
  bool is_turned = r->stored_as & TRANSPOSED;
  double scale =
      fitting_scale(r->options, is_turned ? height : width, is_turned ? width : height, 1);
  unsigned reduction = 1;
  while (reduction < MOST_REDUCTION && width * height > ENOUGH * reduction * reduction &&
         2 * reduction * scale * PIXELS_A_DOT <= 1)
    reduction *= 2;
  return reduction;
}

static bool has_every_mean(const struct jpeg_decompress_struct *jpeg) {
  for (int i = 0; i < jpeg->num_components; i++)
    if (jpeg->coef_bits[i][0] < 0) return false;
  return true;
}

/* Reads a progressive file's first scans, which have the means. The file must still have its end.
 */
static bool start_from_means(struct jpeg_decompress_struct *jpeg) {
  jpeg->buffered_image = TRUE;
  jpeg->do_block_smoothing = FALSE;
  libjpeg.jpeg_start_decompress(jpeg);
  int status;
  do {
    status = libjpeg.jpeg_consume_input(jpeg);
    if (status == JPEG_REACHED_EOI || status == JPEG_SUSPENDED) return false;
  } while (status != JPEG_SCAN_COMPLETED || !has_every_mean(jpeg));
  bool has_end = jpeg->unread_marker == JPEG_EOI ||
                 memmem(jpeg->src->next_input_byte, jpeg->src->bytes_in_buffer, "\xFF\xD9", 2);
  return has_end && libjpeg.jpeg_start_output(jpeg, jpeg->input_scan_number);
}

static bool start(struct jpeg_decompress_struct *jpeg) {
  if (jpeg->scale_denom != MOST_REDUCTION) return libjpeg.jpeg_start_decompress(jpeg);
  jpeg_keep_only_means(jpeg);
  return jpeg->progressive_mode ? start_from_means(jpeg) : libjpeg.jpeg_start_decompress(jpeg);
}

static bool read_header(Reader *r, struct jpeg_decompress_struct *jpeg) {
  libjpeg.jpeg_save_markers(jpeg, JPEG_APP0 + 1, 0xFFFF);
  libjpeg.jpeg_read_header(jpeg, TRUE);
  for (jpeg_saved_marker_ptr m = jpeg->marker_list; m; m = m->next)
    if (m->data_length > 6 && memcmp(m->data, "Exif\0", 6) == 0)
      reader_orient(r, m->data, m->data_length);
  if ((int64_t)jpeg->image_width * jpeg->image_height > LIMIT_JPEG_PIXELS)
    return FAIL(r->err, ERR_LIMIT,
                "the image is too large at %u by %u: a JPEG's limit is %d pixels",
                jpeg->image_width, jpeg->image_height, LIMIT_JPEG_PIXELS);
  jpeg->out_color_space = choose_colours(r, jpeg);
  jpeg->scale_num = 1;
  jpeg->scale_denom = choose_reduction(r, jpeg->image_width, jpeg->image_height);
  r->full_scale = jpeg->scale_denom;
  libjpeg.jpeg_calc_output_dimensions(jpeg);
  return reader_begin(r, jpeg->output_width, jpeg->output_height);
}

static bool read_pixels(Reader *r, struct jpeg_decompress_struct *jpeg) {
  libjpeg.jpeg_CreateDecompress(jpeg, JPEG_LIB_VERSION, sizeof *jpeg);
  libjpeg.jpeg_mem_src(jpeg, r->bytes, r->size);
  if (!read_header(r, jpeg)) return false;
  if (!start(jpeg)) return FAIL_DAMAGED(r, "JPEG");
  JSAMPARRAY rows =
      jpeg->mem->alloc_sarray((j_common_ptr)jpeg, JPOOL_IMAGE, jpeg->output_width * 4, 1);
  for (int y = 0; y < r->height; y++) {
    libjpeg.jpeg_read_scanlines(jpeg, rows, 1);
    for (int x = 0; x < r->width; x++) reader_put(r, x, y, colour_at(jpeg, rows[0], x));
  }
  if (!jpeg->buffered_image) libjpeg.jpeg_finish_decompress(jpeg);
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
