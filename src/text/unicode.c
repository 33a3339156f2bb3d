#include "text/unicode.h"

size_t utf8_read(const uint8_t *bytes, size_t size, Rune *rune) {
  static const Rune least[] = {0, 0, 0x80, 0x800, 0x10000};
  *rune = bytes[0];
  if (bytes[0] < 0x80) return 1;
  size_t length = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : 2;
  if (bytes[0] < 0xC2 || bytes[0] > 0xF4 || length > size) return 0;
  *rune &= 0xFFU >> (length + 1);
  for (size_t i = 1; i < length; i++) {
    if ((bytes[i] & 0xC0) != 0x80) return 0;
    *rune = *rune << 6 | (bytes[i] & 0x3FU);
  }
  bool surrogate = *rune >= 0xD800 && *rune <= 0xDFFF;
  return *rune < least[length] || *rune > 0x10FFFF || surrogate ? 0 : length;
}

void utf8_add(Buf *out, Rune rune) {
  static const uint8_t lead[] = {0, 0xC0, 0xE0, 0xF0};
  int more = (rune >= 0x80) + (rune >= 0x800) + (rune >= 0x10000);
  buf_byte(out, (int)(lead[more] | rune >> 6 * more));
  while (more-- > 0) buf_byte(out, (int)(0x80 | (rune >> 6 * more & 0x3F)));
}

size_t utf8_valid_size(const uint8_t *bytes, size_t size) {
  size_t at = 0;
  Rune rune;
  for (size_t step; at < size && (step = utf8_read(bytes + at, size - at, &rune));) at += step;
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

bool text_read(const char *text, size_t size, bool strict, Buf *runes, Error *err) {
  if (size > LIMIT_TEXT_BYTES)
    return FAIL(err, ERR_LIMIT, "text must be at most %d bytes, got %zu", LIMIT_TEXT_BYTES, size);
  for (size_t at = 0, step; at < size; at += step) {
    Rune rune;
    step = utf8_read((const uint8_t *)text + at, size - at, &rune);
    if (!step)
      return FAIL(err, ERR_TEXT, "invalid UTF-8 at byte offset %zu (byte %zu of the text, %02Xh)",
                  at, at + 1, (uint8_t)text[at]);
    if (rune == '\r' && at + 1 < size && text[at + 1] == '\n') continue;
    if (rune == '\t') rune = ' ';
    if (rune == 0x2028 || rune == 0x2029) rune = '\n';
    if (strict && is_control(rune))
      return FAIL(err, ERR_TEXT, "control character U+%04X at byte offset %zu", rune, at);
    if (is_control(rune) || is_invisible(rune)) continue;
    Rune *last = runes->size ? &runes_of(runes)[runes_count(runes) - 1] : NULL;
    Rune joined = last ? rune_compose(*last, rune) : 0;
    if (joined)
      *last = joined;
    else
      runes_add(runes, rune);
  }
  return buf_ok(runes, err);
}
