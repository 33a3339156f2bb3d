/* The back end for modules with no macros: the bytes that the script sends, for a microcontroller
 * to replay. A wait becomes the module's own pause where it has one, and the rest go in a table.
 * It keeps true that rounding to milliseconds never builds up. */
#ifndef VFD_MACRO_REPLAY_H
#define VFD_MACRO_REPLAY_H

#include "macro/compiler.h"

bool compile_replay(Compilation *c, const BackEnd *back_end);

#endif
