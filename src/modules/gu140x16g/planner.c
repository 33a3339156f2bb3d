/* The GU140X16G's planner. Memory is a ring, and one scroll command turns any 140 of its columns to
 * the glass. So a frame is a choice of view, written to while it is still hidden. */
#include "modules/gu140x16g/driver.h"

#include <limits.h>
#include <string.h>

enum { CURSOR_BYTES = 6, IMAGE_HEADER = 9, SCROLL_BYTES = 9, MOST_SHIFT = 32, NEVER = INT_MAX / 2 };
/* Frames for which a band must move before it is worth a second page, and before another try. */
enum { STEADY_MOVES = 8, RETRY_MOVES = 64 };
enum { TOP = 1, BOTTOM = 2, TALL = 4, STATES = 5 }; /* the images that are open at a column */

typedef struct {
  Stream *s;
  const uint8_t *want;
  int view; /* the column of memory that the frame's first goes to */
  uint8_t stale[SCREEN_WIDTH], state[SCREEN_WIDTH];
  int price;
} Plan;

static int column_of(const Plan *p, int x) {
  return (p->view + x) % MEMORY_COLUMNS;
}

/* With `unseen`, false if that would need a write to a column that is on the glass elsewhere. */
static bool find_stale(Plan *p, bool unseen) {
  const uint8_t *memory = mirror_ram(p->s)->memory;
  for (size_t x = 0; x < SCREEN_WIDTH; x++) {
    size_t column = (size_t)column_of(p, (int)x);
    bool known =
        column < SCREEN_WIDTH ? p->s->picture_known : ((DriverState *)p->s)->written[column];
    p->stale[x] = (!known || memory[2 * column] != p->want[2 * x] ? TOP : 0) |
                  (!known || memory[2 * column + 1] != p->want[2 * x + 1] ? BOTTOM : 0);
    if (unseen && p->stale[x] && p->view && column < SCREEN_WIDTH) return false;
  }
  return true;
}

/* The shortest path through the columns, over which images are open at each. */
static void choose_images(Plan *p) {
  int byte =
      stream_price(p->s, CMD_IMAGE_WRITE, 101, 0) - stream_price(p->s, CMD_IMAGE_WRITE, 100, 0);
  int header = stream_price(p->s, CMD_CURSOR, CURSOR_BYTES, 0) +
               stream_price(p->s, CMD_IMAGE_WRITE, IMAGE_HEADER, 0);
  static const int images[] = {0, 1, 1, 2, 1}, bytes[] = {0, 1, 1, 2, 2};
  int cost[STATES] = {0, NEVER, NEVER, NEVER, NEVER}, state = 0;
  uint8_t from[SCREEN_WIDTH][STATES];
  for (int x = 0; x < SCREEN_WIDTH; x++) {
    int next[STATES];
    for (int to = 0; to < STATES; to++) {
      next[to] = NEVER;
      from[x][to] = 0;
      for (int was = 0; was < STATES && (to == TALL || !(p->stale[x] & ~to)); was++) {
        int total = cost[was] + images[to & ~was] * header + bytes[to] * byte;
        if (total < next[to]) next[to] = total, from[x][to] = (uint8_t)was;
      }
    }
    memcpy(cost, next, sizeof cost);
  }
  for (int i = 1; i < STATES; i++) state = cost[i] < cost[state] ? i : state;
  p->price = cost[state] + (p->view ? stream_price(p->s, CMD_SCROLL, SCROLL_BYTES, 0) : 0);
  for (int x = SCREEN_WIDTH - 1; x >= 0; state = from[x--][state]) p->state[x] = (uint8_t)state;
}

static bool make_plan(Plan *p, Stream *s, const uint8_t *want, int view) {
  p->s = s;
  p->want = want;
  p->view = view;
  if (!find_stale(p, true)) return false;
  choose_images(p);
  return true;
}

static void send_image(const Plan *p, int image, int start, int end) {
  int band = image == BOTTOM, bands = image == TALL ? 2 : 1, size = 0;
  uint8_t bytes[2 * SCREEN_WIDTH];
  /* Starting a little early is cheaper than moving the cursor. */
  Point cursor = mirror_ram(p->s)->windows[0].cursor;
  int early = start - cursor.x;
  if (!p->view && cursor.y == 8 * band && early > 0 && early * bands < CURSOR_BYTES)
    start = cursor.x;
  for (int x = start; x < end; x++)
    for (int i = 0; i < bands; i++) bytes[size++] = p->want[2 * x + band + i];
  gu140_set_cursor(p->s, (Point){column_of(p, start), 8 * band});
  SEND_DATA(p->s, CMD_IMAGE_WRITE, bytes, size, end - start, 8L * bands);
}

