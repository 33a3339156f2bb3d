/* The cheapest writes for the GP1212A02A's stale bytes. The changes are cut in two again and again,
 * and each part takes the best of its halves and of four ways to write it whole. */
#include "modules/gp1212a02a/planner.h"

#include <stdlib.h>

typedef enum {
  RUNS_DOWN,   /* by address, down the columns */
  RUNS_ACROSS, /* by address, along each band */
  BOX_WRITE,   /* every byte of a box, stale or not */
  BOX_CLEAR,   /* where all of it is to be blank */
} Way;

typedef struct {
  Region region;
  Way way;
  int price;
} Part;

typedef struct {
  int count;
  Part parts[MOST_PARTS];
} Plan;

typedef enum { PRICE_ONLY, PRICE_AND_SEND } Purpose;

/* Stale addresses, met in order, that become bmp_write commands. */
typedef struct {
  const Frame *frame;
  Purpose purpose;
  int direction;
  int step;        /* from one address of a run to the next */
  int longest_gap; /* of unchanged bytes inside a run */
  bool open;       /* a run has begun, from `first` to `last` */
  int first, last;
  int price; /* of the runs that have ended */
} Runs;

/* A gap is written through if that is no dearer than starting again, which takes the bytes of a
 * command, or on HID a whole report. */
static Runs start_runs(const Frame *frame, int direction, Purpose purpose) {
  int report_bytes = frame->stream->cost.report_bytes;
  return (Runs){
      .frame = frame,
      .purpose = purpose,
      .direction = direction,
      .step = direction == WRITE_ACROSS ? BANDS : 1,
      .longest_gap = report_bytes > 0 ? report_bytes : BMP_WRITE_BYTES,
  };
}

static void send_run(const Runs *runs, int size) {
  uint8_t bytes[WINDOW_BYTES];
  for (int i = 0; i < size; i++) bytes[i] = runs->frame->want[runs->first + i * runs->step];
  Point at = {runs->first / BANDS, runs->first % BANDS};
  send_bitmap(runs->frame->stream, AREA_WINDOW, at, runs->direction, bytes, size);
}

static void end_run(Runs *runs) {
  if (!runs->open) return;
  int size = (runs->last - runs->first) / runs->step + 1;
  runs->price += bitmap_price(runs->frame, size);
  if (runs->purpose == PRICE_AND_SEND) send_run(runs, size);
  runs->open = false;
}

static void add_address(Runs *runs, int address) {
  int reach = (runs->longest_gap + 1) * runs->step;
  if (address - runs->last > reach) end_run(runs);
  if (!runs->open) runs->first = address;
  runs->open = true;
  runs->last = address;
}

/* Each of these two returns the price. */
static int write_down(const Frame *frame, Region r, Purpose purpose) {
  Runs runs = start_runs(frame, WRITE_DOWN, purpose);
  for (int x = r.x; x < r.x + r.w; x++) {
    unsigned bands = frame->stale[x] & band_mask(r);
    if (bands == 0) continue;
    add_address(&runs, x * BANDS + first_band(bands));
    runs.last = x * BANDS + last_band(bands); /* no gap inside a column is worth a command */
  }
  end_run(&runs);
  return runs.price;
}

static int write_across(const Frame *frame, Region r, Purpose purpose) {
  Runs runs = start_runs(frame, WRITE_ACROSS, purpose);
  for (int band = r.y; band < r.y + r.h; band++) {
    for (int x = r.x; x < r.x + r.w; x++)
      if (frame->stale[x] & 1U << band) add_address(&runs, x * BANDS + band);
    end_run(&runs);
  }
  return runs.price;
}

static int box_write_price(const Frame *frame, Region r) {
  int size = region_size(r);
  int write = stream_price(frame->stream, CMD_BMPBOX_WRITE, BOX_WRITE_BYTES + size, size);
  return gp1212_box_price(frame, r) + write;
}

static void write_box(Frame *frame, Region r) {
  uint8_t bytes[WINDOW_BYTES];
  gp1212_gather(frame, r, bytes);
  gp1212_use_box(frame, r);
  SEND_DATA(frame->stream, CMD_BMPBOX_WRITE, bytes, region_size(r), 0);
}

