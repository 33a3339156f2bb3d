/* Readable stand-ins for characters that a module or font lacks. */
#include "text/charset.h"
#include "text/properties.h"
#include "text/romanise.h"
#include "text/wide.h"

/* Any rune of `from` may be written as `to`. The first row that the repertoire can show wins, so
 * look-alikes come before spellings. */
/* clang-format off */
static const struct { const Rune *from, *to; } standins[] = {
    {U"\u00A0\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200A\u202F\u205F\u3000", U" "},
    {U"‘’‚‛′´ʼ`", U"'"}, {U"“”„‟″¨«»", U"\""}, {U"‐‑‒–—―−─━~", U"-"}, {U"…", U"..."},
    {U"‹〈", U"<"}, {U"›〉▶", U">"}, {U"◀", U"<"}, {U"{【", U"("}, {U"}】", U")"},
    {U"•∙⋅", U"·"}, {U"·・", U"･"}, {U"•×★●✕", U"*"}, {U"·∙⋅･", U"."}, {U"⁄÷∕", U"/"},
    {U"\\", U"＼"}, {U"\\", U"/"}, {U"¦│‖", U"|"}, {U"|", U"!"}, {U"¡", U"!"}, {U"¿", U"?"},
    {U"℃", U"°C"}, {U"℉", U"°F"}, {U"º˚", U"°"}, {U"°", U"ﾟ"}, {U"°", U"o"}, {U"ª", U"a"},
    {U"µ", U"μ"}, {U"μ", U"µ"}, {U"µμ", U"u"}, {U"\u2126", U"Ω"}, {U"Ω", U"Ohm"},
    {U"\u212B", U"Å"}, {U"\u212A", U"K"}, {U"¥", U"￥"}, {U"￥", U"¥"}, {U"£", U"￡"}, {U"〜", U"～"},
    {U"€", U"EUR"}, {U"£", U"GBP"}, {U"¥", U"JPY"}, {U"₩", U"KRW"}, {U"¢", U"c"}, {U"§", U"S"},
    {U"©", U"(C)"}, {U"®", U"(R)"}, {U"™", U"TM"}, {U"№", U"No."}, {U"±", U"+/-"},
    {U"≤", U"≦"}, {U"≥", U"≧"}, {U"≤≦", U"<="}, {U"≥≧", U">="}, {U"≠", U"!="}, {U"≈", U"~"},
    {U"→⇒", U"->"}, {U"←⇐", U"<-"}, {U"↑▲", U"^"}, {U"↓▼", U"v"}, {U"█", U"■"}, {U"█■", U"#"},
    {U"½", U"1/2"}, {U"¼", U"1/4"}, {U"¾", U"3/4"}, {U"¹₁", U"1"}, {U"²₂", U"2"}, {U"³₃", U"3"},
    {U"ß", U"ss"}, {U"ẞ", U"SS"}, {U"æ", U"ae"}, {U"Æ", U"AE"}, {U"œ", U"oe"}, {U"Œ", U"OE"},
    {U"ø", U"o"}, {U"Ø", U"O"}, {U"ł", U"l"}, {U"Ł", U"L"}, {U"đð", U"d"}, {U"ĐÐ", U"D"},
    {U"þ", U"th"}, {U"Þ", U"Th"}, {U"ı", U"i"}, {U"ħ", U"h"}, {U"Ħ", U"H"}, {U"ĳ", U"ij"},
    {U"Ĳ", U"IJ"}, {U"ﬀ", U"ff"}, {U"ﬁ", U"fi"}, {U"ﬂ", U"fl"}, {U"ς", U"σ"},
    {U"і", U"i"}, {U"І", U"I"}, {U"ј", U"j"}, {U"Ј", U"J"}, {U"ґ", U"г"}, {U"Ґ", U"Г"},
    {U"₫", U"d"}, {U"₹", U"Rs"}, {U"₽", U"RUB"}, {U"₴", U"UAH"}, {U"₺", U"TL"}, {U"₪", U"ILS"},
    {U"\u3099゛", U"ﾞ"}, {U"\u309A゜", U"ﾟ"},
};

/* In the order of the half-width forms, U+FF61 onward. */
static const Rune full_width_kana[] =
    U"。「」、・ヲァィゥェォャュョッーアイウエオカキクケコサシスセソタチツテト"
    U"ナニヌネノハヒフヘホマミムメモヤユヨラリルレロワン゛゜";
/* clang-format on */

enum { MOST_STEPS = 4 }; /* が takes the most: が, ガ, カ with its mark, ｶﾞ */

enum { FIRST_VOICING_MARK = 0x3099, FIRST_HALF_WIDTH = 0xFF61, LAST_HALF_WIDTH = 0xFF9F };

/* Appends `rune`, or what at most `steps` substitutions make of it. False appends nothing. */
static bool add_shown(Rune rune, const Repertoire *repertoire, int steps, Buf *out);

/* Appends all of `runes`, or none. */
static bool add_all(const Rune *runes, const Repertoire *repertoire, int steps, Buf *out) {
  size_t start = out->size;
  for (int i = 0; runes[i]; i++) {
    if (add_shown(runes[i], repertoire, steps, out)) continue;
    out->size = start;
    return false;
  }
  return true;
}

static bool add_standin(Rune rune, const Repertoire *repertoire, int steps, Buf *out) {
  for (int i = 0; i < COUNT(standins); i++) {
    if (rune_find(standins[i].from, rune) < 0) continue;
    if (add_all(standins[i].to, repertoire, steps, out)) return true;
  }
  return false;
}

