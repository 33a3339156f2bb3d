/* The emulated GU126x32F's text, graphics and cursor. */
#ifndef VFD_GU126X32F_EMULATOR_DRAW_H
#define VFD_GU126X32F_EMULATOR_DRAW_H

#include "modules/gu126x32f/emulator.h"

/* Executes a command that draws or moves the cursor. */
void gu126_draw(Device *device, const Call *call);
/* Puts the cursor under the first character of the top row, in the font in force. */
void gu126_home(Device *device);
/* The picture with its cursor, or the self-test. */
void gu126_render(Emu *emu, Canvas *screen);

#endif
