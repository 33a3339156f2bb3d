/* Covers the stale dots of a rectangle with graphic writes, laid in lanes eight dots thick. A lane
 * of vertical bytes is a band, which runs to the right; one of horizontal bytes is a strip, which
 * runs down. */
#ifndef VFD_GU126X32F_PLANNER_LANES_H
#define VFD_GU126X32F_PLANNER_LANES_H

#include "modules/gu126x32f/planner_frame.h"

typedef struct {
  const Frame *frame;
  int start_price; /* of moving the cursor and starting a write */
  int byte_price;  /* of each byte of its data */
} Writer;

Writer gu126_writer(const Frame *frame);
/* The price of bands, if `data` is VERTICAL, or else of strips. A change of mode is not counted. */
int gu126_lanes_price(const Writer *writer, Rect area, Axis data);
void gu126_send_lanes(const Writer *writer, Rect area, Axis data);

#endif
