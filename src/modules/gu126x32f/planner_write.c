/* The cheapest writes for the GU126x32F's stale dots. The changes are cut in two along clean lines,
 * and each part takes the best of its halves and of the ways to write it whole. */
#include "modules/gu126x32f/driver.h"

#include <stdlib.h>
#include <string.h>

enum { CURSOR_BYTES = 3, WRITE_HEADER = 2, AREA_BYTES = 5, MODE_BYTES = 2, MOST_PARTS = 128 };

/* Bands are eight rows of vertical bytes; strips are eight columns of horizontal ones. */
typedef enum { BANDS, STRIPS, BLOCK, FILL, CLEAR, DOT } Way;

typedef struct {
  const Frame *frame;
  int header, byte; /* prices: of moving the cursor and starting a write, and of a data byte */
  bool vertical;    /* the mode in force */
  int count;
  struct {
    Way way;
    Rect rect;
  } parts[MOST_PARTS];
} Plan;

Rect gu126_stale_bounds(const Frame *f, Rect within) {
  uint32_t mask = row_mask(within.y, within.h), rows = 0;
  int left = within.x, right = within.x + within.w;
  while (left < right && !(f->stale[left] & mask)) left++;
  while (left < right && !(f->stale[right - 1] & mask)) right--;
  for (int x = left; x < right; x++) rows |= f->stale[x] & mask;
  if (!rows) return (Rect){0};
  return (Rect){left, __builtin_clz(rows), right - left,
                32 - __builtin_ctz(rows) - __builtin_clz(rows)};
}

void gu126_use_mode(Stream *s, bool vertical) {
  const int mode[MODE_ARGS] = {[MODE_DATA] = vertical, [MODE_MOVE] = !vertical};
  if (!stream_knows(s, KNOWN_MODE) || memcmp(mode, mirror_ram(s)->mode, sizeof mode) != 0)
    SEND(s, CMD_WRITE_MODE, vertical, !vertical);
}

int gu126_area_price(const Stream *s) {
  return stream_price(s, CMD_AREA_FILL, AREA_BYTES, 0);
}

static uint8_t vertical_byte(const Frame *f, int x, int y) {
  return (uint8_t)(f->want[x] << y >> 24);
}

static void send_run(const Frame *f, Way way, int line, int first, int size) {
  uint8_t bytes[WIDTH] = {0};
  for (int i = 0; i < size; i++) {
    if (way == BANDS) bytes[i] = vertical_byte(f, first + i, line);
    for (int bit = 0; way == STRIPS && bit < 8; bit++)
      bytes[i] |= (vertical_byte(f, line + bit, first + i) & 0x80) >> bit;
  }
  gu126_use_mode(f->s, way == BANDS);
  SEND(f->s, CMD_CURSOR, way == BANDS ? first : line, way == BANDS ? line : first);
  SEND_DATA(f->s, CMD_GRAPHIC_WRITE, bytes, size, 0);
}

/* The price of the band at row `line`, or the strip at column `line`, where it crosses `r`. */
static int cover_line(const Plan *plan, Rect r, Way way, int line, bool sending) {
  const Frame *f = plan->frame;
  uint32_t mask = row_mask(r.y, r.h), rows = 0;
  if (way == BANDS) mask &= row_mask(line, 8);
  for (int x = MAX(line, r.x); way == STRIPS && x < MIN(line + 8, r.x + r.w); x++)
    rows |= f->stale[x] & mask;
  int start = way == BANDS ? r.x : r.y, end = start + (way == BANDS ? r.w : r.h);
  int gap = plan->header / plan->byte, price = 0, first = -1, last = 0;
  for (int i = start; i <= end; i++) {
    if (i < end && !(way == BANDS ? f->stale[i] & mask : rows << i >> 31)) continue;
    if (first >= 0 && (i == end || i - last - 1 > gap)) {
      price += plan->header + (last - first + 1) * plan->byte;
      if (sending) send_run(f, way, line, first, last - first + 1);
      first = -1;
    }
    if (first < 0) first = i;
    last = i;
  }
  return price;
}

/* Lays bands down `r`, or strips across it. Each starts at the first stale line that is left, and
 * is pulled back where it would leave the screen. */
static int cover(const Plan *plan, Rect r, Way way, bool sending) {
  const Frame *f = plan->frame;
  int price = 0;
  while ((r = gu126_stale_bounds(f, r)).w) {
    int line = way == STRIPS ? MIN(r.x, WIDTH - 8)
               : f->s->plain ? r.y / 8 * 8
                             : MIN(r.y, HEIGHT - 8);
    price += cover_line(plan, r, way, line, sending);
    Rect rest =
        way == BANDS ? (Rect){0, line + 8, WIDTH, HEIGHT} : (Rect){line + 8, 0, WIDTH, HEIGHT};
    r = rect_intersect(r, rest);
  }
  return price;
}

/* Cuts at the widest clean gap. Where there is none, a tall part may shed a thin edge, which then
 * suits an area command better than a band of its own. */