/* A kana's voicing mark follows its base if it can be shown. An accent is just left off. */
static bool add_parts(Rune rune, const Repertoire *repertoire, int steps, Buf *out) {
  Rune base, mark;
  if (!rune_decompose(rune, &base, &mark)) return false;
  if (!add_shown(base, repertoire, steps, out)) return false;
  if (mark >= FIRST_VOICING_MARK) add_shown(mark, repertoire, 1, out);
  return true;
}

/* The same character in another width, syllabary or letter case, or 0. */
static Rune other_form(Rune rune) {
  if (rune >= 'a' && rune <= 'z') return rune - 'a' + 'A';
  if (rune >= U'！' && rune <= U'～') return rune - U'！' + '!';
  if (rune >= U'ぁ' && rune <= U'ゖ') return rune - U'ぁ' + U'ァ';
  if (rune >= FIRST_HALF_WIDTH && rune <= LAST_HALF_WIDTH)
    return full_width_kana[rune - FIRST_HALF_WIDTH];
  int at = rune_find(full_width_kana, rune);
  return at < 0 ? 0 : FIRST_HALF_WIDTH + (Rune)at;
}

static bool add_shown(Rune rune, const Repertoire *repertoire, int steps, Buf *out) {
  if (repertoire->has(repertoire->context, rune)) {
    runes_add(out, rune);
    return true;
  }
  if (steps == 0) return false;
  /* A stand-in that the repertoire has as it is beats one that needs a stand-in itself. */
  if (add_standin(rune, repertoire, 0, out)) return true;
  if (add_standin(rune, repertoire, steps - 1, out)) return true;
  Rune other = other_form(rune);
  if (other && add_shown(other, repertoire, steps - 1, out)) return true;
  if (add_parts(rune, repertoire, steps - 1, out)) return true;
  Rune form[PLAIN_FORM_RUNES];
  return rune_plain_form(rune, form) && add_all(form, repertoire, steps - 1, out);
}

static bool refuse(Rune rune, const Repertoire *repertoire, Error *err) {
  Buf name = {0};
  utf8_add(&name, rune);
  error_set(err, ERR_TEXT, "%s has no character \"%.*s\" (U+%04X)", repertoire->owner,
            (int)name.size, name.data ? (char *)name.data : "", rune);
  buf_free(&name);
  return false;
}

/* Whether the text needs a letter of the alphabet that the repertoire lacks, and that is no mere
 * gap in it. A few letters for formulas do not make an alphabet, so a rare one is tried. */
static bool lacks_alphabet(const Buf *in, const Repertoire *repertoire, Alphabet alphabet) {
  Rune rare = alphabet == ALPHABET_GREEK ? U'ξ' : U'ж';
  for (size_t i = 0; i < runes_count(in); i++) {
    Rune rune = runes_of(in)[i];
    if (rune_alphabet(rune) != alphabet || repertoire->has(repertoire->context, rune)) continue;
    return !repertoire->has(repertoire->context, rare);
  }
  return false;
}

/* A letter that stands alone may be a symbol, as in "5 Ω", so it is spelt only as a last resort.
 * False if nothing can stand for the rune. */
static bool add_readable(const Buf *in, size_t at, const Repertoire *repertoire,
                         const bool lacks[ALPHABETS], Buf *out) {
  Rune rune = runes_of(in)[at];
  Rune before = at > 0 ? runes_of(in)[at - 1] : 0;
  Rune after = at + 1 < runes_count(in) ? runes_of(in)[at + 1] : 0;
  Alphabet alphabet = rune_alphabet(rune);
  bool in_word = rune_alphabet(before) == alphabet || rune_alphabet(after) == alphabet;
  bool must_spell = lacks[alphabet] && in_word;
  if (!must_spell && add_shown(rune, repertoire, MOST_STEPS, out)) return true;
  Rune spelling[ROMAN_RUNES];
  if (romanise(before, rune, after, spelling) && add_all(spelling, repertoire, 1, out)) return true;
  return rune_combines(rune);
}

/* `out` has what stands for `rune`, from the rune `start` on. */
static void note_standin(Rune rune, const Buf *out, size_t start, Buf *replaced) {
  size_t end = runes_count(out);
  if (end == start + 1 && runes_of(out)[start] == rune) return;
  runes_add(replaced, rune);
  for (size_t i = start; i < end; i++) runes_add(replaced, runes_of(out)[i]);
  runes_add(replaced, 0);
}

bool text_fit(const Buf *in, const Repertoire *repertoire, bool strict, Buf *out, Error *err) {
  bool lacks[ALPHABETS] = {[ALPHABET_GREEK] = lacks_alphabet(in, repertoire, ALPHABET_GREEK),
                           [ALPHABET_CYRILLIC] = lacks_alphabet(in, repertoire, ALPHABET_CYRILLIC)};
  for (size_t i = 0; i < runes_count(in); i++) {
    Rune rune = runes_of(in)[i];
    size_t start = runes_count(out);
    if (rune == '\n') {
      runes_add(out, rune);
      continue;
    }
    wide_forget();
    bool is_shown =
        strict ? add_shown(rune, repertoire, 0, out) : add_readable(in, i, repertoire, lacks, out);
    if (!is_shown && !wide_check(err)) return false;
    if (!is_shown && strict) return refuse(rune, repertoire, err);
    if (!is_shown) runes_add(out, '?');
    if (repertoire->replaced) note_standin(rune, out, start, repertoire->replaced);
  }
  return buf_ok(out, err);
}
