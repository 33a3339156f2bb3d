/* Regions kept in the GP1212A02A's Data memory, or for a macro in the compiler's part of the flash.
 *
 * Storing a region costs more than writing it, and pays only if it comes back. So it is paid for
 * out of what the cache has saved so far, and frames that never repeat cannot run up more than a
 * small, fixed debt. */
#include "modules/gp1212a02a/planner.h"

#include <stdlib.h>

/* The longer of the stretches of Data memory on each side of the program's own, short of the pages.
 */
static Columns free_columns(const DriverState *state) {
  int end = DATA_WIDTH;
  for (int page = PAGES - 1; page >= 0; page--)
    if (state->pages[page].used_at > 0) end = page_column(page);
  Columns user = state->user_columns;
  if (user.end > 0 && user.start > end - user.end) return (Columns){0, MIN(user.start, end)};
  return (Columns){MIN(user.end, end), end};
}

static int free_width(const DriverState *state) {
  Columns room = free_columns(state);
  return room.end - room.start;
}

/* Returns the first of `width` columns, which must be no more than free_width. They are used in a
 * ring, so the oldest regions are overwritten first. */
static int take_columns(DriverState *state, int width) {
  Columns room = free_columns(state);
  int first = state->cache.next_column;
  if (first < room.start || first + width > room.end) first = room.start;
  state->cache.next_column = first + width;
  return first;
}

/* A region is stored at the top of Data memory, wherever it is on the screen. */
static unsigned stored_bands(Region r) {
  return (1U << r.h) - 1;
}

/* Whether Data memory holds, from `column`, what the frame wants in `r`. */
static bool data_holds(const Frame *frame, Region r, int column) {
  const uint8_t *data = mirror_ram(frame->stream)->data;
  const uint8_t *written = frame->state->cache.written;
  if (column < 0 || column + r.w > DATA_WIDTH) return false;
  for (int x = 0; x < r.w; x++) {
    if ((written[column + x] & stored_bands(r)) != stored_bands(r)) return false;
    for (int band = 0; band < r.h; band++)
      if (byte_at(data, column + x, band) != byte_at(frame->want, r.x + x, r.y + band))
        return false;
  }
  return true;
}

/* Storing down the columns takes one command, but runs through the unused bands of all columns but
 * the last. Storing across takes a command for each band. */
static int size_going_down(Region r) {
  return (r.w - 1) * BANDS + r.h;
}

static int store_down_price(const Frame *frame, Region r) {
  return bitmap_price(frame, size_going_down(r));
}

static int store_across_price(const Frame *frame, Region r) {
  return r.h * bitmap_price(frame, r.w);
}

static int store_price(const Frame *frame, Region r) {
  int down = store_down_price(frame, r);
  int across = store_across_price(frame, r);
  return MIN(down, across);
}

static void store_down(Frame *frame, Region r, int column) {
  uint8_t bytes[WINDOW_BYTES] = {0};
  for (int x = 0; x < r.w; x++)
    for (int band = 0; band < r.h; band++)
      bytes[x * BANDS + band] = byte_at(frame->want, r.x + x, r.y + band);
  send_bitmap(frame->stream, AREA_DATA, (Point){column, 0}, WRITE_DOWN, bytes, size_going_down(r));
}

static void store_across(Frame *frame, Region r, int column) {
  for (int band = 0; band < r.h; band++) {
    uint8_t bytes[WIDTH];
    gp1212_gather(frame, (Region){r.x, r.y + band, r.w, 1}, bytes);
    send_bitmap(frame->stream, AREA_DATA, (Point){column, band}, WRITE_ACROSS, bytes, r.w);
  }
}

static void store_in_data(Frame *frame, Region r, int column) {
  if (store_across_price(frame, r) < store_down_price(frame, r))
    store_across(frame, r, column);
  else
    store_down(frame, r, column);
  for (int x = 0; x < r.w; x++) frame->state->cache.written[column + x] |= stored_bands(r);
}

typedef enum { FIND_ONLY, FIND_OR_ADD } Placing;

static bool place_in_flash(Frame *frame, Region r, Placing placing, FlashAddress *place) {
  FlashStore *flash = frame->stream->flash;
  uint8_t bytes[WINDOW_BYTES];
  int size = region_size(r);
  gp1212_gather(frame, r, bytes);
  if (!flash->place(flash, bytes, (size_t)size, placing == FIND_OR_ADD, place)) return false;
  /* The mirror must hold now what the module will hold once the program is uploaded. */
  Emulator *mirror = (Emulator *)frame->stream->mirror;
  uint8_t *programmed = &mirror->programmed[place->sector - 1][place->address];
  for (int i = 0; i < size; i++) programmed[i] = (uint8_t)~bytes[i];
  return true;
}

