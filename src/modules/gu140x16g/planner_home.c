#include "modules/gu140x16g/planner_home.h"

#include "modules/gu140x16g/driver.h"

#include <string.h>

bool gu140_plan_home(Stream *s, const uint8_t *frame, Plan *plan) {
  bool whole_columns = mirror_ram(s)->shift % COLUMN_BYTES == 0;
  if (!whole_columns || !gu140_can_write(s)) return false;
  return gu140_plan_view(s, frame, wrap_column(-gu140_shift(s)), plan);
}

static void drop_pages(Stream *s) {
  Planner *planner = planner_of(s);
  memset(planner->pages, 0, sizeof planner->pages);
}

void gu140_go_home_blank(Stream *s) {
  Planner *planner = planner_of(s);
  gu140_set_mode(s, CMD_SCREEN_MODE, mirror_ram(s)->mode[CMD_SCREEN_MODE]);
  SEND(s, CMD_CURSOR, SCREEN_WIDTH, 0);
  SEND_BARE(s, CMD_CLEAR);
  SEND(s, CMD_CURSOR, 0, 0);
  SEND_BARE(s, CMD_CLEAR);
  SEND(s, CMD_SCROLL, MEMORY_BYTES - mirror_ram(s)->shift, 1, 0);
  for (int reading = 0; reading < SCROLL_READINGS; reading++) {
    Ring *ring = &planner->rings[reading];
    memset(ring->bytes, 0, sizeof ring->bytes);
    memset(ring->known, BOTH, sizeof ring->known);
  }
  planner->hidden_soiled = false;
  drop_pages(s);
}

/* Home may overlap the glass. It cannot overlap the far side as well. */
static void step_aside(Stream *s, const uint8_t *frame) {
  Plan plan;
  if (scroll_is_open(s) || !gu140_can_write(s)) return;
  int view = wrap_column(FAR_SIDE - gu140_shift(s));
  view = MIN(MAX(view, SCREEN_WIDTH), LAST_HIDDEN_VIEW);
  if (gu140_plan_view(s, frame, view, &plan)) gu140_carry_out(&plan);
}

void gu140_go_home(Stream *s, const uint8_t *frame) {
  Plan plan;
  if (!gu140_plan_home(s, frame, &plan)) step_aside(s, frame);
  if (!gu140_plan_home(s, frame, &plan)) {
    gu140_go_home_blank(s);
    gu140_plan_view(s, frame, GLASS_VIEW, &plan);
  }
  gu140_carry_out(&plan);
  drop_pages(s);
}

Progress gu140_take_glass_home(Stream *s, int budget) {
  uint8_t glass[SCREEN_BYTES];
  Plan plan;
  gu140_read_ring(mirror_ram(s), glass, sizeof glass);
  if (!s->picture_known || !gu140_plan_home(s, glass, &plan)) return WORK_DECLINED;
  if (budget == 0) return WORK_GOES_ON;
  gu140_borrow(s);
  if (gu140_plan_is_written(&plan))
    gu140_go_home(s, glass);
  else
    gu140_send_some_images(&plan, budget);
  return WORK_GOES_ON;
}
