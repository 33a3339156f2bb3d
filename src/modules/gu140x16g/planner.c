/* The GU140X16G's planner. Memory is a ring, and one scroll command turns any 140 of its columns to
 * the glass. So a frame is a choice of view, which is written to while it is still hidden.
 *
 * A view's price is link time (stream_price): that of the images which correct it, as
 * planner_images.c chooses them, and of the turn. The cheapest of these views wins:
 *
 *   1. The glass itself, with no turn.
 *   2. A page: an earlier screen that is still in hidden memory.
 *   3. The glass moved by a few columns, for a picture that slides as a whole.
 *   4. The other side of the ring, for a ticker beside a band that stands still.
 *
 * Steps 3 and 4 are tried only while the glass is still the best. Two rules then pay more now to
 * save later: a steady ticker gets a second side, and a screen that has come round again gets a
 * page. All the numbers are in tuning.h.
 *
 * While it is open what a scroll moves (ring.h), a write away from home goes to both addresses, and
 * each copy must do no harm under the other reading. That rules out step 4. Pages are written at
 * home, and a sliding picture is first taken to a shift where both copies are hidden. A transition
 * into the page beside home needs no write, so in the background it is made of turns alone. */
#include "modules/gu140x16g/planner.h"

#include "modules/gu140x16g/driver.h"
#include "modules/gu140x16g/planner_home.h"

#include <string.h>

/* Up to this shift, and as far the other way, a screen can be taken home unseen. */
enum { LAST_NEAR_SHIFT = LAST_HIDDEN_VIEW / 2 };
/* The pages' views from home, while the question is open. The first can slide in. */
enum { FIRST_SLOT = SCREEN_WIDTH, SECOND_SLOT = MEMORY_COLUMNS - MEMORY_COLUMNS / 3 };

static bool stays_on_glass(const Plan *plan) {
  return plan->view == GLASS_VIEW;
}

static int distance_from_home(int shift) {
  return MIN(shift, MEMORY_COLUMNS - shift);
}

static bool is_far(const Stream *s) {
  return distance_from_home(gu140_shift(s)) > LAST_NEAR_SHIFT;
}

/* Only a steady slide is worth going to a shift from which going home may blink. */
bool gu140_may_turn_to(Stream *s, int view) {
  if (!scroll_is_open(s) || view == GLASS_VIEW) return true;
  int distance = distance_from_home(wrap_column(gu140_shift(s) + view));
  if (distance < SCREEN_WIDTH) return distance == 0;
  if (is_far(s)) return true;
  return distance <= LAST_NEAR_SHIFT || gu140_slide_is_steady(planner_of(s));
}

/* Plans the same frame as `model` in another view. False if that would flicker. */
static bool plan_view(const Plan *model, int view, Plan *plan) {
  view = wrap_column(view);
  if (!gu140_may_turn_to(model->stream, view)) return false;
  return gu140_plan_view(model->stream, model->frame, view, plan);
}

static bool is_large_change(const Plan *plan) {
  return plan->price > plan->pass_count * LARGE_CHANGE_TURNS * gu140_turn_price(plan->stream);
}

/* Takes a view if it is cheaper. */
static void try_view(Plan *best, int view) {
  Plan plan;
  if (view == NO_VIEW || !plan_view(best, view, &plan)) return;
  if (plan.price < best->price) *best = plan;
}

/* Takes a view whatever its price, for the sake of later frames. */
static void invest_in_view(Plan *best, int view) {
  Plan plan;
  if (view == NO_VIEW || !plan_view(best, view, &plan)) return;
  *best = plan;
}

static void try_pages(Plan *best) {
  const Planner *planner = planner_of(best->stream);
  for (int i = 0; i < KEPT_PAGES; i++) try_view(best, planner->pages[i].at);
}

/* The smallest shift that pays ends the search, since a larger one has more columns to write. */
static void try_shifts(Plan *best) {
  if (!best->stream->picture_known) return;
  for (int shift = 1; shift <= MOST_SHIFT; shift++) {
    try_view(best, shift);
    try_view(best, MEMORY_COLUMNS - shift);
    if (!stays_on_glass(best)) return;
  }
}

/* With two sides, a frame costs about what following the band on the glass would, were flicker
 * allowed. That must be clearly less than the best so far, for the second side has to be paid for.
 */
