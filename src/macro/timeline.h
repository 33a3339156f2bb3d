/* Passes over the times of operations. */
#ifndef VFD_MACRO_TIMELINE_H
#define VFD_MACRO_TIMELINE_H

#include "macro/recording.h"

/* Puts every time on its nearest tick. It keeps true that rounding never builds up, as each is
 * rounded by itself from the exact sum. */
void timeline_round(Ops *ops, Micros tick);

/* The first so many operations, and the time that they fill. */
typedef struct {
  int count;
  Micros length;
} Period;

/* The shortest start of a loop that the rest only repeats, in whole ticks; the whole, if there is
 * none. Its first moment may begin with operations that do not come again. It keeps true that each
 * operation is still done at its time, but not that doing those first ones again is harmless, nor
 * that the state comes round too: the self-check must say. */
Period timeline_period(const Ops *ops, Micros tick);

#endif
