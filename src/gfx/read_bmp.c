/* Windows and OS/2 bitmaps: 1 to 32 bits a pixel, with bit fields or run lengths. */
#include "gfx/image.h"

#include <stdlib.h>

enum { PLAIN, RUNS_8, RUNS_4, BIT_FIELDS };

typedef struct {
  Reader *reader;
  int depth;
  bool top_down;
  uint32_t masks[4]; /* red, green, blue, alpha */
  uint8_t palette[256];
} Bitmap;

static int channel(uint32_t pixel, uint32_t mask) {
  return mask ? (int)((uint64_t)(pixel & mask) * 255 / mask) : 255;
}

static void put(const Bitmap *b, int x, int y, uint32_t pixel) {
  Reader *r = b->reader;
  if (x >= r->width || y >= r->height) return;
  r->grey.data[(b->top_down ? y : r->height - 1 - y) * r->width + x] =
      b->depth <= 8 ? b->palette[pixel]
                    : reader_grey(r, channel(pixel, b->masks[0]), channel(pixel, b->masks[1]),
                                  channel(pixel, b->masks[2]), channel(pixel, b->masks[3]));
}

static uint32_t pixel_at(const uint8_t *row, int x, int depth) {
  if (depth >= 8) return read_le(&row[x * depth / 8], depth / 8);
  return row[x * depth / 8] >> (8 - depth - x * depth % 8) & ((1U << depth) - 1);
}

static bool read_rows(const Bitmap *b, const uint8_t *bytes, size_t size) {
  size_t stride = ((size_t)b->reader->width * (size_t)b->depth + 31) / 32 * 4;
  if (size / stride < (size_t)b->reader->height) return false;
  for (int y = 0; y < b->reader->height; y++, bytes += stride)
    for (int x = 0; x < b->reader->width; x++) put(b, x, y, pixel_at(bytes, x, b->depth));
  return true;
}

static bool read_runs(const Bitmap *b, const uint8_t *bytes, size_t size) {
  int x = 0, y = 0;
  for (size_t at = 0; at + 2 <= size && MAX(x, y) <= 2 * LIMIT_CANVAS_SIDE;) {
    int count = bytes[at], code = bytes[at + 1];
    const uint8_t *next = bytes + at + 2;
    size_t extra = count || code < 2 ? 0 : code == 2 ? 2 : (size_t)(code * b->depth + 15) / 16 * 2;
    if ((at += 2 + extra) > size) return false;
    if (count) {
      for (int i = 0; i < count; i++)
        put(b, x++, y, pixel_at(next - 1, i % (8 / b->depth), b->depth));
    } else if (code == 0) {
      x = 0, y++;
    } else if (code == 1) {
      return true;
    } else if (code == 2) {
      x += next[0], y += next[1];
    } else {
      for (int i = 0; i < code; i++) put(b, x++, y, pixel_at(next, i, b->depth));
    }
  }
  return y >= b->reader->height;
}

bool read_bmp(Reader *r) {
  const uint8_t *file = r->bytes;
  size_t header = r->size < 26 ? 0 : read_le(file + 14, 4),
         start = header ? read_le(file + 10, 4) : 0;
  bool os2 = header == 12;
  if ((header < 40 && !os2) || start > r->size || header > r->size || start < 14 + header)
    return FAIL_DAMAGED(r, "BMP");
  int64_t width = os2 ? (int32_t)read_le(file + 18, 2) : (int32_t)read_le(file + 18, 4);
  int64_t height = os2 ? (int32_t)read_le(file + 20, 2) : (int32_t)read_le(file + 22, 4);
  uint32_t packing = os2 ? PLAIN : read_le(file + 30, 4);
  Bitmap b = {
      r, (int)read_le(file + (os2 ? 24 : 28), 2), height < 0, {0xFF0000, 0xFF00, 0xFF}, {0}};
  bool runs = (packing == RUNS_8 && b.depth == 8) || (packing == RUNS_4 && b.depth == 4);
  bool depth_ok = b.depth == 24 || (b.depth >= 1 && 32 % b.depth == 0);
  if (!depth_ok || (!runs && packing != PLAIN && (packing != BIT_FIELDS || start < 66)))
    return FAIL(r->err, ERR_FORMAT, "this kind of BMP file cannot be read: save it uncompressed");
  for (size_t i = 0; i < 3 && b.depth == 16; i++) b.masks[i] = 0x7C00U >> 5 * i;
  for (size_t i = 0; packing == BIT_FIELDS && i < (header >= 56 ? 4 : 3); i++)
    b.masks[i] = read_le(file + 54 + 4 * i, 4);
  for (size_t i = 0, at = 14 + header; i < 256 && at + 3 <= start; i++, at += os2 ? 3 : 4)
    b.palette[i] = reader_grey(r, file[at + 2], file[at + 1], file[at], 255);
  if (!reader_begin(r, width, llabs(height))) return false;
  if (!(runs ? read_runs : read_rows)(&b, file + start, r->size - start))
    return FAIL_DAMAGED(r, "BMP");
  return reader_emit(r, 0);
}
