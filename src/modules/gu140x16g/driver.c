/* The GU140X16G's driver. */
#include "modules/gu140x16g/driver.h"

#include <string.h>

void gu140_set_mode(Stream *s, int id, int value) {
  if (mirror_ram(s)->modes[id][0] != value || !mode_known((Emulator *)s->mirror, id))
    SEND(s, id, value);
}

void gu140_confirm_mode(Stream *s, int id) {
  const int *m = mirror_ram(s)->modes[id];
  if (!mode_known((Emulator *)s->mirror, id)) SEND(s, id, m[0], m[1], m[2], m[3]);
}

void gu140_set_window(Stream *s, int n) {
  if (mirror_ram(s)->window != n || !stream_knows(s, KNOWN_WINDOW)) SEND(s, CMD_WINDOW_SWITCH, n);
}

void gu140_set_cursor(Stream *s, Point at) {
  const Window *base = &mirror_ram(s)->windows[0];
  bool inside = base->cursor.x < base->area.x + base->area.w;
  if (base->cursor.x != at.x || base->cursor.y != at.y || !inside || !stream_knows(s, KNOWN_CURSOR))
    SEND(s, CMD_CURSOR, at.x, at.y);
}

/* The cursor may rest just past a row's end, where no command can put it. No character fits at the
 * last column either, so the next one wraps or scrolls all the same. */
static Point settled_cursor(const Window *w) {
  return (Point){MIN(w->cursor.x, w->area.x + w->area.w - 1), w->cursor.y};
}

void gu140_confirm_window(Stream *s) {
  const Ram *state = mirror_ram(s);
  gu140_set_window(s, state->window);
  if (state->window) return;
  if (!stream_knows(s, KNOWN_CURSOR)) gu140_set_cursor(s, settled_cursor(&state->windows[0]));
  gu140_confirm_mode(s, CMD_SCREEN_MODE);
}

static void forget(Stream *s) {
  DriverState *driver = (DriverState *)s;
  memset(driver->written, 0, sizeof driver->written);
}

void gu140_repay(Stream *s) {
  DriverState *driver = (DriverState *)s;
  if (!driver->borrowed) return;
  driver->borrowed = false;
  gu140_set_mode(s, CMD_MIX, driver->mix);
  gu140_set_mode(s, CMD_REVERSE, driver->reverse);
  gu140_set_mode(s, CMD_CURSOR_STYLE, driver->cursor_style);
  if (mirror_ram(s)->window == 0) gu140_set_cursor(s, driver->cursor);
  gu140_set_window(s, driver->window);
}

static bool reaches_hidden(const Call *call) {
  const int64_t *v = call->v;
  return call->id == CMD_SCROLL || (call->id == CMD_CURSOR && v[0] >= SCREEN_WIDTH) ||
         (call->id == CMD_SCREEN_MODE && v[0]) ||
         (call->id == CMD_WINDOW_DEFINE && v[1] + v[3] > SCREEN_WIDTH);
}

/* A program that turns to hidden memory finds none of the planner's pages there. */
static void prepare(Stream *s, const Call *call) {
  DriverState *driver = (DriverState *)s;
  if (driver->hidden_soiled && reaches_hidden(call)) {
    Point cursor = settled_cursor(&mirror_ram(s)->windows[0]);
    int window = mirror_ram(s)->window;
    gu140_set_window(s, 0);
    gu140_set_mode(s, CMD_SCREEN_MODE, 0);
    gu140_set_cursor(s, (Point){SCREEN_WIDTH, 0});
    SEND_BARE(s, CMD_CLEAR);
    gu140_set_cursor(s, cursor);
    gu140_set_window(s, window);
    driver->hidden_soiled = false;
  }
  if (!(call->command->flags & (QUIET | WEARS)) && call->id != CMD_RESET) gu140_repay(s);
}

static bool is_rewriting(const Stream *s) {
  return s->mirror->wire.setting[WIRE_REWRITING];
}

/* A stray byte in re-write mode can ruin the firmware. */
static bool admit(const Stream *s, int id, Error *err) {
  if (is_rewriting(s) == is_rewrite_command(id)) return true;
  if (id == RAW_BYTES && ((const DriverState *)s)->rewriting_by_raw) return true;
  if (!is_rewriting(s)) return FAIL(err, ERR_STATE, "flash_begin must come first");
  return FAIL(err, ERR_STATE,
              "only flash_write, flash_check and flash_end are allowed after flash_begin");
}

/* A module left in re-write mode would take the next program's text as commands to its flash. */
static void farewell(Stream *s) {
  static const uint8_t erased = 0xFF;
  if (!is_rewriting(s)) return;
  while (!decoder_idle(&s->mirror->input) && !s->pending.failed) stream_raw(s, &erased, 1);
  SEND_BARE(s, CMD_FLASH_END);
}

