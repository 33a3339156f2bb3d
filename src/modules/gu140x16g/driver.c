/* The GU140X16G's answers to what a stream asks of its Driver. */
#include "modules/gu140x16g/driver.h"

#include "modules/gu140x16g/planner_home.h"

#include <string.h>

/* Closing waits this long for a scroll of the program's to end. */
#define LONGEST_FAREWELL_WAIT (10 * SECOND)

static const Point hidden_start = {SCREEN_WIDTH, 0};

static void forget(Stream *s) {
  Planner *planner = planner_of(s);
  memset(planner->rings, 0, sizeof planner->rings);
}

/* Whether x = 0 may be somewhere other than the left edge of the glass. */
static bool is_misaligned(const Stream *s) {
  return !gu140_at_home(s) && scroll_may_follow(s, SCROLL_MOVES_VIEW);
}

static void write_hidden(Stream *s, const uint8_t ring[MEMORY_BYTES]) {
  gu140_set_cursor(s, hidden_start);
  SEND_DATA(s, CMD_IMAGE_WRITE, ring + SCREEN_BYTES, HIDDEN_COLUMNS * COLUMN_BYTES, HIDDEN_COLUMNS,
            SCREEN_HEIGHT);
}

/* Only those that never end by themselves. The saver is last, because any byte would end it. */
static void restore_effects(Stream *s, const Ram *old) {
  int pattern = old->mode[CMD_BLINK];
  if (pattern != BLINK_NORMAL && old->blink.count == 0)
    SEND(s, CMD_BLINK, pattern, old->blink.normal_ticks, old->blink.changed_ticks, 0);
  if (old->saver.on) SEND(s, CMD_SCREEN_SAVER, old->saver.mode);
}

/* Takes the total shift to zero, and keeps what the glass shows. With `whole_ring`, what the
 * program has in hidden memory keeps its distance from the glass too. */
static void move_home(Stream *s, bool whole_ring) {
  uint8_t ring[MEMORY_BYTES];
  bool was_planning = s->planning;
  int column_count = s->columns.count;
  emu_advance(s->mirror, s->mirror->blocked_until); /* no byte is taken before that */
  Ram old = *mirror_ram(s);
  gu140_read_ring(&old, ring, sizeof ring);
  s->planning = true;
  s->columns.count = 0;
  gu140_borrow(s);
  gu140_note_glass(s);
  gu140_go_home(s, ring);
  if (whole_ring && planner_of(s)->user_has_hidden) {
    write_hidden(s, ring);
    planner_of(s)->hidden_soiled = false;
    forget(s);
  }
  gu140_repay(s);
  restore_effects(s, &old);
  s->columns.count = column_count;
  s->planning = was_planning;
}

void gu140_align(Stream *s) {
  if (is_misaligned(s)) move_home(s, true);
}

/* Whether a command lets the program see or write hidden memory. */
static bool reaches_hidden(const Call *call) {
  switch (call->id) {
  case CMD_SCROLL: return true;
  case CMD_CURSOR: return call_arg(call, "x") >= SCREEN_WIDTH;
  case CMD_SCREEN_MODE: return call_arg(call, "mode") == SCREEN_ALL;
  case CMD_WINDOW_DEFINE: return call_arg(call, "x") + call_arg(call, "w") > SCREEN_WIDTH;
  default: return false;
  }
}

static void clear_hidden(Stream *s) {
  const Ram *ram = mirror_ram(s);
  Point cursor = settled_cursor(&ram->windows[BASE_WINDOW]);
  int window = ram->window;
  gu140_set_window(s, BASE_WINDOW);
  gu140_set_mode(s, CMD_SCREEN_MODE, SCREEN_DISPLAY);
  gu140_set_cursor(s, hidden_start);
  SEND_BARE(s, CMD_CLEAR);
  gu140_set_cursor(s, cursor);
  gu140_set_window(s, window);
  planner_of(s)->hidden_soiled = false;
}

/* A program's commands meet no shift but that of its own scrolls, and none of the planner's pages.
 * Re-write mode begins at home, where the module's messages can be seen. */
