/* Setting the GU140X16G's modes with no needless command, and lending them to the planner. */
#include "modules/gu140x16g/driver.h"

static bool mirror_knows_mode(const Stream *s, int id) {
  return mode_known((const Emulator *)s->mirror, id);
}

void gu140_set_mode(Stream *s, int id, int value) {
  if (mirror_ram(s)->mode[id] == value && mirror_knows_mode(s, id)) return;
  SEND(s, id, value);
}

void gu140_set_window(Stream *s, int number) {
  if (mirror_ram(s)->window == number && stream_knows(s, KNOWN_WINDOW)) return;
  SEND(s, CMD_WINDOW_SWITCH, number);
}

/* A cursor that text has pushed past the glass is at the first hidden column, but only the command
 * takes the window there too. */
void gu140_set_cursor(Stream *s, Point at) {
  const Window *base = &mirror_ram(s)->windows[BASE_WINDOW];
  bool there = base->cursor.x == at.x && base->cursor.y == at.y;
  bool inside = base->cursor.x < window_right(base);
  if (there && inside && stream_knows(s, KNOWN_CURSOR)) return;
  SEND(s, CMD_CURSOR, at.x, at.y);
}

void gu140_confirm_mode(Stream *s, int id) {
  const Ram *ram = mirror_ram(s);
  if (mirror_knows_mode(s, id)) return;
  if (id == CMD_MAGNIFY)
    SEND(s, id, ram->magnification.x, ram->magnification.y);
  else
    SEND(s, id, ram->mode[id]);
}

void gu140_confirm_window(Stream *s) {
  const Ram *ram = mirror_ram(s);
  gu140_set_window(s, ram->window);
  if (ram->window != BASE_WINDOW) return;
  if (!stream_knows(s, KNOWN_CURSOR))
    gu140_set_cursor(s, settled_cursor(&ram->windows[BASE_WINDOW]));
  gu140_confirm_mode(s, CMD_SCREEN_MODE);
}

void gu140_borrow(Stream *s) {
  Loan *loan = &((DriverState *)s)->loan;
  const Ram *ram = mirror_ram(s);
  if (!loan->open) {
    *loan = (Loan){.open = true,
                   .mix = ram->mode[CMD_MIX],
                   .reverse = ram->mode[CMD_REVERSE],
                   .cursor_style = ram->mode[CMD_CURSOR_STYLE],
                   .window = ram->window,
                   .cursor = settled_cursor(&ram->windows[BASE_WINDOW])};
  }
  gu140_set_window(s, BASE_WINDOW);
  gu140_set_mode(s, CMD_BLINK, BLINK_NORMAL); /* a frame ends a blink for good */
  gu140_set_mode(s, CMD_MIX, MIX_OVERWRITE);
  gu140_set_mode(s, CMD_REVERSE, false);
  gu140_set_mode(s, CMD_CURSOR_STYLE, CURSOR_OFF);
}

void gu140_repay(Stream *s) {
  Loan *loan = &((DriverState *)s)->loan;
  if (!loan->open) return;
  loan->open = false;
  gu140_set_mode(s, CMD_MIX, loan->mix);
  gu140_set_mode(s, CMD_REVERSE, loan->reverse);
  gu140_set_mode(s, CMD_CURSOR_STYLE, loan->cursor_style);
  if (mirror_ram(s)->window == BASE_WINDOW) gu140_set_cursor(s, loan->cursor);
  gu140_set_window(s, loan->window);
}
