/* WebP, still or animated: libwebp's animation decoder reads both. */
#include "gfx/image_reader.h"

#ifdef HAVE_WEBP
#include "core/library.h"

#include <webp/demux.h>

/* clang-format off */
#define WEBP_FUNCTIONS(F) \
  F(WebPAnimDecoderDelete) F(WebPAnimDecoderGetNext) F(WebPAnimDecoderHasMoreFrames) \
  F(WebPAnimDecoderNewInternal) F(WebPDemuxDelete) F(WebPDemuxGetChunk) F(WebPDemuxGetI) \
  F(WebPDemuxInternal) F(WebPDemuxReleaseChunkIterator)
/* clang-format on */
LIBRARY(webp, "libwebpdemux.so.2", "libwebpdemux2", WEBP_FUNCTIONS);

/* The size is checked here, before the decoder sets memory aside. */
static bool read_header(Reader *r, const WebPData *data, bool *is_animated) {
  WebPDemuxer *file = webp.WebPDemuxInternal(data, 0, NULL, WEBP_DEMUX_ABI_VERSION);
  if (!file) return FAIL_DAMAGED(r, "WebP");
  WebPChunkIterator exif;
  if (webp.WebPDemuxGetChunk(file, "EXIF", 1, &exif))
    reader_orient(r, exif.chunk.bytes, exif.chunk.size);
  webp.WebPDemuxReleaseChunkIterator(&exif);
  *is_animated = webp.WebPDemuxGetI(file, WEBP_FF_FORMAT_FLAGS) & ANIMATION_FLAG;
  uint32_t width = webp.WebPDemuxGetI(file, WEBP_FF_CANVAS_WIDTH);
  uint32_t height = webp.WebPDemuxGetI(file, WEBP_FF_CANVAS_HEIGHT);
  webp.WebPDemuxDelete(file);
  return reader_begin(r, width, height);
}

static bool read_frames(Reader *r, WebPAnimDecoder *decoder, bool is_animated) {
  int start = 0;
  do {
    uint8_t *rgba;
    int end;
    if (!webp.WebPAnimDecoderGetNext(decoder, &rgba, &end)) return FAIL_DAMAGED(r, "WebP");
    const Colour *pixel = (const Colour *)rgba;
    for (int y = 0; y < r->height; y++)
      for (int x = 0; x < r->width; x++) reader_put(r, x, y, *pixel++);
    if (end < start) return FAIL_DAMAGED(r, "WebP");
    if (!reader_emit(r, is_animated ? browser_delay(end - start) : 0)) return false;
    start = end;
  } while (!r->options->first_frame_only && webp.WebPAnimDecoderHasMoreFrames(decoder));
  return true;
}

bool read_webp(Reader *r) {
  if (!library_load(&webp_library, "WebP", r->err)) return false;
  WebPData data = {r->bytes, r->size};
  bool is_animated;
  if (!read_header(r, &data, &is_animated)) return false;
  WebPAnimDecoder *decoder = webp.WebPAnimDecoderNewInternal(&data, NULL, WEBP_DEMUX_ABI_VERSION);
  if (!decoder) return FAIL_DAMAGED(r, "WebP");
  bool ok = read_frames(r, decoder, is_animated);
  webp.WebPAnimDecoderDelete(decoder);
  return ok;
}
#else
bool read_webp(Reader *r) {
  return FAIL_WITHOUT(r->err, "WebP", "libwebp-dev");
}
#endif
