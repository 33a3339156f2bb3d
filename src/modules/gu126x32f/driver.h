/* The GU126x32F's driver and planner: what their files share. */
#ifndef VFD_GU126X32F_DRIVER_H
#define VFD_GU126X32F_DRIVER_H

#include "modules/gu126x32f/emulator.h"
#include "plan/stream.h"

typedef struct {
  Stream stream;
  bool text_ready, port_written;
  /* What `show` has borrowed from the program. */
  bool owes_mode, owes_cursor;
  int mode[K6_MODE_ARGS];
  Point cursor;
} K6Stream;

/* One frame being planned. A column is 32 bits, the top row in the highest. */
typedef struct {
  Stream *s;
  uint32_t want[K6_WIDTH], stale[K6_WIDTH];
} K6Frame;

static inline const K6State *k6_state(const Stream *s) {
  return &((K6Emu *)s->mirror)->ram;
}
static inline uint32_t k6_rows(int y, int h) {
  return (uint32_t)(0xFFFFFFFF00000000U >> h) >> y;
}
#define K6_SCREEN ((Rect){0, 0, K6_WIDTH, K6_HEIGHT})

void k6_show(Stream *s, const uint8_t *picture);

/* gu126x32f_write.c */
Rect k6_stale_bounds(const K6Frame *f, Rect within);
/* Sets a write mode for the planner: vertical bytes going right, or horizontal ones going down. */
void k6_use_mode(Stream *s, bool vertical);
int k6_area_price(const Stream *s);
int k6_write_price(const K6Frame *f);
void k6_write(const K6Frame *f);

extern const Driver gu126x32f_driver;

#endif
