#include "text/romanise.h"

/* clang-format off */
static const Rune capitals[] = U"АБВГДЕЁЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯЄІЇҐЎЂЈЉЊЋЏЅΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΣΤΥΦΧΨΩ";
static const Rune smalls[]   = U"абвгдеёжзийклмнопрстуфхцчшщъыьэюяєіїґўђјљњћџѕαβγδεζηθικλμνξοπρσςτυφχψω";
static const char spellings[][ROMAN_RUNES] = {
    "a", "b", "v", "g", "d", "e", "yo", "zh", "z", "i", "y", "k", "l", "m", "n", "o", "p", "r", "s",
    "t", "u", "f", "kh", "ts", "ch", "sh", "shch", "", "y", "", "e", "yu", "ya",
    "ye", "i", "yi", "g", "u", "dj", "j", "lj", "nj", "c", "dz", "dz",
    "a", "v", "g", "d", "e", "z", "i", "th", "i", "k", "l", "m", "n", "x", "o", "p", "r", "s", "s",
    "t", "y", "f", "ch", "ps", "o",
};
/* clang-format on */
_Static_assert(COUNT(spellings) == COUNT(smalls) - 1, "each letter has a spelling");

Alphabet rune_alphabet(Rune rune) {
  if (rune >= U'Ά' && rune <= U'ώ') return ALPHABET_GREEK;
  return rune >= U'Ѐ' && rune <= U'ӿ' ? ALPHABET_CYRILLIC : ALPHABET_OTHER;
}

/* The letter's place in the lists, whatever its accents, or -1. */
static int find_letter(Rune rune, bool *is_capital) {
  int at = rune_find(capitals, rune);
  *is_capital = at >= 0;
  if (at < 0) at = rune_find(smalls, rune);
  Rune base, mark;
  if (at < 0 && rune_decompose(rune, &base, &mark)) return find_letter(base, is_capital);
  return at;
}

static Rune small_letter(Rune rune) {
  bool is_capital;
  int at = find_letter(rune, &is_capital);
  return at < 0 ? 0 : smalls[at];
}

static bool is_capital_letter(Rune rune) {
  bool is_capital;
  return find_letter(rune, &is_capital) >= 0 && is_capital;
}

/* Upsilon is the second half of "ou", and after alpha or epsilon a consonant. */
static const char *spell_upsilon(Rune before, Rune after) {
  if (before == U'ο') return "u";
  if (before != U'α' && before != U'ε') return "y";
  return !after || rune_find(U"θκξπσςτφχψ", after) >= 0 ? "f" : "v";
}

bool romanise(Rune before, Rune rune, Rune after, Rune spelling[ROMAN_RUNES]) {
  bool is_capital;
  int at = find_letter(rune, &is_capital);
  if (at < 0) return false;
  const char *letters = spellings[at];
  if (smalls[at] == U'υ') letters = spell_upsilon(small_letter(before), small_letter(after));
  bool among_capitals = is_capital_letter(after) || is_capital_letter(before);
  int count = 0;
  for (; letters[count]; count++) {
    bool raise = is_capital && (count == 0 || among_capitals);
    spelling[count] = (Rune)(raise ? letters[count] - 'a' + 'A' : letters[count]);
  }
  spelling[count] = 0;
  return true;
}
