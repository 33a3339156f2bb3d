/* The GU140X16G's planner: the cheapest commands that it can find to put a frame on the glass. */
#ifndef VFD_GU140X16G_PLANNER_H
#define VFD_GU140X16G_PLANNER_H

#include "modules/gu140x16g/planner_images.h"
#include "modules/gu140x16g/tuning.h"
#include "plan/stream.h"

/* Two whole screens fit in hidden memory. */
enum { NEWER_PAGE, OLDER_PAGE, KEPT_PAGES };
enum { NO_VIEW = 0 }; /* where a hidden one is meant, as in a Page's `at` */

/* A screen that lies in hidden memory. */
typedef struct {
  int at;           /* its first column; 0 is no page */
  int64_t since;    /* `large_changes` when it was last used */
  uint64_t loading; /* the hash of the picture that is being preloaded there */
} Page;

/* What the planner keeps from frame to frame. Zeroed, it has seen none. */
typedef struct {
  bool user_has_hidden; /* the program uses hidden memory, so the planner must not */
  bool hidden_soiled;   /* the planner has left something there */
  bool has_turned;      /* something has scrolled since the last reset */
  Ring rings[SCROLL_READINGS];
  Page pages[KEPT_PAGES];
  int64_t large_changes;             /* so far; pages age by it */
  uint64_t seen[REMEMBERED_SCREENS]; /* a ring of the hashes of screens that were large changes */
  int seen_next;
  int band_shift;     /* how far a band had moved left, when one was last looked for */
  int64_t band_moves; /* how many looks in a row have found one moving */
  int64_t slides;     /* the frames in a row that were the one before, moved as a whole */
  int slide_shift;    /* how far to the left the last of them moved */
  uint64_t painted;   /* the hash of a picture left to be painted since the last turn, or 0 */
  int64_t stays;      /* the frames since the last turn */
} Planner;

/* For these three, the modes must be as gu140_borrow leaves them. */
void gu140_show(Stream *s, const uint8_t *picture);
Progress gu140_show_soon(Stream *s, const uint8_t *picture, int budget);
/* Sends a plan's images and its turn. */
void gu140_carry_out(const Plan *plan);

/* Whether the shift that a view leads to is one that the planner can go on from. */
bool gu140_may_turn_to(Stream *s, int view);
/* Where there is room, or else the page that was used longest ago. */
int gu140_view_for_new_page(Stream *s);
/* Lists a view as the newer page. */
void gu140_add_page(Planner *planner, int view, uint64_t loading);
uint64_t gu140_hash_frame(const uint8_t *frame);

/* planner_slide.c */

/* How far one of the two bands moved to the left, or 0. */
int gu140_band_shift(Stream *s, const uint8_t *frame);
/* How far the whole picture moved to the left, or 0. It counts the planner's `slides`. */
int gu140_count_slide(Stream *s, const uint8_t *frame, bool is_large);
bool gu140_slide_is_steady(const Planner *planner);
/* Whether so little is lit that blanking it would not be noticed. */
bool gu140_glass_is_bare(Stream *s);
/* Whether a frame is a steady slide's next step, with a change such as a number as well. If so,
 * `step` becomes that step without the change. */
bool gu140_find_plain_step(Stream *s, const uint8_t *frame, uint8_t step[SCREEN_BYTES]);
/* Finds the view that holds a frame of a transition from home to the page beside it. */
bool gu140_find_page_step(Stream *s, const uint8_t *frame, int *view);

/* planner_preload.c: the Driver's `preload`. */

Progress gu140_preload(Stream *s, const uint8_t *picture, int budget);

#endif
