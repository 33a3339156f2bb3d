/* Regions kept in the GP1212A02A's Data memory, or for a macro on the compiler's shelf in flash.
 *
 * Storing a region costs more than writing it, and pays only if it comes back. So it is paid for
 * out of what the cache has saved so far, and frames that never repeat cannot run up more than a
 * small, fixed loss. */
#include "modules/gp1212a02a/driver.h"

#include <stdlib.h>

enum { WRITE_HEADER = 8, LOAD_DATA_BYTES = 5, LOAD_FLASH_BYTES = 7 };
enum { FIRST_ALLOWANCE = 400, SECOND_ALLOWANCE = 1200, LANE_LENGTH = 1024, FLASH_WORTHY = 256 };

/* The longer of the stretches of Data memory on each side of the program's own. */
static Rect free_columns(const DriverState *state) {
  if (state->user_end && state->user_start > DATA_WIDTH - state->user_end)
    return (Rect){.w = state->user_start};
  return (Rect){.x = state->user_end, .w = DATA_WIDTH - state->user_end};
}

/* The columns are used in a ring. Returns the first, or -1. */
static int take_columns(DriverState *state, int width) {
  Rect room = free_columns(state);
  int *next = &state->cache.next;
  if (width > room.w) return -1;
  if (*next < room.x || *next + width > room.x + room.w) *next = room.x;
  return (*next += width) - width;
}

/* Whether Data memory holds the frame's region `r`, from the top of `column`. */
static bool holds(const Frame *f, Region r, int column) {
  unsigned bands = (1U << r.h) - 1;
  if (column < 0 || column + r.w > DATA_WIDTH) return false;
  for (int x = 0; x < r.w; x++) {
    if ((f->state->cache.written[column + x] & bands) != bands) return false;
    for (int band = 0; band < r.h; band++)
      if (byte_at(mirror_ram(f->s)->data, column + x, band) !=
          byte_at(f->want, r.x + x, r.y + band))
        return false;
  }
  return true;
}

static int down_bytes(Region r) {
  return (r.w - 1) * BANDS + r.h;
}

static int store_price(const Frame *f, Region r, bool *across) {
  int down = stream_price(f->s, CMD_BMP_WRITE, WRITE_HEADER + down_bytes(r), down_bytes(r));
  int along = r.h * stream_price(f->s, CMD_BMP_WRITE, WRITE_HEADER + r.w, r.w);
  if (across) *across = along < down;
  return MIN(down, along);
}

static void store(Frame *f, Region r, int column) {
  uint8_t bytes[WINDOW_BYTES] = {0};
  bool across;
  store_price(f, r, &across);
  for (int band = 0; band < r.h; band++) {
    for (int x = 0; x < r.w; x++)
      bytes[across ? x : x * BANDS + band] = byte_at(f->want, r.x + x, r.y + band);
    if (across)
      SEND_DATA(f->s, CMD_BMP_WRITE, bytes, r.w, column, 8L * band, 0, WRITE_ACROSS, AREA_DATA);
  }
  if (!across)
    SEND_DATA(f->s, CMD_BMP_WRITE, bytes, down_bytes(r), column, 0, 0, WRITE_DOWN, AREA_DATA);
  for (int x = 0; x < r.w; x++) f->state->cache.written[column + x] |= (1U << r.h) - 1;
}

static bool shelve(Frame *f, Region r, bool add, FlashAddress *spot) {
  uint8_t bytes[WINDOW_BYTES];
  int size = gp1212_gather(f->want, r, bytes);
  if (!f->s->flash->place(f->s->flash, bytes, (size_t)size, add, spot)) return false;
  /* The mirror must hold now what the module will hold once the program is uploaded. */
  uint8_t *flash = &((Emulator *)f->s->mirror)->programmed[spot->sector - 1][spot->address];
  for (int i = 0; i < size; i++) flash[i] = (uint8_t)~bytes[i];
  return true;
}

static void load(Frame *f, Region r, FlashAddress spot) {
  gp1212_use_box(f, r);
  if (spot.sector)
    SEND(f->s, CMD_BMPBOX_LOAD_FLASH, spot.sector, spot.address, 8L * r.h);
  else
    SEND(f->s, CMD_BMPBOX_LOAD_DATA, spot.address, 0);
  gp1212_mark_done(f, r);
}

int gp1212_load_price(const Frame *f, Region r) {
  return gp1212_box_price(f, r) + stream_price(f->s, CMD_BMPBOX_LOAD_DATA,
                                               f->s->flash ? LOAD_FLASH_BYTES : LOAD_DATA_BYTES, 0);
}

/* What has been seen twice is a better bet, and may run up a larger debt: three pages' worth. */
static bool afford(Frame *f, Region r, int cost, bool seen) {
  int allowance = seen ? MAX(SECOND_ALLOWANCE, 3 * r.w * r.h) : FIRST_ALLOWANCE;
  int64_t *spent = &f->state->cache.spent;
  if (*spent + cost > stream_price(f->s, CMD_BMP_WRITE, allowance, 0)) return false;
  *spent += cost;
  return true;
}

/* Savings are capped, so that a long good run cannot pay for a long bad one. */
static void earn(Frame *f, int saving) {
  int64_t most = stream_price(f->s, CMD_BMP_WRITE, WINDOW_BYTES, 0);
  f->state->cache.spent = MAX(f->state->cache.spent - saving, -most);
}

