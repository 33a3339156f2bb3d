/* Whole pictures in the GP1212A02A's Data memory. One load shows a page, or any stretch of columns
 * from the pages at any place on the screen, which is all that a wipe or a slide needs. Pictures
 * that follow one another go side by side if they can, as one load then slides both. */
#include "modules/gp1212a02a/planner.h"

#include <string.h>

enum { NO_PAGE = -1 };
enum { NO_PICTURE = 0 }; /* as a hash */

static bool is_users(const DriverState *state, int page) {
  Columns user = state->user_columns;
  return user.end > page_column(page) && user.start < page_column(page) + WIDTH;
}

static bool is_in_use(const DriverState *state, int page) {
  return state->pages[page].used_at > 0 && !is_users(state, page);
}

static bool is_free(const DriverState *state, int page) {
  return page >= 0 && page < PAGES && state->pages[page].used_at == 0 && !is_users(state, page);
}

static void touch(DriverState *state, int page) {
  state->pages[page].used_at = ++state->page_uses;
}

/* Of those that hold another picture than `except`. */
static int newest_page(const DriverState *state, uint64_t except) {
  int newest = NO_PAGE;
  for (int page = 0; page < PAGES; page++) {
    if (!is_in_use(state, page) || state->pages[page].hash == except) continue;
    if (newest == NO_PAGE || state->pages[page].used_at > state->pages[newest].used_at)
      newest = page;
  }
  return newest;
}

static const uint8_t *page_bytes(const Frame *frame, int page) {
  return &mirror_ram(frame->stream)->data[page_column(page) * BANDS];
}

static bool is_up(const Frame *frame, int page) {
  bool is_same = memcmp(page_bytes(frame, page), frame->shown, WINDOW_BYTES) == 0;
  return is_in_use(frame->state, page) && is_same;
}

/* Whether a lane's part of the glass is inked, and is what its track has. */
static bool is_sliding(const Frame *frame, const Lane *lane) {
  Region r = lane->sliding;
  int offset = lane->at - lane->region.x;
  unsigned ink = 0;
  for (int x = r.x; x < r.x + r.w; x++)
    for (int band = r.y; band < r.y + r.h; band++) {
      uint8_t byte = byte_at(frame->shown, x, band);
      if (!gp1212_data_has(frame, x + offset, band, byte)) return false;
      ink |= byte;
    }
  return ink != 0;
}

/* Pages leave alone the track of a lane that is on the glass, but for the last two. */
static int first_spare_page(const Frame *frame) {
  int first = 0;
  for (int i = 0; i < LANES; i++) {
    const Lane *lane = &frame->state->lanes[i];
    if (!is_sliding(frame, lane)) continue;
    while (first < PAGES - 2 && page_column(first) < lane->track.end) first++;
  }
  return first;
}

/* A free page after the newest, or else the one used longest ago, but never the newest itself nor
 * the one that is up. The first page has no room before it, so it is the last to be taken. */
static int page_to_fill(const Frame *frame) {
  const DriverState *state = frame->state;
  int newest = newest_page(state, NO_PICTURE);
  int first = first_spare_page(frame);
  int after = MAX(newest, first) + 1;
  if (is_free(state, after)) return after;
  int oldest = NO_PAGE;
  for (int page = first + 1; page < PAGES; page++) {
    if (is_users(state, page) || page == newest || is_up(frame, page)) continue;
    if (oldest == NO_PAGE || state->pages[page].used_at < state->pages[oldest].used_at)
      oldest = page;
  }
  if (oldest != NO_PAGE && is_free(state, oldest)) return oldest;
  bool first_is_spare = !is_users(state, first) && newest != first && !is_up(frame, first);
  return is_free(state, first) || (oldest == NO_PAGE && first_is_spare) ? first : oldest;
}

/* The picture that is up is preloaded so as to slide out, which takes one load a frame if it lies
 * just before the picture that was preloaded last. `held` is where it is already. */
