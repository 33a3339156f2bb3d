/* Drops what is redundant or painted over from a GU126x32F macro.
 *
 * It keeps true that nothing is assumed of the state that the macro starts in, and that the font,
 * mode, cursor and brightness that it leaves are the same, since the caller may go on from them. */
#ifndef VFD_GU126X32F_COMPILER_PEEPHOLE_H
#define VFD_GU126X32F_COMPILER_PEEPHOLE_H

#include "macro/recording.h"

bool gu126_peephole(Ops *ops, Error *err);
/* How many of the first operations paint a picture that is the same for any caller and has no text
 * in it, whose shapes only the module knows. The planner may have a shorter way to that picture. */
int gu126_exact_prefix(const Ops *ops);

#endif
