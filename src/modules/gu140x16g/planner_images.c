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

/* Open images are a set of bands, or one TALL image that covers both. */
enum { TALL = 4, STATES };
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

static const uint8_t *frame_column(const Plan *plan, int x) {
  return &plan->frame[x * COLUMN_BYTES];
}

static int bands_of(int state) {
  return state == TALL ? BOTH : state;
}

/* One for each different address that the possible readings give the view. */
static void list_passes(Plan *plan) {
  plan->pass_count = 0;
  for (int reading = 0; reading < SCROLL_READINGS; reading++) {
    if (!scroll_may_follow(plan->stream, reading)) continue;
    int address = wrap_column(plan->view + gu140_origin(plan->stream, reading));
    if (plan->pass_count > 0 && plan->passes[0].address == address) continue;
    plan->passes[plan->pass_count++].address = address;
  }
}

/* Fills `images` with the bands that must be written, for the readings that put the view there. */
static void mark_stale(const Plan *plan, Pass *pass) {
  Stream *s = plan->stream;
  int first = s->columns.count ? s->columns.first : 0;
  int end = s->columns.count ? MIN(first + s->columns.count, SCREEN_WIDTH) : SCREEN_WIDTH;
  memset(pass->images, NEITHER, sizeof pass->images);
  for (int reading = 0; reading < SCROLL_READINGS; reading++) {
    if (!scroll_may_follow(s, reading)) continue;
    if (wrap_column(plan->view + gu140_origin(s, reading)) != pass->address) continue;
    const Ring *ring = &planner_of(s)->rings[reading];
    for (int x = first; x < end; x++)
      pass->images[x] |=
          (uint8_t)stale_bands(ring, wrap_column(plan->view + x), frame_column(plan, x));
  }
}

/* Whether a pass would change the glass, other than by putting the frame in its right place. */
static bool flickers(const Plan *plan, const Pass *pass) {
  Stream *s = plan->stream;
  for (int reading = 0; reading < SCROLL_READINGS; reading++) {
    int start = wrap_column(pass->address - gu140_origin(s, reading));
    if (!scroll_may_follow(s, reading) || start == GLASS_VIEW) continue;
    const Ring *ring = &planner_of(s)->rings[reading];
    for (int x = 0; x < SCREEN_WIDTH; x++) {
      int column = wrap_column(start + x);
      if (column >= SCREEN_WIDTH) continue;
      if (bands_of(pass->images[x]) & stale_bands(ring, column, frame_column(plan, x))) return true;
    }
  }
  return false;
}

