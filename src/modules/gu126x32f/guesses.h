/* The GU126x32F's figures that its datasheet does not give. docs/unconfirmed.md lists them for
 * users. */
#ifndef VFD_GU126X32F_GUESSES_H
#define VFD_GU126X32F_GUESSES_H

#include "core/clock.h"

/* The busy time of a macro whose contents are not known. */
#define GUESS_MACRO (150 * MILLISECOND)

/* The rest matter to the emulator alone. */
#define GUESS_BLINK_HALF (500 * MILLISECOND) /* of the cursor */
#define GUESS_TEST_PATTERN (1 * SECOND)      /* each screen of the self-test */

#endif
