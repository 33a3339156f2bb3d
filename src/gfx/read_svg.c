/* SVG, drawn by librsvg. It is given bytes and no base address, and so follows no reference but a
 * data: URL: a drawing can neither read a file nor reach the network. */
#include "gfx/image_reader.h"

#ifdef HAVE_SVG
#include "core/library.h"

#include <librsvg/rsvg.h>
#include <math.h>
#include <string.h>

/* Those of cairo and GLib are found through librsvg, which needs them. */
/* clang-format off */
#define RSVG_FUNCTIONS(F) \
  F(cairo_create) F(cairo_destroy) F(cairo_image_surface_create) F(cairo_image_surface_get_data) \
  F(cairo_image_surface_get_stride) F(cairo_scale) F(cairo_surface_destroy) F(cairo_surface_flush) \
  F(g_error_free) F(g_object_unref) F(rsvg_handle_get_geometry_for_layer) \
  F(rsvg_handle_get_intrinsic_dimensions) F(rsvg_handle_get_intrinsic_size_in_pixels) \
  F(rsvg_handle_new_from_data) F(rsvg_handle_render_document) F(rsvg_handle_set_dpi)
/* clang-format on */
LIBRARY(rsvg, "librsvg-2.so.2", "librsvg2-2", RSVG_FUNCTIONS);

enum { CSS_DPI = 96, CSS_WIDTH = 300, CSS_HEIGHT = 150 };
/* A drawing whose margins may be trimmed is drawn this long, so that the rest has detail enough. */
enum { DETAILED_SIDE = 2048 };

static bool fail_with(const Reader *r, GError *error) {
  if (!error) return FAIL_DAMAGED(r, "SVG");
  error_set(r->err, ERR_FORMAT, "the SVG file is truncated or damaged: %.*s",
            (int)strcspn(error->message, "\n"), error->message);
  rsvg.g_error_free(error);
  return false;
}

/* librsvg would leave such a picture out, and say nothing. */
static bool links_to_picture(const char *text) {
  const char *tag = strstr(text, "<image");
  while (tag) {
    size_t size = strcspn(tag, ">");
    if (memmem(tag, size, "href", strlen("href")) && !memmem(tag, size, "data:", strlen("data:")))
      return true;
    tag = strstr(tag + size, "<image");
  }
  return false;
}

/* The page is the size that the file gives, or its viewBox, or else reaches as far as its ink. */
static RsvgRectangle measure_page(RsvgHandle *svg) {
  RsvgRectangle page = {0};
  if (rsvg.rsvg_handle_get_intrinsic_size_in_pixels(svg, &page.width, &page.height)) return page;
  gboolean has_box;
  RsvgRectangle box;
  rsvg.rsvg_handle_get_intrinsic_dimensions(svg, NULL, NULL, NULL, NULL, &has_box, &box);
  if (has_box) return (RsvgRectangle){0, 0, box.width, box.height};
  page = (RsvgRectangle){0, 0, CSS_WIDTH, CSS_HEIGHT};
  if (!rsvg.rsvg_handle_get_geometry_for_layer(svg, NULL, &page, &box, NULL, NULL)) return page;
  return (RsvgRectangle){0, 0, box.x + box.width, box.y + box.height};
}

static Colour from_premultiplied(uint32_t argb) {
  uint32_t alpha = argb >> 24;
  if (!alpha) return (Colour){0};
  return (Colour){(uint8_t)((argb >> 16 & 0xFF) * 255 / alpha),
                  (uint8_t)((argb >> 8 & 0xFF) * 255 / alpha),
                  (uint8_t)((argb & 0xFF) * 255 / alpha), (uint8_t)alpha};
}

