/* Frames are read one at a time, so a small file cannot unpack into much memory. */
#include "gfx/image.h"

#ifdef HAVE_GIF
#include <gif_lib.h>
#include <string.h>

typedef struct {
  Reader *reader;
  size_t at;
  GraphicsControlBlock control;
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
  if (!DGifGetExtension(gif, &code, &block)) return false;
  if (code == GRAPHICS_EXT_FUNC_CODE && block)
    DGifExtensionToGCB(block[0], block + 1, &source->control);
  while (block)
    if (!DGifGetExtensionNext(gif, &block)) return false;
  return true;
}

static bool paint(GifFileType *gif, Source *source, Rect area) {
  static const int first[] = {0, 4, 2, 1}, step[] = {8, 8, 4, 2};
  Reader *r = source->reader;
  const GifImageDesc *frame = &gif->Image;
  const ColorMapObject *colours = frame->ColorMap ? frame->ColorMap : gif->SColorMap;
  for (int pass = 0; colours && pass < (frame->Interlace ? 4 : 1); pass++)
    for (int y = first[pass]; y < frame->Height; y += frame->Interlace ? step[pass] : 1) {
      if (!DGifGetLine(gif, source->line.data, frame->Width)) return false;
      for (int x = 0; x < area.w && y < area.h; x++) {
        int index = source->line.data[x];
        if (index == source->control.TransparentColor || index >= colours->ColorCount) continue;
        GifColorType c = colours->Colors[index];
        r->grey.data[(area.y + y) * r->width + area.x + x] =
            reader_grey(r, c.Red, c.Green, c.Blue, 255);
      }
    }
  return colours;
}

static bool read_frame(GifFileType *gif, Source *source) {
  Reader *r = source->reader;
  const GifImageDesc *frame = &gif->Image;
  if (!DGifGetImageDesc(gif) || frame->Width < 1 || frame->Height < 1 ||
      (int64_t)frame->Width * frame->Height > 4 * (int64_t)r->grey.size)
    return FAIL_DAMAGED(r, "GIF");
  Rect area = rect_intersect((Rect){frame->Left, frame->Top, frame->Width, frame->Height},
                             (Rect){0, 0, r->width, r->height});
  int disposal = source->control.DisposalMode, delay = source->control.DelayTime;
  buf_clear(&source->previous);
  if (disposal == DISPOSE_PREVIOUS) buf_add(&source->previous, r->grey.data, r->grey.size);
  if (!buf_ok(&source->previous, r->err)) return false;
  if (!paint(gif, source, area)) return FAIL_DAMAGED(r, "GIF");
  if (!reader_emit(r, delay < 2 ? 100 : delay * 10)) return false; /* as browsers time it */
  if (disposal == DISPOSE_PREVIOUS) memcpy(r->grey.data, source->previous.data, r->grey.size);
  for (int y = 0; disposal == DISPOSE_BACKGROUND && y < area.h; y++)
    memset(&r->grey.data[(area.y + y) * r->width + area.x], 0, (size_t)area.w);
  source->control = no_control;
  return true;
}

/* A frame that is not wanted is not unpacked, but the file must still be whole. */
static bool skip_frame(GifFileType *gif, Source *source) {
  int code_size;
  GifByteType *block;
  bool ok = DGifGetImageDesc(gif) && DGifGetCode(gif, &code_size, &block);
  while (ok && block) ok = DGifGetCodeNext(gif, &block);
  GifFreeSavedImages(gif); /* giflib keeps a description of each */
  gif->ImageCount = 0;
  return ok || FAIL_DAMAGED(source->reader, "GIF");
}

static bool read_records(GifFileType *gif, Source *source) {
  Reader *r = source->reader;
  if (!reader_begin(r, gif->SWidth, gif->SHeight)) return false;
  if (!buf_extend(&source->line, 0x10000)) return FAIL_MEMORY(r->err);
  for (GifRecordType type; DGifGetRecordType(gif, &type);) {
    if (type == TERMINATE_RECORD_TYPE) return r->image->frames || FAIL_DAMAGED(r, "GIF");
    if (type == EXTENSION_RECORD_TYPE && !read_extension(gif, source)) break;
    bool wanted = !r->image->frames || !r->options->first_frame_only;
    if (type == IMAGE_DESC_RECORD_TYPE && !(wanted ? read_frame : skip_frame)(gif, source))
      return false;
  }
  return FAIL_DAMAGED(r, "GIF");
}

bool read_gif(Reader *r) {
  Source source = {.reader = r, .control = no_control};
  int status;
  GifFileType *gif = DGifOpen(&source, give_bytes, &status);
  if (!gif) return FAIL_DAMAGED(r, "GIF");
  bool ok = read_records(gif, &source);
  DGifCloseFile(gif, &status);
  buf_free(&source.previous);
  buf_free(&source.line);
  return ok;
}
#else
bool read_gif(Reader *r) {
  return FAIL_WITHOUT(r->err, "GIF", "libgif-dev");
}
#endif
