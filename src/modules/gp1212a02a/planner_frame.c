/* Which bytes of a frame the GP1212A02A's planner has yet to put right. */
#include "modules/gp1212a02a/planner.h"

#include <string.h>

static uint8_t changed_bands(const Frame *frame, int x) {
  const uint8_t *want = &frame->want[x * BANDS];
  const uint8_t *shown = &frame->shown[x * BANDS];
  if (memcmp(want, shown, BANDS) == 0) return 0; /* the usual case, and quick */
  uint8_t bands = 0;
  for (int band = 0; band < BANDS; band++)
    if (want[band] != shown[band]) bands |= 1U << band;
  return bands;
}

Frame gp1212_new_frame(Stream *s, const uint8_t *picture) {
  Frame frame = {
      .state = (DriverState *)s,
      .stream = s,
      .want = picture,
      .shown = mirror_ram(s)->window,
      .budget = NO_BUDGET,
  };
  int first = s->columns.count > 0 ? s->columns.first : 0;
  int end = s->columns.count > 0 ? MIN(first + s->columns.count, WIDTH) : WIDTH;
  for (int x = first; x < end; x++)
    frame.stale[x] = s->picture_known ? changed_bands(&frame, x) : band_mask(WHOLE_SCREEN);
  return frame;
}

Region gp1212_stale_bounds(const Frame *frame, Region within) {
  unsigned mask = band_mask(within);
  int left = within.x;
  int right = within.x + within.w;
  while (left < right && !(frame->stale[left] & mask)) left++;
  while (left < right && !(frame->stale[right - 1] & mask)) right--;
  unsigned bands = 0;
  for (int x = left; x < right; x++) bands |= frame->stale[x] & mask;
  if (bands == 0) return (Region){0};
  int top = first_band(bands);
  return (Region){left, top, right - left, last_band(bands) + 1 - top};
}

void gp1212_mark_done(Frame *frame, Region r) {
  for (int x = r.x; x < r.x + r.w; x++) frame->stale[x] &= ~band_mask(r);
}

void gp1212_gather(const Frame *frame, Region r, uint8_t *bytes) {
  for (int x = r.x; x < r.x + r.w; x++)
    for (int band = r.y; band < r.y + r.h; band++) *bytes++ = byte_at(frame->want, x, band);
}
