/* An image costs a cursor command and a header, and then a byte for each band of each column. So it
 * can pay to run one across columns that are right already, or to cover both bands with one. The
 * choice is a shortest path through the columns, whose state is which images are open. */
#include "modules/gu140x16g/planner_images.h"

#include "modules/gu140x16g/driver.h"

#include <limits.h>
#include <string.h>

/* The commands' sizes, without any data. */
enum { CURSOR_BYTES = 6, IMAGE_HEADER_BYTES = 9, SCROLL_BYTES = 9 };
/* The price of one more byte is measured on a command of this size. */
enum { SAMPLE_BYTES = 100 };
enum { IMPOSSIBLE = INT_MAX / 2 }; /* a price that can be added to */

/* A set of bands, or of open images. A TALL image covers both bands, and is only ever open alone.
 */
enum { NEITHER = 0, TOP = 1, BOTTOM = 2, BOTH = TOP | BOTTOM, TALL = 4, STATES };
static const int image_count[STATES] = {[TOP] = 1, [BOTTOM] = 1, [BOTH] = 2, [TALL] = 1};
static const int column_bytes[STATES] = {[TOP] = 1, [BOTTOM] = 1, [BOTH] = 2, [TALL] = 2};

typedef struct {
  int opening; /* of an image, with its cursor command */
  int byte;
} Prices;

int gu140_turn_price(const Stream *s) {
  return stream_price(s, CMD_SCROLL, SCROLL_BYTES, 0);
}

static Prices image_prices(const Stream *s) {
  int cursor = stream_price(s, CMD_CURSOR, CURSOR_BYTES, 0);
  int header = stream_price(s, CMD_IMAGE_WRITE, IMAGE_HEADER_BYTES, 0);
  int sample = stream_price(s, CMD_IMAGE_WRITE, SAMPLE_BYTES, 0);
  int one_more = stream_price(s, CMD_IMAGE_WRITE, SAMPLE_BYTES + 1, 0);
  return (Prices){.opening = cursor + header, .byte = one_more - sample};
}

/* Where in memory the frame's column `x` goes. */
static int column_of(const Plan *plan, int x) {
  return (plan->view + x) % MEMORY_COLUMNS;
}

/* The bands of the frame's column `x` that memory is not known to hold. */
static int stale_bands(const Plan *plan, int x) {
  Stream *s = plan->stream;
  int column = column_of(plan, x);
  if (!column_known(s, column)) return BOTH;
  const uint8_t *held = &mirror_ram(s)->memory[column * COLUMN_BYTES];
  const uint8_t *wanted = &plan->frame[x * COLUMN_BYTES];
  int stale = NEITHER;
  if (held[0] != wanted[0]) stale |= TOP;
  if (held[1] != wanted[1]) stale |= BOTTOM;
  return stale;
}

bool gu140_plan_flickers(const Plan *plan) {
  if (plan->view == GLASS_VIEW) return false;
  for (int x = 0; x < SCREEN_WIDTH; x++)
    if (column_of(plan, x) < SCREEN_WIDTH && stale_bands(plan, x) != NEITHER) return true;
  return false;
}

static bool covers(int state, int bands) {
  return state == TALL || (bands & ~state) == NEITHER;
}

/* Extends by one column the cheapest path to each state, and notes the state that each came from.
 */
static void extend_paths(int cost[STATES], uint8_t came_from[STATES], int stale, Prices prices) {
  int before[STATES];
  memcpy(before, cost, sizeof before);
  for (int state = 0; state < STATES; state++) {
    cost[state] = IMPOSSIBLE;
    came_from[state] = NEITHER;
    if (!covers(state, stale)) continue;
    for (int was = 0; was < STATES; was++) {
      int opened = image_count[state & ~was];
      int total = before[was] + opened * prices.opening + column_bytes[state] * prices.byte;
      if (total < cost[state]) {
        cost[state] = total;
        came_from[state] = (uint8_t)was;
      }
    }
  }
}

static int cheapest_state(const int cost[STATES]) {
  int cheapest = NEITHER;
  for (int state = 0; state < STATES; state++)
    if (cost[state] < cost[cheapest]) cheapest = state;
  return cheapest;
}

void gu140_choose_images(Plan *plan) {
  Prices prices = image_prices(plan->stream);
  int cost[STATES] = {[NEITHER] = 0,
                      [TOP] = IMPOSSIBLE,
                      [BOTTOM] = IMPOSSIBLE,
                      [BOTH] = IMPOSSIBLE,
                      [TALL] = IMPOSSIBLE};
  uint8_t came_from[SCREEN_WIDTH][STATES];
  for (int x = 0; x < SCREEN_WIDTH; x++)
    extend_paths(cost, came_from[x], stale_bands(plan, x), prices);

  int state = cheapest_state(cost);
  plan->price = cost[state];
  if (plan->view != GLASS_VIEW) plan->price += gu140_turn_price(plan->stream);
  for (int x = SCREEN_WIDTH - 1; x >= 0; x--) {
    plan->images[x] = (uint8_t)state;
    state = came_from[x][state];
  }
}

/* An image starts early, at the cursor, if the extra bytes are fewer than those of moving it. */
static int cheapest_start(const Plan *plan, int start, int y, int bands) {
  Point cursor = mirror_ram(plan->stream)->windows[BASE_WINDOW].cursor;
  if (plan->view != GLASS_VIEW || cursor.y != y) return start;
  int extra_bytes = (start - cursor.x) * bands;
  return extra_bytes > 0 && extra_bytes < CURSOR_BYTES ? cursor.x : start;
}

static void send_image(const Plan *plan, int kind, int start, int end) {
  int first_band = kind == BOTTOM ? 1 : 0;
  int bands = column_bytes[kind];
  int y = first_band * BAND_HEIGHT;
  int height = bands * BAND_HEIGHT;
  start = cheapest_start(plan, start, y, bands);
  uint8_t bytes[SCREEN_WIDTH * COLUMN_BYTES];
  int size = 0;
  for (int x = start; x < end; x++) {
    memcpy(&bytes[size], &plan->frame[x * COLUMN_BYTES + first_band], (size_t)bands);
    size += bands;
  }
  gu140_set_cursor(plan->stream, (Point){column_of(plan, start), y});
  SEND_DATA(plan->stream, CMD_IMAGE_WRITE, bytes, size, end - start, height);
}

/* An image must not cross between the shown part and the hidden, where it would be cut off. */
static int image_end(const Plan *plan, int kind, int start) {
  for (int x = start + 1; x < SCREEN_WIDTH; x++) {
    int column = column_of(plan, x);
    bool crosses = column == 0 || column == SCREEN_WIDTH;
    if (crosses || !(plan->images[x] & kind)) return x;
  }
  return SCREEN_WIDTH;
}

static void send_images_of_kind(const Plan *plan, int kind) {
  int x = 0;
  while (x < SCREEN_WIDTH) {
    if (plan->images[x] & kind) {
      int end = image_end(plan, kind, x);
      send_image(plan, kind, x, end);
      x = end;
    } else {
      x++;
    }
  }
}

void gu140_send_images(const Plan *plan) {
  send_images_of_kind(plan, TOP);
  send_images_of_kind(plan, BOTTOM);
  send_images_of_kind(plan, TALL);
}
