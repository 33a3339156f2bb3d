/* The two-byte sets, through iconv. */
#include "text/wide.h"

#include <stdio.h>

static const char *const names[WIDE_SETS] = {"CP932", "EUC-KR", "GB2312", "BIG5"};

/* A bit for each set. It is the thread's, like errno, since a repertoire answers only yes or no. */
static _Thread_local unsigned unwritable;

bool wide_is_lead(WideSet set, int byte) {
  if (set == WIDE_JAPANESE) return (byte >= 0x81 && byte <= 0x9F) || (byte >= 0xE0 && byte <= 0xFC);
  return byte >= 0xA1 && byte <= 0xFE;
}

bool wide_is_trail(WideSet set, int byte) {
  if (byte >= 0x40 && byte <= 0x7E) return set == WIDE_JAPANESE || set == WIDE_TRADITIONAL;
  if (set == WIDE_JAPANESE) return byte >= 0x80 && byte <= 0xFC;
  return byte >= 0xA1 && byte <= 0xFE;
}

static bool failed_to_open(iconv_t converter) {
  return (intptr_t)converter == -1;
}

const char *wide_name(WideSet set) {
  if (set != WIDE_JAPANESE) return names[set];
  iconv_t probe = iconv_open("UTF-8", names[set]);
  if (failed_to_open(probe)) return "SHIFT_JIS";
  iconv_close(probe);
  return names[set];
}

/* Whether the rune is of a script that the set is for. */
static bool may_hold(WideSet set, Rune rune) {
  if (rune >= U'가' && rune <= U'힣') return set == WIDE_KOREAN;
  return rune >= U'⺀' && rune <= U'\u9FFF';
}

/* Converts one character and returns the size of the result, 0 if there is none. musl writes '*'
 * for a character that it cannot convert, and counts it in iconv's result. */
static size_t convert(iconv_t converter, uint8_t *in, size_t size, uint8_t out[4]) {
  if (failed_to_open(converter)) return 0;
  char *source = (char *)in;
  char *target = (char *)out;
  size_t room = 4;
  if (iconv(converter, &source, &size, &target, &room) != 0) return 0;
  return 4 - room;
}

int wide_encode(Converters *converters, WideSet set, Rune rune) {
  uint8_t in[4] = {(uint8_t)rune, (uint8_t)(rune >> 8), (uint8_t)(rune >> 16)};
  uint8_t out[4] = {0};
  iconv_t *converter = &converters->to_code[set];
  if (!*converter) *converter = iconv_open(wide_name(set), "UTF-32LE");
  if (failed_to_open(*converter) && may_hold(set, rune)) unwritable |= 1U << set;
  if (convert(*converter, in, 4, out) != 2) return -1;
  return wide_is_lead(set, out[0]) && wide_is_trail(set, out[1]) ? (int)read_be(out, 2) : -1;
}

Rune wide_decode(Converters *converters, WideSet set, int code) {
  uint8_t in[2] = {(uint8_t)(code >> 8), (uint8_t)code};
  uint8_t out[4] = {0};
  iconv_t *converter = &converters->to_rune[set];
  if (!*converter) *converter = iconv_open("UTF-32LE", wide_name(set));
  if (!convert(*converter, in, 2, out)) return 0;
  return read_le(out, 4);
}

void wide_forget(void) {
  unwritable = 0;
}

bool wide_check(Error *err) {
  if (!unwritable) return true;
  char sets[64] = "";
  int size = 0;
  for (int set = 0; set < WIDE_SETS; set++)
    if (unwritable >> set & 1)
      size +=
          snprintf(sets + size, sizeof sets - (size_t)size, "%s%s", size ? " or " : "", names[set]);
  return FAIL(err, ERR_UNSUPPORTED,
              "this text needs the character set %s, which this system's iconv cannot write "
              "(draw the text on a canvas instead)",
              sets);
}

static void close_converter(iconv_t converter) {
  if (converter && !failed_to_open(converter)) iconv_close(converter);
}

void converters_close(Converters *converters) {
  for (int set = 0; set < WIDE_SETS; set++) {
    close_converter(converters->to_code[set]);
    close_converter(converters->to_rune[set]);
  }
  *converters = (Converters){0};
}