static int box_clear_price(const Frame *frame, Region r) {
  int clear = stream_price(frame->stream, CMD_BMPBOX_CLEAR, BOX_CLEAR_BYTES, 0);
  return gp1212_box_price(frame, r) + clear;
}

static void clear_box(Frame *frame, Region r) {
  gp1212_use_box(frame, r);
  SEND_BARE(frame->stream, CMD_BMPBOX_CLEAR);
}

static bool is_blank(const Frame *frame, Region r) {
  for (int x = r.x; x < r.x + r.w; x++)
    for (int band = r.y; band < r.y + r.h; band++)
      if (byte_at(frame->want, x, band)) return false;
  return true;
}

static void take_if_cheaper(Part *part, Way way, int price) {
  if (price >= part->price) return;
  part->way = way;
  part->price = price;
}

static Part cheapest_uncut(const Frame *frame, Region r) {
  Part part = {.region = r, .way = RUNS_DOWN, .price = write_down(frame, r, PRICE_ONLY)};
  if (frame->stream->plain) return part;
  take_if_cheaper(&part, RUNS_ACROSS, write_across(frame, r, PRICE_ONLY));
  if (is_blank(frame, r))
    take_if_cheaper(&part, BOX_CLEAR, box_clear_price(frame, r));
  else
    take_if_cheaper(&part, BOX_WRITE, box_write_price(frame, r));
  return part;
}

/* The bands of `r` in which nothing is stale. */
static unsigned clean_bands(const Frame *frame, Region r) {
  unsigned stale = 0;
  for (int x = r.x; x < r.x + r.w; x++) stale |= frame->stale[x];
  return band_mask(r) & ~stale;
}

/* A column of the widest run of clean columns, or -1 if none is worth a cut. Of equal runs, the one
 * nearest the middle gives the most even halves. */
static int widest_gap(const Frame *frame, Region r) {
  int middle = r.x + r.w / 2;
  int best = -1;
  int widest = 0;
  int gap = 0;
  for (int x = r.x; x < r.x + r.w; x++) {
    bool is_stale = frame->stale[x] & band_mask(r);
    gap = is_stale ? 0 : gap + 1;
    if (gap * r.h < WORTHWHILE_GAP) continue;
    bool is_nearer = abs(x - middle) < abs(best - middle);
    if (gap > widest || (gap == widest && is_nearer)) {
      widest = gap;
      best = x;
    }
  }
  return best;
}

static int count_bands(unsigned bands) {
  int count = 0;
  while (bands) {
    bands &= bands - 1; /* drops the first */
    count++;
  }
  return count;
}

static bool is_sparse(const Frame *frame, Region r) {
  int size = region_size(r);
  int stale = 0;
  for (int x = r.x; x < r.x + r.w; x++) stale += count_bands(frame->stale[x] & band_mask(r));
  return size - stale > SPARSE_CLEAN_BYTES && 100 * stale < SPARSE_PERCENT * size;
}

/* A cut pays by leaving unchanged bytes out. So cut at a clean band, or else at the widest clean
 * columns. A sparse region with neither, such as a diagonal line, is halved, since the bounds of
 * each half may shrink. One band is never cut: its runs already skip the gaps. */
static bool find_cut(const Frame *frame, Region r, Halves *halves) {
  if (r.h == 1) return false;
  unsigned clean = clean_bands(frame, r);
  if (clean) {
    *halves = cut_at_band(r, first_band(clean));
    return true;
  }
  int column = widest_gap(frame, r);
  if (column >= 0) {
    *halves = cut_at_column(r, column);
    return true;
  }
  if (!is_sparse(frame, r)) return false;
  if (r.w < WIDE_COLUMNS_PER_BAND * r.h)
    *halves = cut_at_band(r, r.y + r.h / 2);
  else
    *halves = cut_at_column(r, r.x + r.w / 2);
  return true;
}

/* Adds the best parts for `within` to the plan, and returns their price. They number no more than
 * `room`, which is at least 1. */
