/* The GP1212A02A's figures that its datasheet does not give. docs/unconfirmed.md lists them for
 * users. */
#ifndef VFD_GP1212A02A_GUESSES_H
#define VFD_GP1212A02A_GUESSES_H

#include "core/clock.h"

/* Busy times, on the cautious side. A handshake line replaces them. */
#define GUESS_COMMAND (1 * MILLISECOND) /* a character, or a command that sets a mode */
#define GUESS_SLOW (10 * MILLISECOND)   /* one that fills an area or changes brightness */
#define GUESS_FLASH (3 * SECOND)        /* erasing or programming flash */

/* The wait that a macro of unknown contents is taken to be in. Still boot macros keep to it. */
#define GUESS_MACRO_WAIT (200 * MILLISECOND)

/* The rest matter to the emulator alone. */
enum { GUESS_BLINK_PERIOD = 1 };                /* at power-up: the second choice, 1 s */
#define GUESS_SHORTEST_PASS (100 * MILLISECOND) /* of a boot macro with no wait */

#endif
