#include "text/properties.h"

typedef enum { KIND_OTHER, KIND_LETTER, KIND_MARK } Kind;

enum { FIRST_ARMENIAN = 0x530, FIRST_HEBREW = 0x590, FIRST_PUNCTUATION = 0x2000 };

static bool within(Rune rune, Rune first, Rune last) {
  return rune >= first && rune <= last;
}

static Kind guessed_kind(Rune rune) {
  return rune < FIRST_PUNCTUATION ? KIND_LETTER : KIND_OTHER;
}

#ifdef HAVE_UTF8PROC
#include "core/library.h"

#include <utf8proc.h>

#define SONAME (UTF8PROC_VERSION_MINOR < 9 ? "libutf8proc.so.2" : "libutf8proc.so.3")
/* clang-format off */
#define UCD_FUNCTIONS(F) \
  F(utf8proc_category) F(utf8proc_decompose_char)
/* clang-format on */
LIBRARY(ucd, SONAME, "libutf8proc2", UCD_FUNCTIONS);

static bool has_library(void) {
  Error ignored; /* there is a rougher answer without it */
  return library_load(&ucd_library, "Unicode's tables", &ignored);
}

static Kind looked_up_kind(Rune rune) {
  if (!has_library()) return guessed_kind(rune);
  utf8proc_category_t category = ucd.utf8proc_category((utf8proc_int32_t)rune);
  if (within(category, UTF8PROC_CATEGORY_MN, UTF8PROC_CATEGORY_ME)) return KIND_MARK;
  if (within(category, UTF8PROC_CATEGORY_LU, UTF8PROC_CATEGORY_ND)) return KIND_LETTER;
  return category == UTF8PROC_CATEGORY_SC ? KIND_LETTER : KIND_OTHER;
}

bool rune_plain_form(Rune rune, Rune form[PLAIN_FORM_RUNES]) {
  if (!has_library()) return false;
  utf8proc_option_t options = UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_STRIPMARK;
  int unused = 0;
  utf8proc_ssize_t count = ucd.utf8proc_decompose_char(
      (utf8proc_int32_t)rune, (utf8proc_int32_t *)form, PLAIN_FORM_RUNES - 1, options, &unused);
  if (count < 1 || count >= PLAIN_FORM_RUNES) return false;
  form[count] = 0;
  return form[0] != rune && form[0] != ' '; /* a lone accent would leave only a space */
}
#else
static Kind looked_up_kind(Rune rune) {
  return guessed_kind(rune);
}

bool rune_plain_form(Rune rune, Rune form[PLAIN_FORM_RUNES]) {
  (void)rune;
  form[0] = 0;
  return false;
}
#endif

bool rune_is_ideograph(Rune rune) {
  return within(rune, 0x2E80, 0x9FFF) || within(rune, 0xAC00, 0xD7A3) ||
         within(rune, 0xFF00, 0xFF60) || within(rune, 0x20000, 0x3FFFF);
}

bool rune_is_fixed_space(Rune rune) {
  return rune == 0xA0 || rune == 0x2007 || rune == 0x202F;
}

static bool is_latin1_letter(Rune rune) {
  if (rune >= U'À') return rune != U'×' && rune != U'÷';
  return within(rune, 'a', 'z') || within(rune, 'A', 'Z') || within(rune, '0', '9') ||
         within(rune, U'¢', U'¥') || rune == '$';
}

static Kind kind_of(Rune rune) {
  if (rune <= U'ÿ') return is_latin1_letter(rune) ? KIND_LETTER : KIND_OTHER;
  if (rune_is_mark(rune) || within(rune, 0x20D0, 0x20FF)) return KIND_MARK;
  if (rune < FIRST_ARMENIAN || within(rune, U'Ḁ', U'ῼ')) return KIND_LETTER;
  if (within(rune, U'₠', U'₿') || within(rune, 0x200C, 0x200D)) return KIND_LETTER;
  if (within(rune, FIRST_PUNCTUATION, 0x2BFF) || rune_is_ideograph(rune)) return KIND_OTHER;
  return looked_up_kind(rune);
}

bool rune_combines(Rune rune) {
  return kind_of(rune) == KIND_MARK;
}

bool rune_in_word(Rune rune) {
  return kind_of(rune) != KIND_OTHER;
}

/* Hebrew to the scripts of South-East Asia, and their later additions. */
bool rune_needs_shaping(Rune rune) {
  return within(rune, FIRST_HEBREW, 0x1CFF) || within(rune, 0xA800, 0xABFF) ||
         within(rune, 0x10800, 0x11FFF) || within(rune, 0x1E800, 0x1EFFF) || rune_combines(rune);
}
