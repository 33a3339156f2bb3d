/* Joining letters and placing marks, through HarfBuzz. For face.c alone. */
#ifndef VFD_GFX_SHAPER_H
#define VFD_GFX_SHAPER_H

#include "gfx/face.h"

enum { SUBDOTS = 64 }; /* FreeType and HarfBuzz measure in these parts of a dot */

struct FT_FaceRec_;

/* Zeroed is ready; it opens at first need. */
typedef struct {
  struct hb_font_t *font;
} Shaper;

/* As face_shape, at the size that `font` has, but in SUBDOTS. */
bool shaper_shape(Shaper *shaper, struct FT_FaceRec_ *font, const Rune *word, size_t count,
                  bool is_rtl, Buf *shaped, Error *err);
void shaper_close(Shaper *shaper);

#endif
