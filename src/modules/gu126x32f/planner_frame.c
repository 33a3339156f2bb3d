#include "modules/gu126x32f/planner_frame.h"

Column gu126_stale_rows(const Frame *frame, Rect within) {
  Column rows = 0;
  for (int x = within.x; x < within.x + within.w; x++) rows |= frame->stale[x];
  return rows & row_mask(within.y, within.h);
}

Rect gu126_stale_bounds(const Frame *frame, Rect within) {
  Column rows = gu126_stale_rows(frame, within);
  if (!rows) return (Rect){0};
  int left = within.x;
  while (!(frame->stale[left] & rows)) left++;
  int right = within.x + within.w - 1;
  while (!(frame->stale[right] & rows)) right--;
  int top = top_row(rows);
  return (Rect){.x = left, .y = top, .w = right - left + 1, .h = bottom_row(rows) - top + 1};
}

void gu126_set_mode(Stream *s, Axis data, Axis move) {
  WriteMode mode = {.data = data, .move = move};
  if (stream_knows(s, KNOWN_MODE) && mode_equal(mode, mirror_ram(s)->mode)) return;
  SEND(s, CMD_WRITE_MODE, mode.data, mode.move);
}

void gu126_use_mode(Stream *s, Axis data) {
  gu126_set_mode(s, data, data == VERTICAL ? HORIZONTAL : VERTICAL);
}