static void observe(Stream *s, const Call *call) {
  DriverState *driver = (DriverState *)s;
  if (call->id == RAW_BYTES || !is_rewriting(s)) driver->rewriting_by_raw = is_rewriting(s);
  bool resets = call->id == CMD_RESET || call->id == CMD_FLASH_END;
  if (resets) driver->user_has_hidden = driver->hidden_soiled = false;
  if (reaches_hidden(call)) driver->user_has_hidden = true;
  bool draws = call->command && !(call->command->flags & QUIET);
  bool on_glass = stream_knows(s, KNOWN_WINDOW) && mirror_ram(s)->windows[0].area.x == 0;
  if (resets || driver->user_has_hidden || (draws && !on_glass)) forget(s);
  /* Exact commands went without the loan being repaid, and now they decide the modes. */
  if (draws) driver->borrowed = false;
}

static void clear(Stream *s) {
  const Ram *state = mirror_ram(s);
  gu140_repay(s);
  gu140_confirm_window(s);
  /* With the cursor in the hidden area, the command would clear that and not the glass. */
  if (state->window == 0 && state->windows[0].area.x != 0) gu140_set_cursor(s, (Point){0, 0});
  SEND_BARE(s, CMD_CLEAR);
  s->picture_known = state->window == 0;
}

static void show(Stream *s, const uint8_t *picture) {
  DriverState *driver = (DriverState *)s;
  const Ram *state = mirror_ram(s);
  if (!driver->borrowed) {
    driver->mix = state->modes[CMD_MIX][0];
    driver->reverse = state->modes[CMD_REVERSE][0];
    driver->cursor_style = state->modes[CMD_CURSOR_STYLE][0];
    driver->window = state->window;
    driver->cursor = settled_cursor(&state->windows[0]);
    driver->borrowed = true;
  }
  /* How far text moved the cursor depends on glyphs and modes that the mirror only guesses at. */
  if (!s->picture_known) s->mirror->known &= ~(unsigned)KNOWN_CURSOR;
  gu140_set_window(s, 0);
  gu140_set_mode(s, CMD_BLINK, 0);
  gu140_set_mode(s, CMD_MIX, PEN_OVERWRITE);
  gu140_set_mode(s, CMD_REVERSE, false);
  gu140_set_mode(s, CMD_CURSOR_STYLE, 0);
  gu140_show(s, picture);
}

static void restore_windows(Stream *s, const Ram *old) {
  for (int n = WINDOW_COUNT - 1; n >= 0; n--) {
    const Window *w = &old->windows[n];
    if (!w->area.w) continue;
    if (n) SEND(s, CMD_WINDOW_DEFINE, n, w->area.x, w->area.y, w->area.w, w->area.h);
    gu140_set_window(s, n);
    SEND(s, CMD_TEXT_MODE, w->text_mode);
    Point at = settled_cursor(w);
    if (n) SEND(s, CMD_CURSOR, at.x - w->area.x, at.y - w->area.y);
  }
}

static void restore(Stream *s) {
  static const int modes[] = {
      CMD_FONT_SIZE, CMD_MULTIBYTE,    CMD_MULTIBYTE_CHARSET, CMD_GLYPH_ENABLE, CMD_NATIONAL_SET,
      CMD_CODE_PAGE, CMD_SCROLL_SPEED, CMD_CHAR_WIDTH,        CMD_MAGNIFY,      CMD_SCREEN_MODE};
  DriverState *driver = (DriverState *)s;
  Ram old = *mirror_ram(s);
  unsigned known = s->mirror->known;
  bool exact = s->picture_known, borrowed = driver->borrowed;
  stream_forget(s);
  show(s, old.memory);
  if (driver->user_has_hidden) {
    gu140_set_cursor(s, (Point){SCREEN_WIDTH, 0});
    SEND_DATA(s, CMD_IMAGE_WRITE, &old.memory[canvas_size(SCREEN_WIDTH, SCREEN_HEIGHT)],
              2 * (MEMORY_COLUMNS - SCREEN_WIDTH), MEMORY_COLUMNS - SCREEN_WIDTH, SCREEN_HEIGHT);
  }
  /* Filler in a cut command may have switched it off. */
  stream_restore_glow(s, known | KNOWN_POWER);
  for (int i = 0; i < old.glyph_count; i++)
    SEND_DATA(s, CMD_GLYPH_DEFINE, old.glyphs[i].drawing, 1 + old.glyphs[i].drawing[0],
              old.glyphs[i].code, 1);
  for (int i = 0; i < COUNT(modes); i++) gu140_confirm_mode(s, modes[i]);
  restore_windows(s, &old);
  if (!borrowed) gu140_repay(s);
  const int *blink = old.modes[CMD_BLINK];
  if (blink[0] && !blink[3]) SEND(s, CMD_BLINK, blink[0], blink[1], blink[2], 0);
  if (old.saver) SEND(s, CMD_SCREEN_SAVER, old.saver - 1);
  s->picture_known = exact;
}

const Driver gu140x16g_driver = {.emulator = &gu140x16g_emulator,
                                 .size = sizeof(DriverState),
                                 .prepare = prepare,
                                 .observe = observe,
                                 .forget = forget,
                                 .clear = clear,
                                 .text = gu140_text,
                                 .show = show,
                                 .restore = restore,
                                 .admit = admit,
                                 .storage_open = is_rewriting,
                                 .farewell = farewell};
