/* The cheapest images that make one view of the GU140X16G's memory hold a frame. A view is a
 * screen's width of the ring, and goes by its first column. */
#ifndef VFD_GU140X16G_PLANNER_IMAGES_H
#define VFD_GU140X16G_PLANNER_IMAGES_H

#include "modules/gu140x16g/ring.h"

enum { GLASS_VIEW = 0 }; /* the one that is shown already */

/* The images for one of the addresses where a view may be. */
typedef struct {
  int address;
  uint8_t images[SCREEN_WIDTH]; /* which images cover each column of the frame */
} Pass;

typedef struct {
  Stream *stream;
  const uint8_t *frame;
  int view;
  Pass passes[SCROLL_READINGS];
  int pass_count;
  int price; /* the link time of the images, and of turning to the view */
} Plan;

/* Plans the stream's `columns` of a frame. False if, under some reading, a write would be seen in
 * the wrong place before the turn. gu140_can_write must hold, and then the glass never fails. */
bool gu140_plan_view(Stream *s, const uint8_t *frame, int view, Plan *plan);
/* The price that a view would have, were such flicker allowed. */
int gu140_view_price(Stream *s, const uint8_t *frame, int view);
/* Whether it needs no image. */
bool gu140_plan_is_written(const Plan *plan);
/* These send the images, or about a budget's worth of them, but not the turn. */
void gu140_send_images(const Plan *plan);
void gu140_send_some_images(Plan *plan, int budget);
/* The link time of the command that turns the ring. */
int gu140_turn_price(const Stream *s);

#endif
