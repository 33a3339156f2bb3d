/* What the GU140X16G's ring of memory is known to hold, under each reading of its scroll action.
 *
 * A column is counted from the left edge of the glass, and an address is what the cursor command
 * takes. They are the same if a scroll moves the memory, and differ by the total shift if it moves
 * the view. At home, where the shift is zero, the readings agree. */
#ifndef VFD_GU140X16G_RING_H
#define VFD_GU140X16G_RING_H

#include "modules/gu140x16g/commands.h"
#include "plan/stream.h"

enum { FAR_SIDE = MEMORY_COLUMNS / 2, LAST_HIDDEN_VIEW = MEMORY_COLUMNS - SCREEN_WIDTH };
enum { NEITHER = 0, TOP = 1, BOTTOM = 2, BOTH = TOP | BOTTOM }; /* a set of bands */

typedef struct {
  uint8_t bytes[MEMORY_COLUMNS][COLUMN_BYTES];
  uint8_t known[MEMORY_COLUMNS]; /* the bands in which `bytes` can be trusted */
} Ring;

static inline int wrap_column(int column) {
  return (column + 2 * MEMORY_COLUMNS) % MEMORY_COLUMNS;
}

/* The bands of a column that are not known to hold `wanted`. */
static inline int stale_bands(const Ring *ring, int column, const uint8_t *wanted) {
  int stale = BOTH & ~ring->known[column];
  if (ring->bytes[column][0] != wanted[0]) stale |= TOP;
  if (ring->bytes[column][1] != wanted[1]) stale |= BOTTOM;
  return stale;
}

static inline bool scroll_is_open(const Stream *s) {
  return !s->mirror->assumed.settled[ASK_SCROLL];
}

static inline bool scroll_may_follow(const Stream *s, int reading) {
  return scroll_is_open(s) || stream_assumes(s, ASK_SCROLL, reading);
}

bool gu140_at_home(const Stream *s);
/* The total shift, in whole columns. */
int gu140_shift(const Stream *s);
/* The address of the glass's left edge. */
int gu140_origin(const Stream *s, int reading);
/* Whether the glass can be written to where it stands, with the same result under each reading. */
bool gu140_can_write(const Stream *s);
/* Takes what is on the glass from the mirror. Planning starts with this. */
void gu140_note_glass(Stream *s);
/* Notes that some bands of the column at an address have been written. */
void gu140_note_write(Stream *s, int address, int bands, const uint8_t *bytes);
/* Brings the columns from `view` on to the glass. */
void gu140_turn(Stream *s, int view);

#endif
