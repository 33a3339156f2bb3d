/* Sending a picture to a page of the GU140X16G's hidden memory, a part at a time. */
#include "modules/gu140x16g/driver.h"
#include "modules/gu140x16g/planner_home.h"

/* Writing needs the modes of `show`, which would end these effects. */
static bool would_be_seen(const Ram *ram) {
  bool blinks = ram->mode[CMD_BLINK] != BLINK_NORMAL && ram->blink.count == 0;
  return blinks || ram->saver.on || ram->mode[CMD_CURSOR_STYLE] != CURSOR_OFF;
}

static bool holds(Stream *s, int view, const uint8_t *picture) {
  Plan plan;
  if (!gu140_may_turn_to(s, view) || !gu140_plan_view(s, picture, view, &plan)) return false;
  return gu140_plan_is_written(&plan);
}

/* Whether showing the picture is a flip already. Its page then counts as just used. */
static bool find_loaded(Stream *s, const uint8_t *picture) {
  Planner *planner = planner_of(s);
  if (holds(s, GLASS_VIEW, picture)) return true;
  for (int i = 0; i < KEPT_PAGES; i++) {
    Page page = planner->pages[i];
    if (page.at == NO_VIEW || !holds(s, page.at, picture)) continue;
    gu140_add_page(planner, page.at, page.loading);
    return true;
  }
  return false;
}

/* A page whose picture was wiped in, and so is on the glass as well, has done its work. */
static bool is_spent(Stream *s, int view) {
  uint8_t glass[SCREEN_BYTES];
  gu140_read_ring(mirror_ram(s), glass, sizeof glass);
  return view != NO_VIEW && holds(s, view, glass);
}

/* Whether a page holds the same picture but for a slight change, such as a number. */
static bool nearly_holds(Stream *s, int view, const uint8_t *picture) {
  const Ring *ring = &planner_of(s)->rings[emu_reading(s->mirror, ASK_SCROLL)];
  int inked = 0;
  int changed = 0;
  for (int x = 0; x < SCREEN_WIDTH; x++) {
    const uint8_t *column = &picture[x * COLUMN_BYTES];
    inked += column[0] || column[1];
    changed += stale_bands(ring, wrap_column(view + x), column) != NEITHER;
  }
  return view != NO_VIEW && changed < inked / SLIGHT_CHANGE_DIVISOR;
}

/* The page that was begun for a picture, or else one that may give way to it, or a new one. */
static int view_to_load(Stream *s, const uint8_t *picture, uint64_t hash) {
  const Planner *planner = planner_of(s);
  for (int i = 0; i < KEPT_PAGES; i++) {
    const Page *page = &planner->pages[i];
    if (page->at != NO_VIEW && page->loading == hash && gu140_may_turn_to(s, page->at))
      return page->at;
  }
  int newer = planner->pages[NEWER_PAGE].at;
  if (is_spent(s, newer) || nearly_holds(s, newer, picture)) return newer;
  return gu140_view_for_new_page(s);
}

/* While the question is open, a page can be written only at home. So the picture on the glass is
 * first moved there, unseen. */
static Progress work_towards_home(Stream *s, int budget) {
  if (gu140_slide_is_steady(planner_of(s))) return WORK_DECLINED; /* it would only leave again */
  return gu140_take_glass_home(s, budget);
}

Progress gu140_preload(Stream *s, const uint8_t *picture, int budget) {
  Planner *planner = planner_of(s);
  if (s->plain || planner->user_has_hidden || !gu140_can_write(s)) return WORK_DECLINED;
  /* A preload comes between two transitions, which must not add up to a steady slide. */
  if (budget > 0 && !gu140_slide_is_steady(planner)) planner->slides = 0;
  gu140_note_glass(s);
  if (find_loaded(s, picture)) return WORK_DONE;
  if (would_be_seen(mirror_ram(s))) return WORK_DECLINED;
  if (scroll_is_open(s) && !gu140_at_home(s)) return work_towards_home(s, budget);

  uint64_t hash = gu140_hash_frame(picture);
  Plan plan;
  if (!gu140_plan_view(s, picture, view_to_load(s, picture, hash), &plan)) return WORK_DECLINED;
  if (budget == 0) return WORK_GOES_ON;
  gu140_borrow(s);
  gu140_add_page(planner, plan.view, hash);
  gu140_send_some_images(&plan, budget);
  return holds(s, plan.view, picture) ? WORK_DONE : WORK_GOES_ON;
}