static int add_parts(const Frame *frame, Region within, Plan *plan, int room) {
  Region r = gp1212_stale_bounds(frame, within);
  if (r.w == 0) return 0;
  Part uncut = cheapest_uncut(frame, r);
  Halves halves;
  if (!frame->stream->plain && room > 1 && find_cut(frame, r, &halves)) {
    int count_before = plan->count;
    int price = add_parts(frame, halves.first, plan, room / 2);
    int room_left = room - (plan->count - count_before);
    if (price < uncut.price) price += add_parts(frame, halves.second, plan, room_left);
    if (price < uncut.price) return price;
    plan->count = count_before;
  }
  plan->parts[plan->count++] = uncut;
  return uncut.price;
}

static int make_plan(const Frame *frame, Region within, Plan *plan) {
  plan->count = 0;
  return add_parts(frame, within, plan, MOST_PARTS);
}

int gp1212_write_price(const Frame *frame, Region within) {
  Plan plan;
  return make_plan(frame, within, &plan);
}

void gp1212_write(Frame *frame) {
  Plan plan;
  make_plan(frame, WHOLE_SCREEN, &plan);
  for (int i = 0; i < plan.count; i++) {
    Region r = plan.parts[i].region;
    switch (plan.parts[i].way) {
    case RUNS_DOWN: write_down(frame, r, PRICE_AND_SEND); break;
    case RUNS_ACROSS: write_across(frame, r, PRICE_AND_SEND); break;
    case BOX_WRITE: write_box(frame, r); break;
    case BOX_CLEAR: clear_box(frame, r); break;
    }
  }
}

/* A rectangle that is to be blank, and the number of stale bytes in it. */
typedef struct {
  Region region;
  int stale;
} Blank;

/* Improves `best` with the stretches of `bands` between inked columns. `stale` counts the stale
 * bytes that each column has in those bands. */
static void seek_blank(Region bands, const uint8_t inked[WIDTH], const int stale[WIDTH],
                       Blank *best) {
  unsigned mask = band_mask(bands);
  int start = 0;
  int sum = 0;
  for (int x = 0; x < WIDTH; x++) {
    if (inked[x] & mask) {
      start = x + 1;
      sum = 0;
      continue;
    }
    sum += stale[x];
    if (sum > best->stale)
      *best = (Blank){.region = {start, bands.y, x + 1 - start, bands.h}, .stale = sum};
  }
}

/* The blank with the most stale bytes. `inked` has, for each column, the bands that are not blank.
 */
static Blank best_blank(const Frame *frame, const uint8_t inked[WIDTH]) {
  Blank best = {0};
  for (int top = 0; top < BANDS; top++) {
    int stale[WIDTH] = {0};
    for (int bottom = top; bottom < BANDS; bottom++) {
      for (int x = 0; x < WIDTH; x++) stale[x] += frame->stale[x] >> bottom & 1;
      seek_blank((Region){0, top, WIDTH, bottom + 1 - top}, inked, stale, &best);
    }
  }
  return best;
}

static void find_inked_bands(const Frame *frame, uint8_t inked[WIDTH]) {
  for (int x = 0; x < WIDTH; x++) {
    inked[x] = 0;
    for (int band = 0; band < BANDS; band++)
      if (byte_at(frame->want, x, band)) inked[x] |= 1U << band;
  }
}

static int write_price_without(const Frame *frame, Region r) {
  Frame trial = *frame;
  gp1212_mark_done(&trial, r);
  return gp1212_write_price(&trial, WHOLE_SCREEN);
}

/* Cuts go where nothing changed, so they miss a blank that lies among other changes. */
bool gp1212_clear_blanks(Frame *frame, int price) {
  if (price < price_of_bytes(frame, WORTH_SEEKING_BLANKS)) return false;
  uint8_t inked[WIDTH];
  find_inked_bands(frame, inked);
  bool cleared = false;
  for (;;) {
    Blank blank = best_blank(frame, inked);
    if (blank.stale < WORTHWHILE_BLANK) break;
    int rest = write_price_without(frame, blank.region);
    if (rest + box_clear_price(frame, blank.region) >= price) break;
    clear_box(frame, blank.region);
    gp1212_mark_done(frame, blank.region);
    price = rest;
    cleared = true;
  }
  return cleared;
}
