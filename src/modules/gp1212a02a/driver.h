/* The GP1212A02A's driver and planner: what their files share. */
#ifndef VFD_GP1212A02A_DRIVER_H
#define VFD_GP1212A02A_DRIVER_H

#include "modules/gp1212a02a/emulator.h"
#include "plan/stream.h"

enum { GP_CACHE_SLOTS = 1024, GP_LANES = 2 };

/* A rectangle whose y and h count bands of eight rows. */
typedef Rect Region;

/* A band that moves sideways, and the stretch of Data memory that it slides along. */
typedef struct {
  Region region;
  int shift;
  int at, start, end; /* columns of Data memory; end is 0 if it has none */
} GpLane;

/* What the planner has put in Data memory. Nothing here is ever evicted: a slot is a hint, which
 * counts only while the mirror's Data memory still matches. */
typedef struct {
  struct {
    uint64_t hash; /* of a region that has been shown */
    int column;    /* 1 + where it was stored, or 0 */
  } slots[GP_CACHE_SLOTS];
  uint8_t written[GP_DATA_WIDTH]; /* a bit for each band that the module really holds */
  int next;
  int64_t spent; /* on storing, less what the cache has saved */
  GpLane lanes[GP_LANES];
  bool box_reused[GP_BOXES + 1];
} GpCache;

typedef struct {
  Stream stream;
  bool macro_may_run;
  int power; /* 1 + the last setting, or 0 */
  Micros power_free_at;
  GpBmpBox user_boxes[GP_BOXES + 1]; /* as the program left them */
  int user_box;
  bool boxes_borrowed;
  int user_start, user_end; /* the columns of Data memory that the program uses */
  GpCache cache;
} GpStream;

/* One frame being planned. */
typedef struct {
  GpStream *gp;
  Stream *s;
  const uint8_t *want;
  uint8_t stale[GP_WIDTH]; /* for each column, a bit for each band still to be put right */
  uint64_t novel; /* the hash of the changes as a whole, if this frame is their first sight */
} GpFrame;

static inline const GpState *gp_state(const Stream *s) {
  return &((GpEmu *)s->mirror)->ram;
}
static inline unsigned gp_band_mask(Region r) {
  return ((1U << r.h) - 1) << r.y;
}
static inline uint8_t gp_byte(const uint8_t *picture, int x, int band) {
  return picture[x * GP_BANDS + band];
}
#define GP_SCREEN ((Region){0, 0, GP_WIDTH, GP_BANDS})

void gp_stop_macro(Stream *s);
void gp_show(Stream *s, const uint8_t *picture);

/* gp1212a02a_write.c: sending the dots themselves. */
Region gp_stale_bounds(const GpFrame *f, Region within);
void gp_mark_done(GpFrame *f, Region r);
/* A region's bytes, column by column. Returns how many. */
int gp_gather(const uint8_t *picture, Region r, uint8_t *bytes);
int gp_box_price(const GpFrame *f, Region r);
/* Leaves selected a BMP box that covers exactly `r`. */
void gp_use_box(GpFrame *f, Region r);
int gp_write_price(GpFrame *f, Region within);
/* Clears large blank rectangles, while that lowers `price`. Nothing that stays lit is touched. */
bool gp_clear_blanks(GpFrame *f, int price);
void gp_write(GpFrame *f);

/* gp1212a02a_cache.c: keeping regions in Data memory, or in flash for a macro. */
typedef struct {
  Region region;
  uint64_t hash;
  bool found, seen;
  FlashAddress spot; /* sector 0 is Data memory, addressed by column */
} GpLookup;

GpLookup gp_cache_find(GpFrame *f, Region r);
int gp_load_price(const GpFrame *f, Region r);
/* Shows a region that was found; `price` is what writing it would have cost. */
void gp_cache_load(GpFrame *f, const GpLookup *lookup, int price);
/* Stores and shows a region that was not found, if that looks worth its cost. */
bool gp_cache_offer(GpFrame *f, GpLookup *lookup, int price);
/* Shows a lane's next position, if that is cheaper than writing it. */
bool gp_cache_slide(GpFrame *f, GpLane *lane);

extern const Driver gp1212a02a_driver;

#endif
