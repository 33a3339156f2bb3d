/* What the files of the GP1212A02A's back end share. compiler.c tells the method. */
#ifndef VFD_GP1212A02A_COMPILER_H
#define VFD_GP1212A02A_COMPILER_H

#include "macro/compiler.h"
#include "macro/timeline.h"
#include "modules/gp1212a02a/planner.h"

#define TICK (100 * MILLISECOND) /* macro_wait counts in these */

extern const BackEnd gp1212a02a_back_end;

/* Frames that the module's own scrolling shows. */
typedef struct {
  Region box;
  int steps; /* 0 if there is none */
  int speed; /* scroll_start's choice */
} Banner;

/* A box's style that makes a frame, and perhaps those after it, from the dots of `base`. */
typedef struct {
  int style;
  Region box;
  const uint8_t *base;
  int frames;
} Styling;

/* A long picture that frames show a part of, each a little further along. */
typedef struct {
  int last;    /* frame */
  int columns; /* 0 if there is none */
} Strip;

/* What the passes have found out about one operation. */
typedef struct {
  Micros due;       /* the tick at which it is sent */
  bool scrolled;    /* a frame that the module makes by itself */
  bool covered;     /* or one that another replaces at once */
  Banner banner;    /* that starts after it */
  Region scrolling; /* the box that it must leave to a banner */
  bool ends_banner;
  bool keeps_clock; /* which is running over the frame before */
  Styling styling;
  Region moving;    /* the box of a sprite or a strip */
  Strip strip;      /* that starts with it */
  int strip_column; /* at the left of that box */
  int scene;        /* each may be drawn in a way of its own */
} Shot;

/* And about one distinct picture. */
typedef struct {
  int uses;
  Region changes; /* round all that differs from the frames before it */
  Region styled;  /* what a style will need in one piece */
} PictureFacts;

/* How often the program draws each piece of a picture. */
enum { CENSUS_SIZE = 1 << 16 };
typedef struct {
  uint32_t check, count;
} Tally;

typedef struct {
  Ops ops;     /* on the module's clock */
  Shot *shots; /* for each of them */
  Period period;
  int scenes;
  bool borrows_box;       /* it uses a BMP box that it has not defined, and so one that show has */
  PictureFacts *pictures; /* by datum */
  Tally *census;
} Script;

static inline const uint8_t *picture_at(const Script *script, int index) {
  return ops_at(&script->ops, index)->job.data;
}
static inline bool is_drawn(const Script *script, int index) {
  const Shot *shot = &script->shots[index];
  return op_shows(ops_at(&script->ops, index)) && !shot->scrolled && !shot->covered;
}

/* compiler_regions.c */

/* Round the bytes that differ; with no `b`, round those that are lit. */
Region gp1212_difference(const uint8_t *a, const uint8_t *b, Region within);
Region gp1212_region_union(Region a, Region b);
/* The parts of `whole` above, below, left and right of `hole`. Some may be empty. */
void gp1212_regions_around(Region whole, Region hole, Region parts[4]);
static inline bool region_holds(Region outer, Region inner) {
  return rect_equal(rect_intersect(outer, inner), inner);
}
static inline bool is_dark(const uint8_t *picture, Region r) {
  return gp1212_difference(picture, NULL, r).w == 0;
}

/* compiler_clock.c: fills `ops`, and `shots` with one for each. */

void gp1212_keep_clock(const Ops *script, bool optimise, Ops *ops, Buf *shots);
/* The operations for the self-check, with the clock started again wherever it could be seen. */
void gp1212_restore_clock(const Script *script, Ops *ops);

/* compiler_banners.c. `exact` has the script's own times. */

void gp1212_find_banners(Script *script, const Ops *exact);

/* compiler_survey.c: fills in the rest of the script for its period. */

void gp1212_survey(Script *script, int data_count, bool boots);
/* compiler_motion.c: the part of that which finds sprites and strips. */
void gp1212_find_motion(Script *script);

/* compiler_compose.c */

/* The ways to draw a frame. */
typedef enum {
  BY_PLANNER, /* as on a live display, with flash for its cache */
  BY_PIECES,  /* from glyphs and sprites, each stored once */
  BY_PAGES,   /* from whole pages, in which later frames may find their parts */
  BY_MOTION,  /* in a box that stays in place for as long as a moving thing keeps inside it */
  WAYS,
} DrawingWay;

typedef struct {
  Stream *stream;
  FlashLayout *layout;
  const Script *script;
  DrawingWay way;
  bool all_in_flash;       /* the macro is to be short, whatever that costs in flash */
  const uint8_t *previous; /* the last picture, or NULL */
  uint8_t doubt[WIDTH];    /* bands that a scroll or a style may have left in any state */
} Composer;

void gp1212_count_pieces(Tally *census, const uint8_t *previous, const uint8_t *picture);
/* Draws a frame; `styled` says by its styling. */
void gp1212_compose(Composer *composer, int index, bool styled);
/* Leaves nothing moving or reversed over the picture. */
void gp1212_calm(Stream *s, bool keeps_clock);
void gp1212_doubt(Composer *composer, Region r);
/* Stores a picture where the mirror has it too. False if there is no room. */
bool gp1212_store(Composer *composer, Patch patch, FlashImage *image);

/* compiler_build.c */

/* What a boot macro does so that its second pass looks like its first. */
typedef enum { RESTART_AS_IT_IS, RESTART_UNDONE, RESTART_CLEARED } Restart;

typedef struct {
  const uint8_t *ways; /* for each scene */
  Restart restart;
  bool clears; /* the screen first */
  bool styles;
  bool all_in_flash;
  bool keeps_old; /* sectors */
} BuildPlan;

typedef struct {
  Body macro;
  FlashLayout layout;
  Buf flash_charges;
  Buf scene_costs; /* a size_t for each */
  Micros length;
  bool lacks_banner; /* there was no room for one, and the rest is unfinished */
} Build;

bool gp1212_build(Compilation *c, const Script *script, const BuildPlan *plan, Build *build);
void gp1212_free_build(Build *build);

/* compiler_loop.c */

/* Puts back the modes that would spoil a boot macro's next pass. */
void gp1212_undo_modes(Stream *s, const Script *script, Restart restart);
/* Refuses power changes that are too close, also from a boot macro's end round to its start. */
bool gp1212_check_power(Compilation *c, const Build *build);
/* Warns of what will not do as the script's author is likely to expect. */
void gp1212_advise(Compilation *c, const Script *script);

#endif
