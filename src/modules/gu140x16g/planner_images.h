/* The cheapest images that make one view of the GU140X16G's memory hold a frame. A view is a
 * screen's width of the ring, and goes by its first column. */
#ifndef VFD_GU140X16G_PLANNER_IMAGES_H
#define VFD_GU140X16G_PLANNER_IMAGES_H

#include "modules/gu140x16g/commands.h"
#include "plan/stream.h"

enum { GLASS_VIEW = 0 }; /* the one that is shown already */

typedef struct {
  Stream *stream;
  const uint8_t *frame;
  int view;
  /* gu140_choose_images fills these. */
  uint8_t images[SCREEN_WIDTH]; /* which images cover each column of the frame */
  int price;                    /* their link time, and that of turning to the view */
} Plan;

/* Whether a plan would have to write to a column that is on the glass in another place, where the
 * write would be seen before the turn. */
bool gu140_plan_flickers(const Plan *plan);
void gu140_choose_images(Plan *plan);
/* Sends the images, but not the turn. */
void gu140_send_images(const Plan *plan);
/* The link time of the command that turns the ring. */
int gu140_turn_price(const Stream *s);

#endif
