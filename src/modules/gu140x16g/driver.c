/* The GU140X16G's driver. */
#include "modules/gu140x16g/driver.h"

#include <string.h>

void g7_set_mode(Stream *s, int id, int value) {
  if (g7_state(s)->modes[id][0] != value || !g7_mode_known((G7Emu *)s->mirror, id))
    SEND(s, id, value);
}

void g7_confirm_mode(Stream *s, int id) {
  const int *m = g7_state(s)->modes[id];
  if (!g7_mode_known((G7Emu *)s->mirror, id)) SEND(s, id, m[0], m[1], m[2], m[3]);
}

void g7_set_window(Stream *s, int n) {
  if (g7_state(s)->window != n || !stream_knows(s, G7_KNOWN_WINDOW)) SEND(s, G7_WINDOW_SWITCH, n);
}

void g7_set_cursor(Stream *s, Point at) {
  const G7Window *base = &g7_state(s)->windows[0];
  bool inside = base->cursor.x < base->area.x + base->area.w;
  if (base->cursor.x != at.x || base->cursor.y != at.y || !inside || !stream_knows(s, KNOWN_CURSOR))
    SEND(s, G7_CURSOR, at.x, at.y);
}

/* The cursor may rest just past a row's end, where no command can put it. No character fits at the
 * last column either, so the next one wraps or scrolls all the same. */
static Point settled_cursor(const G7Window *w) {
  return (Point){MIN(w->cursor.x, w->area.x + w->area.w - 1), w->cursor.y};
}

void g7_confirm_window(Stream *s) {
  const G7State *state = g7_state(s);
  g7_set_window(s, state->window);
  if (state->window) return;
  if (!stream_knows(s, KNOWN_CURSOR)) g7_set_cursor(s, settled_cursor(&state->windows[0]));
  g7_confirm_mode(s, G7_SCREEN_MODE);
}

static void forget(Stream *s) {
  G7Stream *g7 = (G7Stream *)s;
  memset(g7->written, 0, sizeof g7->written);
}

void g7_repay(Stream *s) {
  G7Stream *g7 = (G7Stream *)s;
  if (!g7->borrowed) return;
  g7->borrowed = false;
  g7_set_mode(s, G7_MIX, g7->mix);
  g7_set_mode(s, G7_REVERSE, g7->reverse);
  g7_set_mode(s, G7_CURSOR_STYLE, g7->cursor_style);
  if (g7_state(s)->window == 0) g7_set_cursor(s, g7->cursor);
  g7_set_window(s, g7->window);
}

static bool reaches_hidden(const Call *call) {
  const int64_t *v = call->v;
  return call->id == G7_SCROLL || (call->id == G7_CURSOR && v[0] >= G7_WIDTH) ||
         (call->id == G7_SCREEN_MODE && v[0]) ||
         (call->id == G7_WINDOW_DEFINE && v[1] + v[3] > G7_WIDTH);
}

/* A program that turns to hidden memory finds none of the planner's pages there. */
static void prepare(Stream *s, const Call *call) {
  G7Stream *g7 = (G7Stream *)s;
  if (g7->hidden_soiled && reaches_hidden(call)) {
    Point cursor = settled_cursor(&g7_state(s)->windows[0]);
    int window = g7_state(s)->window;
    g7_set_window(s, 0);
    g7_set_mode(s, G7_SCREEN_MODE, 0);
    g7_set_cursor(s, (Point){G7_WIDTH, 0});
    SEND_BARE(s, G7_CLEAR);
    g7_set_cursor(s, cursor);
    g7_set_window(s, window);
    g7->hidden_soiled = false;
  }
  if (!(call->command->flags & (QUIET | WEARS)) && call->id != G7_RESET) g7_repay(s);
}

static bool is_rewriting(const Stream *s) {
  return s->mirror->wire.setting[WIRE_REWRITING];
}

/* A stray byte in re-write mode can ruin the firmware. */
static bool admit(const Stream *s, int id, Error *err) {
  if (is_rewriting(s) == is_rewrite_command(id)) return true;
  if (id == RAW_BYTES && ((const G7Stream *)s)->rewriting_by_raw) return true;
  if (!is_rewriting(s)) return FAIL(err, ERR_STATE, "flash_begin must come first");
  return FAIL(err, ERR_STATE,
              "only flash_write, flash_check and flash_end are allowed after flash_begin");
}

/* A module left in re-write mode would take the next program's text as commands to its flash. */
static void farewell(Stream *s) {
  static const uint8_t erased = 0xFF;
  if (!is_rewriting(s)) return;
  while (!decoder_idle(&s->mirror->input) && !s->pending.failed) stream_raw(s, &erased, 1);
  SEND_BARE(s, G7_FLASH_END);
}

