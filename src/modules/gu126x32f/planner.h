/* The GU126x32F's planner. */
#ifndef VFD_GU126X32F_PLANNER_H
#define VFD_GU126X32F_PLANNER_H

#include "plan/stream.h"

/* Sends what turns the mirror's picture into `picture`, which is a canvas's bits. It leaves the
 * write mode and the cursor as it last needed them. */
void gu126_show(Stream *s, const uint8_t *picture);

#endif
