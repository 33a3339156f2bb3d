/* Copies of regions in the GP1212A02A's Data memory, brought up to date by sending what differs. */
#include "modules/gp1212a02a/planner.h"

#include <string.h>

bool gp1212_data_has(const Frame *frame, int column, int band, uint8_t byte) {
  bool is_written = frame->state->cache.written[column] & 1U << band;
  return is_written && byte_at(mirror_ram(frame->stream)->data, column, band) == byte;
}

/* Here `offset` leads from a column of the screen to its column in Data memory. */
static unsigned wrong_bands(const Frame *frame, Region r, int x, int offset) {
  unsigned bands = 0;
  for (int band = r.y; band < r.y + r.h; band++)
    if (!gp1212_data_has(frame, x + offset, band, byte_at(frame->want, x, band)))
      bands |= 1U << band;
  return bands;
}

/* The next wrong columns from `x`, up to a gap that is worth a new command. */
static Region next_run(const Frame *frame, Region r, int x, int offset) {
  int end = r.x + r.w;
  while (x < end && !wrong_bands(frame, r, x, offset)) x++;
  if (x == end) return (Region){0};
  unsigned bands = 0;
  int last = x;
  for (int next = x; next < end && next - last <= BMP_WRITE_BYTES; next++) {
    unsigned wrong = wrong_bands(frame, r, next, offset);
    if (wrong) last = next;
    bands |= wrong;
  }
  int top = first_band(bands);
  return (Region){x, top, last + 1 - x, last_band(bands) + 1 - top};
}

static int down_size(Region run) {
  return (run.w - 1) * BANDS + run.h;
}

static int across_price(const Frame *frame, Region run) {
  return run.h * bitmap_price(frame, run.w);
}

static int run_price(const Frame *frame, Region run) {
  int down = bitmap_price(frame, down_size(run));
  int across = across_price(frame, run);
  return MIN(down, across);
}

/* Going down passes through the other bands, which keep what they have: it may be another lane. */
static void send_run(Frame *frame, Region run, int offset) {
  Stream *s = frame->stream;
  int column = run.x + offset;
  if (run_price(frame, run) < across_price(frame, run)) {
    uint8_t bytes[WINDOW_BYTES];
    memcpy(bytes, &mirror_ram(s)->data[column * BANDS + run.y], (size_t)down_size(run));
    for (int x = 0; x < run.w; x++)
      memcpy(&bytes[x * BANDS], &frame->want[(run.x + x) * BANDS + run.y], (size_t)run.h);
    send_bitmap(s, AREA_DATA, (Point){column, run.y}, WRITE_DOWN, bytes, down_size(run));
  } else {
    for (int band = run.y; band < run.y + run.h; band++) {
      uint8_t bytes[WIDTH];
      gp1212_gather(frame, (Region){run.x, band, run.w, 1}, bytes);
      send_bitmap(s, AREA_DATA, (Point){column, band}, WRITE_ACROSS, bytes, run.w);
    }
  }
  for (int x = 0; x < run.w; x++) frame->state->cache.written[column + x] |= band_mask(run);
}

int gp1212_copy_price(const Frame *frame, Region r, int column) {
  int offset = column - r.x;
  int price = 0;
  Region run = next_run(frame, r, r.x, offset);
  while (run.w > 0) {
    price += run_price(frame, run);
    run = next_run(frame, r, run.x + run.w, offset);
  }
  return price;
}

bool gp1212_copy(Frame *frame, Region r, int column, int budget) {
  int offset = column - r.x;
  Region run = next_run(frame, r, r.x, offset);
  while (run.w > 0 && budget > 0) {
    /* Cut narrow, it would go down the columns, which is dearer in the end. */
    int price = run_price(frame, run);
    bool goes_by_bands = price > budget && price == across_price(frame, run);
    if (goes_by_bands) run = next_run(frame, (Region){run.x, run.y, run.w, 1}, run.x, offset);
    int whole_width = run.w;
    while (run.w > 1 && run_price(frame, run) > budget) run.w--;
    budget = run.w < whole_width ? 0 : budget - run_price(frame, run);
    send_run(frame, run, offset);
    run = next_run(frame, r, goes_by_bands ? r.x : run.x + run.w, offset);
  }
  return run.w == 0;
}

int gp1212_load_copy_price(const Frame *frame, Region r) {
  int load = stream_price(frame->stream, CMD_BMPBOX_LOAD_DATA, LOAD_DATA_BYTES, 0);
  return gp1212_box_price(frame, r) + load;
}

void gp1212_load_copy(Frame *frame, Region r, int column) {
  gp1212_use_box(frame, r);
  SEND(frame->stream, CMD_BMPBOX_LOAD_DATA, column, region_dots(r).y);
  gp1212_mark_done(frame, r);
}
