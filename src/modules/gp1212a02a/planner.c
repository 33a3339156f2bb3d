/* The GP1212A02A's planner. A frame is put right in three steps: bands that moved sideways, regions
 * that the module already holds, and then whatever is left, dot by dot. */
#include "modules/gp1212a02a/driver.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_SHIFT = 32, NARROWEST_LANE = 24, FEW_BLOBS = 2, MOST_BLOBS = 16, BLOB_REACH = 12 };

/* Nothing may be left moving or reversed over the picture. */
static void still_the_screen(Stream *s) {
  DriverState *state = (DriverState *)s;
  const Ram *ram = mirror_ram(s);
  if (!s->picture_known || state->macro_may_run) gp1212_stop_macro(s);
  if (ram->scroll.running || !stream_knows(s, KNOWN_SCROLL)) SEND_BARE(s, CMD_SCROLL_STOP);
  if (ram->clock_shown || !stream_knows(s, KNOWN_CLOCK)) SEND_BARE(s, CMD_CLOCK_HIDE);
  for (int n = BOXES; n >= 1; n--) {
    if (ram->bmpboxes[n].style == STYLE_NORMAL && stream_knows(s, known_box_style(n))) continue;
    SEND(s, CMD_BMPBOX_SELECT, n);
    SEND(s, CMD_BMPBOX_STYLE, STYLE_NORMAL);
    state->boxes_borrowed = true;
  }
}

/* Whether column x of `bands` now shows what column x + shift did. */
static bool column_moved(const Frame *f, Region bands, int x, int shift) {
  if (x < 0 || x >= WIDTH || x + shift < 0 || x + shift >= WIDTH) return false;
  for (int band = bands.y; band < bands.y + bands.h; band++)
    if (byte_at(f->want, x, band) != byte_at(mirror_ram(f->s)->window, x + shift, band))
      return false;
  return true;
}

static bool region_moved(const Frame *f, Region r, int shift) {
  for (int x = r.x + MAX(-shift, 0); x < r.x + r.w - MAX(shift, 0); x++)
    if (!column_moved(f, r, x, shift)) return false;
  return 2 * abs(shift) <= r.w;
}

/* How far the region's contents moved to the left, or 0 if they did not just move. */
static int find_shift(const Frame *f, Region r, int likely) {
  if (likely && region_moved(f, r, likely)) return likely;
  for (int shift = 1; shift <= MOST_SHIFT; shift++) {
    if (region_moved(f, r, shift)) return shift;
    if (region_moved(f, r, -shift)) return -shift;
  }
  return 0;
}

/* Takes in the bands below that moved alike, and the blank columns on each side, which the contents
 * may reach later. */
static Region grow_lane(const Frame *f, Region r, int shift) {
  for (; r.y + r.h < BANDS; r.h++) {
    Region below = gp1212_stale_bounds(f, (Region){0, r.y + r.h, WIDTH, 1});
    int left = MIN(r.x, below.x), right = MAX(r.x + r.w, below.x + below.w);
    if (!below.w || !region_moved(f, (Region){left, r.y, right - left, r.h + 1}, shift)) break;
    r.x = left;
    r.w = right - left;
  }
  int left = r.x + MAX(-shift, 0), right = r.x + r.w - MAX(shift, 0);
  while (column_moved(f, r, left - 1, shift)) left--;
  while (column_moved(f, r, right, shift)) right++;
  left -= MAX(-shift, 0);
  return (Region){left, r.y, right + MAX(shift, 0) - left, r.h};
}

static void slide_lanes(Frame *f) {
  Lane *lanes = f->state->cache.lanes;
  bool busy[LANES] = {false};
  for (int i = 0; i < LANES; i++) {
    if (!gp1212_stale_bounds(f, lanes[i].region).w) continue;
    lanes[i].shift = find_shift(f, lanes[i].region, lanes[i].shift);
    busy[i] = lanes[i].shift && gp1212_cache_slide(f, &lanes[i]);
  }
  for (int band = 0; band < BANDS; band++) {
    Region r = gp1212_stale_bounds(f, (Region){0, band, WIDTH, 1});
    int shift = r.w >= NARROWEST_LANE ? find_shift(f, r, 0) : 0;
    if (!shift) continue;
    Lane lane = {grow_lane(f, r, shift), shift, 0, 0, 0};
    /* A lane elsewhere may only be resting, so an overlapped or unused one gives way first. */
    int i = 0;
    while (i < LANES &&
           (busy[i] || (lanes[i].region.w && !rect_intersect(lanes[i].region, lane.region).w)))
      i++;
    if (i == LANES) i = busy[0];
    if (!busy[i] && gp1212_cache_slide(f, &lane)) lanes[i] = lane, busy[i] = true;
  }
}

static bool is_inked(const Frame *f, Region bands, int x) {
  if (x < 0 || x >= WIDTH) return false;
  for (int band = bands.y; band < bands.y + bands.h; band++)
    if (byte_at(f->want, x, band) | byte_at(mirror_ram(f->s)->window, x, band)) return true;
  return false;
}

/* The first column from x, by `step`, that is blank before and after; x itself if none is near. */
static int nearest_blank(const Frame *f, Region bands, int x, int step) {
  for (int i = 0; i <= BLOB_REACH; i++)
    if (!is_inked(f, bands, x + i * step)) return x + i * step;
  return x;
}

/* Whether `band` starts a new row of text: both parts are tall enough, and no stroke joins them. */
static bool parts_text_rows(const Frame *f, Region r, int band) {
  bool apart = band - r.y >= 2 && r.y + r.h - band >= 2;
  for (int x = r.x; apart && x < r.x + r.w; x++)
    apart = !(byte_at(f->want, x, band - 1) & 1) &&
            !(byte_at(mirror_ram(f->s)->window, x, band - 1) & 1);
  return apart;
}

