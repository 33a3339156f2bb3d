/* PBM and XBM, the two one-bit formats with text in them. */
#include "gfx/image.h"

#include "text/document.h"

#include <stdlib.h>
#include <string.h>

static void put(Reader *r, int x, int y, bool lit) {
  int level = lit ? 255 : 0;
  if (x < r->width) r->grey.data[y * r->width + x] = reader_grey(r, level, level, level, 255);
}

/* Skips white space and comments, and returns the next byte without taking it, or -1. */
static int peek(const Reader *r, size_t *at) {
  for (bool comment = false; *at < r->size; ++*at) {
    int c = r->bytes[*at];
    comment = c == '#' || (comment && c != '\n' && c != '\r');
    if (!comment && c > ' ') return c;
  }
  return -1;
}

static int64_t pbm_number(const Reader *r, size_t *at) {
  int64_t value = 0;
  for (peek(r, at); *at < r->size && r->bytes[*at] >= '0' && r->bytes[*at] <= '9'; ++*at)
    value = MIN(value * 10 + r->bytes[*at] - '0', INT32_MAX);
  return value;
}

bool read_pbm(Reader *r) {
  size_t at = 2;
  int64_t width = pbm_number(r, &at), height = pbm_number(r, &at);
  if (at++ >= r->size) return FAIL_DAMAGED(r, "PBM");
  if (!reader_begin(r, width, height)) return false;
  bool packed = r->bytes[1] == '4';
  size_t stride = (size_t)(width + 7) / 8;
  if (packed && r->size - at < stride * (size_t)height) return FAIL_DAMAGED(r, "PBM");
  for (int y = 0; y < height; y++, at += packed ? stride : 0)
    for (int x = 0; x < width; x++) {
      int digit = packed ? '0' + (r->bytes[at + (size_t)x / 8] >> (7 - x % 8) & 1) : peek(r, &at);
      if (digit != '0' && digit != '1') return FAIL_DAMAGED(r, "PBM");
      at += !packed;
      put(r, x, y, digit == '0');
    }
  return reader_emit(r, 0);
}

static bool read_xbm_text(Reader *r, const char *text) {
  const char *width = strstr(text, "width"), *height = strstr(text, "height"),
             *at = strchr(text, '{');
  while (width && !strchr(" \t", width[5])) width = strstr(width + 1, "width");
  while (height && !strchr(" \t", height[6])) height = strstr(height + 1, "height");
  if (!width || !height || !strstr(text, "#define"))
    return FAIL(r->err, ERR_FORMAT, "not a PNG, JPEG, GIF, BMP, PBM or XBM image");
  if (!at) return FAIL_DAMAGED(r, "XBM");
  if (!reader_begin(r, strtol(width + 5, NULL, 10), strtol(height + 6, NULL, 10))) return false;
  int word = strstr(text, " short ") ? 16 : 8; /* X10 bitmaps have 16 bits to a number */
  for (int y = 0; y < r->height; y++)
    for (int x = 0; x < r->width; x += word) {
      char *end;
      at += strspn(at, "{, \t\n");
      unsigned long bits = strtoul(at, &end, 0);
      if (end == at || !*end) return FAIL_DAMAGED(r, "XBM");
      at = end;
      for (int i = 0; i < word; i++) put(r, x + i, y, bits >> i & 1);
    }
  return reader_emit(r, 0);
}

bool read_xbm(Reader *r) {
  Buf text = {0};
  if (!document_decode(r->bytes, r->size, NULL, &text, r->err)) buf_clear(&text);
  buf_byte(&text, 0);
  bool ok = buf_ok(&text, r->err) && read_xbm_text(r, (const char *)text.data);
  buf_free(&text);
  return ok;
}
