#include "text/unicode.h"

enum { LINE_SEPARATOR = 0x2028, PARAGRAPH_SEPARATOR = 0x2029, LAST_RUNE = 0x10FFFF };

/* The length of the sequence that a byte of 80h or more starts, or 0 if it starts none. */
static size_t sequence_length(uint8_t lead) {
  if (lead < 0xC2 || lead > 0xF4) return 0;
  if (lead >= 0xF0) return 4;
  return lead >= 0xE0 ? 3 : 2;
}

size_t utf8_read(const uint8_t *bytes, size_t size, Rune *rune) {
  static const Rune least[] = {0, 0, 0x80, 0x800, 0x10000}; /* that needs each length */
  *rune = bytes[0];
  if (bytes[0] < 0x80) return 1;
  size_t length = sequence_length(bytes[0]);
  if (length == 0 || length > size) return 0;
  *rune &= 0xFFU >> (length + 1);
  for (size_t i = 1; i < length; i++) {
    if ((bytes[i] & 0xC0) != 0x80) return 0;
    *rune = *rune << 6 | (bytes[i] & 0x3FU);
  }
  bool surrogate = *rune >= 0xD800 && *rune <= 0xDFFF;
  if (*rune < least[length] || *rune > LAST_RUNE || surrogate) return 0;
  return length;
}

void utf8_add(Buf *out, Rune rune) {
  static const uint8_t lead[] = {0, 0xC0, 0xE0, 0xF0};
  int more = (rune >= 0x80) + (rune >= 0x800) + (rune >= 0x10000);
  buf_byte(out, (int)(lead[more] | rune >> 6 * more));
  for (int i = more - 1; i >= 0; i--) buf_byte(out, (int)(0x80 | (rune >> 6 * i & 0x3F)));
}

size_t utf8_valid_size(const uint8_t *bytes, size_t size) {
  size_t at = 0;
  while (at < size) {
    Rune rune;
    size_t length = utf8_read(bytes + at, size - at, &rune);
    if (!length) break;
    at += length;
  }
  return at;
}

int rune_find(const Rune *list, Rune rune) {
  for (int i = 0; list[i]; i++)
    if (list[i] == rune) return i;
  return -1;
}

static bool is_control(Rune rune) {
  return (rune < 0x20 && rune != '\n') || (rune >= 0x7F && rune < 0xA0);
}

/* Soft hyphen, joiners, direction marks, variation selectors and the byte-order mark. */
static bool is_invisible(Rune rune) {
  return rune == 0xAD || (rune >= 0x200B && rune <= 0x200F) || (rune >= 0x202A && rune <= 0x202E) ||
         (rune >= 0x2060 && rune <= 0x2069) || (rune >= 0xFE00 && rune <= 0xFE0F) || rune == 0xFEFF;
}

/* Joins `rune` to the one before, if they make one character. */
static void add_composed(Buf *runes, Rune rune) {
  if (runes->size) {
    Rune *last = &runes_of(runes)[runes_count(runes) - 1];
    Rune joined = rune_compose(*last, rune);
    if (joined) {
      *last = joined;
      return;
    }
  }
  runes_add(runes, rune);
}

bool text_read(const char *text, size_t size, bool strict, Buf *runes, Error *err) {
  if (size > LIMIT_TEXT_BYTES)
    return FAIL(err, ERR_LIMIT, "text must be at most %d bytes, got %zu", LIMIT_TEXT_BYTES, size);
  size_t length;
  for (size_t at = 0; at < size; at += length) {
    Rune rune;
    length = utf8_read((const uint8_t *)text + at, size - at, &rune);
    if (!length)
      return FAIL(err, ERR_TEXT, "invalid UTF-8 at byte offset %zu (byte %zu of the text, %02Xh)",
                  at, at + 1, (uint8_t)text[at]);
    if (rune == '\r' && at + 1 < size && text[at + 1] == '\n') continue;
    if (rune == '\t') rune = ' ';
    if (rune == LINE_SEPARATOR || rune == PARAGRAPH_SEPARATOR) rune = '\n';
    if (strict && is_control(rune))
      return FAIL(err, ERR_TEXT, "control character U+%04X at byte offset %zu", rune, at);
    if (!is_control(rune) && !is_invisible(rune)) add_composed(runes, rune);
  }
  return buf_ok(runes, err);
}
