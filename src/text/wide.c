/* The two-byte sets, through iconv. */
#include "text/charset.h"

static const char *const names[WIDE_SETS] = {"CP932", "EUC-KR", "GB2312", "BIG5"};

bool wide_is_lead(WideSet set, int byte) {
  if (set == WIDE_JAPANESE) return (byte >= 0x81 && byte <= 0x9F) || (byte >= 0xE0 && byte <= 0xFC);
  return byte >= 0xA1 && byte <= 0xFE;
}

bool wide_is_trail(WideSet set, int byte) {
  if (byte >= 0x40 && byte <= 0x7E) return set == WIDE_JAPANESE || set == WIDE_TRADITIONAL;
  if (set == WIDE_JAPANESE) return byte >= 0x80 && byte <= 0xFC;
  return byte >= 0xA1 && byte <= 0xFE;
}

/* Converts one character and returns the size of the result, 0 if there is none. */
static size_t convert(iconv_t *cache, const char *to, const char *from, uint8_t *in, size_t size,
                      uint8_t out[4]) {
  if (!*cache) {
    iconv_t opened = iconv_open(to, from);
    if ((intptr_t)opened == -1) return 0;
    *cache = opened;
  }
  char *source = (char *)in;
  char *target = (char *)out;
  size_t room = 4;
  if (iconv(*cache, &source, &size, &target, &room) != 0) return 0;
  return 4 - room;
}

int wide_encode(Converters *converters, WideSet set, Rune rune) {
  uint8_t in[4] = {(uint8_t)rune, (uint8_t)(rune >> 8), (uint8_t)(rune >> 16)};
  uint8_t out[4] = {0};
  if (convert(&converters->to_code[set], names[set], "UTF-32LE", in, 4, out) != 2) return -1;
  return wide_is_lead(set, out[0]) && wide_is_trail(set, out[1]) ? (int)read_be(out, 2) : -1;
}

Rune wide_decode(Converters *converters, WideSet set, int code) {
  uint8_t in[2] = {(uint8_t)(code >> 8), (uint8_t)code};
  uint8_t out[4] = {0};
  if (!convert(&converters->to_rune[set], "UTF-32LE", names[set], in, 2, out)) return 0;
  return read_le(out, 4);
}

void converters_close(Converters *converters) {
  for (int set = 0; set < WIDE_SETS; set++) {
    if (converters->to_code[set]) iconv_close(converters->to_code[set]);
    if (converters->to_rune[set]) iconv_close(converters->to_rune[set]);
  }
  *converters = (Converters){0};
}
