/* Cuts the changes of a GP1212A02A frame into blobs: things such as digits and sprites. The cache
 * knows a thing only by its exact region, so the aim is that the same thing makes the same region,
 * whatever it replaced. */
#include "modules/gp1212a02a/planner.h"

enum { NO_CUT = -1, LEFTWARD = -1, RIGHTWARD = 1 };
enum { BOTTOM_DOT = 0x01 }; /* of a byte */

/* The dots of a byte that are lit before this frame or after it. */
static uint8_t ink_at(const Frame *frame, int x, int band) {
  return byte_at(frame->want, x, band) | byte_at(frame->shown, x, band);
}

static bool is_inked(const Frame *frame, Region bands, int x) {
  if (x < 0 || x >= WIDTH) return false;
  for (int band = bands.y; band < bands.y + bands.h; band++)
    if (ink_at(frame, x, band)) return true;
  return false;
}

/* Things side by side part at an unchanged column that is blank. Unchanged ink may be a stroke
 * that two digits share, so it parts them only when it goes on too long for that. */
static int parting_column(const Frame *frame, Region r) {
  int unchanged = 0;
  for (int x = r.x; x < r.x + r.w; x++) {
    if (frame->stale[x] & band_mask(r)) {
      unchanged = 0;
      continue;
    }
    unchanged++;
    if (unchanged >= BLOB_REACH || !is_inked(frame, r, x)) return x;
  }
  return NO_CUT;
}

/* Whether `band` starts a new row of text: both parts are tall enough, and no stroke joins them. */
static bool starts_text_row(const Frame *frame, Region r, int band) {
  int above = band - r.y;
  int below = r.h - above;
  if (above < LEAST_TEXT_ROW_BANDS || below < LEAST_TEXT_ROW_BANDS) return false;
  for (int x = r.x; x < r.x + r.w; x++)
    if (ink_at(frame, x, band - 1) & BOTTOM_DOT) return false;
  return true;
}

/* Things above one another part at an unchanged band, or between rows of text. */
static int parting_band(const Frame *frame, Region r) {
  unsigned stale_bands = 0;
  for (int x = r.x; x < r.x + r.w; x++) stale_bands |= frame->stale[x];
  for (int band = r.y; band < r.y + r.h; band++) {
    bool unchanged = !(stale_bands & 1U << band);
    if (unchanged || starts_text_row(frame, r, band)) return band;
  }
  return NO_CUT;
}

/* The first column from x that has no ink; x itself if none is near. */
static int nearest_blank(const Frame *frame, Region bands, int x, int direction) {
  for (int distance = 0; distance <= BLOB_REACH; distance++) {
    int column = x + distance * direction;
    if (!is_inked(frame, bands, column)) return column;
  }
  return x;
}

/* Only part of a thing may have changed, so its region reaches out to its blank borders. */
static Region widen_to_blanks(const Frame *frame, Region r) {
  int left = nearest_blank(frame, r, r.x - 1, LEFTWARD) + 1;
  int right = nearest_blank(frame, r, r.x + r.w, RIGHTWARD);
  return (Region){left, r.y, right - left, r.h};
}

/* A box that is already round the region, and not much larger, saves a command. It also gives
 * digits of slightly different widths the same region. The largest such box suits the most. */
static Region snap_to_box(const Frame *frame, Region r) {
  Region best = r;
  for (int number = 1; number <= BOXES; number++) {
    if (!stream_knows(frame->stream, known_box_area(number))) continue;
    Rect area = mirror_ram(frame->stream)->bmpboxes[number].area;
    Region box = {area.x, area.y / 8, area.w, area.h / 8};
    bool surrounds = rect_equal(rect_intersect(box, r), r);
    bool is_snug = 100 * region_size(r) >= SNAP_PERCENT * region_size(box);
    if (surrounds && is_snug && region_size(box) >= region_size(best)) best = box;
  }
  return best;
}

static bool find_parting(const Frame *frame, Region r, Halves *halves) {
  int column = parting_column(frame, r);
  if (column != NO_CUT) {
    *halves = cut_at_column(r, column);
    return true;
  }
  int band = parting_band(frame, r);
  if (band == NO_CUT) return false;
  *halves = cut_at_band(r, band);
  return true;
}

static void add_blobs(const Frame *frame, Region within, Blobs *blobs) {
  Region r = gp1212_stale_bounds(frame, within);
  if (r.w == 0 || blobs->too_many) return;
  Halves halves;
  if (find_parting(frame, r, &halves)) {
    add_blobs(frame, halves.first, blobs);
    add_blobs(frame, halves.second, blobs);
  } else if (blobs->count == MOST_BLOBS) {
    blobs->too_many = true;
  } else {
    blobs->list[blobs->count++] = snap_to_box(frame, widen_to_blanks(frame, r));
  }
}

Blobs gp1212_find_blobs(const Frame *frame, Region within) {
  Blobs blobs = {0};
  add_blobs(frame, within, &blobs);
  return blobs;
}
