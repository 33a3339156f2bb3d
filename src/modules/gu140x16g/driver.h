/* The GU140X16G's driver: what it keeps beside the stream, and how its files set the module's
 * modes.
 *
 * Opening a module does not reset it, so the mirror may hold a mode that it cannot vouch for. To
 * "set" a mode is to send it unless it is known to be in force. To "confirm" one is to set it to
 * what the mirror holds. */
#ifndef VFD_GU140X16G_DRIVER_H
#define VFD_GU140X16G_DRIVER_H

#include "modules/gu140x16g/emulator.h"
#include "modules/gu140x16g/planner.h"
#include "plan/label.h"

/* The program's settings that `show` has changed. They go back only when a command needs them, so
 * that a run of frames pays for them once. */
typedef struct {
  bool open;
  int mix, reverse, cursor_style;
  int window;
  Point cursor; /* of the base window */
} Loan;

typedef struct {
  Stream stream;
  Loan loan;
  Planner planner;
  bool rewriting_by_raw; /* raw bytes were sent in re-write mode or began it, so more may follow */
} DriverState;

extern const Driver gu140x16g_driver;

static inline const Ram *mirror_ram(const Stream *s) {
  return &((const Emulator *)s->mirror)->ram;
}

static inline Planner *planner_of(Stream *s) {
  return &((DriverState *)s)->planner;
}

/* The cursor may rest just past a row's end, where no command can put it. No character fits at the
 * last column either, so the next one wraps or scrolls all the same. */
static inline Point settled_cursor(const Window *window) {
  return (Point){MIN(window->cursor.x, window_right(window) - 1), window->cursor.y};
}

/* driver.c */

/* Makes x = 0 the left edge of the glass, and keeps the picture. */
void gu140_align(Stream *s);

/* driver_modes.c */

/* `value` is the command's first argument; any others are 0. Not for magnify. */
void gu140_set_mode(Stream *s, int id, int value);
void gu140_set_window(Stream *s, int number);
/* The base window must be the current one. */
void gu140_set_cursor(Stream *s, Point at);
/* Not for blink. */
void gu140_confirm_mode(Stream *s, int id);
/* Which window is current, and for the base window also its cursor and the screen mode. */
void gu140_confirm_window(Stream *s);
/* Sets the modes in which images appear as they are sent, and opens a loan if there is none. */
void gu140_borrow(Stream *s);
/* Closes the loan, if there is one. */
void gu140_repay(Stream *s);

/* driver_text.c: the Driver's `text` and `lettering`. */

extern const Lettering gu140_lettering;

bool gu140_text(Stream *s, const Buf *runes, Error *err);

#endif
