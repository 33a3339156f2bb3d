#include "modules/gu140x16g/characters.h"

/* clang-format off */
static const Rune page_katakana[PAGE_RUNES] =
    U"▁▂▃▄▅▆▔?????▏▎▍▌▕???█??→←↑↓×÷±≤≥?" HALF_WIDTH_KANA
    U"□■▪○●◇◆?▶◀▲▼«»½¼日月火水木金土年円分人大中小〒?";
/* clang-format on */

/* In the order of code_page's choices. */
static const Rune *const code_pages[CODE_PAGES] = {
    page_cp437, page_katakana, page_cp850, page_cp860, page_cp863,
    page_cp865, page_cp1252,   page_cp866, page_cp852, page_cp858};

/* What each national set puts at the codes of the first. */
static const Rune national_sets[NATIONAL_SETS][13] = {
    U"#$@[\\]^`{|}~", U"#$à°ç§^`éùè¨",  U"#$§ÄÖÜ^`äöüß", U"£$@[\\]^`{|}~", U"#$@ÆØÅ^`æøå~",
    U"#¤ÉÄÖÅÜéäöåü",  U"#$@°\\é^ùàòèì", U"₧$@¡Ñ¿^`¨ñ}~", U"#$@[¥]^`{|}~",  U"#¤ÉÆØÅÜéæøåü",
    U"#$ÉÆØÅÜéæøåü",  U"#$á¡Ñ¿é`íñóú",  U"#$á¡Ñ¿éüíñóú", U"#$@[₩]^`{|}~"};

/* The national set of America, which is plain ASCII. */
static const Rune *const national_codes = national_sets[0];

enum { FIRST_PRINTABLE = 0x20, DELETE = 0x7F, FIRST_PAGE_CODE = 0x80 };
/* The module has JIS X 0208, without the rows that NEC and IBM added to make CP932. */
enum { LAST_JIS_LEAD = 0xEF, LAST_JIS_CODE = 0xEAA4, NEC_LEAD = 0x87 };

static bool reads_two_bytes(const WireState *wire) {
  return wire->setting[WIRE_MULTIBYTE] && wire->setting[WIRE_TALL];
}

/* Whether a byte starts a two-byte character. */
static bool is_lead(const WireState *wire, int byte) {
  if (!reads_two_bytes(wire)) return false;
  WideSet set = wide_set_of(wire);
  if (set == WIDE_JAPANESE && byte > LAST_JIS_LEAD) return false;
  return wide_is_lead(set, byte);
}

static int encode_ascii(Rune rune) {
  if (rune < FIRST_PRINTABLE || rune == DELETE) return -1;
  bool replaced = rune_find(national_codes, rune) >= 0;
  return replaced ? -1 : (int)rune;
}

static int encode_wide(Converters *converters, WideSet set, Rune rune) {
  int code = wide_encode(converters, set, rune);
  if (set == WIDE_JAPANESE && (code >> 8 == NEC_LEAD || code > LAST_JIS_CODE)) return -1;
  return code;
}

int gu140_page_code(const WireState *wire, Rune rune) {
  return page_encode(code_pages[wire->setting[WIRE_PAGE]], rune);
}

int gu140_encode_rune(Converters *converters, const WireState *wire, Rune rune) {
  int at = rune_find(national_sets[wire->setting[WIRE_NATIONAL]], rune);
  if (at >= 0) return (int)national_codes[at];
  if (rune < FIRST_PAGE_CODE) return encode_ascii(rune);
  int code = gu140_page_code(wire, rune);
  if (code >= 0 && !is_lead(wire, code)) return code;
  if (!reads_two_bytes(wire)) return -1;
  return encode_wide(converters, wide_set_of(wire), rune);
}

Rune gu140_decode_rune(Converters *converters, const WireState *wire, int code) {
  if (is_two_byte_code(code)) return wide_decode(converters, wide_set_of(wire), code);
  if (code >= FIRST_PAGE_CODE) return page_decode(code_pages[wire->setting[WIRE_PAGE]], code);
  int at = rune_find(national_codes, (Rune)code);
  if (at >= 0) return national_sets[wire->setting[WIRE_NATIONAL]][at];
  return code == DELETE ? 0 : (Rune)code;
}

size_t gu140_measure_text(const Call *call, const WireState *wire, const uint8_t *data,
                          size_t have) {
  (void)call;
  if (!is_lead(wire, data[0])) return data[0] < FIRST_PRINTABLE ? NOT_THIS_COMMAND : 1;
  if (have >= 2 && !wide_is_trail(wide_set_of(wire), data[1])) return NOT_THIS_COMMAND;
  return 2;
}
