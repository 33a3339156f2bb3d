/* Bringing the GU140X16G's total shift back to zero, where an address means the same under each
 * reading. The modes must be as gu140_borrow leaves them. */
#ifndef VFD_GU140X16G_PLANNER_HOME_H
#define VFD_GU140X16G_PLANNER_HOME_H

#include "modules/gu140x16g/planner_images.h"

/* Plans a frame in the view that is home. False if its writes would be seen in the wrong place. */
bool gu140_plan_home(Stream *s, const uint8_t *frame, Plan *plan);
/* Goes home, with a frame on the glass. Where there is no unseen way, the glass blinks once. */
void gu140_go_home(Stream *s, const uint8_t *frame);
/* Spends about `budget` on going home unseen, with what is on the glass. */
Progress gu140_take_glass_home(Stream *s, int budget);
/* Goes home with all of memory blank. */
void gu140_go_home_blank(Stream *s);

#endif
