/* Animated PNG. libpng knows only still pictures, so each frame is wrapped as a file of its own. */
#include "gfx/image_reader.h"

#ifdef HAVE_PNG
#include <string.h>

enum { SIGNATURE_SIZE = 8, WORD = 4, CHUNK_OVERHEAD = 3 * WORD };
enum { HEADER_SIZE = 13, HEADER_DEPTH_AT = 8 };
/* The fields of a frame's control chunk, fcTL. */
enum { WIDTH_AT = 4, HEIGHT_AT = 8, X_AT = 12, Y_AT = 16, DELAY_AT = 20, DELAY_UNIT_AT = 22 };
enum { DISPOSAL_AT = 24, BLENDS_AT = 25, CONTROL_SIZE = 26 };
enum { KEEP, ERASE, RESTORE };

typedef struct {
  const uint8_t *type, *data;
  size_t size;
} Chunk;

typedef struct {
  Reader *reader;
  Chunk header, palette, transparency;
  const uint8_t *control; /* of the frame being gathered, or NULL */
  Buf data, file, previous;
  int disposal; /* of the frame last shown, in `area` */
  Rect area;
} Animation;

static uint32_t checksum(const uint8_t *bytes, size_t size) {
  const uint32_t polynomial = 0xEDB88320;
  uint32_t crc = UINT32_MAX;
  for (size_t i = 0; i < size; i++) {
    crc ^= bytes[i];
    for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (crc & 1) * polynomial;
  }
  return ~crc;
}

static bool next_chunk(const Reader *r, size_t *at, Chunk *chunk) {
  if (*at + CHUNK_OVERHEAD > r->size) return false;
  chunk->size = read_be(r->bytes + *at, WORD);
  if (chunk->size > r->size - *at - CHUNK_OVERHEAD) return false;
  chunk->type = r->bytes + *at + WORD;
  chunk->data = chunk->type + WORD;
  *at += CHUNK_OVERHEAD + chunk->size;
  return true;
}

static bool is_type(Chunk chunk, const char *type) {
  return memcmp(chunk.type, type, WORD) == 0;
}

static bool is_intact(Chunk chunk) {
  return checksum(chunk.type, WORD + chunk.size) == read_be(chunk.data + chunk.size, WORD);
}

static void add_word(Buf *file, uint32_t word) {
  for (int shift = 24; shift >= 0; shift -= 8) buf_byte(file, (int)(word >> shift & 0xFF));
}

static void add_chunk(Buf *file, const char *type, const uint8_t *data, size_t size) {
  add_word(file, (uint32_t)size);
  size_t start = file->size;
  buf_add(file, type, WORD);
  if (size) buf_add(file, data, size);
  if (!file->failed) add_word(file, checksum(file->data + start, WORD + size));
}

static bool wrap_frame(Animation *a) {
  uint8_t header[HEADER_SIZE];
  memcpy(header, a->header.data, HEADER_SIZE);
  memcpy(header, a->control + WIDTH_AT, X_AT - WIDTH_AT);
  buf_clear(&a->file);
  buf_add(&a->file, a->reader->bytes, SIGNATURE_SIZE);
  add_chunk(&a->file, "IHDR", header, HEADER_SIZE);
  if (a->palette.size) add_chunk(&a->file, "PLTE", a->palette.data, a->palette.size);
  if (a->transparency.size) add_chunk(&a->file, "tRNS", a->transparency.data, a->transparency.size);
  add_chunk(&a->file, "IDAT", a->data.data, a->data.size);
  add_chunk(&a->file, "IEND", NULL, 0);
  return buf_ok(&a->data, a->reader->err) && buf_ok(&a->file, a->reader->err);
}

static bool read_area(const Reader *r, const uint8_t *control, Rect *area) {
  int64_t x = read_be(control + X_AT, WORD);
  int64_t y = read_be(control + Y_AT, WORD);
  int64_t width = read_be(control + WIDTH_AT, WORD);
  int64_t height = read_be(control + HEIGHT_AT, WORD);
  if (!width || !height || x + width > r->width || y + height > r->height) return false;
  *area = (Rect){(int)x, (int)y, (int)width, (int)height};
  return true;
}

static int read_delay(const uint8_t *control) {
  enum { USUAL_UNIT = 100 };
  uint32_t unit = read_be(control + DELAY_UNIT_AT, 2);
  return browser_delay((int)(1000 * read_be(control + DELAY_AT, 2) / (unit ? unit : USUAL_UNIT)));
}

static bool show_frame(Animation *a) {
  Reader *r = a->reader;
  if (a->disposal == ERASE) reader_erase(r, a->area);
  if (a->disposal == RESTORE) memcpy(r->pixels.data, a->previous.data, r->pixels.size);
  if (!read_area(r, a->control, &a->area)) return FAIL_DAMAGED(r, "PNG");
  a->disposal = a->control[DISPOSAL_AT];
  buf_clear(&a->previous);
  if (a->disposal == RESTORE) buf_add(&a->previous, r->pixels.data, r->pixels.size);
  if (!buf_ok(&a->previous, r->err) || !wrap_frame(a)) return false;
  if (!paint_png(r, &a->file, a->area, a->control[BLENDS_AT])) return false;
  return reader_emit(r, read_delay(a->control));
}

/* Picture data before the first control chunk is a still, for programs that cannot animate. */
static bool take_chunk(Animation *a, Chunk chunk) {
  if (!is_intact(chunk)) return FAIL_DAMAGED(a->reader, "PNG");
  if (is_type(chunk, "PLTE")) a->palette = chunk;
  if (is_type(chunk, "tRNS")) a->transparency = chunk;
  if (is_type(chunk, "eXIf") && !a->reader->frames)
    reader_orient(a->reader, chunk.data, chunk.size);
  if (is_type(chunk, "IDAT")) buf_add(&a->data, chunk.data, chunk.size);
  if (is_type(chunk, "fdAT") && chunk.size > WORD)
    buf_add(&a->data, chunk.data + WORD, chunk.size - WORD);
  if (!is_type(chunk, "fcTL")) return true;
  if (chunk.size != CONTROL_SIZE) return FAIL_DAMAGED(a->reader, "PNG");
  if (a->control && !show_frame(a)) return false;
  a->control = chunk.data;
  buf_clear(&a->data);
  return true;
}

static bool read_chunks(Animation *a) {
  Reader *r = a->reader;
  size_t at = SIGNATURE_SIZE;
  if (!next_chunk(r, &at, &a->header) || a->header.size != HEADER_SIZE || !is_intact(a->header))
    return FAIL_DAMAGED(r, "PNG");
  if (!reader_begin(r, read_be(a->header.data, WORD), read_be(a->header.data + WORD, WORD)))
    return false;
  r->is_one_bit = a->header.data[HEADER_DEPTH_AT] == 1;
  Chunk chunk;
  while (next_chunk(r, &at, &chunk)) {
    if (is_type(chunk, "IEND") && a->control) return show_frame(a);
    if (!take_chunk(a, chunk)) return false;
  }
  return FAIL_DAMAGED(r, "PNG");
}

bool is_apng(const Reader *r) {
  size_t at = SIGNATURE_SIZE;
  Chunk chunk;
  while (next_chunk(r, &at, &chunk) && !is_type(chunk, "IDAT"))
    if (is_type(chunk, "acTL")) return true;
  return false;
}

bool read_apng(Reader *r) {
  Animation animation = {.reader = r};
  bool ok = read_chunks(&animation);
  buf_free(&animation.data);
  buf_free(&animation.file);
  buf_free(&animation.previous);
  return ok;
}
#endif
