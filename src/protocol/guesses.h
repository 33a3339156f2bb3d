/* Every figure that no datasheet gives. docs/unconfirmed.md lists them for users, with the choices
 * of behaviour that the emulators make. */
#ifndef VFD_PROTOCOL_GUESSES_H
#define VFD_PROTOCOL_GUESSES_H

#include "core/clock.h"

/* Busy times, on the cautious side. A handshake line replaces them. */
#define GUESS_COMMAND (1 * MILLISECOND) /* a character, or a command that sets a mode */
#define GUESS_SLOW (10 * MILLISECOND)   /* one that fills an area or changes brightness */
#define GUESS_FLASH (3 * SECOND)        /* erasing or programming flash */
#define GUESS_MACRO (150 * MILLISECOND) /* a GU126x32F macro whose contents are not known */
#define GUESS_BOOT (500 * MILLISECOND)  /* the M202MD12BA's power-up */
#define GUESS_BUSY_RISES 20             /* from a parallel write to PBUSY going high */

/* The rest matter to the emulators alone. */
enum {
  GUESS_SCROLL_ROW_BIT = 1, /* of the M202MD12BA's scroll mode */
  GUESS_SCROLL_RIGHTWARD_BIT = 2,
  GUESS_BLINK_PERIOD = 1,    /* the GP1212A02A's at power-up: the second choice, 1 s */
  GUESS_SCROLL_GAP_DOTS = 1, /* a unit of the GP1212A02A's scroll gap */
};
#define GUESS_BLINK_HALF (500 * MILLISECOND)    /* where a sheet gives no rate */
#define GUESS_TEST_PATTERN (1 * SECOND)         /* each screen of the GU126x32F's self-test */
#define GUESS_SCROLL_TICK (14 * MILLISECOND)    /* the GU140X16G's "T" in horizontal scroll mode */
#define GUESS_SHORTEST_PASS (100 * MILLISECOND) /* of a GP1212A02A boot macro with no wait */

#endif
