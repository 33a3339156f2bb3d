/* Font files, through FreeType. */
#ifndef VFD_GFX_FACE_H
#define VFD_GFX_FACE_H

#include "gfx/canvas.h"
#include "text/unicode.h"

typedef struct Face Face;

typedef struct {
  int ascent, descent; /* rows above and below the baseline */
} Extent;

/* Places are counted from the pen, which is on the baseline. */
typedef struct {
  Canvas dots;
  int scale; /* by which `dots` is enlarged */
  Point corner;
  Rect ink; /* w is 0 for a blank */
  int advance;
} Glyph;

/* A glyph of a shaped word. */
typedef struct {
  uint32_t index;
  size_t rune; /* the first of those that it shows */
  Point offset;
  int advance;
} Shaped;

/* `index` picks one of a collection. */
Face *face_open(const char *path, int index, Error *err);
void face_close(Face *face);
/* Treats an outline font as the bitmap font of that size that it was traced from. */
void face_set_native_size(Face *face, int size);
/* Sets the glyphs one dot apart, whatever their own spacing, except that digits keep their width.
 */
void face_set_close(Face *face);
/* Sets the size in dots. A bitmap font takes its best strike, enlarged by a whole factor. */
Extent face_resize(Face *face, int size);
/* The size that a bitmap font was drawn for, or 0. */
int face_native_size(const Face *face);
/* The index of the rune's glyph, or 0 if there is none. */
uint32_t face_index(const Face *face, Rune rune);
/* Its dots last until the face is next asked for a glyph. */
Glyph face_glyph(Face *face, uint32_t index);
/* What to add to the advance of `left`. */
int face_kerning(const Face *face, uint32_t left, uint32_t right);
/* Appends a Shaped for each glyph of a word, from left to right. */
bool face_shape(Face *face, const Rune *word, size_t count, bool is_rtl, Buf *shaped, Error *err);

/* A glyph of `dots`, whose corner and advance are given before enlarging. */
Glyph glyph_of(Canvas dots, Point corner, int advance, int scale);

#endif