Lookup gp1212_cache_find(Frame *f, Region r) {
  Lookup lookup = {r, hash_mix((uint64_t)r.w, (uint64_t)r.h << 32), false, false, {0, 0}};
  for (int x = r.x; x < r.x + r.w; x++) {
    uint64_t column = 0;
    for (int band = r.y; band < r.y + r.h; band++) column = column << 8 | byte_at(f->want, x, band);
    lookup.hash = hash_mix(lookup.hash + 1, column);
  }
  size_t slot = lookup.hash % CACHE_SLOTS;
  Cache *cache = &f->state->cache;
  lookup.seen = cache->slots[slot].hash == lookup.hash && lookup.hash != f->novel;
  lookup.spot.address = cache->slots[slot].column - 1;
  lookup.found = f->s->flash ? shelve(f, r, false, &lookup.spot)
                             : lookup.seen && holds(f, r, lookup.spot.address);
  if (!lookup.seen) cache->slots[slot].hash = lookup.hash, cache->slots[slot].column = 0;
  return lookup;
}

void gp1212_cache_load(Frame *f, const Lookup *lookup, int price) {
  earn(f, price - gp1212_load_price(f, lookup->region));
  load(f, lookup->region, lookup->spot);
}

/* A compiler knows what will repeat. Large images go to flash anyway, to keep the macro short. */
static bool offer_to_shelf(Frame *f, Lookup *lookup, int price) {
  Region r = lookup->region;
  int64_t size = (int64_t)r.w * r.h, uses = MAX(f->s->flash->uses, lookup->seen ? 3 : 1);
  bool pays = size + uses * gp1212_load_price(f, r) < uses * price ||
              (size >= FLASH_WORTHY && size <= price) || f->s->flash->naive;
  return pays && shelve(f, r, true, &lookup->spot);
}

static bool offer_to_data(Frame *f, Lookup *lookup, int price) {
  Region r = lookup->region;
  int saving = price - gp1212_load_price(f, r), extra = store_price(f, r, NULL) - saving;
  /* A region is stored at first sight if that adds little, or while the cache is well in profit. */
  bool eager = f->state->cache.spent < -stream_price(f->s, CMD_BMP_WRITE, FIRST_ALLOWANCE, 0) &&
               r.w * r.h < FLASH_WORTHY;
  if (saving <= 0 || extra > (lookup->seen || eager ? 8L * saving : saving / 2)) return false;
  earn(f, price / 256);
  if (free_columns(f->state).w < r.w || !afford(f, r, extra, lookup->seen)) return false;
  lookup->spot = (FlashAddress){0, take_columns(f->state, r.w)};
  store(f, r, lookup->spot.address);
  f->state->cache.slots[lookup->hash % CACHE_SLOTS].column = lookup->spot.address + 1;
  return true;
}

bool gp1212_cache_offer(Frame *f, Lookup *lookup, int price) {
  if (lookup->found || !(f->s->flash ? offer_to_shelf : offer_to_data)(f, lookup, price))
    return false;
  load(f, lookup->region, lookup->spot);
  return true;
}

static bool start_lane(Frame *f, Lane *lane, int saving) {
  Region r = lane->region;
  int length = MIN(LANE_LENGTH, free_columns(f->state).w);
  if (length < r.w + 4 * abs(lane->shift) || !afford(f, r, store_price(f, r, NULL) - saving, true))
    return false;
  lane->start = take_columns(f->state, length);
  lane->end = lane->start + length;
  lane->at = lane->shift > 0 ? lane->start : lane->end - r.w;
  store(f, r, lane->at);
  return true;
}

static bool slide_in_data(Frame *f, Lane *lane, int saving) {
  Region r = lane->region;
  Rect room = free_columns(f->state);
  int shift = lane->shift, at = lane->at + shift, width = abs(shift);
  Region kept = {r.x + MAX(-shift, 0), r.y, r.w - width, r.h};
  Region fresh = {shift > 0 ? r.x + kept.w : r.x, r.y, width, r.h};
  if (saving <= store_price(f, fresh, NULL)) return false;
  if (at < MAX(lane->start, room.x) || at + r.w > MIN(lane->end, room.x + room.w) ||
      !holds(f, kept, at + kept.x - r.x))
    return start_lane(f, lane, saving);
  if (!holds(f, fresh, at + fresh.x - r.x)) store(f, fresh, at + fresh.x - r.x);
  earn(f, saving - store_price(f, fresh, NULL));
  lane->at = at;
  return true;
}

/* On the shelf, a band that moved left overlaps the end of the one before, so it too adds only its
 * new columns. */
bool gp1212_cache_slide(Frame *f, Lane *lane) {
  Region r = lane->region;
  FlashAddress spot = {0, 0};
  int saving = gp1212_write_price(f, r) - gp1212_load_price(f, r);
  if (f->s->flash ? lane->shift < 0 || saving <= lane->shift * r.h || !shelve(f, r, true, &spot)
                  : !slide_in_data(f, lane, saving))
    return false;
  load(f, r, f->s->flash ? spot : (FlashAddress){0, lane->at});
  return true;
}
