/* The GU140X16G's figures that its datasheet does not give. docs/unconfirmed.md lists them for
 * users. */
#ifndef VFD_GU140X16G_GUESSES_H
#define VFD_GU140X16G_GUESSES_H

#include "core/clock.h"

/* Busy times, on the cautious side. A handshake line replaces them. */
#define GUESS_COMMAND (1 * MILLISECOND) /* a character, or a command that sets a mode */
#define GUESS_SLOW (10 * MILLISECOND)   /* one that fills an area or changes brightness */
#define GUESS_FLASH (3 * SECOND)        /* erasing or programming flash */
#define GUESS_BUSY_RISES 20             /* microseconds from a parallel write to PBUSY going high */

/* For the emulator alone. */
#define GUESS_SCROLL_TICK (14 * MILLISECOND) /* the sheet's "T" in horizontal scroll mode */
#define GUESS_BAD_SUM (2 * SECOND)           /* the "long" BUSY after a wrong sum */

#endif