static bool two_sides_would_pay(const Plan *best, int shift) {
  int following = gu140_view_price(best->stream, best->frame, wrap_column(shift));
  return following < best->price - best->price / SAVING_DIVISOR;
}

/* A ticker beside a band that stands still takes turns between two opposite sides of the ring.
 * The hidden one holds the frame before last, which needs only its still band moved back. */
static void try_two_sides(Plan *best) {
  Planner *planner = planner_of(best->stream);
  int shift = gu140_band_shift(best->stream, best->frame);
  int since_frame_before_last = planner->band_shift + shift;
  planner->band_moves = shift != 0 ? planner->band_moves + 1 : 0;
  planner->band_shift = shift;

  int other_side = planner->pages[NEWER_PAGE].at;
  bool moved_twice = planner->band_moves >= 2;
  if (moved_twice && other_side != NO_VIEW) try_view(best, other_side + since_frame_before_last);
  if (!stays_on_glass(best)) return;

  bool time_to_try = planner->band_moves % RETRY_MOVES == STEADY_MOVES;
  if (time_to_try && two_sides_would_pay(best, shift)) invest_in_view(best, FAR_SIDE);
}

uint64_t gu140_hash_frame(const uint8_t *frame) {
  uint64_t hash = 1;
  for (int i = 0; i < SCREEN_WIDTH * COLUMN_BYTES; i += 4)
    hash = hash_mix(hash + 1, read_le(frame + i, 4));
  return hash;
}

/* How many large changes ago a screen was last seen, or 0. */
static int cycle_length(const Planner *planner, uint64_t hash) {
  for (int ago = 1; ago <= REMEMBERED_SCREENS; ago++) {
    int index = (planner->seen_next + REMEMBERED_SCREENS - ago) % REMEMBERED_SCREENS;
    if (planner->seen[index] == hash) return ago;
  }
  return 0;
}

static void remember_screen(Planner *planner, uint64_t hash) {
  planner->seen[planner->seen_next] = hash;
  planner->seen_next = (planner->seen_next + 1) % REMEMBERED_SCREENS;
}

int gu140_view_for_new_page(Stream *s) {
  const Planner *planner = planner_of(s);
  int newer = planner->pages[NEWER_PAGE].at;
  int older = planner->pages[OLDER_PAGE].at;
  if (scroll_is_open(s)) return newer == FIRST_SLOT ? SECOND_SLOT : FIRST_SLOT;
  if (older != NO_VIEW) return older;
  bool room_before = newer == NO_VIEW || newer >= 2 * SCREEN_WIDTH;
  if (room_before) return SCREEN_WIDTH;
  bool room_after = newer + SCREEN_WIDTH <= LAST_HIDDEN_VIEW;
  return room_after ? newer + SCREEN_WIDTH : newer;
}

void gu140_add_page(Planner *planner, int view, uint64_t loading) {
  Page *pages = planner->pages;
  if (pages[NEWER_PAGE].at != view) pages[OLDER_PAGE] = pages[NEWER_PAGE];
  pages[NEWER_PAGE] = (Page){.at = view, .since = planner->large_changes, .loading = loading};
}

/* With the ring full, the older page gives way only once it has lain idle: otherwise a cycle of
 * more screens than fit would lose each just before its turn. */
static bool has_room_for_page(const Planner *planner) {
  const Page *older = &planner->pages[OLDER_PAGE];
  return older->at == NO_VIEW || planner->large_changes - older->since >= PAGE_IDLE_CHANGES;
}

/* A screen that has come round again is likely to again, so it gets a page of its own. That costs a
 * whole screen and a turn, which neither a first sight nor a small change is worth.
 *
 * While the question is open, the ring stays at home until the other pages are written too, and
 * one screen too many would cost them all. The page is then a copy, whose view is returned. */
static int consider_new_page(Plan *best) {
  Stream *s = best->stream;
  Planner *planner = planner_of(s);
  if (!is_large_change(best)) return NO_VIEW;
  uint64_t hash = gu140_hash_frame(best->frame);
  int cycle = cycle_length(planner, hash);
  if (cycle == 1) return NO_VIEW; /* the same one, being painted in parts */
  planner->large_changes++;
  remember_screen(planner, hash);
  if (cycle == 0 || !has_room_for_page(planner)) return NO_VIEW;
  int view = gu140_view_for_new_page(s);
  if (scroll_is_open(s)) return cycle <= KEPT_PAGES + 1 ? view : NO_VIEW;
  invest_in_view(best, view);
  return NO_VIEW;
}

