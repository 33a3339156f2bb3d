#include "text/unicode.h"

enum { LINE_SEPARATOR = 0x2028, PARAGRAPH_SEPARATOR = 0x2029, LAST_RUNE = 0x10FFFF };
enum { ESCAPE = 0x1B };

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

bool rune_is_hint(Rune rune) {
  return (rune >= 0x200B && rune <= 0x200F) || (rune >= 0x202A && rune <= 0x202E) ||
         (rune >= 0x2060 && rune <= 0x2069) || rune == 0x61C;
}

/* The soft hyphen, variation selectors, the byte-order mark, and emoji's keycaps, skin tones and
 * tags. */
static bool is_invisible(Rune rune) {
  return rune == 0xAD || (rune >= 0xFE00 && rune <= 0xFE0F) || rune == 0xFEFF || rune == 0x20E3 ||
         (rune >= 0x1F3FB && rune <= 0x1F3FF) || (rune >= 0xE0000 && rune <= 0xE01EF);
}

/* The offset of the first byte from `at` on that lies outside a range. */
static size_t skip_range(const uint8_t *bytes, size_t size, size_t at, int first, int last) {
  while (at < size && bytes[at] >= first && bytes[at] <= last) at++;
  return at;
}

/* The size of the terminal escape (ECMA-48) that starts with ESC at `bytes`, or 1 if it is none:
 * a colour or a movement, a title or a link, or a choice of character set. */
static size_t escape_size(const uint8_t *bytes, size_t size) {
  if (size < 3) return 1;
  if (bytes[1] == ']') {
    size_t end = skip_range(bytes, size, 2, ' ', 0xFF);
    if (end < size && bytes[end] == '\a') return end + 1;
    return end + 1 < size && bytes[end] == ESCAPE && bytes[end + 1] == '\\' ? end + 2 : 1;
  }
  if (bytes[1] != '[' && bytes[1] != '(' && bytes[1] != ')') return 1;
  size_t end = bytes[1] == '[' ? skip_range(bytes, size, 2, ' ', '?') : 2;
  return end < size && bytes[end] >= '0' && bytes[end] <= '~' ? end + 1 : 1;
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

static bool read_runes(const char *text, size_t size, bool strict, bool keep_hints, Buf *runes,
                       Error *err) {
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
    if (rune == ESCAPE) length = escape_size((const uint8_t *)text + at, size - at);
    if (!keep_hints && rune_is_hint(rune)) continue;
    if (!is_control(rune) && !is_invisible(rune)) add_composed(runes, rune);
  }
  return buf_ok(runes, err);
}

bool text_read(const char *text, size_t size, bool strict, Buf *runes, Error *err) {
  return read_runes(text, size, strict, false, runes, err);
}

bool text_read_hinted(const char *text, size_t size, bool strict, Buf *runes, Error *err) {
  return read_runes(text, size, strict, true, runes, err);
}