static void turn_to(DriverState *driver, int view) {
  bool written[MEMORY_COLUMNS];
  for (int x = 0; x < MEMORY_COLUMNS; x++) {
    int was = (x + view) % MEMORY_COLUMNS;
    written[x] = x >= SCREEN_WIDTH &&
                 (was < SCREEN_WIDTH ? driver->stream.picture_known : driver->written[was]);
  }
  memcpy(driver->written, written, sizeof written);
  /* What was on the glass is the newest page; the one now shown drops out of the list. */
  Page pages[KEPT_PAGES + 1] = {{0, driver->changes}, driver->pages[0], driver->pages[1]};
  int count = 0;
  memset(driver->pages, 0, sizeof driver->pages);
  for (int i = 0; i < COUNT(pages) && count < KEPT_PAGES; i++) {
    int at = (pages[i].at - view + MEMORY_COLUMNS) % MEMORY_COLUMNS;
    if ((!i || pages[i].at) && at >= SCREEN_WIDTH && at <= MEMORY_COLUMNS - SCREEN_WIDTH)
      driver->pages[count++] = (Page){at, pages[i].since};
  }
  driver->hidden_soiled = true;

  gu140_confirm_mode(&driver->stream,
                     CMD_SCREEN_MODE); /* or a later clear could wipe the pages unseen */
  SEND(&driver->stream, CMD_SCROLL, 2L * view, 1, 0);
}

static void send_plan(const Plan *p) {
  for (int image = TOP; image <= TALL; image *= 2)
    for (int start = 0, end; start < SCREEN_WIDTH; start = end + 1) {
      /* An image must not cross from the shown part to the hidden, where it would be cut off. */
      for (end = start; end < SCREEN_WIDTH && p->state[end] & image;) {
        int next = column_of(p, ++end);
        if (next == 0 || next == SCREEN_WIDTH) break;
      }
      if (end > start) send_image(p, image, start, end--);
    }
  if (p->view) turn_to((DriverState *)p->s, p->view);
}

static bool seen_before(DriverState *driver, const uint8_t *want) {
  uint64_t hash = 1;
  for (size_t i = 0; i < canvas_size(SCREEN_WIDTH, SCREEN_HEIGHT); i += 4)
    hash = hash_mix(hash + 1, read_le(want + i, 4));
  for (int i = 0; i < REMEMBERED_SCREENS; i++)
    if (driver->history[i] == hash) return true;
  driver->history[driver->history_at] = hash;
  driver->history_at = (driver->history_at + 1) % REMEMBERED_SCREENS;
  return false;
}

/* A view clear of the pages kept. When they fill the ring it is 0, until they have gone unused for
 * so long that the older should give way. */
static int free_view(const DriverState *driver) {
  int newest = driver->pages[0].at, after = newest + SCREEN_WIDTH;
  if (driver->pages[1].at)
    return driver->changes - driver->pages[1].since >= REMEMBERED_SCREENS ? driver->pages[1].at : 0;
  if (!newest || newest >= 2 * SCREEN_WIDTH) return SCREEN_WIDTH;
  return after + SCREEN_WIDTH <= MEMORY_COLUMNS ? after : newest;
}

static void try_view(Plan *best, int view) {
  Plan plan;
  if (view && make_plan(&plan, best->s, best->want, view) && plan.price < best->price) *best = plan;
}

static bool band_moved(const Plan *p, int band, int shift) {
  const uint8_t *memory = mirror_ram(p->s)->memory;
  for (int x = MAX(-shift, 0); x < SCREEN_WIDTH - MAX(shift, 0); x++)
    if (p->want[2 * x + band] != memory[2 * (x + shift) + band]) return false;
  return true;
}

/* How far one of the two bands moved to the left, or 0. */
static int find_shift(const Plan *p) {
  for (int band = 0; band < 2; band++) {
    if (band_moved(p, band, 0)) continue;
    for (int shift = 1; shift <= MOST_SHIFT; shift++) {
      if (band_moved(p, band, shift)) return shift;
      if (band_moved(p, band, -shift)) return -shift;
    }
  }
  return 0;
}

/* A ticker beside a band that stands still takes turns between two opposite sides of the ring.
 * The hidden one holds the frame before last, which needs only its still band moved back. */
static void try_two_sides(Plan *best) {
  DriverState *driver = (DriverState *)best->s;
  int shift = best->s->picture_known ? find_shift(best) : 0, lag = driver->shift + shift;
  driver->moves = shift ? driver->moves + 1 : 0;
  driver->shift = shift;
  if (driver->moves > 1 && driver->pages[0].at) try_view(best, driver->pages[0].at + lag);
  if (best->view || driver->moves % RETRY_MOVES != STEADY_MOVES) return;
  Plan each = {best->s, best->want, .view = (MEMORY_COLUMNS + shift) % MEMORY_COLUMNS};
  find_stale(&each, false);
  choose_images(&each);
  if (each.price < best->price - best->price / 16)
    make_plan(best, best->s, best->want, MEMORY_COLUMNS / 2);
}

void gu140_show(Stream *s, const uint8_t *picture) {
  DriverState *driver = (DriverState *)s;
  Plan best, page;
  make_plan(&best, s, picture, 0);
  int turn = stream_price(s, CMD_SCROLL, SCROLL_BYTES, 0);
  if (!s->plain && !driver->user_has_hidden && best.price > turn) {
    for (int i = 0; i < KEPT_PAGES; i++) try_view(&best, driver->pages[i].at);
    for (int shift = 1; s->picture_known && shift <= MOST_SHIFT && !best.view; shift++) {
      try_view(&best, shift);
      try_view(&best, MEMORY_COLUMNS - shift);
    }
    if (!best.view) try_two_sides(&best);
    /* A screen that has come round again is likely to again, so it gets a page of its own. */
    bool large = !best.view && best.price > 2 * turn;
    driver->changes += large;
    if (large && seen_before(driver, picture) && free_view(driver) &&
        make_plan(&page, s, picture, free_view(driver)))
      best = page;
  }
  send_plan(&best);
}