/* The near end of the shifts at which both addresses of a new column are hidden. */
static int slide_origin(int shift) {
  return shift > 0 ? SCREEN_WIDTH : LAST_HIDDEN_VIEW;
}

/* Away from home each write costs double. A blink is allowed only for the second frame that has
 * stayed, so that one changed value in a marquee causes none. */
static bool should_go_home(const Plan *best) {
  const Planner *planner = planner_of(best->stream);
  Plan home;
  if (!gu140_plan_home(best->stream, best->frame, &home))
    return is_large_change(best) && planner->stays > 0;
  return is_large_change(best) || planner->stays >= MOST_STAYS;
}

/* What a frame needs beside its plan. */
typedef struct {
  bool goes_home; /* in place of the plan */
  bool starts_slide;
  int copy; /* a view that gets the frame as well, or NO_VIEW */
} Errand;

/* The end of a marquee is the time when a blink cannot be seen. */
static bool has_run_out(Stream *s, int shift) {
  bool goes_on = shift != 0 && shift < LEAST_PAGE_STEP;
  return !goes_on && !gu140_at_home(s) && gu140_glass_is_bare(s);
}

/* A transition that has to be written stays at home, where the next page can be preloaded. */
static bool is_transition_at_home(Stream *s, int shift) {
  return shift >= LEAST_PAGE_STEP && !gu140_slide_is_steady(planner_of(s)) && gu140_at_home(s);
}

static Errand choose_view_for_both(Plan *best) {
  Stream *s = best->stream;
  bool was_sliding = gu140_slide_is_steady(planner_of(s)) || is_far(s);
  int shift = gu140_count_slide(s, best->frame, is_large_change(best));
  if (was_sliding && has_run_out(s, shift)) {
    planner_of(s)->slides = 0;
    return (Errand){.goes_home = true};
  }
  if (is_transition_at_home(s, shift)) return (Errand){0};
  try_pages(best);
  if (stays_on_glass(best)) try_view(best, shift);
  if (!stays_on_glass(best)) return (Errand){0};
  if (!gu140_at_home(s)) return (Errand){.goes_home = should_go_home(best)};
  if (gu140_slide_is_steady(planner_of(s)) && is_large_change(best))
    invest_in_view(best, slide_origin(shift) + shift);
  if (!stays_on_glass(best)) return (Errand){.starts_slide = true};
  return (Errand){.copy = consider_new_page(best)};
}

static Errand choose_view(Stream *s, const uint8_t *picture, Plan *best) {
  gu140_note_glass(s);
  if (!gu140_can_write(s)) return (Errand){.goes_home = true};
  gu140_plan_view(s, picture, GLASS_VIEW, best);
  bool may_turn = !s->plain && !planner_of(s)->user_has_hidden && !s->columns.count;
  /* Any other view costs at least a turn. */
  if (!may_turn || best->price <= gu140_turn_price(s)) return (Errand){0};
  if (scroll_is_open(s)) return choose_view_for_both(best);
  try_pages(best);
  if (stays_on_glass(best)) try_shifts(best);
  if (stays_on_glass(best)) try_two_sides(best);
  if (stays_on_glass(best)) consider_new_page(best);
  return (Errand){0};
}

/* Moves a page with the ring, and lists it if it is still wholly hidden and the list has room. */
static void keep_page(Planner *planner, Page page, int view) {
  page.at = (page.at - view + MEMORY_COLUMNS) % MEMORY_COLUMNS;
  if (page.at < SCREEN_WIDTH || page.at > LAST_HIDDEN_VIEW) return;
  if (planner->pages[NEWER_PAGE].at == NO_VIEW)
    planner->pages[NEWER_PAGE] = page;
  else if (planner->pages[OLDER_PAGE].at == NO_VIEW)
    planner->pages[OLDER_PAGE] = page;
}

