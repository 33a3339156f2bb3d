/* The GP1212A02A's driver. The planner borrows the BMP boxes and Data memory, so this watches what
 * the program does with them, and keeps the two out of each other's way. */
#include "modules/gp1212a02a/driver.h"

#include <string.h>

enum { WIDEST_CHARACTER = 64 }; /* in dots: 32, at double width */

static void doubt_next_stop(Stream *s) {
  ((Emulator *)s->mirror)->doubts_stop = !stream_assumes(s, ASK_STOP_IN_WAIT, STOP_CUTS_WAIT);
}

void gp1212_stop_macro(Stream *s) {
  DriverState *state = (DriverState *)s;
  if (s->in_macro) return;
  if (state->macro_may_run) doubt_next_stop(s);
  SEND_BARE(s, CMD_MACRO_STOP);
  if (state->macro_may_run) stream_forget(s); /* it may have changed anything */
  state->macro_may_run = false;
  state->macro_started = false;
}

void gp1212_greet(Stream *s) {
  doubt_next_stop(s);
  gp1212_stop_macro(s);
}

void gp1212_make_way(Stream *s, int id) {
  const DriverState *state = (const DriverState *)s;
  const Emulator *mirror = (const Emulator *)s->mirror;
  if (!decoder_idle(&s->mirror->input)) return;
  bool unknown_macro_started = state->macro_started && !mirror->macro.defined;
  if (!mirror->macro.running && !unknown_macro_started) return;
  if (id == CMD_MACRO_STOP)
    doubt_next_stop(s);
  else
    gp1212_stop_macro(s);
}

static void stop_macro_if_started(Stream *s) {
  const DriverState *state = (const DriverState *)s;
  if (state->macro_may_run) gp1212_stop_macro(s);
}

static void forget(Stream *s) {
  DriverState *state = (DriverState *)s;
  memset(state->cache.written, 0, sizeof state->cache.written);
}

/* The program's part of Data memory is one stretch, which grows to take in all that it writes. */
static void claim_columns(DriverState *state, int start, int count) {
  Columns *user = &state->user_columns;
  int end = MIN(start + count, DATA_WIDTH);
  if (user->end == 0 || start < user->start) user->start = start;
  if (end > user->end) user->end = end;
  memset(state->cache.written + user->start, 0, (size_t)(user->end - user->start));
}

static void observe_bitmap(DriverState *state, const Call *call) {
  if (call_arg(call, "area") != AREA_DATA) return;
  Point at = call_point(call);
  int size = call_arg(call, "data");
  if (call_arg(call, "direction") == WRITE_ACROSS)
    claim_columns(state, at.x, size);
  else
    claim_columns(state, at.x, (at.y / 8 + size + BANDS - 1) / BANDS);
}

/* Claims room for the next character. Where the cursor is unknown, text may have gone anywhere in
 * Data memory. */
static void observe_cursor(DriverState *state) {
  Stream *s = &state->stream;
  const Ram *ram = mirror_ram(s);
  if (ram->area == AREA_DATA) claim_columns(state, ram->cursor.x, WIDEST_CHARACTER);
  if (!stream_knows(s, KNOWN_CURSOR) && ram->textbox == NO_BOX) forget(s);
}

static PowerSetting power_setting(const Call *call) {
  return call_arg(call, "on") ? POWER_ON : POWER_OFF;
}

static void observe_power(DriverState *state, PowerSetting power) {
  if (state->power != power) state->power_free_at = state->stream.mirror->now + POWER_INTERVAL;
  state->power = power;
}

/* A reset switches the tube on, and starts a boot macro if there is one. */
static void observe_reset(DriverState *state) {
  if (state->power != POWER_NEVER_SET) observe_power(state, POWER_ON);
  memset(state->user_boxes, 0, sizeof state->user_boxes);
  state->user_box = NO_BOX;
  state->user_columns.end = 0;
  state->text_modes_borrowed = false;
  forget(&state->stream);
  state->cancelled_textbox.number = NO_BOX;
  state->macro_may_run = true;
}

void gp1212_note_macro_start(Stream *s) {
  DriverState *state = (DriverState *)s;
  state->macro_may_run = true;
  state->macro_started = true;
}

static void observe_macro_stop(DriverState *state) {
  if (state->macro_may_run) stream_forget(&state->stream);
  state->macro_may_run = false;
  state->macro_started = false;
}

