#include "modules/gu126x32f/driver.h"

#include "gfx/builtin.h"
#include "modules/gu126x32f/planner.h"
#include "modules/gu126x32f/planner_frame.h"

#include "plan/label.h"

#include <string.h>

typedef struct {
  Stream stream;
  bool text_ready;   /* the write mode and font have been confirmed */
  bool port_written; /* so a restore must write it again */
  /* What `show` has borrowed from the program. */
  bool owes_mode, owes_cursor;
  WriteMode mode;
  Point cursor;
} DriverState;

static void greet(Stream *s) {
  SEND(s, CMD_HEX_MODE, false);
}

static void protect(Stream *s, const uint8_t *bytes, size_t size) {
  if (!memchr(bytes, HEX_PREFIX, size)) return;
  if (s->mirror->wire.setting[WIRE_HEX] || !stream_knows(s, KNOWN_HEX)) greet(s);
}

static void send_mode(Stream *s, WriteMode mode) {
  SEND(s, CMD_WRITE_MODE, mode.data, mode.move, mode.backwards, mode.cursor, mode.pen);
}

/* A cursor that has run off the screen can be put back only as far as the edge. */
static void send_cursor(Stream *s, Point at) {
  SEND(s, CMD_CURSOR, clamp(at.x, 0, WIDTH - 1), clamp(at.y, 0, HEIGHT - 1));
}

/* Whether a command leaves the cursor in a place that does not depend on where it was. */
static bool places_cursor(int id) {
  switch (id) {
  case CMD_CURSOR:
  case CMD_HOME:
  case CMD_RESET:
  case CMD_AREA_FILL:
  case CMD_AREA_CLEAR:
  case CMD_AREA_INVERT:
  case CMD_OUTLINE_SET:
  case CMD_OUTLINE_CLEAR: return true;
  default: return false;
  }
}

static bool needs_cursor(const Call *call) {
  switch (call->id) {
  case CMD_TEXT:
  case CMD_GRAPHIC_WRITE:
  case CMD_MACRO_RUN:
  case CMD_BACKSPACE:
  case CMD_TAB:
  case CMD_LINE_FEED:
  case CMD_LINE_UP:
  case CMD_CARRIAGE_RETURN:
  case CMD_CLEAR_LINE:
  case CMD_PIXEL_SET:
  case CMD_PIXEL_CLEAR: return true;
  case CMD_WRITE_MODE: return call_arg(call, "cursor") != CURSOR_OFF; /* it will be seen */
  default: return false;
  }
}

static bool needs_mode(int id) {
  return id == CMD_TEXT || id == CMD_GRAPHIC_WRITE || id == CMD_MACRO_RUN || id == CMD_AREA_WRITE;
}

/* What the program sets for itself is owed no longer. */
static void observe(Stream *s, const Call *call) {
  DriverState *driver = (DriverState *)s;
  int id = call->id;
  if (id == RAW_BYTES) s->mirror->known &= ~(unsigned)KNOWN_HEX;
  if (id == CMD_MACRO_RUN) s->mirror->known &= ~(unsigned)(KNOWN_HEX | KNOWN_MODE | KNOWN_CURSOR);
  if (id == CMD_PORT_WRITE) driver->port_written = true;
  if (id == CMD_WRITE_MODE || id == CMD_RESET) driver->owes_mode = false;
  if (places_cursor(id)) driver->owes_cursor = false;
}

static void repay_mode(Stream *s) {
  DriverState *driver = (DriverState *)s;
  if (driver->owes_mode && !mode_equal(driver->mode, mirror_ram(s)->mode))
    send_mode(s, driver->mode);
  driver->owes_mode = false;
}

static void repay_cursor(Stream *s) {
  DriverState *driver = (DriverState *)s;
  if (driver->owes_cursor) send_cursor(s, driver->cursor);
  driver->owes_cursor = false;
}

/* Makes sure that the module has the write mode that its mirror has. */
static void confirm_mode(Stream *s) {
  if (!stream_knows(s, KNOWN_MODE)) send_mode(s, mirror_ram(s)->mode);
}

static void prepare(Stream *s, const Call *call) {
  if (needs_mode(call->id)) repay_mode(s);
  if (needs_cursor(call)) repay_cursor(s);
  /* The module takes the length of this command's data from the write mode. */
  if (call->id == CMD_AREA_WRITE) confirm_mode(s);
}

static void foresee(const Stream *s, WireState *wire) {
  const DriverState *driver = (const DriverState *)s;
  if (driver->owes_mode) wire->setting[WIRE_VERTICAL] = driver->mode.data == VERTICAL;
}

/* A stored macro draws with its caller's font and pen, so it sets neither. */
static void confirm_text_modes(Stream *s) {
  DriverState *driver = (DriverState *)s;
  if (driver->text_ready || s->in_macro) return;
  confirm_mode(s);
  if (!stream_knows(s, KNOWN_FONT)) SEND(s, CMD_FONT, mirror_ram(s)->font);
  driver->text_ready = true;
}

static void clear(Stream *s) {
  confirm_text_modes(s); /* home depends on the font */
  SEND(s, CMD_AREA_CLEAR, 0, 0, WIDTH, HEIGHT);
  SEND_BARE(s, CMD_HOME);
  s->picture_known = true;
}

static void newline(Stream *s) {
  SEND_BARE(s, CMD_CARRIAGE_RETURN);
  SEND_BARE(s, CMD_LINE_FEED);
}

static bool text(Stream *s, const Buf *runes, Error *err) {
  Buf fitted = {0};
  bool ok = stream_fit(s, &s->mirror->wire, runes, &fitted, err);
  if (ok) {
    repay_mode(s);
    repay_cursor(s);
    confirm_text_modes(s);
    stream_type(s, &fitted, newline);
  }
  buf_free(&fitted);
  return ok;
}