static void prepare(Stream *s, const Call *call) {
  bool own_shift = planner_of(s)->user_has_hidden;
  bool draws = !(call->command->flags & (QUIET | WEARS)) && call->id != CMD_RESET;
  if (call->id == CMD_FLASH_BEGIN || (draws && !own_shift)) gu140_align(s);
  if (planner_of(s)->hidden_soiled && reaches_hidden(call)) clear_hidden(s);
  if (draws) gu140_repay(s);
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
static void end_rewriting(Stream *s) {
  static const uint8_t erased = 0xFF;
  while (!decoder_idle(&s->mirror->input) && !s->pending.failed) stream_raw(s, &erased, 1);
  SEND_BARE(s, CMD_FLASH_END);
}

/* Even if this program may assume that a shift does no harm, the next may not. */
static bool owes_farewell(const Stream *s) {
  return !gu140_at_home(s);
}

/* A long scroll is left running, and the farewell stays owed. */
static void farewell(Stream *s) {
  Error unfinished;
  if (is_rewriting(s)) end_rewriting(s);
  if (gu140_at_home(s) || s->mirror->blocked_until - s->mirror->now > LONGEST_FAREWELL_WAIT) return;
  if (stream_finish(s, &unfinished) && !gu140_at_home(s)) move_home(s, false);
}

/* The sheet forbids a power cut in re-write mode, so that is left by its own command, which outside
 * it is only two characters. The reset undoes those, any scroll, and what filler did as an
 * argument. */
static void take_over(Stream *s, bool storage) {
  static const uint8_t flash_end[] = {0x45, 0xBA};
  if (storage)
    stream_bypass(s, flash_end, sizeof flash_end, s->model->commands[CMD_FLASH_END].busy);
  SEND_BARE(s, CMD_RESET);
}

/* SBUSY may show only that the buffer holds something, so the second pause waits there. */
static void provoke(Stream *s) {
  enum { HALF_A_SECOND = 1 };
  SEND(s, CMD_PAUSE, HALF_A_SECOND);
  SEND(s, CMD_PAUSE, 0);
}

static bool base_window_is_hidden(const Stream *s) {
  return mirror_ram(s)->windows[BASE_WINDOW].area.x != 0;
}

static void observe(Stream *s, const Call *call) {
  DriverState *driver = (DriverState *)s;
  Planner *planner = &driver->planner;
  if (!is_rewriting(s))
    driver->rewriting_by_raw = false;
  else if (call->id == RAW_BYTES)
    driver->rewriting_by_raw = true;

  bool resets = call->id == CMD_RESET || call->id == CMD_FLASH_END;
  if (resets) {
    planner->user_has_hidden = false;
    planner->hidden_soiled = false;
    planner->has_turned = false;
  }
  if (call->id == CMD_SCROLL) planner->has_turned = true;
  if (reaches_hidden(call)) planner->user_has_hidden = true;

  bool draws = call->command && !(call->command->flags & QUIET);
  bool surely_on_glass =
      stream_knows(s, KNOWN_WINDOW) && !base_window_is_hidden(s) && !is_misaligned(s);
  bool spills = mirror_ram(s)->mode[CMD_SCREEN_MODE] == SCREEN_ALL;
  if (resets || planner->user_has_hidden || (draws && (spills || !surely_on_glass))) forget(s);
  /* Exact commands went without the loan being repaid, and now they decide the modes. */
  if (draws) driver->loan.open = false;
}

/* The planner's own pages are not worth taking home for a blank screen. */
static void align_for_clear(Stream *s) {
  const Loan *loan = &((DriverState *)s)->loan;
  bool only_planned = loan->open && loan->window == BASE_WINDOW && !planner_of(s)->user_has_hidden;
  if (!only_planned || !is_misaligned(s)) {
    gu140_align(s);
    return;
  }
  s->planning = true;
  gu140_go_home_blank(s);
  s->planning = false;
}

static void clear(Stream *s) {
  align_for_clear(s);
  gu140_repay(s);
  gu140_confirm_window(s);
  bool in_base = mirror_ram(s)->window == BASE_WINDOW;
  /* With the cursor in the hidden area, the command would clear that and not the glass. */
  if (in_base && base_window_is_hidden(s)) gu140_set_cursor(s, (Point){0, 0});
  SEND_BARE(s, CMD_CLEAR);
  s->picture_known = in_base;
}

static void show(Stream *s, const uint8_t *picture) {
  /* How far text moved the cursor depends on glyphs and modes that the mirror only guesses at. */
  if (!s->picture_known) s->mirror->known &= ~(unsigned)KNOWN_CURSOR;
  if (planner_of(s)->user_has_hidden || !gu140_can_write(s)) gu140_align(s);
  gu140_borrow(s);
  gu140_show(s, picture);
}

static Progress show_soon(Stream *s, const uint8_t *picture, int budget) {
  if (planner_of(s)->user_has_hidden) gu140_align(s);
  gu140_borrow(s);
  return gu140_show_soon(s, picture, budget);
}

static void restore_glyphs(Stream *s, const Ram *old) {
  for (int i = 0; i < old->glyph_count; i++) {
    const Glyph *glyph = &old->glyphs[i];
    int width = glyph->drawing[0];
    SEND_DATA(s, CMD_GLYPH_DEFINE, glyph->drawing, 1 + width, glyph->code, 1);
  }
}

/* All but those that `show` borrows. */
static void restore_modes(Stream *s) {
  static const int modes[] = {
      CMD_FONT_SIZE, CMD_MULTIBYTE,    CMD_MULTIBYTE_CHARSET, CMD_GLYPH_ENABLE, CMD_NATIONAL_SET,
      CMD_CODE_PAGE, CMD_SCROLL_SPEED, CMD_CHAR_WIDTH,        CMD_MAGNIFY,      CMD_SCREEN_MODE};
  for (int i = 0; i < COUNT(modes); i++) gu140_confirm_mode(s, modes[i]);
}

static void restore_user_window(Stream *s, int number, const Window *window) {
  Rect area = window->area;
  Point cursor = settled_cursor(window);
  SEND(s, CMD_WINDOW_DEFINE, number, area.x, area.y, area.w, area.h);
  gu140_set_window(s, number);
  SEND(s, CMD_TEXT_MODE, window->text_mode);
  SEND(s, CMD_CURSOR, cursor.x - area.x, cursor.y - area.y);
}

/* The base window comes last, since the loan puts its cursor back only if it is current. */
static void restore_windows(Stream *s, const Ram *old) {
  for (int number = WINDOW_COUNT - 1; number > BASE_WINDOW; number--) {
    const Window *window = &old->windows[number];
    if (window->area.w > 0) restore_user_window(s, number, window);
  }
  gu140_set_window(s, BASE_WINDOW);
  SEND(s, CMD_TEXT_MODE, old->windows[BASE_WINDOW].text_mode);
}

/* The module may have lost its shift, or missed a turn. Only a reset makes that known again. The
 * mirror does not see it, as it holds all that must be sent afterwards. */
static void reset_shift(Stream *s) {
  static const uint8_t reset[] = {0x1B, 0x40};
  Ram *ram = &((Emulator *)s->mirror)->ram;
  stream_bypass(s, reset, sizeof reset, s->model->commands[CMD_RESET].busy);
  gu140_rotate(ram->memory, MEMORY_BYTES, (size_t)ram->view);
  ram->view = 0;
  ram->shift = 0;
  planner_of(s)->has_turned = false;
}

/* A redraw that goes by columns must not be seen, so it trusts the shift. */
static void restore(Stream *s) {
  DriverState *driver = (DriverState *)s;
  uint8_t ring[MEMORY_BYTES];
  emu_advance(s->mirror, s->mirror->blocked_until);
  bool shift_in_doubt = driver->planner.has_turned && scroll_may_follow(s, SCROLL_MOVES_VIEW);
  if (shift_in_doubt && !s->columns.count) reset_shift(s);
  if (driver->planner.user_has_hidden) gu140_align(s);
  gu140_read_ring(mirror_ram(s), ring, sizeof ring);
  Ram old = *mirror_ram(s);
  unsigned known = s->mirror->known;
  bool picture_known = s->picture_known;
  bool loan_was_open = driver->loan.open;
  stream_forget(s);
  show(s, ring);
  if (driver->planner.user_has_hidden) write_hidden(s, ring);
  /* Filler in a cut command may have switched it off. */
  stream_restore_glow(s, known | KNOWN_POWER);
  restore_glyphs(s, &old);
  restore_modes(s);
  restore_windows(s, &old);
  if (!loan_was_open) gu140_repay(s);
  restore_effects(s, &old);
  s->picture_known = picture_known;
}

const Driver gu140x16g_driver = {
    .emulator = &gu140x16g_emulator,
    .size = sizeof(DriverState),
    .prepare = prepare,
    .observe = observe,
    .forget = forget,
    .clear = clear,
    .lettering = &gu140_lettering,
    .text = gu140_text,
    .show = show,
    .show_soon = show_soon,
    .preload = gu140_preload,
    .restore = restore,
    .admit = admit,
    .storage_open = is_rewriting,
    .farewell = farewell,
    .owes_farewell = owes_farewell,
    .take_over = take_over,
    .provoke = provoke,
};