static void observe_box_defined(DriverState *state, int number) {
  state->user_boxes[number].area = mirror_ram(&state->stream)->bmpboxes[number].area;
}

static void observe_box_selected(DriverState *state, int number) {
  if (number == NO_BOX) state->user_boxes[state->user_box].style = STYLE_NORMAL;
  state->user_box = number;
}

static bool meets_text_modes(int id) {
  return id == CMD_TEXT || id == CMD_CHAR_ADDRESS || id == CMD_FONT_SIZE || id == CMD_CHAR_STYLE;
}

static void observe(Stream *s, const Call *call) {
  DriverState *state = (DriverState *)s;
  if (meets_text_modes(call->id)) state->text_modes_borrowed = false; /* exact ones decide them */
  switch (call->id) {
  case CMD_POWER: observe_power(state, power_setting(call)); break;
  case CMD_RESET: observe_reset(state); break;
  case CMD_MACRO_START: gp1212_note_macro_start(s); break;
  case CMD_MACRO_STOP: observe_macro_stop(state); break;
  case CMD_TEXTBOX_SELECT: state->cancelled_textbox.number = NO_BOX; break;
  case CMD_BMP_WRITE: observe_bitmap(state, call); break;
  case CMD_FLASH_TO_DATA: claim_columns(state, call_arg(call, "x"), call_arg(call, "w")); break;
  case CMD_CHAR_ADDRESS:
  case CMD_TEXT: observe_cursor(state); break;
  case CMD_BMPBOX_DEFINE: observe_box_defined(state, call_arg(call, "box")); break;
  case CMD_BMPBOX_SELECT: observe_box_selected(state, call_arg(call, "n")); break;
  case CMD_BMPBOX_STYLE: state->user_boxes[state->user_box].style = call_arg(call, "style"); break;
  default: break;
  }
}

static bool switches_tube(const DriverState *state, const Call *call) {
  if (call->id == CMD_POWER) return state->power != power_setting(call);
  return call->id == CMD_RESET && state->power == POWER_OFF;
}

static Micros not_before(const Stream *s, const Call *call) {
  const DriverState *state = (const DriverState *)s;
  return switches_tube(state, call) ? state->power_free_at : -1;
}

/* Shared code sends the brightness without `prepare`. */
static void protect(Stream *s, const uint8_t *bytes, size_t size) {
  const Command *dimming = &s->model->commands[CMD_DIMMING];
  size_t length = (size_t)dimming->prefix_size;
  bool dims = size > length && memcmp(bytes, dimming->prefix, length) == 0;
  if (dims) stop_macro_if_started(s);
}

static void prepare(Stream *s, const Call *call) {
  const DriverState *state = (const DriverState *)s;
  if (call->id != CMD_MACRO_STOP) stop_macro_if_started(s);
  if (state->macro_may_run) doubt_next_stop(s);
  if (meets_text_modes(call->id)) gp1212_return_text_modes(s);
  if (call->id == CMD_TEXT) gp1212_cancel_bmpbox(s);
  if (call->id == CMD_BMP_WRITE) gp1212_cancel_textbox(s);
  if (call->id == CMD_TEXT || is_textbox_command(call->id)) gp1212_return_textbox(s);
  if (is_bmpbox_command(call->id) && state->boxes_borrowed) gp1212_return_boxes(s);
}

static void move_cursor(Stream *s, Point at, int area) {
  SEND(s, CMD_CHAR_ADDRESS, at.x, at.y, area);
}

/* The module's own clear leaves the cursors where they are. */
static void clear(Stream *s) {
  DriverState *state = (DriverState *)s;
  const Ram *ram = mirror_ram(s);
  stop_macro_if_started(s);
  gp1212_return_textbox(s);
  SEND_BARE(s, CMD_CLEAR);
  bool at_home = ram->cursor.x == 0 && ram->cursor.y == 0 && ram->area == AREA_WINDOW;
  if (state->text_modes_borrowed) {
    state->user_text_modes.cursor = (Point){0, 0};
    state->user_text_modes.area = AREA_WINDOW;
  } else if (!at_home || !stream_knows(s, KNOWN_CURSOR)) {
    move_cursor(s, (Point){0, 0}, AREA_WINDOW);
  }
  if (ram->textboxes[ram->textbox].cols > 0) SEND_BARE(s, CMD_TEXTBOX_HOME);
  s->picture_known = true;
}