static bool cut(const Frame *f, Rect r, Rect halves[2]) {
  uint32_t mask = row_mask(r.y, r.h), rows = 0;
  int widest = 0, at = 0, middle = r.x + r.w / 2, row = 0;
  for (int x = r.x, gap = 0; x < r.x + r.w; x++) {
    rows |= f->stale[x] & mask;
    gap = f->stale[x] & mask ? 0 : gap + 1;
    if (gap > widest || (gap && gap == widest && abs(x - middle) < abs(at - middle)))
      widest = gap, at = x;
  }
  for (int y = r.y, gap = 0; y < r.y + r.h; y++) {
    gap = rows << y >> 31 ? 0 : gap + 1;
    if (gap > widest) widest = gap, row = y;
  }
  if (!widest && r.w <= 24 && r.w > 8 && r.w % 8 <= 2 && r.w % 8) at = r.x + r.w / 8 * 8;
  if (!widest && r.w <= 24 && r.h > 8 && r.h % 8 == 1) row = r.y + r.h - 1;
  halves[0] = row ? (Rect){r.x, r.y, r.w, row - r.y} : (Rect){r.x, r.y, at - r.x, r.h};
  halves[1] = row ? (Rect){r.x, row, r.w, r.y + r.h - row} : (Rect){at, r.y, r.x + r.w - at, r.h};
  return row || at;
}

static int price_whole(const Plan *plan, Rect r, Way *way) {
  const Frame *f = plan->frame;
  uint32_t mask = row_mask(r.y, r.h), lit = 0, dark = 0;
  for (int x = r.x; x < r.x + r.w; x++) lit |= f->want[x] & mask, dark |= ~f->want[x] & mask;
  *way = r.w * r.h == 1 ? DOT : lit ? FILL : CLEAR;
  if (!(lit && dark) && !f->s->plain)
    return *way == DOT ? stream_price(f->s, CMD_PIXEL_SET, CURSOR_BYTES + 1, 0)
                       : gu126_area_price(f->s);
  /* A change of mode serves several parts, so each bears half of it. */
  int change = MODE_BYTES * plan->byte / 2, block = r.w * ((r.h + 7) / 8);
  int best = cover(plan, r, BANDS, false) + (plan->vertical ? 0 : change);
  int strips = cover(plan, r, STRIPS, false) + (plan->vertical ? change : 0);
  *way = strips < best ? STRIPS : BANDS;
  best = MIN(best, strips);
  int whole =
      stream_price(f->s, CMD_AREA_WRITE, AREA_BYTES + block, block) + (plan->vertical ? 0 : change);
  if (f->s->firmware < 3 || f->s->plain || whole >= best) return best;
  *way = BLOCK;
  return whole;
}

/* Adds the best parts for `within` to the plan, which has `room` for at least one. */
static int choose(Plan *plan, Rect within, int room) {
  Rect r = gu126_stale_bounds(plan->frame, within), halves[2];
  if (!r.w) return 0;
  Way way;
  int best = price_whole(plan, r, &way), start = plan->count;
  if (way < FILL && room > 1 && cut(plan->frame, r, halves)) {
    int price = choose(plan, halves[0], room / 2);
    if (price < best) price += choose(plan, halves[1], room - (plan->count - start));
    if (price < best) return price;
  }
  plan->count = start + 1;
  plan->parts[start].way = way;
  plan->parts[start].rect = r;
  return best;
}

static int make_plan(const Frame *f, Plan *plan) {
  int one = stream_price(f->s, CMD_GRAPHIC_WRITE, CURSOR_BYTES + WRITE_HEADER + 1, 1);
  plan->frame = f;
  plan->byte = stream_price(f->s, CMD_GRAPHIC_WRITE, CURSOR_BYTES + WRITE_HEADER + 2, 2) - one;
  plan->header = one - plan->byte;
  plan->vertical = mirror_ram(f->s)->mode[MODE_DATA];
  plan->count = 0;
  return choose(plan, SCREEN, MOST_PARTS);
}

int gu126_write_price(const Frame *f) {
  Plan plan;
  return make_plan(f, &plan);
}

static void send_part(const Plan *plan, Rect r, Way way) {
  const Frame *f = plan->frame;
  uint8_t bytes[SCREEN_BYTES];
  int size = r.w * ((r.h + 7) / 8);
  if (way == BANDS || way == STRIPS) {
    cover(plan, r, way, true);
  } else if (way == BLOCK) {
    for (int i = 0; i < size; i++) bytes[i] = vertical_byte(f, r.x + i % r.w, r.y + i / r.w * 8);
    gu126_use_mode(f->s, true);
    SEND_DATA(f->s, CMD_AREA_WRITE, bytes, size, r.x, r.y, r.w, r.h);
  } else if (way == DOT) {
    SEND(f->s, CMD_CURSOR, r.x, r.y);
    SEND_BARE(f->s, vertical_byte(f, r.x, r.y) & 0x80 ? CMD_PIXEL_SET : CMD_PIXEL_CLEAR);
  } else {
    SEND(f->s, way == FILL ? CMD_AREA_FILL : CMD_AREA_CLEAR, r.x, r.y, r.w, r.h);
  }
}

/* Parts that suit the mode in force go first, so that it changes at most once. */
void gu126_write(const Frame *f) {
  Plan plan;
  make_plan(f, &plan);
  for (int pass = 0; pass < 2; pass++)
    for (int i = 0; i < plan.count; i++) {
      Way way = plan.parts[i].way;
      bool later = way < FILL && (way != STRIPS) != plan.vertical;
      if (later == pass) send_part(&plan, plan.parts[i].rect, way);
    }
}
