/* The M202MD12BA's figures that its datasheet does not give. docs/unconfirmed.md lists them for
 * users. */
#ifndef VFD_M202MD12BA_GUESSES_H
#define VFD_M202MD12BA_GUESSES_H

#include "core/clock.h"

#define GUESS_BOOT (500 * MILLISECOND) /* from power-up to ready */

/* This matters to the emulator alone. */
#define GUESS_BLINK_HALF (500 * MILLISECOND) /* of characters and marks */

#endif
