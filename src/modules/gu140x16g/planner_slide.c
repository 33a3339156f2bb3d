/* Tells how a frame of the GU140X16G has moved from what is on the glass. gu140_note_glass must
 * have been called. A shift counts columns to the left. */
#include "modules/gu140x16g/driver.h"

#include <string.h>

static const Ring *glass_of(Stream *s) {
  return &planner_of(s)->rings[0]; /* the glass is the same in each */
}

static bool band_moved(Stream *s, const uint8_t *frame, int band, int shift) {
  const Ring *glass = glass_of(s);
  int first = MAX(-shift, 0);
  int end = SCREEN_WIDTH - MAX(shift, 0);
  for (int x = first; x < end; x++)
    if (frame[x * COLUMN_BYTES + band] != glass->bytes[x + shift][band]) return false;
  return true;
}

int gu140_band_shift(Stream *s, const uint8_t *frame) {
  if (!s->picture_known) return 0;
  for (int band = 0; band < COLUMN_BYTES; band++) {
    if (band_moved(s, frame, band, 0)) continue;
    for (int shift = 1; shift <= MOST_SHIFT; shift++) {
      if (band_moved(s, frame, band, shift)) return shift;
      if (band_moved(s, frame, band, -shift)) return -shift;
    }
  }
  return 0;
}

static bool has_page_beside(const Planner *planner) {
  for (int i = 0; i < KEPT_PAGES; i++)
    if (planner->pages[i].at == SCREEN_WIDTH && planner->pages[i].loading) return true;
  return false;
}

/* One small change between two steps does not end a slide. */
int gu140_count_slide(Stream *s, const uint8_t *frame, bool is_large) {
  Planner *planner = planner_of(s);
  int shift = gu140_band_shift(s, frame);
  if (shift != 0 && band_moved(s, frame, 0, shift) && band_moved(s, frame, 1, shift)) {
    planner->slides++;
    planner->slide_shift = shift;
    return shift;
  }
  if (is_large || planner->stays > 0) planner->slides = 0;
  return 0;
}

/* Long steps may be a transition, which is over too soon to pay for leaving home. */
bool gu140_slide_is_steady(const Planner *planner) {
  bool may_be_transition = planner->slide_shift >= LEAST_PAGE_STEP;
  return planner->slides >= (may_be_transition ? LONGEST_TRANSITION : STEADY_MOVES);
}

bool gu140_glass_is_bare(Stream *s) {
  const Ring *glass = glass_of(s);
  int lit = 0;
  for (int x = 0; x < SCREEN_WIDTH; x++) lit += glass->bytes[x][0] || glass->bytes[x][1];
  return s->picture_known && lit <= BARE_COLUMNS;
}

static int count_changed_columns(const uint8_t *a, const uint8_t *b) {
  int count = 0;
  for (int i = 0; i < SCREEN_BYTES; i += COLUMN_BYTES)
    count += memcmp(a + i, b + i, COLUMN_BYTES) != 0;
  return count;
}

bool gu140_find_plain_step(Stream *s, const uint8_t *frame, uint8_t step[SCREEN_BYTES]) {
  const Planner *planner = planner_of(s);
  if (!gu140_slide_is_steady(planner) || !s->picture_known || s->columns.count) return false;
  const uint8_t *glass = (const uint8_t *)glass_of(s)->bytes;
  int left = MAX(planner->slide_shift, 0) * COLUMN_BYTES;
  int right = MAX(-planner->slide_shift, 0) * COLUMN_BYTES;
  memcpy(step, frame, SCREEN_BYTES);
  memcpy(step + right, glass + left, (size_t)(SCREEN_BYTES - left - right));
  int changed = count_changed_columns(step, frame);
  return changed > 0 && 2 * changed < count_changed_columns(glass, frame);
}

static bool view_holds(Stream *s, const uint8_t *frame, int view) {
  for (int reading = 0; reading < SCROLL_READINGS; reading++) {
    const Ring *ring = &planner_of(s)->rings[reading];
    for (int x = 0; x < SCREEN_WIDTH; x++)
      if (stale_bands(ring, view + x, &frame[x * COLUMN_BYTES])) return false;
  }
  return true;
}

/* Nothing can be written at these shifts, but a turn alone is right under each reading. */
bool gu140_find_page_step(Stream *s, const uint8_t *frame, int *view) {
  int first = GLASS_VIEW;
  if (!scroll_is_open(s) || planner_of(s)->user_has_hidden) return false;
  if (gu140_at_home(s)) {
    if (!has_page_beside(planner_of(s)) || view_holds(s, frame, GLASS_VIEW)) return false;
    first = LEAST_PAGE_STEP;
  }
  for (*view = SCREEN_WIDTH - gu140_shift(s); *view >= first; (*view)--)
    if (view_holds(s, frame, *view)) return true;
  return false;
}
