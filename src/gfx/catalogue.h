/* The installed fonts, through fontconfig. */
#ifndef VFD_GFX_CATALOGUE_H
#define VFD_GFX_CATALOGUE_H

#include "gfx/face.h"

/* `name` is a path if it has a '/' or a font file's extension. Otherwise it is a fontconfig pattern
 * ("DejaVu Sans:bold"), or a name as people write it ("dejavu sans bold"). The error for a wrong
 * one gives the nearest. */
Face *catalogue_open(const char *name, Error *err);

/* The outline fonts, with the likest to a sans serif of some weight first. */
typedef struct Ranking Ranking;

/* NULL without fontconfig. */
Ranking *ranking_new(bool bold);
/* The first font that has all the runes but the hints, or NULL. It belongs to the ranking. */
Face *ranking_find(Ranking *ranking, const Rune *runes, size_t count);
void ranking_free(Ranking *ranking);

#endif
