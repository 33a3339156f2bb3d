/* Canvases as files and as terminal text. Each function appends to `out`. */
#ifndef VFD_GFX_EXPORT_H
#define VFD_GFX_EXPORT_H

#include "gfx/canvas.h"

/* At scale 1 a picture is white on black, a pixel a dot. Above that it looks like the glass. */
typedef struct {
  int scale;
  int brightness; /* percent */
} Look;

typedef struct {
  const Canvas *canvas; /* all frames are the same size */
  int brightness;
  int hundredths; /* how long it shows */
} Frame;

/* Rows of '#' and '.'. */
void export_txt(const Canvas *c, Buf *out);
/* Lit is white, which PBM writes as 0. */
void export_pbm(const Canvas *c, Buf *out);
bool export_png(const Canvas *c, Look look, Buf *out, Error *err);
bool export_sixel(const Canvas *c, Look look, Buf *out, Error *err);
bool export_gif(const Frame *frames, int count, int scale, Buf *out, Error *err);
/* Rows of half blocks, or of braille, which is half as wide and high. With `squeeze`, each braille
 * dot stands for two columns. */
void export_blocks(const Canvas *c, bool braille, bool squeeze, Buf *out);

/* For the writers: the size of the picture, its colours, and a pixel's index among them. */
enum { GLASS_GAP, GLASS_DARK, GLASS_LIT, GLASS_COLOURS };
bool glass_size(const Canvas *c, int scale, Point *size, Error *err);
void glass_colours(Look look, uint8_t rgb[GLASS_COLOURS][3]);
void glass_row(const Canvas *c, int scale, int y, Rect part, uint8_t *indexes);

#endif
