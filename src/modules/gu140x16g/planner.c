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
  uint8_t stale[G7_WIDTH], state[G7_WIDTH];
  int price;
} Plan;

static int column_of(const Plan *p, int x) {
  return (p->view + x) % G7_COLUMNS;
}

/* With `unseen`, false if that would need a write to a column that is on the glass elsewhere. */
static bool find_stale(Plan *p, bool unseen) {
  const uint8_t *memory = g7_state(p->s)->memory;
  for (size_t x = 0; x < G7_WIDTH; x++) {
    size_t column = (size_t)column_of(p, (int)x);
    bool known = column < G7_WIDTH ? p->s->picture_known : ((G7Stream *)p->s)->written[column];
    p->stale[x] = (!known || memory[2 * column] != p->want[2 * x] ? TOP : 0) |
                  (!known || memory[2 * column + 1] != p->want[2 * x + 1] ? BOTTOM : 0);
    if (unseen && p->stale[x] && p->view && column < G7_WIDTH) return false;
  }
  return true;
}

/* The shortest path through the columns, over which images are open at each. */
static void choose_images(Plan *p) {
  int byte =
      stream_price(p->s, G7_IMAGE_WRITE, 101, 0) - stream_price(p->s, G7_IMAGE_WRITE, 100, 0);
  int header = stream_price(p->s, G7_CURSOR, CURSOR_BYTES, 0) +
               stream_price(p->s, G7_IMAGE_WRITE, IMAGE_HEADER, 0);
  static const int images[] = {0, 1, 1, 2, 1}, bytes[] = {0, 1, 1, 2, 2};
  int cost[STATES] = {0, NEVER, NEVER, NEVER, NEVER}, state = 0;
  uint8_t from[G7_WIDTH][STATES];
  for (int x = 0; x < G7_WIDTH; x++) {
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
  p->price = cost[state] + (p->view ? stream_price(p->s, G7_SCROLL, SCROLL_BYTES, 0) : 0);
  for (int x = G7_WIDTH - 1; x >= 0; state = from[x--][state]) p->state[x] = (uint8_t)state;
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
  uint8_t bytes[2 * G7_WIDTH];
  /* Starting a little early is cheaper than moving the cursor. */
  Point cursor = g7_state(p->s)->windows[0].cursor;
  int early = start - cursor.x;
  if (!p->view && cursor.y == 8 * band && early > 0 && early * bands < CURSOR_BYTES)
    start = cursor.x;
  for (int x = start; x < end; x++)
    for (int i = 0; i < bands; i++) bytes[size++] = p->want[2 * x + band + i];
  g7_set_cursor(p->s, (Point){column_of(p, start), 8 * band});
  SEND_DATA(p->s, G7_IMAGE_WRITE, bytes, size, end - start, 8L * bands);
}

static void turn_to(G7Stream *g7, int view) {
  bool written[G7_COLUMNS];
  for (int x = 0; x < G7_COLUMNS; x++) {
    int was = (x + view) % G7_COLUMNS;
    written[x] = x >= G7_WIDTH && (was < G7_WIDTH ? g7->stream.picture_known : g7->written[was]);
  }
  memcpy(g7->written, written, sizeof written);
  /* What was on the glass is the newest page; the one now shown drops out of the list. */
  G7Page pages[G7_KEPT_PAGES + 1] = {{0, g7->changes}, g7->pages[0], g7->pages[1]};
  int count = 0;
  memset(g7->pages, 0, sizeof g7->pages);
  for (int i = 0; i < COUNT(pages) && count < G7_KEPT_PAGES; i++) {
    int at = (pages[i].at - view + G7_COLUMNS) % G7_COLUMNS;
    if ((!i || pages[i].at) && at >= G7_WIDTH && at <= G7_COLUMNS - G7_WIDTH)
      g7->pages[count++] = (G7Page){at, pages[i].since};
  }
  g7->hidden_soiled = true;

  g7_confirm_mode(&g7->stream, G7_SCREEN_MODE); /* or a later clear could wipe the pages unseen */
  SEND(&g7->stream, G7_SCROLL, 2L * view, 1, 0);
}

static void send_plan(const Plan *p) {
  for (int image = TOP; image <= TALL; image *= 2)
    for (int start = 0, end; start < G7_WIDTH; start = end + 1) {
      /* An image must not cross from the shown part to the hidden, where it would be cut off. */
      for (end = start; end < G7_WIDTH && p->state[end] & image;) {
        int next = column_of(p, ++end);
        if (next == 0 || next == G7_WIDTH) break;
      }
      if (end > start) send_image(p, image, start, end--);
    }
  if (p->view) turn_to((G7Stream *)p->s, p->view);
}

static bool seen_before(G7Stream *g7, const uint8_t *want) {
  uint64_t hash = 1;
  for (size_t i = 0; i < canvas_size(G7_WIDTH, G7_HEIGHT); i += 4)
    hash = hash_mix(hash + 1, read_le(want + i, 4));
  for (int i = 0; i < G7_HISTORY; i++)
    if (g7->history[i] == hash) return true;
  g7->history[g7->history_at] = hash;
  g7->history_at = (g7->history_at + 1) % G7_HISTORY;
  return false;
}

/* A view clear of the pages kept. When they fill the ring it is 0, until they have gone unused for
 * so long that the older should give way. */
static int free_view(const G7Stream *g7) {
  int newest = g7->pages[0].at, after = newest + G7_WIDTH;
  if (g7->pages[1].at) return g7->changes - g7->pages[1].since >= G7_HISTORY ? g7->pages[1].at : 0;
  if (!newest || newest >= 2 * G7_WIDTH) return G7_WIDTH;
  return after + G7_WIDTH <= G7_COLUMNS ? after : newest;
}

static void try_view(Plan *best, int view) {
  Plan plan;
  if (view && make_plan(&plan, best->s, best->want, view) && plan.price < best->price) *best = plan;
}

static bool band_moved(const Plan *p, int band, int shift) {
  const uint8_t *memory = g7_state(p->s)->memory;
  for (int x = MAX(-shift, 0); x < G7_WIDTH - MAX(shift, 0); x++)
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
  G7Stream *g7 = (G7Stream *)best->s;
  int shift = best->s->picture_known ? find_shift(best) : 0, lag = g7->shift + shift;
  g7->moves = shift ? g7->moves + 1 : 0;
  g7->shift = shift;
  if (g7->moves > 1 && g7->pages[0].at) try_view(best, g7->pages[0].at + lag);
  if (best->view || g7->moves % RETRY_MOVES != STEADY_MOVES) return;
  Plan each = {best->s, best->want, .view = (G7_COLUMNS + shift) % G7_COLUMNS};
  find_stale(&each, false);
  choose_images(&each);
  if (each.price < best->price - best->price / 16)
    make_plan(best, best->s, best->want, G7_COLUMNS / 2);
}

void g7_show(Stream *s, const uint8_t *picture) {
  G7Stream *g7 = (G7Stream *)s;
  Plan best, page;
  make_plan(&best, s, picture, 0);
  int turn = stream_price(s, G7_SCROLL, SCROLL_BYTES, 0);
  if (!s->plain && !g7->user_has_hidden && best.price > turn) {
    for (int i = 0; i < G7_KEPT_PAGES; i++) try_view(&best, g7->pages[i].at);
    for (int shift = 1; s->picture_known && shift <= MOST_SHIFT && !best.view; shift++) {
      try_view(&best, shift);
      try_view(&best, G7_COLUMNS - shift);
    }
    if (!best.view) try_two_sides(&best);
    /* A screen that has come round again is likely to again, so it gets a page of its own. */
    bool large = !best.view && best.price > 2 * turn;
    g7->changes += large;
    if (large && seen_before(g7, picture) && free_view(g7) &&
        make_plan(&page, s, picture, free_view(g7)))
      best = page;
  }
  send_plan(&best);
}