/* A quick test, which most views that overlap the glass fail at their first columns. */
static bool differs_on_glass(Stream *s, const uint8_t *frame, int view) {
  if (view == GLASS_VIEW) return false;
  const Ring *ring = &planner_of(s)->rings[emu_reading(s->mirror, ASK_SCROLL)];
  for (int x = 0; x < SCREEN_WIDTH; x++) {
    int column = wrap_column(view + x);
    if (column < SCREEN_WIDTH && stale_bands(ring, column, &frame[x * COLUMN_BYTES])) return true;
  }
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

/* Returns their price. */
static int choose_images(const Plan *plan, Pass *pass) {
  Prices prices = image_prices(plan->stream);
  int cost[STATES] = {[NEITHER] = 0,
                      [TOP] = IMPOSSIBLE,
                      [BOTTOM] = IMPOSSIBLE,
                      [BOTH] = IMPOSSIBLE,
                      [TALL] = IMPOSSIBLE};
  uint8_t came_from[SCREEN_WIDTH][STATES];
  mark_stale(plan, pass);
  for (int x = 0; x < SCREEN_WIDTH; x++) extend_paths(cost, came_from[x], pass->images[x], prices);

  int state = cheapest_state(cost);
  int price = cost[state];
  for (int x = SCREEN_WIDTH - 1; x >= 0; x--) {
    pass->images[x] = (uint8_t)state;
    state = came_from[x][state];
  }
  return price;
}

static void plan_passes(Stream *s, const uint8_t *frame, int view, Plan *plan) {
  *plan = (Plan){.stream = s, .frame = frame, .view = view};
  if (view != GLASS_VIEW) plan->price = gu140_turn_price(s);
  list_passes(plan);
  for (int i = 0; i < plan->pass_count; i++) plan->price += choose_images(plan, &plan->passes[i]);
}

bool gu140_plan_view(Stream *s, const uint8_t *frame, int view, Plan *plan) {
  if (differs_on_glass(s, frame, view)) return false;
  plan_passes(s, frame, view, plan);
  for (int i = 0; i < plan->pass_count; i++)
    if (flickers(plan, &plan->passes[i])) return false;
  return true;
}

int gu140_view_price(Stream *s, const uint8_t *frame, int view) {
  Plan plan;
  plan_passes(s, frame, view, &plan);
  return plan.price;
}

bool gu140_plan_is_written(const Plan *plan) {
  return plan->price == (plan->view == GLASS_VIEW ? 0 : gu140_turn_price(plan->stream));
}

/* An image starts early, at the cursor, if the extra bytes are fewer than those of moving it. */
static int cheapest_start(const Plan *plan, int start, int y, int bands) {
  const Stream *s = plan->stream;
  Point cursor = mirror_ram(s)->windows[BASE_WINDOW].cursor;
  bool plain_addresses = plan->pass_count == 1 && plan->passes[0].address == 0;
  if (plan->view != GLASS_VIEW || !plain_addresses || cursor.y != y) return start;
  if (s->columns.count && cursor.x < s->columns.first) return start;
  int extra_bytes = (start - cursor.x) * bands;
  return extra_bytes > 0 && extra_bytes < CURSOR_BYTES ? cursor.x : start;
}

static void send_image(const Plan *plan, const Pass *pass, int kind, int start, int end) {
  Stream *s = plan->stream;
  int first_band = kind == BOTTOM ? 1 : 0;
  int bands = column_bytes[kind];
  int y = first_band * BAND_HEIGHT;
  int height = bands * BAND_HEIGHT;
  start = cheapest_start(plan, start, y, bands);
  uint8_t bytes[SCREEN_BYTES];
  int size = 0;
  for (int x = start; x < end; x++) {
    memcpy(&bytes[size], frame_column(plan, x) + first_band, (size_t)bands);
    size += bands;
    gu140_note_write(s, pass->address + x, bands_of(kind), frame_column(plan, x));
  }
  gu140_set_cursor(s, (Point){wrap_column(pass->address + start), y});
  SEND_DATA(s, CMD_IMAGE_WRITE, bytes, size, end - start, height);
}

/* An image must not cross between the shown part and the hidden, where it would be cut off. */
static int image_end(const Pass *pass, int kind, int start) {
  for (int x = start + 1; x < SCREEN_WIDTH; x++) {
    int address = wrap_column(pass->address + x);
    bool crosses = address == 0 || address == SCREEN_WIDTH;
    if (crosses || !(pass->images[x] & kind)) return x;
  }
  return SCREEN_WIDTH;
}

static void send_images_of_kind(const Plan *plan, const Pass *pass, int kind) {
  int x = 0;
  while (x < SCREEN_WIDTH) {
    if (pass->images[x] & kind) {
      int end = image_end(pass, kind, x);
      send_image(plan, pass, kind, x, end);
      x = end;
    } else {
      x++;
    }
  }
}

/* A slide writes at the same address in each frame, so starting there saves moving the cursor. */
static int pass_at_cursor(const Plan *plan) {
  int cursor = mirror_ram(plan->stream)->windows[BASE_WINDOW].cursor.x;
  for (int i = 0; i < plan->pass_count; i++)
    if (wrap_column(cursor - plan->passes[i].address) < SCREEN_WIDTH) return i;
  return 0;
}

void gu140_send_images(const Plan *plan) {
  Stream *s = plan->stream;
  if (plan->view != GLASS_VIEW) {
    planner_of(s)->hidden_soiled = true;
    gu140_confirm_mode(s, CMD_SCREEN_MODE); /* or a later clear could wipe the pages unseen */
  }
  int first = pass_at_cursor(plan);
  for (int i = 0; i < plan->pass_count; i++) {
    const Pass *pass = &plan->passes[(first + i) % plan->pass_count];
    send_images_of_kind(plan, pass, TOP);
    send_images_of_kind(plan, pass, BOTTOM);
    send_images_of_kind(plan, pass, TALL);
  }
}

/* However small the budget, the data is let cost as much as one opening. */
void gu140_send_some_images(Plan *plan, int budget) {
  Prices prices = image_prices(plan->stream);
  int left = MAX(budget, 2 * prices.opening);
  for (int i = 0; i < plan->pass_count; i++) {
    uint8_t *images = plan->passes[i].images;
    int open = NEITHER;
    for (int x = 0; x < SCREEN_WIDTH; x++) {
      if (left <= 0) images[x] = NEITHER;
      left -= image_count[images[x] & ~open] * prices.opening;
      left -= column_bytes[images[x]] * prices.byte;
      open = images[x];
    }
  }
  gu140_send_images(plan);
}