static FlashAddress in_data_memory(int column) {
  return (FlashAddress){.sector = DATA_MEMORY, .address = column};
}

static void load(Frame *frame, Region r, FlashAddress place) {
  gp1212_use_box(frame, r);
  if (place.sector == DATA_MEMORY)
    SEND(frame->stream, CMD_BMPBOX_LOAD_DATA, place.address, 0);
  else
    SEND(frame->stream, CMD_BMPBOX_LOAD_FLASH, place.sector, place.address, region_dots(r).h);
  gp1212_mark_done(frame, r);
}

/* Both loads keep the module busy for the same time. */
static int load_price(const Frame *frame, Region r) {
  int size = frame->stream->flash ? LOAD_FLASH_BYTES : LOAD_DATA_BYTES;
  return gp1212_box_price(frame, r) + stream_price(frame->stream, CMD_BMPBOX_LOAD_DATA, size, 0);
}

/* What is likely to come back is a better bet, and may run up a larger debt. */
static int debt_limit_if_likely(Region r) {
  return MAX(SECOND_SIGHT_DEBT, SECOND_SIGHT_DEBT_REGIONS * region_size(r));
}

/* Adds `price` to the debt, unless that would pass the price of `limit` bytes. */
static bool borrow(Frame *frame, int price, int limit) {
  RegionCache *cache = &frame->state->cache;
  if (cache->debt + price > price_of_bytes(frame, limit)) return false;
  cache->debt += price;
  return true;
}

/* Savings are capped, so that a long good run cannot pay for a long bad one. */
static void repay(Frame *frame, int saving) {
  RegionCache *cache = &frame->state->cache;
  int64_t most_credit = price_of_bytes(frame, MOST_CREDIT);
  cache->debt = MAX(cache->debt - saving, -most_credit);
}

uint64_t gp1212_hash_region(const Frame *frame, Region r) {
  uint64_t hash = hash_mix((uint64_t)r.w, (uint64_t)r.h << 32);
  for (int x = r.x; x < r.x + r.w; x++) {
    uint64_t column = 0;
    for (int band = r.y; band < r.y + r.h; band++)
      column = column << 8 | byte_at(frame->want, x, band);
    hash = hash_mix(hash + 1, column);
  }
  return hash;
}

static CacheSlot *slot_for(Frame *frame, uint64_t hash) {
  return &frame->state->cache.slots[hash % CACHE_SLOTS];
}

Lookup gp1212_cache_find(Frame *frame, Region r) {
  Lookup lookup = {.region = r, .hash = gp1212_hash_region(frame, r)};
  CacheSlot *slot = slot_for(frame, lookup.hash);
  lookup.seen = slot->hash == lookup.hash && lookup.hash != frame->novel_hash;
  if (!lookup.seen) *slot = (CacheSlot){.hash = lookup.hash};
  if (frame->stream->flash) {
    lookup.found = place_in_flash(frame, r, FIND_ONLY, &lookup.place);
  } else if (slot->stored) {
    lookup.found = data_holds(frame, r, slot->column);
    lookup.place = in_data_memory(slot->column);
  }
  return lookup;
}

bool gp1212_cache_load(Frame *frame, const Lookup *lookup, int write_price) {
  if (!lookup->found) return false;
  int saving = write_price - load_price(frame, lookup->region);
  if (saving <= 0) return false;
  repay(frame, saving);
  load(frame, lookup->region, lookup->place);
  return true;
}

/* A compiler knows how often a frame is shown, so a region goes to flash if that makes the program
 * smaller. A large image goes there if it is no worse, to keep the macro short. */
static bool is_worth_flash(const Frame *frame, const Lookup *lookup, int write_price) {
  const FlashStore *flash = frame->stream->flash;
  if (flash->naive) return true;
  int size = region_size(lookup->region);
  if (size >= LARGE_IMAGE && size <= write_price) return true;
  int least_uses = lookup->seen ? USES_IF_SEEN : 1;
  int64_t uses = MAX(flash->uses, least_uses);
  return size + uses * load_price(frame, lookup->region) < uses * write_price;
}

static bool offer_to_flash(Frame *frame, Lookup *lookup, int write_price) {
  if (!is_worth_flash(frame, lookup, write_price)) return false;
  return place_in_flash(frame, lookup->region, FIND_OR_ADD, &lookup->place);
}

