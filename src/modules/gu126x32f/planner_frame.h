/* A frame on its way to the GU126x32F: what each stage of the planner works on. */
#ifndef VFD_GU126X32F_PLANNER_FRAME_H
#define VFD_GU126X32F_PLANNER_FRAME_H

#include "modules/gu126x32f/emulator.h"
#include "plan/stream.h"

#define SCREEN ((Rect){.w = WIDTH, .h = HEIGHT})

/* The sizes of commands, without their data. */
enum { CURSOR_BYTES = 3, PIXEL_BYTES = 1, WRITE_BYTES = 2, AREA_BYTES = 5, MODE_BYTES = 2 };

/* A bit for each dot of a column, the top row in the highest. */
typedef uint32_t Column;
#define ALL_ROWS UINT32_MAX

typedef struct {
  Stream *stream;
  int left, right;     /* no command may touch a column before the first, or from the second on */
  Column want[WIDTH];  /* the dots that are to be lit */
  Column stale[WIDTH]; /* the dots that are wrong on the module, or may be */
} Frame;

static inline const Ram *mirror_ram(const Stream *s) {
  return &((Device *)s->mirror)->ram;
}

/* `height` rows, from row `top` down. */
static inline Column row_mask(int top, int height) {
  Column from_row_0 = (Column)(0xFFFFFFFF00000000U >> height);
  return from_row_0 >> top;
}
static inline bool has_row(Column dots, int y) {
  return (dots << y) >> (HEIGHT - 1);
}
static inline int count_dots(Column dots) {
  return __builtin_popcount(dots);
}
/* These two need at least one dot. */
static inline int top_row(Column dots) {
  return __builtin_clz(dots);
}
static inline int bottom_row(Column dots) {
  return HEIGHT - 1 - __builtin_ctz(dots);
}

/* The eight wanted dots from (x, y) down, as graphic data. */
static inline uint8_t vertical_byte(const Frame *frame, int x, int y) {
  return (uint8_t)((frame->want[x] << y) >> (HEIGHT - 8));
}

/* The price of filling, clearing, inverting or outlining, whatever the size. */
static inline int area_price(const Stream *s) {
  return stream_price(s, CMD_AREA_FILL, AREA_BYTES, 0);
}

/* The rows that have a stale dot inside a rectangle. */
Column gu126_stale_rows(const Frame *frame, Rect within);
/* The smallest rectangle around those dots; w is 0 if there are none. */
Rect gu126_stale_bounds(const Frame *frame, Rect within);
/* Sets a write mode that overwrites and hides the cursor, unless it is in force. */
void gu126_set_mode(Stream *s, Axis data, Axis move);
/* That for lanes: vertical bytes going right, or horizontal ones going down. */
void gu126_use_mode(Stream *s, Axis data);

#endif
