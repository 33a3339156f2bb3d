/* The cheapest writes for the GP1212A02A's stale bytes. The changes are cut in two again and again,
 * and each part takes the best of its halves and of four ways to write it whole. */
#include "modules/gp1212a02a/driver.h"

#include <stdlib.h>

enum { WRITE_HEADER = 8, DEFINE_BYTES = 8, SELECT_BYTES = 4, BOX_HEADER = 5, CLEAR_BYTES = 4 };
enum { MOST_PARTS = 256, WORTHWHILE_GAP = 12, WORTHWHILE_BLANK = 64 };

typedef enum { DOWN, ACROSS, BOX, BOX_CLEAR } Way;

typedef struct {
  int count;
  struct {
    Way way;
    Region region;
  } parts[MOST_PARTS];
} Plan;

Region gp1212_stale_bounds(const Frame *f, Region within) {
  unsigned mask = band_mask(within), bands = 0;
  int left = within.x, right = within.x + within.w;
  while (left < right && !(f->stale[left] & mask)) left++;
  while (left < right && !(f->stale[right - 1] & mask)) right--;
  for (int x = left; x < right; x++) bands |= f->stale[x] & mask;
  if (!bands) return (Region){0};
  return (Region){left, __builtin_ctz(bands), right - left,
                  32 - __builtin_clz(bands) - __builtin_ctz(bands)};
}

void gp1212_mark_done(Frame *f, Region r) {
  for (int x = r.x; x < r.x + r.w; x++) f->stale[x] &= ~band_mask(r);
}

int gp1212_gather(const uint8_t *picture, Region r, uint8_t *bytes) {
  for (int x = r.x; x < r.x + r.w; x++)
    for (int band = r.y; band < r.y + r.h; band++) *bytes++ = byte_at(picture, x, band);
  return r.w * r.h;
}

static int box_covering(const Stream *s, Region r) {
  for (int n = 1; n <= BOXES; n++)
    if (stream_knows(s, known_box_area(n)) &&
        rect_equal(mirror_ram(s)->bmpboxes[n].area, (Rect){r.x, r.y * 8, r.w, r.h * 8}))
      return n;
  return 0;
}

static int selected_box(const Stream *s) {
  return stream_knows(s, KNOWN_BMPBOX) ? mirror_ram(s)->bmpbox : 0;
}

/* The selected box saves a command, unless it is one that keeps being used as it is. */
static int box_to_redefine(const Frame *f) {
  const bool *reused = f->state->cache.box_reused;
  int n = MAX(selected_box(f->s), 1);
  for (int tries = 0; tries < BOXES && reused[n]; tries++) n = n % BOXES + 1;
  return n;
}

int gp1212_box_price(const Frame *f, Region r) {
  int covering = box_covering(f->s, r), n = covering ? covering : box_to_redefine(f);
  return (covering ? 0 : stream_price(f->s, CMD_BMPBOX_DEFINE, DEFINE_BYTES, 0)) +
         (n == selected_box(f->s) ? 0 : stream_price(f->s, CMD_BMPBOX_SELECT, SELECT_BYTES, 0));
}

void gp1212_use_box(Frame *f, Region r) {
  int covering = box_covering(f->s, r), n = covering ? covering : box_to_redefine(f);
  if (!covering) SEND(f->s, CMD_BMPBOX_DEFINE, n, r.x, 8L * r.y, r.w, 8L * r.h);
  if (n != selected_box(f->s)) SEND(f->s, CMD_BMPBOX_SELECT, n);
  f->state->cache.box_reused[n] = covering;
  f->state->boxes_borrowed = true;
}

/* Stale addresses, met in order, that become bmp_write commands. */
typedef struct {
  Frame *frame;
  bool sending;
  int step, gap; /* between addresses in a run, and the longest gap worth writing through */
  int first, last, price;
} Runs;

static void end_run(Runs *r) {
  if (r->first < 0) return;
  uint8_t bytes[WINDOW_BYTES];
  int size = (r->last - r->first) / r->step + 1;
  r->price += stream_price(r->frame->s, CMD_BMP_WRITE, WRITE_HEADER + size, size);
  for (int i = 0; r->sending && i < size; i++) bytes[i] = r->frame->want[r->first + i * r->step];
  if (r->sending)
    SEND_DATA(r->frame->s, CMD_BMP_WRITE, bytes, size, r->first / BANDS, 8L * (r->first % BANDS), 0,
              r->step > 1, AREA_WINDOW);
  r->first = -1;
}

static void add_to_run(Runs *r, int first, int last) {
  if (first - r->last > (r->gap + 1) * r->step) end_run(r);
  if (r->first < 0) r->first = first;
  r->last = last;
}

static int write_runs(Frame *f, Region r, Way way, bool sending) {
  int report = f->s->cost.report_bytes;
  Runs runs = {f, sending, way == ACROSS ? BANDS : 1, report ? report : WRITE_HEADER, -1, 0, 0};
  for (int band = r.y; way == ACROSS && band < r.y + r.h; band++, end_run(&runs))
    for (int x = r.x; x < r.x + r.w; x++)
      if (f->stale[x] >> band & 1) add_to_run(&runs, x * BANDS + band, x * BANDS + band);
  for (int x = r.x; way == DOWN && x < r.x + r.w; x++) {
    unsigned bands = f->stale[x] & band_mask(r);
    if (bands)
      add_to_run(&runs, x * BANDS + __builtin_ctz(bands), x * BANDS + 31 - __builtin_clz(bands));
  }
  end_run(&runs);
  return runs.price;
}

