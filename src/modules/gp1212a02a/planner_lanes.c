/* Finds the lanes of a GP1212A02A frame: regions, such as a ticker, whose contents only moved
 * sideways. A shift counts columns to the left, so it is negative for motion to the right. */
#include "modules/gp1212a02a/planner.h"

#include <stdlib.h>

/* How many new columns a shift brings in at each edge. */
static int new_at_left(int shift) {
  return MAX(-shift, 0);
}

static int new_at_right(int shift) {
  return MAX(shift, 0);
}

/* Whether column x of `bands` is to show what column x + shift does. */
static bool column_moved(const Frame *frame, Region bands, int x, int shift) {
  int from = x + shift;
  if (x < 0 || x >= WIDTH || from < 0 || from >= WIDTH) return false;
  for (int band = bands.y; band < bands.y + bands.h; band++)
    if (byte_at(frame->want, x, band) != byte_at(frame->shown, from, band)) return false;
  return true;
}

/* Enough of the old contents must remain, since a few columns can match by chance. */
static bool region_moved(const Frame *frame, Region r, int shift) {
  if (r.w < LEAST_SHIFTS_WIDE * abs(shift)) return false;
  int end = r.x + r.w - new_at_right(shift);
  for (int x = r.x + new_at_left(shift); x < end; x++)
    if (!column_moved(frame, r, x, shift)) return false;
  return true;
}

/* The shift of a region, or 0 if it did not just move. Motion tends to keep its speed, so `likely`
 * is tried first; then the smallest, which brings the fewest new columns. */
static int find_shift(const Frame *frame, Region r, int likely) {
  if (likely != 0 && region_moved(frame, r, likely)) return likely;
  for (int shift = 1; shift <= MOST_SHIFT; shift++) {
    if (region_moved(frame, r, shift)) return shift;
    if (region_moved(frame, r, -shift)) return -shift;
  }
  return 0;
}

static Region stale_in_band(const Frame *frame, int band) {
  return gp1212_stale_bounds(frame, (Region){0, band, WIDTH, 1});
}

/* Takes in the bands below that moved alike, so that one command slides them all. */
static Region grow_down(const Frame *frame, Region r, int shift) {
  while (r.y + r.h < BANDS) {
    Region below = stale_in_band(frame, r.y + r.h);
    if (below.w == 0) break;
    int left = MIN(r.x, below.x);
    int right = MAX(r.x + r.w, below.x + below.w);
    Region taller = {left, r.y, right - left, r.h + 1};
    if (!region_moved(frame, taller, shift)) break;
    r = taller;
  }
  return r;
}

/* Takes in the blank columns on each side, which the contents may reach later. */
static Region grow_sideways(const Frame *frame, Region r, int shift) {
  int left = r.x + new_at_left(shift);
  int right = r.x + r.w - new_at_right(shift);
  while (column_moved(frame, r, left - 1, shift)) left--;
  while (column_moved(frame, r, right, shift)) right++;
  left -= new_at_left(shift);
  right += new_at_right(shift);
  return (Region){left, r.y, right - left, r.h};
}

static int count_unmoved(const Frame *frame, Region r, int shift) {
  int count = 0;
  for (int x = r.x + new_at_left(shift); x < r.x + r.w - new_at_right(shift); x++)
    count += !column_moved(frame, r, x, shift);
  return count;
}

/* The shift of a lane in which a little has changed as well, such as a number; or 0. */
static int find_rough_shift(const Frame *frame, Region r) {
  int best = 0;
  int fewest = MIN(r.w * LANE_CHANGE_PERCENT / 100, count_unmoved(frame, r, 0));
  for (int shift = -MOST_SHIFT; shift <= MOST_SHIFT; shift++) {
    int unmoved = count_unmoved(frame, r, shift) + abs(shift);
    if (unmoved >= fewest) continue;
    fewest = unmoved;
    best = shift;
  }
  return best;
}

static bool band_follows(const Frame *frame, const Lane *lane, int band) {
  if (band < 0 || band >= BANDS) return false;
  Region r = {lane->region.x, band, lane->region.w, 1};
  return gp1212_stale_bounds(frame, r).w > 0 && region_moved(frame, r, lane->shift);
}

/* A band that was blank, such as that of the descenders, joins the lane once it moves with it. */
static void take_in_bands(const Frame *frame, Lane *lane) {
  Region *r = &lane->region;
  while (band_follows(frame, lane, r->y + r->h)) r->h++;
  while (band_follows(frame, lane, r->y - 1)) {
    r->y--;
    r->h++;
  }
}

static bool is_blank_band(const Frame *frame, Region r, int band) {
  for (int x = r.x; x < r.x + r.w; x++)
    if (byte_at(frame->want, x, band) || byte_at(frame->shown, x, band)) return false;
  return true;
}

static void fill_out_rows(const Frame *frame, Region *r) {
  while ((r->y + r->h) % LANE_ROW_BANDS != 0 && is_blank_band(frame, *r, r->y + r->h)) r->h++;
  while (r->y % LANE_ROW_BANDS != 0 && is_blank_band(frame, *r, r->y - 1)) {
    r->y--;
    r->h++;
  }
}

/* Slides a lane of an earlier frame, if it has moved again. */
static bool continue_lane(Frame *frame, Lane *lane) {
  if (gp1212_stale_bounds(frame, lane->region).w == 0) return false;
  lane->shift = find_shift(frame, lane->region, lane->shift);
  if (lane->shift == 0 && !frame->stream->flash)
    lane->shift = find_rough_shift(frame, lane->region);
  if (lane->shift == 0) return false;
  if (!frame->stream->flash) take_in_bands(frame, lane);
  return gp1212_cache_slide(frame, lane);
}

/* Looks for a new lane whose top is in `band`. */
static bool find_lane(const Frame *frame, int band, Lane *lane) {
  Region r = stale_in_band(frame, band);
  bool has_budget = frame->budget != NO_BUDGET;
  if (r.w < (has_budget ? NARROWEST_SOON_LANE : NARROWEST_LANE)) return false;
  int shift = find_shift(frame, r, 0);
  if (shift == 0) return false;
  r = grow_down(frame, r, shift);
  r = grow_sideways(frame, r, shift);
  *lane = (Lane){.region = r, .shift = shift};
  if (has_budget) {
    take_in_bands(frame, lane);
    fill_out_rows(frame, &lane->region);
  }
  return true;
}

/* The lane that gives way to a new one at `r`, or -1 if all have slid in this frame. A lane
 * elsewhere may only be resting, so an unused or overlapped one gives way first. */
static int lane_to_replace(const Lane lanes[LANES], const bool slid[LANES], Region r) {
  for (int i = 0; i < LANES; i++) {
    bool unused = lanes[i].region.w == 0;
    bool overlapped = rect_intersect(lanes[i].region, r).w != 0;
    if (!slid[i] && (unused || overlapped)) return i;
  }
  for (int i = 0; i < LANES; i++)
    if (!slid[i]) return i;
  return -1;
}

void gp1212_slide_lanes(Frame *frame) {
  Lane *lanes = frame->state->lanes;
  bool slid[LANES];
  for (int i = 0; i < LANES; i++) slid[i] = !frame->postponed && continue_lane(frame, &lanes[i]);
  for (int band = 0; band < BANDS && !frame->postponed; band++) {
    Lane lane;
    if (!find_lane(frame, band, &lane)) continue;
    int replaced = lane_to_replace(lanes, slid, lane.region);
    if (replaced < 0) return;
    if (gp1212_cache_slide(frame, &lane)) {
      lanes[replaced] = lane;
      slid[replaced] = true;
    }
  }
}