static bool copy_pixels(Reader *r, cairo_surface_t *surface) {
  rsvg.cairo_surface_flush(surface);
  const uint8_t *row = rsvg.cairo_image_surface_get_data(surface);
  if (!row) return FAIL_MEMORY(r->err);
  bool has_ink = false;
  for (int y = 0; y < r->height; y++) {
    const uint32_t *argb = (const void *)row;
    for (int x = 0; x < r->width; x++) {
      reader_put(r, x, y, from_premultiplied(argb[x]));
      if (argb[x]) has_ink = true;
    }
    row += rsvg.cairo_image_surface_get_stride(surface);
  }
  if (has_ink) return true;
  return FAIL(r->err, ERR_FORMAT,
              "the SVG file draws nothing on its page, without its scripts and links to other "
              "files: export it as PNG");
}

static bool draw_page(Reader *r, RsvgHandle *svg, const RsvgRectangle *page) {
  cairo_surface_t *surface =
      rsvg.cairo_image_surface_create(CAIRO_FORMAT_ARGB32, r->width, r->height);
  cairo_t *cairo = rsvg.cairo_create(surface);
  rsvg.cairo_scale(cairo, r->width / page->width, r->height / page->height);
  GError *error = NULL;
  bool drawn = rsvg.rsvg_handle_render_document(svg, cairo, page, &error);
  bool ok = drawn ? copy_pixels(r, surface) : fail_with(r, error);
  rsvg.cairo_destroy(cairo);
  rsvg.cairo_surface_destroy(surface);
  return ok;
}

static int64_t whole_pixels(double length) {
  return llround(fmin(fmax(length, 1), INT32_MAX));
}

static bool read_drawing(Reader *r, RsvgHandle *svg) {
  rsvg.rsvg_handle_set_dpi(svg, CSS_DPI);
  RsvgRectangle page = measure_page(svg);
  bool has_area = page.width > 0 && page.height > 0 && isnormal(page.width * page.height);
  if (!has_area) return FAIL(r->err, ERR_FORMAT, "the SVG file's page is empty");
  double scale = fitting_scale(r->options, page.width, page.height, 1);
  if (r->options->automatic && (r->options->width || r->options->height)) {
    scale = fmax(scale, DETAILED_SIDE / fmax(page.width, page.height));
    r->full_scale = INFINITY;
  }
  if (!reader_begin(r, whole_pixels(page.width * scale), whole_pixels(page.height * scale)))
    return false;
  return draw_page(r, svg, &page) && reader_emit(r, 0);
}

/* The library decodes a file that declares its code page. Any other is given to it as `text`, which
 * is UTF-8, without the declaration that may say otherwise. */
static RsvgHandle *parse(const Reader *r, const char *text, GError **error) {
  const char *start = text + strspn(text, " \t\r\n");
  const char *end = strncmp(start, "<?xml ", strlen("<?xml ")) ? NULL : strstr(start, "?>");
  if (end) {
    size_t size = (size_t)(end - start);
    bool has_code_page = memmem(start, size, "encoding", strlen("encoding")) &&
                         !memmem(start, size, "UTF", 3) && !memmem(start, size, "utf", 3);
    if (has_code_page) return rsvg.rsvg_handle_new_from_data(r->bytes, r->size, error);
    start = end + strlen("?>");
  }
  return rsvg.rsvg_handle_new_from_data((const uint8_t *)start, strlen(start), error);
}

bool read_svg(Reader *r, const char *text) {
  if (links_to_picture(text))
    return FAIL(r->err, ERR_FORMAT,
                "the SVG file links to another picture, which is never read: embed it, or export "
                "the whole as PNG");
  if (!library_load(&rsvg_library, "SVG", r->err)) return false;
  GError *error = NULL;
  RsvgHandle *svg = parse(r, text, &error);
  if (!svg) return fail_with(r, error);
  bool ok = read_drawing(r, svg);
  rsvg.g_object_unref(svg);
  return ok;
}
#else
bool read_svg(Reader *r, const char *text) {
  (void)text;
  return FAIL_WITHOUT(r->err, "SVG", "librsvg2-dev");
}
#endif