/* What was on the glass becomes the newest page. */
static void turn_pages(Planner *planner, int view) {
  Page before[KEPT_PAGES];
  memcpy(before, planner->pages, sizeof before);
  memset(planner->pages, 0, sizeof planner->pages);
  keep_page(planner, (Page){.at = GLASS_VIEW, .since = planner->large_changes}, view);
  for (int i = 0; i < KEPT_PAGES; i++)
    if (before[i].at != NO_VIEW) keep_page(planner, before[i], view);
}

static void turn(Stream *s, int view) {
  Planner *planner = planner_of(s);
  turn_pages(planner, view);
  gu140_turn(s, view);
  planner->stays = 0;
  planner->painted = 0;
}

void gu140_carry_out(const Plan *plan) {
  gu140_send_images(plan);
  if (!stays_on_glass(plan)) turn(plan->stream, plan->view);
}

static void send_frame(Stream *s, const uint8_t *picture, const Plan *best, Errand errand) {
  Planner *planner = planner_of(s);
  if (errand.goes_home) {
    gu140_go_home(s, picture);
    return;
  }
  if (best->price > 0 && !s->columns.count) planner->stays++;
  gu140_carry_out(best);
  Plan copy;
  if (errand.copy == NO_VIEW || !plan_view(best, errand.copy, &copy)) return;
  gu140_send_images(&copy);
  gu140_add_page(planner, copy.view, 0);
}

/* A change inside a slide is written after the step, where it costs only its own columns. */
void gu140_show(Stream *s, const uint8_t *picture) {
  uint8_t step[SCREEN_BYTES];
  Plan best;
  gu140_note_glass(s);
  if (gu140_find_plain_step(s, picture, step))
    send_frame(s, step, &best, choose_view(s, step, &best));
  send_frame(s, picture, &best, choose_view(s, picture, &best));
}

static bool fits(const Plan *plan, int budget) {
  return plan->price <= (int64_t)budget * BUDGET_PERCENT / 100;
}

/* A dear way home is taken in parts by the picture that is up, which holds still meanwhile. But
 * the first new picture may be urgent, so it is painted where the ring stands. */
static Progress go_home_soon(Stream *s, const uint8_t *picture, int budget) {
  Planner *planner = planner_of(s);
  Plan home;
  if (gu140_glass_is_bare(s) || !gu140_plan_home(s, picture, &home)) {
    gu140_go_home_blank(s);
    return WORK_GOES_ON;
  }
  if (fits(&home, budget)) {
    gu140_go_home(s, picture);
    return WORK_DONE;
  }
  uint64_t hash = gu140_hash_frame(picture);
  if (planner->slides == 0 && planner->painted == 0) planner->painted = hash;
  if (planner->painted == hash) return WORK_DECLINED;
  return gu140_take_glass_home(s, budget);
}

/* A slide's first view is all but a copy of the glass, which can be made in parts. */
static Progress prepare_slide(Stream *s, int budget) {
  uint8_t glass[SCREEN_BYTES];
  Plan copy;
  gu140_read_ring(mirror_ram(s), glass, sizeof glass);
  int view = slide_origin(planner_of(s)->slide_shift);
  if (!gu140_plan_view(s, glass, view, &copy) || gu140_plan_is_written(&copy)) return WORK_DECLINED;
  gu140_send_some_images(&copy, budget);
  return WORK_GOES_ON;
}

static Progress show_frame_soon(Stream *s, const uint8_t *picture, int budget) {
  Plan best;
  Errand errand = choose_view(s, picture, &best);
  if (errand.goes_home) return go_home_soon(s, picture, budget);
  if (!fits(&best, budget)) return errand.starts_slide ? prepare_slide(s, budget) : WORK_DECLINED;
  send_frame(s, picture, &best, (Errand){.copy = NO_VIEW});
  return WORK_DONE;
}

static void step_towards_page(Stream *s, int view) {
  planner_of(s)->slides = 0;
  if (view != GLASS_VIEW) turn(s, view);
}

Progress gu140_show_soon(Stream *s, const uint8_t *picture, int budget) {
  uint8_t step[SCREEN_BYTES];
  int view;
  gu140_note_glass(s);
  if (gu140_find_page_step(s, picture, &view)) {
    step_towards_page(s, view);
    return WORK_DONE;
  }
  if (!gu140_find_plain_step(s, picture, step)) return show_frame_soon(s, picture, budget);
  return show_frame_soon(s, step, budget) == WORK_DECLINED ? WORK_DECLINED : WORK_GOES_ON;
}