static int page_before_next(const Frame *frame, uint64_t hash, int held) {
  const DriverState *state = frame->state;
  if (memcmp(frame->want, frame->shown, WINDOW_BYTES) != 0) return NO_PAGE;
  int next = newest_page(state, hash);
  if (next < 1 || is_users(state, next - 1)) return NO_PAGE;
  bool has_begun = state->pages[next - 1].hash == hash;
  bool is_later = held == NO_PAGE || state->pages[next].used_at > state->pages[held].used_at;
  return has_begun || is_later ? next - 1 : NO_PAGE;
}

/* The page with the same picture but for a slight change, such as a number. */
static int page_to_amend(const Frame *frame) {
  int inked = 0;
  for (int i = 0; i < WINDOW_BYTES; i++) inked += frame->want[i] != 0;
  int fewest = inked / SLIGHT_CHANGE_DIVISOR;
  int best = NO_PAGE;
  for (int page = 0; page < PAGES; page++) {
    if (!is_in_use(frame->state, page) || is_up(frame, page)) continue;
    const uint8_t *held = page_bytes(frame, page);
    int changed = 0;
    for (int i = 0; i < WINDOW_BYTES; i++) changed += held[i] != frame->want[i];
    if (changed >= fewest) continue;
    fewest = changed;
    best = page;
  }
  return best;
}

static int page_with(const DriverState *state, uint64_t hash) {
  for (int page = 0; page < PAGES; page++)
    if (is_in_use(state, page) && state->pages[page].hash == hash) return page;
  return NO_PAGE;
}

/* Sends again some of a page that should be right already, so that it can be shown meanwhile. */
static void renew(Frame *frame, int page, int budget) {
  int *doubted = &frame->state->pages[page].doubted;
  int count = 1;
  while (count < *doubted && bitmap_price(frame, (count + 1) * BANDS) <= budget) count++;
  int x = WIDTH - *doubted;
  Point at = {page_column(page) + x, 0};
  send_bitmap(frame->stream, AREA_DATA, at, WRITE_DOWN, &frame->want[x * BANDS], count * BANDS);
  *doubted -= count;
}

static void assign(DriverState *state, int page, uint64_t hash) {
  Page *taken = &state->pages[page];
  if (taken->doubted > 0) memset(&state->cache.written[page_column(page)], 0, WIDTH);
  *taken = (Page){.hash = hash};
}

void gp1212_free_pages_below(DriverState *state, int column) {
  for (int page = 0; page < PAGES && page_column(page) < column; page++)
    assign(state, page, NO_PICTURE);
}

/* Gives the picture a page, unless there is none to be had. */
static int take_page(Frame *frame, uint64_t hash) {
  DriverState *state = frame->state;
  int held = page_with(state, hash);
  int page = page_before_next(frame, hash, held);
  if (page == NO_PAGE) page = held;
  if (page == NO_PAGE) {
    page = page_to_amend(frame);
    if (page != NO_PAGE) state->pages[page].hash = hash;
  }
  if (page == NO_PAGE) page = page_to_fill(frame);
  if (page != NO_PAGE && state->pages[page].hash != hash) assign(state, page, hash);
  return page;
}

static bool page_holds(const Frame *frame, int page) {
  return gp1212_copy_price(frame, WHOLE_SCREEN, page_column(page)) == 0;
}

static Progress preload_outlook(const Frame *frame, uint64_t hash) {
  int held = page_with(frame->state, hash);
  if (held != NO_PAGE) return page_holds(frame, held) ? WORK_DONE : WORK_GOES_ON;
  return page_to_fill(frame) == NO_PAGE ? WORK_DECLINED : WORK_GOES_ON;
}

Progress gp1212_preload(Stream *s, const uint8_t *picture, int budget) {
  DriverState *state = (DriverState *)s;
  if (s->plain || s->in_macro) return WORK_DECLINED;
  Frame frame = gp1212_new_frame(s, picture);
  uint64_t hash = gp1212_hash_region(&frame, WHOLE_SCREEN);
  if (budget == 0) return preload_outlook(&frame, hash);
  int page = take_page(&frame, hash);
  if (page == NO_PAGE) return WORK_DECLINED;
  if (state->macro_may_run) gp1212_stop_macro(s);
  int column = page_column(page);
  bool complete = page_holds(&frame, page);
  touch(state, page);
  if (!complete)
    complete = gp1212_copy(&frame, WHOLE_SCREEN, column, budget);
  else if (state->pages[page].doubted > 0)
    renew(&frame, page, budget);
  gp1212_return_textbox(s);
  return complete && state->pages[page].doubted == 0 ? WORK_DONE : WORK_GOES_ON;
}

