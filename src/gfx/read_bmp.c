/* Windows and OS/2 bitmaps: 1 to 32 bits a pixel, with bit fields or run lengths. */
#include "gfx/image_reader.h"

#include <stdlib.h>

/* How the pixels are packed. */
enum { PLAIN, RUNS_8, RUNS_4, BIT_FIELDS };
/* Among runs, what follows a count of 0. Any other code is a number of literal pixels. */
enum { END_OF_ROW, END_OF_PICTURE, MOVE };
enum { RED, GREEN, BLUE, ALPHA, CHANNELS };
/* Offsets in the file, and the sizes of the headers that can start at HEADER_AT. */
enum { PIXELS_OFFSET_AT = 10, HEADER_AT = 14, MASKS_AT = 54 };
enum { OS2_HEADER = 12, WINDOWS_HEADER = 40, ALPHA_HEADER = 56 };

typedef struct {
  size_t size;
  size_t pixels_at;
  int64_t width;
  int64_t height; /* negative if the top row comes first */
  int depth;
  uint32_t packing;
} Header;

typedef struct {
  Reader *reader;
  int depth;
  bool top_down;
  uint32_t masks[CHANNELS];
  Colour palette[256];
} Bitmap;

static uint8_t channel(uint32_t pixel, uint32_t mask) {
  return mask ? (uint8_t)((uint64_t)(pixel & mask) * 255 / mask) : 255;
}

static Colour colour_of(const Bitmap *b, uint32_t pixel) {
  if (b->depth <= 8) return b->palette[pixel];
  return (Colour){channel(pixel, b->masks[RED]), channel(pixel, b->masks[GREEN]),
                  channel(pixel, b->masks[BLUE]), channel(pixel, b->masks[ALPHA])};
}

static void put(const Bitmap *b, int x, int y, uint32_t pixel) {
  Reader *r = b->reader;
  if (x >= r->width || y >= r->height) return;
  int row = b->top_down ? y : r->height - 1 - y;
  reader_put(r, x, row, colour_of(b, pixel));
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

/* How many bytes follow a count and its code. Literal pixels are padded to an even number. */
static size_t operand_size(int count, int code, int depth) {
  if (count || code == END_OF_ROW || code == END_OF_PICTURE) return 0;
  if (code == MOVE) return 2;
  return (size_t)(code * depth + 15) / 16 * 2;
}

static bool read_runs(const Bitmap *b, const uint8_t *bytes, size_t size) {
  int x = 0;
  int y = 0;
  size_t at = 0;
  while (at + 2 <= size && MAX(x, y) <= 2 * LIMIT_CANVAS_SIDE) {
    int count = bytes[at];
    uint8_t code = bytes[at + 1];
    const uint8_t *operand = bytes + at + 2;
    at += 2 + operand_size(count, code, b->depth);
    if (at > size) return false;
    if (count) { /* the code's one or two pixels, repeated */
      for (int i = 0; i < count; i++)
        put(b, x + i, y, pixel_at(&code, i % (8 / b->depth), b->depth));
      x += count;
    } else if (code == END_OF_ROW) {
      x = 0;
      y++;
    } else if (code == END_OF_PICTURE) {
      return true;
    } else if (code == MOVE) {
      x += operand[0];
      y += operand[1];
    } else {
      for (int i = 0; i < code; i++) put(b, x + i, y, pixel_at(operand, i, b->depth));
      x += code;
    }
  }
  return y >= b->reader->height;
}

static bool read_header(const Reader *r, Header *header) {
  if (r->size < HEADER_AT + OS2_HEADER) return false;
  const uint8_t *fields = r->bytes + HEADER_AT;
  header->size = read_le(fields, 4);
  header->pixels_at = read_le(r->bytes + PIXELS_OFFSET_AT, 4);
  if (header->size != OS2_HEADER && header->size < WINDOWS_HEADER) return false;
  if (header->size > r->size || header->pixels_at > r->size) return false;
  if (header->pixels_at < HEADER_AT + header->size) return false;
  if (header->size == OS2_HEADER) {
    header->width = read_le(fields + 4, 2);
    header->height = read_le(fields + 6, 2);
    header->depth = (int)read_le(fields + 10, 2);
    header->packing = PLAIN;
  } else {
    header->width = (int32_t)read_le(fields + 4, 4);
    header->height = (int32_t)read_le(fields + 8, 4);
    header->depth = (int)read_le(fields + 14, 2);
    header->packing = read_le(fields + 16, 4);
  }
  return true;
}

static bool is_supported(const Header *header) {
  int depth = header->depth;
  if (depth != 24 && (depth < 1 || 32 % depth != 0)) return false;
  switch (header->packing) {
  case PLAIN: return true;
  case RUNS_8: return depth == 8;
  case RUNS_4: return depth == 4;
  case BIT_FIELDS: return header->pixels_at >= MASKS_AT + 3 * 4;
  default: return false;
  }
}

static void read_masks(Bitmap *b, const Header *header) {
  if (header->packing == BIT_FIELDS) {
    size_t count = header->size >= ALPHA_HEADER ? CHANNELS : CHANNELS - 1;
    for (size_t i = 0; i < count; i++)
      b->masks[i] = read_le(b->reader->bytes + MASKS_AT + 4 * i, 4);
    return;
  }
  int bits = header->depth == 16 ? 5 : 8;
  b->masks[BLUE] = (1U << bits) - 1;
  b->masks[GREEN] = b->masks[BLUE] << bits;
  b->masks[RED] = b->masks[GREEN] << bits;
}

/* The palette is whatever lies between the header and the pixels. Blue comes first. */
static void read_palette(Bitmap *b, const Header *header) {
  size_t entry_size = header->size == OS2_HEADER ? 3 : 4;
  for (size_t i = 0; i < COUNT(b->palette); i++) {
    size_t at = HEADER_AT + header->size + i * entry_size;
    if (at + 3 > header->pixels_at) break;
    const uint8_t *entry = b->reader->bytes + at;
    b->palette[i] = (Colour){entry[2], entry[1], entry[0], 255};
  }
}

bool read_bmp(Reader *r) {
  Header header;
  if (!read_header(r, &header)) return FAIL_DAMAGED(r, "BMP");
  if (!is_supported(&header))
    return FAIL(r->err, ERR_FORMAT, "this kind of BMP file cannot be read: save it uncompressed");
  Bitmap b = {.reader = r, .depth = header.depth, .top_down = header.height < 0};
  read_masks(&b, &header);
  read_palette(&b, &header);
  if (!reader_begin(r, header.width, llabs(header.height))) return false;
  r->is_one_bit = header.depth == 1;
  const uint8_t *pixels = r->bytes + header.pixels_at;
  size_t size = r->size - header.pixels_at;
  bool has_runs = header.packing == RUNS_8 || header.packing == RUNS_4;
  bool whole = has_runs ? read_runs(&b, pixels, size) : read_rows(&b, pixels, size);
  if (!whole) return FAIL_DAMAGED(r, "BMP");
  return reader_emit(r, 0);
}
