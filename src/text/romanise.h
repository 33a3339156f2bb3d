/* Cyrillic and Greek in Latin letters, spelt as on road signs and in passports. */
#ifndef VFD_TEXT_ROMANISE_H
#define VFD_TEXT_ROMANISE_H

#include "text/unicode.h"

typedef enum { ALPHABET_OTHER, ALPHABET_GREEK, ALPHABET_CYRILLIC, ALPHABETS } Alphabet;

enum { ROMAN_RUNES = 4 + 1 }; /* "shch" */

Alphabet rune_alphabet(Rune rune);
/* Spells `rune` as a string, which may be empty. Its neighbours, or 0, decide between "Zh" and
 * "ZH". False if it has no spelling. */
bool romanise(Rune before, Rune rune, Rune after, Rune spelling[ROMAN_RUNES]);

#endif