/* A box that is already round the region, and not much larger, saves a command. It also gives
 * digits of slightly different widths the same region. */
static Region snap_to_box(const Frame *f, Region r) {
  Region best = r;
  for (int n = 1; n <= BOXES; n++) {
    Rect area = mirror_ram(f->s)->bmpboxes[n].area;
    Region box = {area.x, area.y / 8, area.w, area.h / 8};
    bool suits = rect_equal(rect_intersect(box, r), r) && 3 * box.w * box.h <= 4 * r.w * r.h;
    if (suits && stream_knows(f->s, known_box_area(n)) && box.w * box.h >= best.w * best.h)
      best = box;
  }
  return best;
}

typedef struct {
  int count; /* above MOST_BLOBS if there were too many to list */
  Region list[MOST_BLOBS];
} Blobs;

/* Cuts the changes into things such as digits and sprites, widened to their blank borders so that
 * the same thing makes the same region whatever it replaced. */
static void find_blobs(const Frame *f, Region within, Blobs *blobs) {
  Region r = gp1212_stale_bounds(f, within);
  if (!r.w || blobs->count > MOST_BLOBS) return;
  unsigned bands = 0;
  for (int x = r.x, gap = 0; x < r.x + r.w; x++) {
    bands |= f->stale[x];
    gap = f->stale[x] & band_mask(r) ? 0 : gap + 1;
    if (gap == 0 || (gap < BLOB_REACH && is_inked(f, r, x))) continue;
    find_blobs(f, (Region){r.x, r.y, x - r.x, r.h}, blobs);
    find_blobs(f, (Region){x, r.y, r.x + r.w - x, r.h}, blobs);
    return;
  }
  for (int band = r.y; band < r.y + r.h; band++) {
    if (bands >> band & 1 && !parts_text_rows(f, r, band)) continue;
    find_blobs(f, (Region){r.x, r.y, r.w, band - r.y}, blobs);
    find_blobs(f, (Region){r.x, band, r.w, r.y + r.h - band}, blobs);
    return;
  }
  int left = nearest_blank(f, r, r.x - 1, -1) + 1, right = nearest_blank(f, r, r.x + r.w, 1);
  if (blobs->count++ < MOST_BLOBS)
    blobs->list[blobs->count - 1] = snap_to_box(f, (Region){left, r.y, right - left, r.h});
}

static bool load_found(Frame *f, const Lookup *lookup, int price) {
  if (!lookup->found || gp1212_load_price(f, lookup->region) >= price) return false;
  gp1212_cache_load(f, lookup, price);
  return true;
}

static void reuse_blobs(Frame *f, const Blobs *blobs, int price) {
  /* Neighbours would share their commands if written, so each is worth only its share. */
  int prices[MOST_BLOBS];
  int64_t sum = 1;
  for (int i = 0; i < blobs->count; i++) sum += prices[i] = gp1212_write_price(f, blobs->list[i]);
  for (int i = 0; i < blobs->count; i++) {
    int share = (int)MIN(prices[i], (int64_t)prices[i] * price / sum + 1);
    Lookup lookup = gp1212_cache_find(f, blobs->list[i]);
    if (!load_found(f, &lookup, share)) gp1212_cache_offer(f, &lookup, share);
  }
}

/* Several changes may have been seen together before: a page, or all the parts of a figure. */
static void reuse(Frame *f, bool cleared) {
  Region changed = gp1212_stale_bounds(f, WHOLE_SCREEN);
  if (!changed.w) return;
  Blobs blobs = {0};
  find_blobs(f, changed, &blobs);
  int price = gp1212_write_price(f, changed);
  bool most = 2 * changed.w * changed.h > WINDOW_BYTES, several = blobs.count > FEW_BLOBS;
  Lookup all = (most || several) && !cleared ? gp1212_cache_find(f, most ? WHOLE_SCREEN : changed)
                                             : (Lookup){0};
  if (load_found(f, &all, price)) return;
  if (all.region.w && !all.seen) f->novel = all.hash; /* a blob may turn out to be all of it */
  /* What will be stored whole needs no clearing first. */
  bool repeats = all.seen || (f->s->flash && (f->s->flash->uses > 1 || f->s->flash->naive));
  if (all.region.w && repeats && gp1212_cache_offer(f, &all, price)) return;
  if (!cleared && gp1212_clear_blanks(f, price)) {
    reuse(f, true);
  } else if (!(all.region.w && gp1212_cache_offer(f, &all, price)) && blobs.count <= MOST_BLOBS) {
    reuse_blobs(f, &blobs, price);
  }
}

void gp1212_show(Stream *s, const uint8_t *picture) {
  Frame f = {(DriverState *)s, s, picture, {0}, 0};
  still_the_screen(s);
  if (s->flash && s->flash->naive) s->picture_known = false;
  const uint8_t *window = mirror_ram(s)->window;
  if (!s->picture_known) memset(f.stale, 0xFF, sizeof f.stale);
  for (size_t x = 0; s->picture_known && x < WIDTH; x++) {
    if (memcmp(picture + x * BANDS, window + x * BANDS, BANDS) == 0) continue;
    for (int band = 0; band < BANDS; band++)
      f.stale[x] |= (byte_at(picture, (int)x, band) != byte_at(window, (int)x, band)) << band;
  }
  if (!s->plain && s->picture_known) slide_lanes(&f);
  if (!s->plain) reuse(&f, false);
  gp1212_write(&f);
}
