#include "gfx/export.h"

#ifdef HAVE_GIF
#include <gif_lib.h>
#include <string.h>

static int take_bytes(GifFileType *gif, const GifByteType *bytes, int size) {
  buf_add(gif->UserData, bytes, (size_t)size);
  return size;
}

/* The pixels of the columns that differ from the frame before. */
static Rect changed_part(const Frame *frame, bool first, int scale, Point size) {
  const Canvas *now = frame->canvas;
  if (first || frame[-1].brightness != frame->brightness) return (Rect){0, 0, size.x, size.y};
  int left = now->width - 1, right = 0, margin = (size.x - now->width * scale) / 2;
  for (int x = 0; x < now->width; x++)
    if (memcmp(canvas_column(now, x), canvas_column(frame[-1].canvas, x), (size_t)now->stride) !=
        0) {
      left = MIN(left, x);
      right = x;
    }
  return (Rect){margin + left * scale, 0, MAX(right - left + 1, 1) * scale, size.y};
}

static bool write_frame(GifFileType *gif, const Frame *frame, Rect part, int scale, uint8_t *row) {
  uint8_t rgb[4][3] = {{0}}, control[4];
  GifColorType colours[4];
  glass_colours((Look){scale, frame->brightness}, rgb);
  for (int i = 0; i < 4; i++) colours[i] = (GifColorType){rgb[i][0], rgb[i][1], rgb[i][2]};
  EGifGCBToExtension(&(GraphicsControlBlock){DISPOSE_DO_NOT, false,
                                             (int)clamp(frame->hundredths, 2, 0xFFFF),
                                             NO_TRANSPARENT_COLOR},
                     control);
  bool ok = EGifPutExtension(gif, GRAPHICS_EXT_FUNC_CODE, sizeof control, control) &&
            EGifPutImageDesc(gif, part.x, part.y, part.w, part.h, false,
                             &(ColorMapObject){4, 2, false, colours});
  for (int y = 0; ok && y < part.h; y++) {
    glass_row(frame->canvas, scale, y, part, row);
    ok = EGifPutLine(gif, row, part.w);
  }
  return ok;
}

static bool write_header(GifFileType *gif, Point size) {
  EGifSetGifVersion(gif, true);
  return EGifPutScreenDesc(gif, size.x, size.y, 8, 0, NULL) &&
         EGifPutExtensionLeader(gif, APPLICATION_EXT_FUNC_CODE) &&
         EGifPutExtensionBlock(gif, 11, "NETSCAPE2.0") && /* loop for ever */
         EGifPutExtensionBlock(gif, 3, "\1\0\0") && EGifPutExtensionTrailer(gif);
}

bool export_gif(const Frame *frames, int count, int scale, Buf *out, Error *err) {
  Point size;
  int status;
  uint8_t row[LIMIT_CANVAS_SIDE];
  if (!glass_size(frames[0].canvas, scale, &size, err)) return false;
  GifFileType *gif = EGifOpen(out, take_bytes, &status);
  bool ok = gif && write_header(gif, size);
  for (int i = 0; ok && i < count; i++)
    ok = write_frame(gif, &frames[i], changed_part(&frames[i], i == 0, scale, size), scale, row);
  if (gif) EGifCloseFile(gif, &status);
  return ok ? buf_ok(out, err) : FAIL_MEMORY(err);
}
#else
bool export_gif(const Frame *frames, int count, int scale, Buf *out, Error *err) {
  (void)frames, (void)count, (void)scale, (void)out;
  return FAIL_WITHOUT(err, "GIF", "libgif-dev");
}
#endif
