#include "modules/gu140x16g/ring.h"

#include "modules/gu140x16g/driver.h"

#include <string.h>

bool gu140_at_home(const Stream *s) {
  return mirror_ram(s)->shift == 0;
}

int gu140_shift(const Stream *s) {
  return mirror_ram(s)->shift / COLUMN_BYTES;
}

int gu140_origin(const Stream *s, int reading) {
  return reading == SCROLL_MOVES_VIEW ? gu140_shift(s) : 0;
}

/* While the question is open, the two places where the glass may be must not overlap. */
bool gu140_can_write(const Stream *s) {
  if (gu140_at_home(s) || !scroll_may_follow(s, SCROLL_MOVES_VIEW)) return true;
  if (mirror_ram(s)->shift % COLUMN_BYTES != 0) return false;
  int shift = gu140_shift(s);
  return !scroll_is_open(s) || (shift >= SCREEN_WIDTH && shift <= LAST_HIDDEN_VIEW);
}

void gu140_note_glass(Stream *s) {
  uint8_t glass[SCREEN_BYTES];
  gu140_read_ring(mirror_ram(s), glass, sizeof glass);
  for (int reading = 0; reading < SCROLL_READINGS; reading++) {
    Ring *ring = &planner_of(s)->rings[reading];
    memcpy(ring->bytes, glass, sizeof glass);
    memset(ring->known, s->picture_known ? BOTH : NEITHER, SCREEN_WIDTH);
  }
}

void gu140_note_write(Stream *s, int address, int bands, const uint8_t *bytes) {
  for (int reading = 0; reading < SCROLL_READINGS; reading++) {
    Ring *ring = &planner_of(s)->rings[reading];
    int column = wrap_column(address - gu140_origin(s, reading));
    if (bands & TOP) ring->bytes[column][0] = bytes[0];
    if (bands & BOTTOM) ring->bytes[column][1] = bytes[1];
    ring->known[column] |= (uint8_t)bands;
  }
}

void gu140_turn(Stream *s, int view) {
  Planner *planner = planner_of(s);
  int step = view * COLUMN_BYTES;
  for (int reading = 0; reading < SCROLL_READINGS; reading++) {
    Ring *ring = &planner->rings[reading];
    gu140_rotate(ring->bytes, sizeof ring->bytes, (size_t)step);
    gu140_rotate(ring->known, sizeof ring->known, (size_t)view);
  }
  planner->has_turned = true;
  SEND(s, CMD_SCROLL, step, 1, 0); /* once, with no delay */
}
