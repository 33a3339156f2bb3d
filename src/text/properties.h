/* What kind of character a rune is. utf8proc is asked only about scripts other than Latin, Greek,
 * Cyrillic and the ideographic ones, so that most signs never load it. */
#ifndef VFD_TEXT_PROPERTIES_H
#define VFD_TEXT_PROPERTIES_H

#include "text/unicode.h"

/* Chinese, Japanese and Korean, with their punctuation. */
bool rune_is_ideograph(Rune rune);
/* A space at which no line ends. */
bool rune_is_fixed_space(Rune rune);
/* An accent or vowel sign of any script, which belongs to the letter before it. */
bool rune_combines(Rune rune);
/* A letter, mark, digit, joiner or currency sign. An ideograph is none: it stands alone. */
bool rune_in_word(Rune rune);
/* Whether its shape or place may depend on its neighbours. */
bool rune_needs_shaping(Rune rune);

enum { PLAIN_FORM_RUNES = 18 + 1 }; /* U+FDFA has the longest */
/* Unicode's compatibility form, without marks, as a string: "ff" for a ligature, "H" for a bold
 * mathematical H. False if there is none, or no utf8proc. */
bool rune_plain_form(Rune rune, Rune form[PLAIN_FORM_RUNES]);

#endif
