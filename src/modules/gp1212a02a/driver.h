/* The GP1212A02A's driver and planner: what their files share. */
#ifndef VFD_GP1212A02A_DRIVER_H
#define VFD_GP1212A02A_DRIVER_H

#include "modules/gp1212a02a/emulator.h"
#include "plan/stream.h"

enum { CACHE_SLOTS = 1024, LANES = 2 };

/* A rectangle whose y and h count bands of eight rows. */
typedef Rect Region;

/* A band that moves sideways, and the stretch of Data memory that it slides along. */
typedef struct {
  Region region;
  int shift;
  int at, start, end; /* columns of Data memory; end is 0 if it has none */
} Lane;

/* What the planner has put in Data memory. Nothing here is ever evicted: a slot is a hint, which
 * counts only while the mirror's Data memory still matches. */
typedef struct {
  struct {
    uint64_t hash; /* of a region that has been shown */
    int column;    /* 1 + where it was stored, or 0 */
  } slots[CACHE_SLOTS];
  uint8_t written[DATA_WIDTH]; /* a bit for each band that the module really holds */
  int next;
  int64_t spent; /* on storing, less what the cache has saved */
  Lane lanes[LANES];
  bool box_reused[BOXES + 1];
} Cache;

typedef struct {
  Stream stream;
  bool macro_may_run;
  int power; /* 1 + the last setting, or 0 */
  Micros power_free_at;
  BmpBox user_boxes[BOXES + 1]; /* as the program left them */
  int user_box;
  bool boxes_borrowed;
  int user_start, user_end; /* the columns of Data memory that the program uses */
  Cache cache;
} DriverState;

/* One frame being planned. */
typedef struct {
  DriverState *state;
  Stream *s;
  const uint8_t *want;
  uint8_t stale[WIDTH]; /* for each column, a bit for each band still to be put right */
  uint64_t novel;       /* the hash of the changes as a whole, if this frame is their first sight */
} Frame;

static inline const Ram *mirror_ram(const Stream *s) {
  return &((Emulator *)s->mirror)->ram;
}
static inline unsigned band_mask(Region r) {
  return ((1U << r.h) - 1) << r.y;
}
static inline uint8_t byte_at(const uint8_t *picture, int x, int band) {
  return picture[x * BANDS + band];
}
#define WHOLE_SCREEN ((Region){0, 0, WIDTH, BANDS})

void gp1212_stop_macro(Stream *s);
void gp1212_show(Stream *s, const uint8_t *picture);

/* gp1212a02a_write.c: sending the dots themselves. */
Region gp1212_stale_bounds(const Frame *f, Region within);
void gp1212_mark_done(Frame *f, Region r);
/* A region's bytes, column by column. Returns how many. */
int gp1212_gather(const uint8_t *picture, Region r, uint8_t *bytes);
int gp1212_box_price(const Frame *f, Region r);
/* Leaves selected a BMP box that covers exactly `r`. */
void gp1212_use_box(Frame *f, Region r);
int gp1212_write_price(Frame *f, Region within);
/* Clears large blank rectangles, while that lowers `price`. Nothing that stays lit is touched. */
bool gp1212_clear_blanks(Frame *f, int price);
void gp1212_write(Frame *f);

/* gp1212a02a_cache.c: keeping regions in Data memory, or in flash for a macro. */
typedef struct {
  Region region;
  uint64_t hash;
  bool found, seen;
  FlashAddress spot; /* sector 0 is Data memory, addressed by column */
} Lookup;

Lookup gp1212_cache_find(Frame *f, Region r);
int gp1212_load_price(const Frame *f, Region r);
/* Shows a region that was found; `price` is what writing it would have cost. */
void gp1212_cache_load(Frame *f, const Lookup *lookup, int price);
/* Stores and shows a region that was not found, if that looks worth its cost. */
bool gp1212_cache_offer(Frame *f, Lookup *lookup, int price);
/* Shows a lane's next position, if that is cheaper than writing it. */
bool gp1212_cache_slide(Frame *f, Lane *lane);

extern const Driver gp1212a02a_driver;

#endif
