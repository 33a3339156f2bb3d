#include "gfx/export.h"

#ifdef HAVE_GIF
#include "core/library.h"

#include <gif_lib.h>
#include <string.h>

/* clang-format off */
#define GIFLIB_FUNCTIONS(F) \
  F(EGifCloseFile) F(EGifGCBToExtension) F(EGifOpen) F(EGifPutExtension) \
  F(EGifPutExtensionBlock) F(EGifPutExtensionLeader) F(EGifPutExtensionTrailer) \
  F(EGifPutImageDesc) F(EGifPutLine) F(EGifPutScreenDesc) F(EGifSetGifVersion)
/* clang-format on */
LIBRARY(giflib, "libgif.so.7", "libgif7", GIFLIB_FUNCTIONS);

enum { PALETTE_BITS = 2, PALETTE_SIZE = 1 << PALETTE_BITS };

static int take_bytes(GifFileType *gif, const GifByteType *bytes, int size) {
  buf_add(gif->UserData, bytes, (size_t)size);
  return size;
}

/* The pixels of the columns that differ from the frame before. */
static Rect changed_part(const Frame *frame, const Frame *before, int scale, Point size) {
  if (!before || before->brightness != frame->brightness) return (Rect){0, 0, size.x, size.y};
  const Canvas *now = frame->canvas;
  int left = now->width - 1;
  int right = 0;
  for (int x = 0; x < now->width; x++) {
    const uint8_t *old = canvas_column(before->canvas, x);
    if (memcmp(canvas_column(now, x), old, (size_t)now->stride) == 0) continue;
    left = MIN(left, x);
    right = x;
  }
  int margin = (size.x - now->width * scale) / 2;
  int columns = MAX(right - left + 1, 1); /* a frame cannot be empty */
  return (Rect){margin + left * scale, 0, columns * scale, size.y};
}

static bool write_delay(GifFileType *gif, int hundredths) {
  GraphicsControlBlock control = {.DisposalMode = DISPOSE_DO_NOT,
                                  .DelayTime = (int)clamp(hundredths, 2, 0xFFFF),
                                  .TransparentColor = NO_TRANSPARENT_COLOR};
  uint8_t bytes[4];
  giflib.EGifGCBToExtension(&control, bytes);
  return giflib.EGifPutExtension(gif, GRAPHICS_EXT_FUNC_CODE, sizeof bytes, bytes);
}

static bool write_frame(GifFileType *gif, const Frame *frame, Rect part, int scale, uint8_t *row) {
  uint8_t rgb[PALETTE_SIZE][3] = {{0}};
  glass_colours((Look){scale, frame->brightness}, rgb);
  GifColorType colours[PALETTE_SIZE];
  for (int i = 0; i < PALETTE_SIZE; i++)
    colours[i] = (GifColorType){rgb[i][0], rgb[i][1], rgb[i][2]};
  ColorMapObject palette = {
      .ColorCount = PALETTE_SIZE, .BitsPerPixel = PALETTE_BITS, .Colors = colours};
  if (!write_delay(gif, frame->hundredths)) return false;
  if (!giflib.EGifPutImageDesc(gif, part.x, part.y, part.w, part.h, false, &palette)) return false;
  for (int y = 0; y < part.h; y++) {
    glass_row(frame->canvas, scale, y, part, row);
    if (!giflib.EGifPutLine(gif, row, part.w)) return false;
  }
  return true;
}

static bool write_header(GifFileType *gif, Point size) {
  giflib.EGifSetGifVersion(gif, true);
  return giflib.EGifPutScreenDesc(gif, size.x, size.y, 8, 0, NULL) &&
         giflib.EGifPutExtensionLeader(gif, APPLICATION_EXT_FUNC_CODE) &&
         giflib.EGifPutExtensionBlock(gif, 11, "NETSCAPE2.0") && /* loop for ever */
         giflib.EGifPutExtensionBlock(gif, 3, "\1\0\0") && giflib.EGifPutExtensionTrailer(gif);
}

bool export_gif(const Frame *frames, int count, int scale, Buf *out, Error *err) {
  if (!library_load(&giflib_library, "GIF", err)) return false;
  Point size;
  int status;
  uint8_t row[LIMIT_CANVAS_SIDE];
  if (!glass_size(frames[0].canvas, scale, &size, err)) return false;
  GifFileType *gif = giflib.EGifOpen(out, take_bytes, &status);
  bool ok = gif && write_header(gif, size);
  for (int i = 0; ok && i < count; i++) {
    const Frame *before = i > 0 ? &frames[i - 1] : NULL;
    Rect part = changed_part(&frames[i], before, scale, size);
    ok = write_frame(gif, &frames[i], part, scale, row);
  }
  if (gif) giflib.EGifCloseFile(gif, &status);
  return ok ? buf_ok(out, err) : FAIL_MEMORY(err);
}
#else
bool export_gif(const Frame *frames, int count, int scale, Buf *out, Error *err) {
  (void)frames;
  (void)count;
  (void)scale;
  (void)out;
  return FAIL_WITHOUT(err, "GIF", "libgif-dev");
}
#endif
