/* Breaking letters into lines. */
#ifndef VFD_GFX_WRAP_H
#define VFD_GFX_WRAP_H

#include "gfx/letters.h"

typedef struct {
  size_t start, end; /* runes */
  int width;
} Line;

typedef struct {
  const Buf *runes;
  const Letter *letters;
  const uint8_t *breaks; /* from text_breaks; NULL if only '\n' ends a line */
  int room;
  bool even; /* makes a paragraph's lines as alike in width as their number allows */
} Wrapping;

/* The worst that had to be done to stay within the room. */
typedef enum { HARM_NONE, HARM_PARTED_NUMBER, HARM_BROKE_WORD } Harm;

/* Appends each Line to `lines`. */
Harm wrap_lines(const Wrapping *wrapping, Buf *lines);

#endif
