/* The GU126x32F's planner. */
#ifndef VFD_GU126X32F_PLANNER_H
#define VFD_GU126X32F_PLANNER_H

#include "plan/stream.h"

/* Sends what turns the mirror's picture into `picture`, which is a canvas's bits. It leaves the
 * write mode and the cursor as it last needed them. */
void gu126_show(Stream *s, const uint8_t *picture);
/* The same, unless its price is over `budget`: then it sends nothing, and is false. */
bool gu126_show_within(Stream *s, const uint8_t *picture, int budget);

#endif
