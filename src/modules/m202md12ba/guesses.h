/* The M202MD12BA's figures that its datasheet does not give. docs/unconfirmed.md lists them for
 * users. */
#ifndef VFD_M202MD12BA_GUESSES_H
#define VFD_M202MD12BA_GUESSES_H

#include "core/clock.h"

#define GUESS_BOOT (500 * MILLISECOND) /* from power-up to ready */

/* The rest matter to the emulator alone. */
enum { GUESS_SCROLL_ROW_BIT = 1, GUESS_SCROLL_RIGHTWARD_BIT = 2 }; /* of the scroll mode */
#define GUESS_BLINK_HALF (500 * MILLISECOND)                       /* of characters and marks */

#endif
