/* The GU140X16G's planner: the cheapest commands that it can find to put a frame on the glass. */
#ifndef VFD_GU140X16G_PLANNER_H
#define VFD_GU140X16G_PLANNER_H

#include "modules/gu140x16g/commands.h"
#include "modules/gu140x16g/tuning.h"
#include "plan/stream.h"

/* Two whole screens fit in hidden memory. */
enum { NEWER_PAGE, OLDER_PAGE, KEPT_PAGES };

/* A screen that was on the glass, and now lies in hidden memory. */
typedef struct {
  int at;        /* its first column; 0 is no page */
  int64_t since; /* `large_changes` when it left the glass */
} Page;

/* What the planner keeps from frame to frame. Zeroed, it has seen none. */
typedef struct {
  bool user_has_hidden;         /* the program uses hidden memory, so the planner must not */
  bool hidden_soiled;           /* the planner has left something there */
  bool written[MEMORY_COLUMNS]; /* the hidden columns in which the mirror can be trusted */
  Page pages[KEPT_PAGES];
  int64_t large_changes;             /* so far; pages age by it */
  uint64_t seen[REMEMBERED_SCREENS]; /* a ring of the hashes of screens that were large changes */
  int seen_next;
  int band_shift;     /* how far a band had moved left, when one was last looked for */
  int64_t band_moves; /* how many looks in a row have found one moving */
} Planner;

/* The modes must be as gu140_borrow leaves them. */
void gu140_show(Stream *s, const uint8_t *picture);

#endif
