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
  int mode[MODE_ARGS];
  Point cursor;
} DriverState;

/* One frame being planned. A column is 32 bits, the top row in the highest. */
typedef struct {
  Stream *s;
  uint32_t want[WIDTH], stale[WIDTH];
} Frame;

static inline const Ram *mirror_ram(const Stream *s) {
  return &((Device *)s->mirror)->ram;
}
static inline uint32_t row_mask(int y, int h) {
  return (uint32_t)(0xFFFFFFFF00000000U >> h) >> y;
}
#define SCREEN ((Rect){0, 0, WIDTH, HEIGHT})

void gu126_show(Stream *s, const uint8_t *picture);

/* gu126x32f_write.c */
Rect gu126_stale_bounds(const Frame *f, Rect within);
/* Sets a write mode for the planner: vertical bytes going right, or horizontal ones going down. */
void gu126_use_mode(Stream *s, bool vertical);
int gu126_area_price(const Stream *s);
int gu126_write_price(const Frame *f);
void gu126_write(const Frame *f);

extern const Driver gu126x32f_driver;

#endif