/* Storing costs `extra` now, and brings `saving` at each return. So wait for a second sight, unless
 * it would pay back at once, or the region is small and the cache is well in profit. */
static bool is_worth_storing(const Frame *frame, const Lookup *lookup, int extra, int saving) {
  if (saving <= 0) return false;
  bool in_profit = frame->state->cache.debt < -price_of_bytes(frame, EAGER_CREDIT);
  bool eager = in_profit && region_size(lookup->region) < EAGER_SIZE;
  if (lookup->seen || eager) return extra <= (int64_t)PAYBACK_RETURNS * saving;
  return extra <= saving / FIRST_SIGHT_PAYBACK;
}

/* Under a budget the storing may take several turns, and the frame is postponed until the last. */
static void store_within_budget(Frame *frame, Region r, int column) {
  Frame raised = *frame;
  raised.want += r.y;
  r.y = 0;
  int price = gp1212_copy_price(&raised, r, column);
  frame->postponed = !gp1212_copy(&raised, r, column, frame->budget);
  frame->budget = MAX(frame->budget - price, 0);
}

static bool is_partly_stored(Frame *frame, const Lookup *lookup) {
  const CacheSlot *slot = slot_for(frame, lookup->hash);
  Columns room = free_columns(frame->state);
  int end = slot->column + lookup->region.w;
  bool is_latest = slot->stored && end == frame->state->cache.next_column;
  return frame->budget != NO_BUDGET && is_latest && slot->column >= room.start && end <= room.end;
}

static bool find_room_in_data(Frame *frame, const Lookup *lookup, int write_price) {
  Region r = lookup->region;
  int saving = write_price - load_price(frame, r);
  int extra = store_price(frame, r) - saving;
  if (!is_worth_storing(frame, lookup, extra, saving)) return false;
  repay(frame, write_price / FORGIVENESS_DIVISOR);
  if (free_width(frame->state) < r.w) return false;
  int limit = lookup->seen ? debt_limit_if_likely(r) : FIRST_SIGHT_DEBT;
  if (!borrow(frame, extra, limit)) return false;

  CacheSlot *slot = slot_for(frame, lookup->hash);
  slot->stored = true;
  slot->column = take_columns(frame->state, r.w);
  return true;
}

static bool offer_to_data(Frame *frame, Lookup *lookup, int write_price) {
  bool has_room = is_partly_stored(frame, lookup) || find_room_in_data(frame, lookup, write_price);
  if (!has_room) return false;
  int column = slot_for(frame, lookup->hash)->column;
  if (frame->budget == NO_BUDGET)
    store_in_data(frame, lookup->region, column);
  else
    store_within_budget(frame, lookup->region, column);
  lookup->place = in_data_memory(column);
  return true;
}

bool gp1212_cache_offer(Frame *frame, Lookup *lookup, int write_price) {
  if (lookup->found || frame->postponed) return false;
  bool stored;
  if (frame->stream->flash)
    stored = offer_to_flash(frame, lookup, write_price);
  else
    stored = offer_to_data(frame, lookup, write_price);
  if (stored && !frame->postponed) load(frame, lookup->region, lookup->place);
  return stored;
}

/* Lays a new track, with the lane at the end that leaves it the most room to slide. */
static bool start_track(Frame *frame, Lane *lane, int saving) {
  Region r = lane->region;
  bool is_marquee = frame->budget != NO_BUDGET && r.h < BANDS && abs(lane->shift) < LANE_GROWTH;
  if (is_marquee) gp1212_free_pages_below(frame->state, SHORTEST_SOON_TRACK);
  int length = MIN(LANE_LENGTH, free_width(frame->state));
  if (length < r.w + LEAST_SLIDES * abs(lane->shift)) return false;
  /* Under a budget, a lane that stays off its track would be torn, whatever that saved. */
  bool may_refuse = frame->budget == NO_BUDGET;
  if (may_refuse && !borrow(frame, store_price(frame, r) - saving, debt_limit_if_likely(r)))
    return false;
  int start = take_columns(frame->state, length);
  lane->track = (Columns){start, start + length};
  lane->at = (lane->shift > 0 ? start : lane->track.end - r.w) - lane->shift;
  return true;
}

/* The program or a page may have claimed part of the track since it was laid. */
static bool has_track(const Frame *frame, const Lane *lane) {
  Columns room = free_columns(frame->state);
  return lane->track.end > 0 && lane->track.start >= room.start && lane->track.end <= room.end;
}

