/* What the emulated M202MD12BA shows at this moment, as dots or as text. */
#ifndef VFD_M202MD12BA_EMULATOR_DRAW_H
#define VFD_M202MD12BA_EMULATOR_DRAW_H

#include "modules/m202md12ba/emulator.h"

/* In dots: two rows of characters, and the marks below them. */
enum { GLYPH_WIDTH = 5, GLYPH_HEIGHT = 7, COL_PITCH = 6, ROW_PITCH = 9 };
enum { MARK_TOP = ROWS * ROW_PITCH, SCREEN_WIDTH = COLS * COL_PITCH, SCREEN_HEIGHT = MARK_TOP + 2 };

void m202_render(Emu *emu, Canvas *screen);
/* The characters alone, without the cursor and the marks. */
void m202_lines(Emu *emu, Buf *out);

#endif
