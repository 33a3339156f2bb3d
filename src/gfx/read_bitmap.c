/* PBM and XBM, the two one-bit formats with text in them. */
#include "gfx/image_reader.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static void put(Reader *r, int x, int y, bool lit) {
  if (x < r->width) reader_put(r, x, y, opaque_grey(lit ? 255 : 0));
}

/* Skips white space and comments, and returns the next byte without taking it, or -1. */
static int peek(const Reader *r, size_t *at) {
  bool comment = false;
  for (; *at < r->size; ++*at) {
    int c = r->bytes[*at];
    comment = c == '#' || (comment && c != '\n' && c != '\r');
    if (!comment && c > ' ') return c;
  }
  return -1;
}

static int64_t pbm_number(const Reader *r, size_t *at) {
  int64_t value = 0;
  peek(r, at);
  while (*at < r->size && r->bytes[*at] >= '0' && r->bytes[*at] <= '9') {
    value = MIN(value * 10 + r->bytes[*at] - '0', INT32_MAX);
    *at += 1;
  }
  return value;
}

/* P4: a bit for each pixel, and 1 is black. */
static bool read_packed(Reader *r, size_t at) {
  size_t stride = ((size_t)r->width + 7) / 8;
  if (r->size - at < stride * (size_t)r->height) return false;
  for (int y = 0; y < r->height; y++) {
    const uint8_t *row = r->bytes + at + (size_t)y * stride;
    for (int x = 0; x < r->width; x++) {
      bool black = row[x / 8] & 0x80 >> x % 8;
      put(r, x, y, !black);
    }
  }
  return true;
}

/* P1: a digit for each pixel. */
static bool read_digits(Reader *r, size_t at) {
  for (int y = 0; y < r->height; y++)
    for (int x = 0; x < r->width; x++) {
      int digit = peek(r, &at);
      if (digit != '0' && digit != '1') return false;
      put(r, x, y, digit == '0');
      at++;
    }
  return true;
}

bool read_pbm(Reader *r) {
  size_t at = strlen("P4");
  int64_t width = pbm_number(r, &at);
  int64_t height = pbm_number(r, &at);
  if (at >= r->size) return FAIL_DAMAGED(r, "PBM");
  at++; /* one byte of white space ends the header */
  if (!reader_begin(r, width, height)) return false;
  r->is_one_bit = true;
  bool whole = r->bytes[1] == '4' ? read_packed(r, at) : read_digits(r, at);
  if (!whole) return FAIL_DAMAGED(r, "PBM");
  return reader_emit(r, 0);
}

/* What follows the first name that ends in `suffix`, or NULL. */
static const char *after_name(const char *text, const char *suffix) {
  for (const char *at = strstr(text, suffix); at; at = strstr(at + 1, suffix)) {
    const char *end = at + strlen(suffix);
    if (*end == ' ' || *end == '\t' || *end == 0) return end;
  }
  return NULL;
}

static void blank_comments(char *text) {
  for (char *at = strchr(text, '/'); at; at = strchr(at + 1, '/')) {
    if (at[1] == '/') memset(at, ' ', strcspn(at, "\n"));
    if (at[0] != '/' || at[1] != '*') continue;
    const char *end = strstr(at + 2, "*/");
    memset(at, ' ', end ? (size_t)(end + 2 - at) : strlen(at));
  }
}

static bool is_in_name(char c) {
  return isalnum((unsigned char)c) || c == '_';
}

static bool has_word(const char *text, const char *word) {
  for (const char *at = strstr(text, word); at; at = strstr(at + 1, word))
    if ((at == text || !is_in_name(at[-1])) && !is_in_name(at[strlen(word)])) return true;
  return false;
}

bool read_xbm(Reader *r, char *text) {
  blank_comments(text);
  const char *width = after_name(text, "width");
  const char *height = after_name(text, "height");
  const char *at = strchr(text, '{');
  if (!width || !height || !at) return FAIL_DAMAGED(r, "XBM");
  if (!reader_begin(r, strtol(width, NULL, 10), strtol(height, NULL, 10))) return false;
  r->is_one_bit = true;
  /* X10 bitmaps have 16 bits to a number. */
  int word = has_word(text, "short") || has_word(text, "uint16_t") ? 16 : 8;
  for (int y = 0; y < r->height; y++)
    for (int x = 0; x < r->width; x += word) {
      char *end;
      at += strspn(at, "{, \t\r\n");
      unsigned long bits = strtoul(at, &end, 0);
      if (end == at || !*end) return FAIL_DAMAGED(r, "XBM");
      at = end;
      for (int i = 0; i < word; i++) put(r, x + i, y, bits >> i & 1);
    }
  return reader_emit(r, 0);
}
