/* Frames are read one at a time, so a small file cannot unpack into much memory. */
#include "gfx/image_reader.h"

#ifdef HAVE_GIF
#include "core/library.h"

#include <gif_lib.h>
#include <string.h>

/* clang-format off */
#define GIFLIB_FUNCTIONS(F) \
  F(DGifCloseFile) F(DGifExtensionToGCB) F(DGifGetCode) F(DGifGetCodeNext) F(DGifGetExtension) \
  F(DGifGetExtensionNext) F(DGifGetImageDesc) F(DGifGetLine) F(DGifGetRecordType) F(DGifOpen) \
  F(GifFreeSavedImages)
/* clang-format on */
LIBRARY(giflib, "libgif.so.7", "libgif7", GIFLIB_FUNCTIONS);

typedef struct {
  Reader *reader;
  size_t at;
  GraphicsControlBlock control;
  int disposal; /* of the frame last shown, in `area` */
  Rect area;
  Buf previous, line;
} Source;

static const GraphicsControlBlock no_control = {.TransparentColor = NO_TRANSPARENT_COLOR};

static int give_bytes(GifFileType *gif, GifByteType *out, int wanted) {
  Source *source = gif->UserData;
  size_t size = MIN((size_t)wanted, source->reader->size - source->at);
  memcpy(out, source->reader->bytes + source->at, size);
  source->at += size;
  return (int)size;
}

static bool read_extension(GifFileType *gif, Source *source) {
  int code;
  GifByteType *block;
  if (!giflib.DGifGetExtension(gif, &code, &block)) return false;
  if (code == GRAPHICS_EXT_FUNC_CODE && block)
    giflib.DGifExtensionToGCB(block[0], block + 1, &source->control);
  while (block)
    if (!giflib.DGifGetExtensionNext(gif, &block)) return false;
  return true;
}

/* Paints the line just read as row `y` of `area`, the part of the frame inside the picture. */
static void paint_row(Source *source, const ColorMapObject *colours, Rect area, int y) {
  Reader *r = source->reader;
  for (int x = 0; x < area.w; x++) {
    int index = source->line.data[x];
    if (index == source->control.TransparentColor || index >= colours->ColorCount) continue;
    GifColorType c = colours->Colors[index];
    reader_put(r, area.x + x, area.y + y, (Colour){c.Red, c.Green, c.Blue, 255});
  }
}

static bool paint(GifFileType *gif, Source *source, Rect area) {
  static const int first_row[] = {0, 4, 2, 1}; /* of each interlaced pass */
  static const int row_step[] = {8, 8, 4, 2};
  const GifImageDesc *frame = &gif->Image;
  const ColorMapObject *colours = frame->ColorMap ? frame->ColorMap : gif->SColorMap;
  if (!colours) return false;
  int passes = frame->Interlace ? COUNT(first_row) : 1;
  for (int pass = 0; pass < passes; pass++) {
    int step = frame->Interlace ? row_step[pass] : 1;
    for (int y = first_row[pass]; y < frame->Height; y += step) {
      if (!giflib.DGifGetLine(gif, source->line.data, frame->Width)) return false;
      if (y < area.h) paint_row(source, colours, area, y);
    }
  }
  return true;
}

static bool read_frame(GifFileType *gif, Source *source) {
  Reader *r = source->reader;
  const GifImageDesc *frame = &gif->Image;
  if (!giflib.DGifGetImageDesc(gif) || frame->Width < 1 || frame->Height < 1 ||
      (int64_t)frame->Width * frame->Height > 4 * (int64_t)r->width * r->height)
    return FAIL_DAMAGED(r, "GIF");
  if (source->disposal == DISPOSE_PREVIOUS)
    memcpy(r->pixels.data, source->previous.data, r->pixels.size);
  if (source->disposal == DISPOSE_BACKGROUND) reader_erase(r, source->area);
  source->area = rect_intersect((Rect){frame->Left, frame->Top, frame->Width, frame->Height},
                                (Rect){0, 0, r->width, r->height});
  source->disposal = source->control.DisposalMode;
  buf_clear(&source->previous);
  if (source->disposal == DISPOSE_PREVIOUS)
    buf_add(&source->previous, r->pixels.data, r->pixels.size);
  if (!buf_ok(&source->previous, r->err)) return false;
  if (!paint(gif, source, source->area)) return FAIL_DAMAGED(r, "GIF");
  if (!reader_emit(r, browser_delay(10 * source->control.DelayTime))) return false;
  source->control = no_control;
  return true;
}

/* A frame that is not wanted is not unpacked, but the file must still be whole. */
static bool skip_frame(GifFileType *gif, Source *source) {
  int code_size;
  GifByteType *block;
  bool ok = giflib.DGifGetImageDesc(gif) && giflib.DGifGetCode(gif, &code_size, &block);
  while (ok && block) ok = giflib.DGifGetCodeNext(gif, &block);
  giflib.GifFreeSavedImages(gif); /* giflib keeps a description of each */
  gif->ImageCount = 0;
  if (!ok) return FAIL_DAMAGED(source->reader, "GIF");
  return true;
}

static bool read_records(GifFileType *gif, Source *source) {
  enum { WIDEST_LINE = 0x10000 };
  Reader *r = source->reader;
  if (!reader_begin(r, gif->SWidth, gif->SHeight)) return false;
  if (!buf_extend(&source->line, WIDEST_LINE)) return FAIL_MEMORY(r->err);
  GifRecordType type;
  while (giflib.DGifGetRecordType(gif, &type)) {
    if (type == TERMINATE_RECORD_TYPE) {
      if (r->frames) return true;
      break;
    }
    if (type == EXTENSION_RECORD_TYPE && !read_extension(gif, source)) break;
    if (type == IMAGE_DESC_RECORD_TYPE) {
      bool wanted = !r->frames || !r->options->first_frame_only;
      bool ok = wanted ? read_frame(gif, source) : skip_frame(gif, source);
      if (!ok) return false;
      if (source->at == r->size) return true; /* Some programs write no trailer. */
    }
  }
  return FAIL_DAMAGED(r, "GIF");
}

bool read_gif(Reader *r) {
  if (!library_load(&giflib_library, "GIF", r->err)) return false;
  Source source = {.reader = r, .control = no_control};
  int status;
  GifFileType *gif = giflib.DGifOpen(&source, give_bytes, &status);
  if (!gif) return FAIL_DAMAGED(r, "GIF");
  bool ok = read_records(gif, &source);
  giflib.DGifCloseFile(gif, &status);
  buf_free(&source.previous);
  buf_free(&source.line);
  return ok;
}
#else
bool read_gif(Reader *r) {
  return FAIL_WITHOUT(r->err, "GIF", "libgif-dev");
}
#endif
