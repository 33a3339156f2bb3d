/* Puts a picture up in short turns, so that a newer one can take its place after any of them.
 *
 * The driver is asked first, since it may know a cheap way. Otherwise a turn writes a few columns.
 * Turns go alternately to the columns that changed last and to those that have waited longest, so
 * neither a ticking clock nor the large change behind it can starve the other. */
#ifndef VFD_PLAN_PAINTER_H
#define VFD_PLAN_PAINTER_H

#include "plan/stream.h"

enum { MOST_PAINTED_COLUMNS = 256 }; /* a wider screen, or one of characters, is shown whole */

typedef struct {
  bool doubtful;                     /* to be written whatever the mirror says */
  int64_t changed_at, waiting_since; /* in aims */
} PaintedColumn;

/* Zeroed is idle, and knows nothing of the glass. Budgets are in stream_price's units. */
typedef struct {
  bool painting, refreshing;
  bool glass_known; /* nothing but the painter has drawn since `glass` was right */
  int refresh_at;   /* the next column */
  int64_t aims, turns;
  uint8_t target[MOST_SCREEN_BYTES], glass[MOST_SCREEN_BYTES];
  PaintedColumn columns[MOST_PAINTED_COLUMNS];
} Painter;

/* Starts on a picture, or goes on with it in place of the last. It sends nothing. */
void painter_aim(Painter *p, const Stream *s, const uint8_t *picture);
void painter_turn(Painter *p, Stream *s, int budget);
/* Sends all that is left at once. */
void painter_finish(Painter *p, Stream *s);
/* Something else has drawn, or the link failed. */
void painter_lose_track(Painter *p);
/* The price of writing what is left dot by dot. */
int painter_price_left(const Painter *p, const Stream *s);

/* Sends the module's modes again, and leaves its picture to painter_refresh_turn. */
void painter_start_refresh(Painter *p, Stream *s);
void painter_refresh_turn(Painter *p, Stream *s, int budget);

#endif
