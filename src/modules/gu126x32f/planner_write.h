/* The cheapest writes for a frame's stale dots. The changes are cut in two along clean lines, and
 * each part takes the best of its halves and of the ways to write it whole. */
#ifndef VFD_GU126X32F_PLANNER_WRITE_H
#define VFD_GU126X32F_PLANNER_WRITE_H

#include "modules/gu126x32f/planner_frame.h"

/* What gu126_write would cost. It sends nothing. */
int gu126_write_price(const Frame *frame);
/* Puts every stale dot right on the module. */
void gu126_write(const Frame *frame);

#endif
