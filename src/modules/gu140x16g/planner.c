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
 * page. All the numbers are in tuning.h. */
#include "modules/gu140x16g/planner.h"

#include "modules/gu140x16g/driver.h"
#include "modules/gu140x16g/planner_images.h"

#include <string.h>

enum { FAR_SIDE = MEMORY_COLUMNS / 2, LAST_HIDDEN_VIEW = MEMORY_COLUMNS - SCREEN_WIDTH };
enum { NO_VIEW = 0 }; /* where a hidden one is meant, as in a Page's `at` */

static bool stays_on_glass(const Plan *plan) {
  return plan->view == GLASS_VIEW;
}

/* Plans the same frame as `model` in another view. False if that would flicker. */
static bool plan_view(const Plan *model, int view, Plan *plan) {
  plan->stream = model->stream;
  plan->frame = model->frame;
  plan->view = view;
  if (gu140_plan_flickers(plan)) return false;
  gu140_choose_images(plan);
  return true;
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

/* Whether a band of the frame is that of the glass, moved left by `shift`. */
static bool band_moved(const Plan *plan, int band, int shift) {
  const uint8_t *glass = mirror_ram(plan->stream)->memory;
  int first = MAX(-shift, 0);
  int end = SCREEN_WIDTH - MAX(shift, 0);
  for (int x = first; x < end; x++)
    if (plan->frame[x * COLUMN_BYTES + band] != glass[(x + shift) * COLUMN_BYTES + band])
      return false;
  return true;
}

/* How far one of the two bands moved to the left, or 0. */
static int find_band_shift(const Plan *plan) {
  if (!plan->stream->picture_known) return 0;
  for (int band = 0; band < COLUMN_BYTES; band++) {
    if (band_moved(plan, band, 0)) continue;
    for (int shift = 1; shift <= MOST_SHIFT; shift++) {
      if (band_moved(plan, band, shift)) return shift;
      if (band_moved(plan, band, -shift)) return -shift;
    }
  }
  return 0;
}

/* With two sides, a frame costs about what following the band on the glass would, were flicker
 * allowed. That must be clearly less than the best so far, for the second side has to be paid for.
 */
static bool two_sides_would_pay(const Plan *best, int shift) {
  Plan following = {.stream = best->stream,
                    .frame = best->frame,
                    .view = (MEMORY_COLUMNS + shift) % MEMORY_COLUMNS};
  gu140_choose_images(&following);
  return following.price < best->price - best->price / SAVING_DIVISOR;
}

/* A ticker beside a band that stands still takes turns between two opposite sides of the ring.
 * The hidden one holds the frame before last, which needs only its still band moved back. */
static void try_two_sides(Plan *best) {
  Planner *planner = planner_of(best->stream);
  int shift = find_band_shift(best);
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

static uint64_t hash_frame(const uint8_t *frame) {
  uint64_t hash = 1;
  for (int i = 0; i < SCREEN_WIDTH * COLUMN_BYTES; i += 4)
    hash = hash_mix(hash + 1, read_le(frame + i, 4));
  return hash;
}

static bool was_seen(const Planner *planner, uint64_t hash) {
  for (int i = 0; i < REMEMBERED_SCREENS; i++)
    if (planner->seen[i] == hash) return true;
  return false;
}

static void remember_screen(Planner *planner, uint64_t hash) {
  planner->seen[planner->seen_next] = hash;
  planner->seen_next = (planner->seen_next + 1) % REMEMBERED_SCREENS;
}

/* Where a new page may go, or NO_VIEW. With the ring full, the older page gives way only once it
 * has lain idle: otherwise a cycle of more screens than fit would lose each just before its turn.
 */
static int view_for_new_page(const Planner *planner) {
  const Page *older = &planner->pages[OLDER_PAGE];
  if (older->at != NO_VIEW) {
    bool idle = planner->large_changes - older->since >= PAGE_IDLE_CHANGES;
    return idle ? older->at : NO_VIEW;
  }
  int newer = planner->pages[NEWER_PAGE].at;
  bool room_before = newer == NO_VIEW || newer >= 2 * SCREEN_WIDTH;
  if (room_before) return SCREEN_WIDTH;
  bool room_after = newer + SCREEN_WIDTH <= LAST_HIDDEN_VIEW;
  return room_after ? newer + SCREEN_WIDTH : newer;
}

/* A screen that has come round again is likely to again, so it gets a page of its own. That costs a
 * whole screen and a turn, which neither a first sight nor a small change is worth. */
static void consider_new_page(Plan *best) {
  Planner *planner = planner_of(best->stream);
  if (best->price <= LARGE_CHANGE_TURNS * gu140_turn_price(best->stream)) return;
  planner->large_changes++;
  uint64_t hash = hash_frame(best->frame);
  if (was_seen(planner, hash))
    invest_in_view(best, view_for_new_page(planner));
  else
    remember_screen(planner, hash);
}

static void choose_view(Plan *best) {
  try_pages(best);
  if (stays_on_glass(best)) try_shifts(best);
  if (stays_on_glass(best)) try_two_sides(best);
  if (stays_on_glass(best)) consider_new_page(best);
}

/* What is known of each column moves with it. */
static void turn_written(Stream *s, int view) {
  bool written[MEMORY_COLUMNS] = {false};
  for (int column = SCREEN_WIDTH; column < MEMORY_COLUMNS; column++)
    written[column] = column_known(s, (column + view) % MEMORY_COLUMNS);
  memcpy(planner_of(s)->written, written, sizeof written);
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

static void turn_to(Stream *s, int view) {
  Planner *planner = planner_of(s);
  turn_written(s, view);
  turn_pages(planner, view);
  planner->hidden_soiled = true;
  gu140_confirm_mode(s, CMD_SCREEN_MODE); /* or a later clear could wipe the pages unseen */
  int step = view * COLUMN_BYTES;
  SEND(s, CMD_SCROLL, step, 1, 0); /* once, with no delay */
}

void gu140_show(Stream *s, const uint8_t *picture) {
  Plan best = {.stream = s, .frame = picture, .view = GLASS_VIEW};
  gu140_choose_images(&best);
  bool may_turn = !s->plain && !planner_of(s)->user_has_hidden;
  /* Any other view costs at least a turn. */
  if (may_turn && best.price > gu140_turn_price(s)) choose_view(&best);
  gu140_send_images(&best);
  if (!stays_on_glass(&best)) turn_to(s, best.view);
}