/* How far a lane jumps back when it reaches the end of its track. */
static int lap_length(const Lane *lane) {
  return lane->track.end - lane->track.start - lane->region.w;
}

static int next_position(const Lane *lane) {
  int lap = lap_length(lane);
  int along = lane->at + lane->shift - lane->track.start;
  if (along > lap) along -= lap;
  if (along < 0) along += lap;
  return lane->track.start + (int)clamp(along, 0, lap);
}

/* The columns that will still show after the jump are copied there as they come in, so that the
 * jump costs no more than any other frame. */
static void prepare_wrap(Frame *frame, const Lane *lane) {
  Region r = lane->region;
  int lap = lap_length(lane);
  int along = lane->at - lane->track.start;
  int to_go = lane->shift > 0 ? lap - along : along;
  if (lap < r.w || to_go >= r.w || to_go % WRAP_BATCH >= abs(lane->shift)) return;
  Region staying = {r.x, r.y, r.w - to_go, r.h};
  if (lane->shift > 0) staying.x += to_go;
  int column = lane->shift > 0 ? lane->track.start : lane->track.end - staying.w;
  gp1212_copy(frame, staying, column, frame->budget);
}

/* Under a budget a lane starts as no more than what moves, and widens as that spreads. */
static Region part_to_slide(const Frame *frame, const Lane *lane) {
  Region r = lane->region;
  if (frame->budget == NO_BUDGET) return r;
  Region stale = gp1212_stale_bounds(frame, r);
  Region before = lane->sliding.w > 0 ? lane->sliding : stale;
  int left = before.x;
  int right = before.x + before.w;
  if (stale.x < left) left = stale.x - LANE_GROWTH;
  if (stale.x + stale.w > right) right = stale.x + stale.w + LANE_GROWTH;
  return rect_intersect(r, (Region){left, r.y, right - left, r.h});
}

/* The newest column is looked at first, as it is the likeliest to differ. */
static bool track_holds(const Frame *frame, const Lane *lane, Region part, int at) {
  int offset = at - lane->region.x;
  for (int i = 0; i < part.w; i++) {
    int x = lane->shift > 0 ? part.x + part.w - 1 - i : part.x + i;
    for (int band = part.y; band < part.y + part.h; band++)
      if (!gp1212_data_has(frame, x + offset, band, byte_at(frame->want, x, band))) return false;
  }
  return true;
}

/* A marquee's earlier pass may still lie on the track, and then a frame is only a load. */
static int best_position(const Frame *frame, const Lane *lane, Region part) {
  int next = next_position(lane);
  if (frame->budget == NO_BUDGET || track_holds(frame, lane, part, next)) return next;
  for (int at = lane->track.start; at <= lane->track.start + lap_length(lane); at++)
    if (track_holds(frame, lane, part, at)) return at;
  return next;
}

static bool slide_in_data(Frame *frame, Lane *lane, int saving) {
  Region fresh = {0, 0, abs(lane->shift), lane->region.h};
  int fresh_price = store_price(frame, fresh);
  /* Under a budget a lane keeps to its track through a sparse stretch, or it would stall after. */
  bool is_under_way = frame->budget != NO_BUDGET && has_track(frame, lane);
  if (saving <= fresh_price && !is_under_way) return false;
  if (!has_track(frame, lane) && !start_track(frame, lane, saving)) return false;
  Region part = part_to_slide(frame, lane);
  int at = best_position(frame, lane, part);
  int column = at + part.x - lane->region.x;
  if (!gp1212_copy(frame, part, column, frame->budget)) {
    frame->postponed = true;
    return true;
  }
  gp1212_load_copy(frame, part, column);
  repay(frame, saving - fresh_price);
  lane->at = at;
  lane->sliding = part;
  prepare_wrap(frame, lane);
  return true;
}

/* In flash, a lane that moved left overlaps the end of its last position, so it too adds only its
 * fresh columns. One that moved right would be stored whole each time. */
static bool slide_in_flash(Frame *frame, const Lane *lane, int saving) {
  if (lane->shift < 0) return false;
  int fresh_size = lane->shift * lane->region.h;
  if (saving <= fresh_size) return false;
  FlashAddress place = {0};
  if (!place_in_flash(frame, lane->region, FIND_OR_ADD, &place)) return false;
  load(frame, lane->region, place);
  return true;
}

bool gp1212_cache_slide(Frame *frame, Lane *lane) {
  int saving = gp1212_write_price(frame, lane->region) - load_price(frame, lane->region);
  if (frame->stream->flash) return slide_in_flash(frame, lane, saving);
  return slide_in_data(frame, lane, saving);
}
