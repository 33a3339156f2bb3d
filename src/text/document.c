#include "text/document.h"

#include "text/wide.h"

#include <errno.h>
#include <string.h>
#include <strings.h>

enum { CTRL_Z = 0x1A };

static size_t line_at(const uint8_t *bytes, size_t offset) {
  size_t line = 1;
  for (size_t i = 0; i < offset; i++) line += bytes[i] == '\n';
  return line;
}

static const char *marked_encoding(const uint8_t *bytes, size_t size, size_t *skip) {
  static const struct {
    const char *mark, *name;
    size_t size;
  } marks[] = {{"\xEF\xBB\xBF", "UTF-8", 3},
               {"\xFF\xFE\0\0", "UTF-32LE", 4},
               {"\0\0\xFE\xFF", "UTF-32BE", 4},
               {"\xFF\xFE", "UTF-16LE", 2},
               {"\xFE\xFF", "UTF-16BE", 2}};
  for (int i = 0; i < COUNT(marks); i++)
    if (size >= marks[i].size && memcmp(bytes, marks[i].mark, marks[i].size) == 0) {
      *skip = marks[i].size;
      return marks[i].name;
    }
  return NULL;
}

/* UTF-16 with no mark shows by its zero bytes, which fall on one side of each pair. */
static const char *unmarked_utf16(const uint8_t *bytes, size_t size) {
  if (size % 2) return NULL;
  size_t zeros_first = 0;
  size_t zeros_second = 0;
  for (size_t i = 0; i < size; i += 2) {
    if (bytes[i] == 0) zeros_first++;
    if (bytes[i + 1] == 0) zeros_second++;
  }
  bool few_zeros = (zeros_first + zeros_second) * 16 <= size;
  if (few_zeros) return NULL;
  if (zeros_second > 4 * zeros_first) return "UTF-16LE";
  if (zeros_first > 4 * zeros_second) return "UTF-16BE";
  return NULL;
}

/* Whether a whole UTF-8 character starts here, of the kinds in Western text: Latin-1, which starts
 * with C2h or C3h, or punctuation, which starts with E2h. */
static bool starts_western_utf8(const uint8_t *bytes, size_t size) {
  Rune rune;
  return (bytes[0] <= 0xC3 || bytes[0] == 0xE2) && utf8_read(bytes, size, &rune);
}

/* Western text has its few non-ASCII characters among ASCII letters. Shift-JIS, Cyrillic and Greek
 * code pages come in long runs or use cells that Windows-1252 leaves empty or rare, and damaged
 * UTF-8 still has whole characters in it. Returns the offset of the first such sign, or `size`. */
static size_t first_not_western(const uint8_t *bytes, size_t size) {
  enum { LONGEST_RUN = 3 };
  size_t run = 0;
  for (size_t i = 0; i < size; i++) {
    run = bytes[i] >= 0x80 ? run + 1 : 0;
    if (!run) continue;
    Rune rune = page_decode(page_cp1252, bytes[i]);
    bool is_rare = !rune || rune_find(U"‚ƒˆ‡", rune) >= 0;
    if (run > LONGEST_RUN || is_rare || starts_western_utf8(bytes + i, size - i)) return i;
  }
  return size;
}

/* What editors call Shift-JIS is CP932. iconv's own would turn each backslash into a yen sign. */
static const char *iconv_name(const char *encoding) {
  static const char *const names[] = {"shift_jis", "shift-jis", "shiftjis", "sjis"};
  for (int i = 0; i < COUNT(names); i++)
    if (strcasecmp(encoding, names[i]) == 0) return wide_name(WIDE_JAPANESE);
  return encoding;
}

static bool convert(const uint8_t *bytes, size_t size, const char *encoding, Buf *out, Error *err) {
  iconv_t converter = iconv_open("UTF-8", iconv_name(encoding));
  if ((intptr_t)converter == -1)
    return FAIL(err, ERR_ARGUMENT, "unknown encoding \"%s\" (`iconv -l` lists them)", encoding);
  char *source = (char *)bytes;
  bool ok = true;
  while (ok && size > 0) {
    char chunk[4096];
    char *target = chunk;
    size_t room = sizeof chunk;
    ok = iconv(converter, &source, &size, &target, &room) != (size_t)-1 || errno == E2BIG;
    buf_add(out, chunk, sizeof chunk - room);
  }
  iconv_close(converter);
  if (!buf_ok(out, err)) return false;
  if (!ok)
    return FAIL(err, ERR_TEXT, "line %zu is not valid %s", line_at(out->data, out->size), encoding);
  return true;
}

static void unify_line_ends(Buf *text) {
  size_t kept = 0;
  for (size_t i = 0; i < text->size; i++) {
    bool cr = text->data[i] == '\r';
    if (cr && i + 1 < text->size && text->data[i + 1] == '\n') continue;
    text->data[kept++] = cr ? '\n' : text->data[i];
  }
  /* Old DOS editors end a file with Ctrl-Z. */
  if (kept > 0 && text->data[kept - 1] == CTRL_Z) kept--;
  text->size = kept;
}

bool document_decode(const uint8_t *bytes, size_t size, const char *encoding, Buf *out,
                     Error *err) {
  size_t skip = 0;
  const char *marked = marked_encoding(bytes, size, &skip);
  if (marked) encoding = marked;
  if (!encoding) encoding = unmarked_utf16(bytes, size);
  if (!encoding && utf8_valid_size(bytes, size) < size) {
    size_t odd = first_not_western(bytes, size);
    if (odd < size)
      return FAIL(
          err, ERR_TEXT,
          "line %zu is neither UTF-8 nor Windows-1252 (byte %02Xh): save the file as UTF-8, "
          "or name its encoding, such as \"Shift_JIS\"",
          line_at(bytes, odd), bytes[odd]);
    encoding = "WINDOWS-1252";
  }
  if (!encoding)
    buf_add(out, bytes, size);
  else if (!convert(bytes + skip, size - skip, encoding, out, err))
    return false;
  unify_line_ends(out);
  return buf_ok(out, err);
}