static bool is_blank(const Frame *f, Region r) {
  for (int x = r.x; x < r.x + r.w; x++)
    for (int band = r.y; band < r.y + r.h; band++)
      if (byte_at(f->want, x, band)) return false;
  return true;
}

/* Cuts at a clean band, else at the widest clean columns, else in the middle if it is sparse. */
static bool cut(const Frame *f, Region r, Region halves[2]) {
  unsigned bands = 0;
  int stale = 0, widest = 0, at = r.x + r.w / 2, middle = at;
  for (int x = r.x, gap = 0; x < r.x + r.w; x++) {
    unsigned column = f->stale[x] & band_mask(r);
    bands |= column;
    for (unsigned rest = column; rest; rest &= rest - 1) stale++;
    gap = column ? 0 : gap + 1;
    bool better = gap > widest || (gap == widest && abs(x - middle) < abs(at - middle));
    if (gap * r.h >= WORTHWHILE_GAP && better) widest = gap, at = x;
  }
  bool sparse = r.h > 1 && r.w * r.h - stale > 8 * WORTHWHILE_GAP && 4 * stale < 3 * r.w * r.h;
  int band = bands != band_mask(r)       ? __builtin_ctz(~bands & band_mask(r))
             : !widest && r.w < 24 * r.h ? r.y + r.h / 2
                                         : 0;
  halves[0] = band ? (Region){r.x, r.y, r.w, band - r.y} : (Region){r.x, r.y, at - r.x, r.h};
  halves[1] =
      band ? (Region){r.x, band, r.w, r.y + r.h - band} : (Region){at, r.y, r.x + r.w - at, r.h};
  return bands != band_mask(r) || widest || sparse;
}

/* Adds the best parts for `within` to the plan, which has `room` for at least one. */
static int choose(Frame *f, Region within, Plan *plan, int room) {
  Region r = gp1212_stale_bounds(f, within), halves[2];
  if (!r.w) return 0;
  Way way = DOWN;
  int best = write_runs(f, r, DOWN, false), start = plan->count;
  if (!f->s->plain) {
    bool blank = is_blank(f, r);
    int across = write_runs(f, r, ACROSS, false);
    int box = gp1212_box_price(f, r) +
              (blank ? stream_price(f->s, CMD_BMPBOX_CLEAR, CLEAR_BYTES, 0)
                     : stream_price(f->s, CMD_BMPBOX_WRITE, BOX_HEADER + r.w * r.h, r.w * r.h));
    if (across < best) best = across, way = ACROSS;
    if (box < best) best = box, way = blank ? BOX_CLEAR : BOX;
  }
  if (!f->s->plain && r.h > 1 && room > 1 && cut(f, r, halves)) {
    int price = choose(f, halves[0], plan, room / 2);
    if (price < best) price += choose(f, halves[1], plan, room - (plan->count - start));
    if (price < best) return price;
  }
  plan->count = start + 1;
  plan->parts[start].way = way;
  plan->parts[start].region = r;
  return best;
}

int gp1212_write_price(Frame *f, Region within) {
  Plan plan;
  plan.count = 0;
  return choose(f, within, &plan, MOST_PARTS);
}

/* The blank rectangle with the most stale bytes in it, and how many those are. */
static int largest_blank(const Frame *f, const uint8_t *inked, Region *best) {
  int most = 0;
  for (int top = 0; top < BANDS; top++) {
    int counts[WIDTH] = {0};
    for (Region r = {0, top, 0, 1}; top + r.h <= BANDS; r.h++) {
      unsigned mask = band_mask(r);
      for (int x = 0, start = 0, sum = 0; x < WIDTH; x++) {
        counts[x] += f->stale[x] >> (top + r.h - 1) & 1;
        if (inked[x] & mask) start = x + 1;
        sum = inked[x] & mask ? 0 : sum + counts[x];
        if (sum > most) most = sum, *best = (Region){start, top, x + 1 - start, r.h};
      }
    }
  }
  return most;
}

bool gp1212_clear_blanks(Frame *f, int price) {
  if (price < stream_price(f->s, CMD_BMP_WRITE, 2 * WORTHWHILE_BLANK, 0)) return false;
  uint8_t inked[WIDTH] = {0};
  for (int i = 0; i < WINDOW_BYTES; i++) inked[i / BANDS] |= (f->want[i] != 0) << i % BANDS;
  int cleared = 0;
  for (Region r; largest_blank(f, inked, &r) >= WORTHWHILE_BLANK; cleared++) {
    Frame trial = *f;
    gp1212_mark_done(&trial, r);
    int left = gp1212_write_price(&trial, WHOLE_SCREEN);
    if (left + gp1212_box_price(f, r) + stream_price(f->s, CMD_BMPBOX_CLEAR, CLEAR_BYTES, 0) >=
        price)
      break;
    gp1212_use_box(f, r);
    SEND_BARE(f->s, CMD_BMPBOX_CLEAR);
    gp1212_mark_done(f, r);
    price = left;
  }
  return cleared;
}

void gp1212_write(Frame *f) {
  Plan plan;
  plan.count = 0;
  choose(f, WHOLE_SCREEN, &plan, MOST_PARTS);
  for (int i = 0; i < plan.count; i++) {
    Region r = plan.parts[i].region;
    Way way = plan.parts[i].way;
    uint8_t bytes[WINDOW_BYTES];
    if (way == DOWN || way == ACROSS) {
      write_runs(f, r, way, true);
      continue;
    }
    gp1212_use_box(f, r);
    if (way == BOX_CLEAR)
      SEND_BARE(f->s, CMD_BMPBOX_CLEAR);
    else
      SEND_DATA(f->s, CMD_BMPBOX_WRITE, bytes, gp1212_gather(f->want, r, bytes), 0);
  }
}