/* Notes what the planner is about to change. */
static void borrow(Stream *s) {
  DriverState *driver = (DriverState *)s;
  if (!driver->owes_mode) driver->mode = mirror_ram(s)->mode;
  if (!driver->owes_cursor) driver->cursor = mirror_ram(s)->cursor;
  driver->owes_mode = true;
  driver->owes_cursor = true;
}

static void show(Stream *s, const uint8_t *picture) {
  /* The module may have lost power since the last redraw, and its modes with it. */
  bool starts_redraw = s->columns.count && s->columns.first == 0 && !s->picture_known;
  if (starts_redraw) s->mirror->known &= ~(unsigned)(KNOWN_HEX | KNOWN_MODE);
  borrow(s);
  gu126_show(s, picture);
}

static Progress show_soon(Stream *s, const uint8_t *picture, int budget) {
  borrow(s);
  return gu126_show_within(s, picture, budget) ? WORK_DONE : WORK_DECLINED;
}

/* A line includes the cursor's row, under the characters. */
static const RomFont fonts[] = {
    {.size = 5, .height = 6, .code = FONT_MINI},
    {.size = 7, .height = 8, .code = FONT_5X7},
    {.size = 14, .height = 15, .code = FONT_10X14},
};

static bool fit_label(Stream *s, const RomFont *font, const Buf *runes, Buf *fitted, Error *err) {
  WireState wire = {.setting[WIRE_MINI_FONT] = font->code == FONT_MINI};
  return stream_fit(s, &wire, runes, fitted, err);
}

static int advance(Stream *s, const RomFont *font, Rune rune) {
  enum { SMALL_ADVANCE = 6, LARGE_ADVANCE = 11 };
  if (font->code != FONT_MINI) return font->code == FONT_5X7 ? SMALL_ADVANCE : LARGE_ADVANCE;
  WireState wire = {.setting[WIRE_MINI_FONT] = true};
  uint8_t columns[SMALL_ADVANCE];
  int code = s->model->encode_rune(&s->mirror->converters, &wire, rune);
  return builtin_mini((Rune)code, columns) + 1;
}

/* Text may or may not darken the cursor's row, so that is made dark first. */
static void darken_cursor_row(Stream *s, const RomFont *font, Point cursor, const Buf *fitted) {
  Canvas screen = canvas_over(((Device *)s->mirror)->ram.screen, WIDTH, HEIGHT);
  int width = 0;
  for (size_t i = 0; i < runes_count(fitted); i++) width += advance(s, font, runes_of(fitted)[i]);
  bool is_lit = false;
  for (int x = cursor.x; x < cursor.x + width; x++) is_lit |= canvas_get(&screen, x, cursor.y);
  if (is_lit) SEND(s, CMD_AREA_CLEAR, cursor.x, cursor.y, width, 1);
}

static void type_label(Stream *s, const RomFont *font, Point at, const Buf *fitted) {
  const Ram *ram = mirror_ram(s);
  FontId old_font = ram->font;
  WriteMode mode = {.data = ram->mode.data};
  Point cursor = {at.x, at.y + font->height - 1};
  borrow(s);
  if (!mode_equal(mode, ram->mode) || !stream_knows(s, KNOWN_MODE)) send_mode(s, mode);
  darken_cursor_row(s, font, cursor, fitted);
  if (font->code != (int)old_font || !stream_knows(s, KNOWN_FONT)) SEND(s, CMD_FONT, font->code);
  send_cursor(s, cursor);
  stream_type(s, fitted, NULL);
  if (ram->font != old_font) SEND(s, CMD_FONT, old_font);
}

static const Lettering lettering = {.fonts = fonts,
                                    .count = COUNT(fonts),
                                    .row_step = 1,
                                    .fit = fit_label,
                                    .advance = advance,
                                    .type = type_label};

/* The next program, or a macro's caller, gets the write mode back. The cursor stays hidden, as it
 * would spoil the picture. */
static void farewell(Stream *s) {
  DriverState *driver = (DriverState *)s;
  driver->mode.cursor = CURSOR_OFF;
  repay_mode(s);
}

static void restore(Stream *s) {
  const DriverState *driver = (DriverState *)s;
  const Device *mirror = (Device *)s->mirror;
  Ram old = mirror->ram;
  unsigned known = s->mirror->known;
  bool picture_was_known = s->picture_known;
  bool was_owing = driver->owes_mode;
  stream_forget(s);
  greet(s);
  show(s, old.screen);
  stream_restore_glow(s, known);
  SEND(s, CMD_FONT, old.font);
  if (driver->port_written) SEND(s, CMD_PORT_WRITE, mirror->levels);
  if (!was_owing) {
    repay_mode(s);
    repay_cursor(s);
  }
  s->picture_known = picture_was_known;
}

/* A key and a port change are both one bare byte, and the module cannot be asked which it sends. */
static const char *event_name(const Stream *s) {
  const Eeprom *eeprom = &((Device *)s->mirror)->eeprom;
  if (eeprom->scans_keys) return "key";
  return eeprom->direction_set ? "port" : "input";
}

const Driver gu126x32f_driver = {
    .emulator = &gu126x32f_emulator,
    .size = sizeof(DriverState),
    .greet = greet,
    .farewell = farewell,
    .protect = protect,
    .prepare = prepare,
    .foresee = foresee,
    .observe = observe,
    .clear = clear,
    .lettering = &lettering,
    .text = text,
    .show = show,
    .show_soon = show_soon,
    .restore = restore,
    .event_name = event_name,
};