static void confirm_textbox(Stream *s) {
  if (!stream_knows(s, KNOWN_TEXTBOX)) SEND(s, CMD_TEXTBOX_SELECT, mirror_ram(s)->textbox);
}

void gp1212_confirm_text_modes(Stream *s) {
  const Ram *ram = mirror_ram(s);
  confirm_textbox(s);
  if (!stream_knows(s, KNOWN_FONT)) SEND(s, CMD_FONT_SIZE, ram->font);
  if (!stream_knows(s, KNOWN_STYLE)) SEND(s, CMD_CHAR_STYLE, ram->style, ram->size);
  if (!stream_knows(s, KNOWN_CURSOR)) move_cursor(s, ram->cursor, ram->area);
}

/* Outside a text box the module has no lines. The row after the last that fits is the top one. */
static void newline(Stream *s) {
  const Ram *ram = mirror_ram(s);
  if (ram->textbox != NO_BOX) {
    SEND_BARE(s, CMD_CARRIAGE_RETURN);
    SEND_BARE(s, CMD_LINE_FEED);
    return;
  }
  int height = gp1212_cells[ram->font].h;
  if (ram->size == SIZE_DOUBLE) height *= 2;
  int y = ram->cursor.y + height;
  if (y + height > HEIGHT) y = 0;
  move_cursor(s, (Point){0, y}, ram->area);
}

static bool has_two_byte_character(Stream *s, const WireState *wire, const Buf *fitted) {
  for (size_t i = 0; i < runes_count(fitted); i++) {
    int code = s->model->encode_rune(&s->mirror->converters, wire, runes_of(fitted)[i]);
    if (is_two_byte(code)) return true;
  }
  return false;
}

/* The 8-dot font has no two-byte characters, so text that needs one borrows the 16-dot font. */
static void type_by_address(Stream *s, const WireState *wire, const Buf *fitted) {
  bool borrows_font = mirror_ram(s)->font == FONT_8 && has_two_byte_character(s, wire, fitted);
  if (borrows_font) SEND(s, CMD_FONT_SIZE, FONT_16);
  gp1212_confirm_text_modes(s);
  stream_type(s, fitted, newline);
  if (borrows_font) SEND(s, CMD_FONT_SIZE, FONT_8);
}

static int count_styled_boxes(const Ram *ram) {
  int count = 0;
  for (int box = 1; box <= BOXES; box++) count += ram->bmpboxes[box].style != STYLE_NORMAL;
  return count;
}

static void type_text(Stream *s, const WireState *wire, const Buf *fitted) {
  const Ram *ram = mirror_ram(s);
  int styled_before = count_styled_boxes(ram);
  stop_macro_if_started(s);
  gp1212_return_text_modes(s);
  gp1212_return_textbox(s);
  gp1212_cancel_bmpbox(s);
  if (ram->textbox == NO_BOX) {
    type_by_address(s, wire, fitted);
  } else {
    confirm_textbox(s);
    stream_type(s, fitted, newline);
  }
  if (count_styled_boxes(ram) < styled_before) gp1212_return_boxes(s);
}

/* A text box's font is fixed, so in an 8-dot box two-byte characters take stand-ins. */
static bool text(Stream *s, const Buf *runes, Error *err) {
  const Ram *ram = mirror_ram(s);
  int box = MAX(ram->textbox, ((DriverState *)s)->cancelled_textbox.number);
  bool narrow_only = box != NO_BOX && ram->textboxes[box].font == FONT_8;
  WireState wire = {.setting[WIRE_NARROW_ONLY] = narrow_only};
  Buf fitted = {0};
  bool ok = stream_fit(s, &wire, runes, &fitted, err);
  if (ok) type_text(s, &wire, &fitted);
  buf_free(&fitted);
  return ok;
}

static const char *event_name(const Stream *s) {
  (void)s;
  return "macro_end";
}

const Driver gp1212a02a_driver = {
    .emulator = &gp1212a02a_emulator,
    .size = sizeof(DriverState),
    .greet = gp1212_greet,
    .protect = protect,
    .prepare = prepare,
    .make_way = gp1212_make_way,
    .observe = observe,
    .not_before = not_before,
    .forget = forget,
    .clear = clear,
    .lettering = &gp1212_lettering,
    .text = text,
    .show = gp1212_show,
    .show_soon = gp1212_show_soon,
    .preload = gp1212_preload,
    .restore = gp1212_restore,
    .event_name = event_name,
};