/* Part of the screen, and the column of Data memory that holds it. */
typedef struct {
  Region region;
  int column;
} Piece;

static int page_at(int column) {
  return (column - FIRST_PAGE_COLUMN) / WIDTH;
}

static bool column_matches(const Frame *frame, Region bands, int x, int column) {
  if (x < 0 || x >= WIDTH || column < FIRST_PAGE_COLUMN || column >= DATA_WIDTH) return false;
  if (!is_in_use(frame->state, page_at(column))) return false;
  for (int band = bands.y; band < bands.y + bands.h; band++)
    if (!gp1212_data_has(frame, column, band, byte_at(frame->want, x, band))) return false;
  return true;
}

/* The piece that reaches furthest from the left edge of `r`. It takes in all that it can on both
 * sides, so that the next frame may use the same box. */
static Piece longest_piece(const Frame *frame, Region r) {
  Piece best = {.region = {r.x, r.y, 0, r.h}};
  for (int column = FIRST_PAGE_COLUMN; column < DATA_WIDTH; column++) {
    int width = 0;
    if (!column_matches(frame, r, r.x + best.region.w, column + best.region.w)) continue;
    while (column_matches(frame, r, r.x + width, column + width)) width++;
    if (width <= best.region.w) continue;
    best.region.w = width;
    best.column = column;
  }
  while (best.region.w > 0 && column_matches(frame, r, best.region.x - 1, best.column - 1)) {
    best.region.x--;
    best.region.w++;
    best.column--;
  }
  return best;
}

/* Loads pieces, if a few make up all the changes for less than `price`. */
static bool load_pieces(Frame *frame, Region changed, int price) {
  Piece pieces[MOST_PIECES];
  int count = 0;
  Frame trial = *frame;
  for (Region rest = changed; rest.w > 0; rest = gp1212_stale_bounds(&trial, changed)) {
    if (count == MOST_PIECES) return false;
    Piece piece = longest_piece(frame, (Region){rest.x, changed.y, rest.w, changed.h});
    if (piece.region.w == 0) return false;
    price -= gp1212_load_copy_price(frame, piece.region);
    gp1212_mark_done(&trial, piece.region);
    pieces[count++] = piece;
  }
  if (price <= 0) return false;
  for (int i = 0; i < count; i++) gp1212_load_copy(frame, pieces[i].region, pieces[i].column);
  return true;
}

/* The page that is cheapest to turn into the frame, if that is much cheaper than `price`. */
static int nearest_page(const Frame *frame, int price) {
  int least = (price - gp1212_load_copy_price(frame, WHOLE_SCREEN)) / PATCH_ADVANTAGE;
  int nearest = NO_PAGE;
  for (int page = 0; page < PAGES; page++) {
    if (!is_in_use(frame->state, page)) continue;
    int patch = gp1212_copy_price(frame, WHOLE_SCREEN, page_column(page));
    if (patch >= least) continue;
    least = patch;
    nearest = page;
  }
  return nearest;
}

static void patch_and_load(Frame *frame, int page) {
  frame->state->pages[page].hash = gp1212_hash_region(frame, WHOLE_SCREEN);
  touch(frame->state, page);
  if (gp1212_copy(frame, WHOLE_SCREEN, page_column(page), frame->budget))
    gp1212_load_copy(frame, WHOLE_SCREEN, page_column(page));
  else
    frame->postponed = true;
}

void gp1212_use_pages(Frame *frame) {
  Region changed = gp1212_stale_bounds(frame, WHOLE_SCREEN);
  if (changed.w == 0 || newest_page(frame->state, NO_PICTURE) == NO_PAGE) return;
  int price = gp1212_write_price(frame, changed);
  int exact = page_with(frame->state, gp1212_hash_region(frame, WHOLE_SCREEN));
  if (exact != NO_PAGE) touch(frame->state, exact);
  if (load_pieces(frame, changed, price)) return;
  int nearest = nearest_page(frame, price);
  if (nearest != NO_PAGE) patch_and_load(frame, nearest);
}