static void observe(Stream *s, const Call *call) {
  G7Stream *g7 = (G7Stream *)s;
  if (call->id == RAW_BYTES || !is_rewriting(s)) g7->rewriting_by_raw = is_rewriting(s);
  bool resets = call->id == G7_RESET || call->id == G7_FLASH_END;
  if (resets) g7->user_has_hidden = g7->hidden_soiled = false;
  if (reaches_hidden(call)) g7->user_has_hidden = true;
  bool draws = call->command && !(call->command->flags & QUIET);
  bool on_glass = stream_knows(s, G7_KNOWN_WINDOW) && g7_state(s)->windows[0].area.x == 0;
  if (resets || g7->user_has_hidden || (draws && !on_glass)) forget(s);
  /* Exact commands went without the loan being repaid, and now they decide the modes. */
  if (draws) g7->borrowed = false;
}

static void clear(Stream *s) {
  const G7State *state = g7_state(s);
  g7_repay(s);
  g7_confirm_window(s);
  /* With the cursor in the hidden area, the command would clear that and not the glass. */
  if (state->window == 0 && state->windows[0].area.x != 0) g7_set_cursor(s, (Point){0, 0});
  SEND_BARE(s, G7_CLEAR);
  s->picture_known = state->window == 0;
}

static void show(Stream *s, const uint8_t *picture) {
  G7Stream *g7 = (G7Stream *)s;
  const G7State *state = g7_state(s);
  if (!g7->borrowed) {
    g7->mix = state->modes[G7_MIX][0];
    g7->reverse = state->modes[G7_REVERSE][0];
    g7->cursor_style = state->modes[G7_CURSOR_STYLE][0];
    g7->window = state->window;
    g7->cursor = settled_cursor(&state->windows[0]);
    g7->borrowed = true;
  }
  /* How far text moved the cursor depends on glyphs and modes that the mirror only guesses at. */
  if (!s->picture_known) s->mirror->known &= ~(unsigned)KNOWN_CURSOR;
  g7_set_window(s, 0);
  g7_set_mode(s, G7_BLINK, 0);
  g7_set_mode(s, G7_MIX, PEN_OVERWRITE);
  g7_set_mode(s, G7_REVERSE, false);
  g7_set_mode(s, G7_CURSOR_STYLE, 0);
  g7_show(s, picture);
}

static void restore_windows(Stream *s, const G7State *old) {
  for (int n = G7_WINDOWS - 1; n >= 0; n--) {
    const G7Window *w = &old->windows[n];
    if (!w->area.w) continue;
    if (n) SEND(s, G7_WINDOW_DEFINE, n, w->area.x, w->area.y, w->area.w, w->area.h);
    g7_set_window(s, n);
    SEND(s, G7_TEXT_MODE, w->text_mode);
    Point at = settled_cursor(w);
    if (n) SEND(s, G7_CURSOR, at.x - w->area.x, at.y - w->area.y);
  }
}

static void restore(Stream *s) {
  static const int modes[] = {G7_FONT_SIZE,    G7_MULTIBYTE,  G7_MULTIBYTE_CHARSET, G7_GLYPH_ENABLE,
                              G7_NATIONAL_SET, G7_CODE_PAGE,  G7_SCROLL_SPEED,      G7_CHAR_WIDTH,
                              G7_MAGNIFY,      G7_SCREEN_MODE};
  G7Stream *g7 = (G7Stream *)s;
  G7State old = *g7_state(s);
  unsigned known = s->mirror->known;
  bool exact = s->picture_known, borrowed = g7->borrowed;
  stream_forget(s);
  show(s, old.memory);
  if (g7->user_has_hidden) {
    g7_set_cursor(s, (Point){G7_WIDTH, 0});
    SEND_DATA(s, G7_IMAGE_WRITE, &old.memory[canvas_size(G7_WIDTH, G7_HEIGHT)],
              2 * (G7_COLUMNS - G7_WIDTH), G7_COLUMNS - G7_WIDTH, G7_HEIGHT);
  }
  /* Filler in a cut command may have switched it off. */
  stream_restore_glow(s, known | KNOWN_POWER);
  for (int i = 0; i < old.glyph_count; i++)
    SEND_DATA(s, G7_GLYPH_DEFINE, old.glyphs[i].drawing, 1 + old.glyphs[i].drawing[0],
              old.glyphs[i].code, 1);
  for (int i = 0; i < COUNT(modes); i++) g7_confirm_mode(s, modes[i]);
  restore_windows(s, &old);
  if (!borrowed) g7_repay(s);
  const int *blink = old.modes[G7_BLINK];
  if (blink[0] && !blink[3]) SEND(s, G7_BLINK, blink[0], blink[1], blink[2], 0);
  if (old.saver) SEND(s, G7_SCREEN_SAVER, old.saver - 1);
  s->picture_known = exact;
}

const Driver gu140x16g_driver = {.emulator = &gu140x16g_emulator,
                                 .size = sizeof(G7Stream),
                                 .prepare = prepare,
                                 .observe = observe,
                                 .forget = forget,
                                 .clear = clear,
                                 .text = g7_text,
                                 .show = show,
                                 .restore = restore,
                                 .admit = admit,
                                 .storage_open = is_rewriting,
                                 .farewell = farewell};
