/* What the files of the GP1212A02A's planner share. planner.c tells the method, and what a price
 * is. A function that shows a region marks it done, unless it is the last step. */
#ifndef VFD_GP1212A02A_PLANNER_H
#define VFD_GP1212A02A_PLANNER_H

#include "modules/gp1212a02a/driver.h"

#include <limits.h>

/* The bytes of each command, not counting its data. */
enum {
  BMP_WRITE_BYTES = 8,
  BOX_DEFINE_BYTES = 8,
  BOX_SELECT_BYTES = 4,
  BOX_CLEAR_BYTES = 4,
  BOX_WRITE_BYTES = 5,
  LOAD_DATA_BYTES = 5,
  LOAD_FLASH_BYTES = 7,
};

enum { NO_BUDGET = INT_MAX / 4 };

#define WHOLE_SCREEN ((Region){0, 0, WIDTH, BANDS})

/* One frame being planned. */
typedef struct {
  DriverState *state;
  Stream *stream;       /* the same, as a Stream */
  const uint8_t *want;  /* the picture to show */
  const uint8_t *shown; /* the mirror's window, which changes as commands are sent */
  uint8_t stale[WIDTH]; /* for each column, a bit for each band still to be put right */
  uint64_t novel_hash;  /* of the changes as a whole, if this frame is their first sight */
  int budget;           /* the price that one step may spend, or NO_BUDGET */
  bool postponed;       /* a step spent that unseen, and needs another turn */
} Frame;

static inline uint8_t byte_at(const uint8_t *picture, int x, int band) {
  return picture[x * BANDS + band];
}

/* A set of bands has bit 0 for the top one. The set must not be empty for the last two. */
static inline unsigned band_mask(Region r) {
  return ((1U << r.h) - 1) << r.y;
}
static inline int first_band(unsigned bands) {
  return __builtin_ctz(bands);
}
static inline int last_band(unsigned bands) {
  return 31 - __builtin_clz(bands);
}

static inline int region_size(Region r) {
  return r.w * r.h;
}
static inline Rect region_dots(Region r) {
  return (Rect){r.x, r.y * 8, r.w, r.h * 8};
}

/* The two sides of a cut just before a column or a band. */
typedef struct {
  Region first, second;
} Halves;

static inline Halves cut_at_column(Region r, int x) {
  return (Halves){.first = {r.x, r.y, x - r.x, r.h}, .second = {x, r.y, r.x + r.w - x, r.h}};
}
static inline Halves cut_at_band(Region r, int band) {
  return (Halves){.first = {r.x, r.y, r.w, band - r.y},
                  .second = {r.x, band, r.w, r.y + r.h - band}};
}

/* The price of a bmp_write with `size` bytes of data. */
static inline int bitmap_price(const Frame *frame, int size) {
  return stream_price(frame->stream, CMD_BMP_WRITE, BMP_WRITE_BYTES + size, size);
}
/* Turns one of tuning.h's amounts into a price. */
static inline int price_of_bytes(const Frame *frame, int count) {
  return stream_price(frame->stream, CMD_BMP_WRITE, count, 0);
}

/* planner_frame.c */

/* Marks as stale what differs from the mirror, or everything if the mirror cannot be trusted. */
Frame gp1212_new_frame(Stream *s, const uint8_t *picture);
/* The smallest region round the stale bytes that are `within`. */
Region gp1212_stale_bounds(const Frame *frame, Region within);
void gp1212_mark_done(Frame *frame, Region r);
/* Copies the wanted bytes of a region, column by column. */
void gp1212_gather(const Frame *frame, Region r, uint8_t *bytes);

/* planner_boxes.c */

/* Leaves selected a BMP box that covers exactly `r`. */
void gp1212_use_box(Frame *frame, Region r);
int gp1212_box_price(const Frame *frame, Region r);

/* planner_data.c. A copy of a region is in the same bands of Data memory, from `column`. */

/* Whether the module's Data memory is known to hold this byte. */
bool gp1212_data_has(const Frame *frame, int column, int band, uint8_t byte);
/* The price of making the copy hold what the frame wants in `r`: 0 if it does. */
int gp1212_copy_price(const Frame *frame, Region r, int column);
/* Sends about `budget` of that, and returns whether the copy is complete. */
bool gp1212_copy(Frame *frame, Region r, int column, int budget);
int gp1212_load_copy_price(const Frame *frame, Region r);
void gp1212_load_copy(Frame *frame, Region r, int column);

/* planner_pages.c */

/* Shows what it can of the frame from the pages, where that is cheaper than writing it. */
void gp1212_use_pages(Frame *frame);
/* Frees the pages that begin before a column. */
void gp1212_free_pages_below(DriverState *state, int column);

/* planner_lanes.c */

void gp1212_slide_lanes(Frame *frame);

/* planner_blobs.c */

typedef struct {
  int count;
  bool too_many; /* to list */
  Region list[MOST_BLOBS];
} Blobs;

Blobs gp1212_find_blobs(const Frame *frame, Region within);

/* planner_cache.c. Each `write_price` is what writing the region would cost. */

typedef struct {
  Region region;
  uint64_t hash;
  bool seen;          /* it has been looked up before */
  bool found;         /* the module holds it */
  FlashAddress place; /* where; in DATA_MEMORY the address is a column */
} Lookup;

/* Of the region's size and contents, but not of its place. */
uint64_t gp1212_hash_region(const Frame *frame, Region r);
/* Looks for what the frame wants in `r`, and remembers having seen it. */
Lookup gp1212_cache_find(Frame *frame, Region r);
/* Shows a region that was found, if that is cheaper than writing it. */
bool gp1212_cache_load(Frame *frame, const Lookup *lookup, int write_price);
/* Stores and shows a region that was not found, if that looks worth its cost. It may instead
 * store a part, and postpone the frame. */
bool gp1212_cache_offer(Frame *frame, Lookup *lookup, int write_price);
/* Shows a lane's next position, if that is cheaper than writing it. */
bool gp1212_cache_slide(Frame *frame, Lane *lane);

/* planner_write.c */

/* The price of writing the stale bytes that are `within`. It sends nothing. */
int gp1212_write_price(const Frame *frame, Region within);
/* Clears large blank rectangles, while that lowers `price`, the price of writing the frame. Nothing
 * that stays lit is touched. Returns whether it cleared any. */
bool gp1212_clear_blanks(Frame *frame, int price);
/* Writes all that is still stale. */
void gp1212_write(Frame *frame);

#endif
