/* The built-in fonts, drawn for this project. They serve canvases and stand in for the modules'
 * unpublished font ROMs. A glyph is its columns, bit 7 on top. */
#ifndef VFD_GFX_BUILTIN_H
#define VFD_GFX_BUILTIN_H

#include "text/unicode.h"

/* Five columns of seven rows; false if the font lacks the character. */
bool builtin_5x7(Rune rune, uint8_t columns[5]);
/* The same for the rest of what the modules' ROMs have, which a canvas takes from elsewhere. */
bool builtin_rom(Rune rune, uint8_t columns[5]);
/* Seven rows, for the characters that take fewer than five columns in proportional spacing. Returns
 * the width, or 0. */
int builtin_narrow(Rune rune, uint8_t columns[5]);
/* Five rows, for 20h to 5Fh, in proportional widths. Returns the width, or 0. */
int builtin_mini(Rune rune, uint8_t columns[5]);

typedef struct {
  Rune rune;
  char drawing[42];
} Drawn;

/* Reads the rune's drawing from a table that is sorted by rune. */
bool builtin_find(const Drawn *table, size_t count, Rune rune, uint8_t columns[5]);
/* Reads a drawing such as "#.# .#. #.#" (rows, top first) and returns its width. */
int builtin_read(const char *drawing, uint8_t columns[5]);

#endif
