/* Font files, through FreeType, and font names, through fontconfig. */
#ifndef VFD_GFX_FACE_H
#define VFD_GFX_FACE_H

#include "gfx/canvas.h"
#include "text/unicode.h"

typedef struct Face Face;

typedef struct {
  int ascent, descent; /* rows above and below the baseline */
} Extent;

/* `name` is a path if it has a '/' or a font file's extension. */
Face *face_open(const char *name, Error *err);
void face_close(Face *face);
/* Sets the size in dots. A bitmap font takes its best strike, enlarged by a whole factor. */
Extent face_resize(Face *face, int size);
/* The size that a bitmap font was drawn for, or 0. */
int face_native_size(const Face *face);
bool face_has(const Face *face, Rune rune);
/* Draws from `origin` on the baseline and returns the advance. A NULL canvas only measures. */
int face_draw(Face *face, Rune rune, Canvas *c, Point origin, Pen pen);

/* Unifont, for characters that a font lacks. Zeroed is ready; it opens at first need. */
typedef struct {
  Face *face;
  bool tried;
} Fallback;

enum { FALLBACK_SIZE = 16, FALLBACK_ASCENT = 14 };

/* Fills `bits` with a glyph of up to 16 by 16 dots. Its width is 0 if there is none. */
Canvas fallback_glyph(Fallback *fallback, Rune rune, uint8_t bits[32]);
void fallback_close(Fallback *fallback);

#endif
