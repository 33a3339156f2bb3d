/* The M202MD12BA's driver and planner. Every byte takes the same time, so the cost of a frame is
 * its bytes. The planner ends any effect that would spoil the picture, and then writes each run of
 * changed cells, moving the cursor only where it must. A blank frame is one clear. */
#include "modules/m202md12ba/driver.h"

#include "plan/label.h"

#include <string.h>

/* A run goes on through this many unchanged cells, since writing one again is cheaper than the two
 * bytes that would skip it. Raising it makes fewer and longer runs; above 2 they cost more. */
enum { WIDEST_GAP = 1 };

typedef struct {
  Stream stream;
  bool was_reset; /* by this program, so no earlier one's all_on is in force */
} DriverState;

static const Ram *mirror_ram(const Stream *s) {
  return &((Device *)s->mirror)->ram;
}

static void move_to(Stream *s, int cell) {
  SEND(s, CMD_CURSOR, cell % COLS, cell / COLS);
}

/* Beside a scroll this stands in for move_to, since which row is free is unconfirmed. */
static void send_tabs(Stream *s, int count) {
  for (int i = 0; i < count; i++) SEND_BARE(s, CMD_TAB);
}

static void restore_mark(Stream *s, const Ram *old, int col) {
  if (old->marks[col] == MARK_LIT) SEND(s, CMD_MARK_ON, col);
  if (old->marks[col] == MARK_BLINKING) SEND(s, CMD_MARK_BLINK, col);
}

/* Only a reset ends all_on. This program's brightness, marks and cursor style are put back. */
static void end_all_on(Stream *s) {
  Ram old = *mirror_ram(s);
  int level = s->mirror->level;
  SEND_BARE(s, CMD_RESET);
  if (level != s->mirror->level) SEND(s, CMD_DIMMING, level);
  for (int col = 0; col < COLS; col++) restore_mark(s, &old, col);
  if (old.cursor_style != CURSOR_OFF) SEND(s, CMD_CURSOR_STYLE, old.cursor_style);
  ((DriverState *)s)->was_reset = true;
}

/* An earlier program may have left it so, and the module cannot be asked. A reset loses that
 * program's brightness too, so where a journal is kept it is left to take_over. */
static bool may_be_all_on(const Stream *s) {
  if (mirror_ram(s)->all_on) return true;
  return !s->journalled && !((const DriverState *)s)->was_reset;
}

static void observe(Stream *s, const Call *call) {
  if (call->id == CMD_RESET) ((DriverState *)s)->was_reset = true;
}

static bool owes_farewell(const Stream *s) {
  return mirror_ram(s)->all_on;
}

static void clear(Stream *s) {
  if (may_be_all_on(s)) end_all_on(s);
  SEND_BARE(s, CMD_CLEAR);
  s->picture_known = true;
}

/* A row that was just filled has already moved the cursor to the next, and while one row scrolls
 * the cursor must keep to the other. */
static void newline(Stream *s) {
  const Ram *ram = mirror_ram(s);
  int row = ram->cursor / COLS;
  if (ram->scroll.running)
    send_tabs(s, COLS - ram->cursor % COLS);
  else
    move_to(s, (ram->wrapped ? row : (row + 1) % ROWS) * COLS);
}

static bool has_newline(const Buf *runes) {
  for (size_t i = 0; i < runes_count(runes); i++)
    if (runes_of(runes)[i] == '\n') return true;
  return false;
}

static bool text(Stream *s, const Buf *runes, Error *err) {
  Buf fitted = {0};
  bool ok = stream_fit(s, &s->mirror->wire, runes, &fitted, err);
  if (ok) {
    if (mirror_ram(s)->all_on) end_all_on(s);
    /* A newline goes by the mirror's cursor, so the module's must agree with it. */
    if (has_newline(runes) && !stream_knows(s, KNOWN_CURSOR)) move_to(s, mirror_ram(s)->cursor);
    stream_type(s, &fitted, newline);
  }
  buf_free(&fitted);
  return ok;
}

/* Only a clear ends a scroll. */
static void end_effects(Stream *s) {
  const Ram *ram = mirror_ram(s);
  if (may_be_all_on(s)) end_all_on(s);
  if (ram->scroll.running || !stream_knows(s, KNOWN_EFFECTS)) clear(s);
  if (memchr(ram->blinking, true, CELLS)) SEND(s, CMD_BLINK, 0, 0, CELLS, false);
  if (ram->cursor_style != CURSOR_OFF || !stream_knows(s, KNOWN_CURSOR_STYLE))
    SEND(s, CMD_CURSOR_STYLE, CURSOR_OFF);
}

static bool is_blank(const uint8_t *cells) {
  for (int cell = 0; cell < CELLS; cell++)
    if (cells[cell] != ' ') return false;
  return true;
}

/* The cell after the run that starts at `start`. */
static int run_end(const bool *stale, int start) {
  int end = start + 1;
  for (int cell = end; cell < CELLS && cell - end <= WIDEST_GAP; cell++)
    if (stale[cell]) end = cell + 1;
  return end;
}

/* After the last cell, the next character wipes the screen unless the cursor is moved first. */
static void send_run(Stream *s, const uint8_t *cells, int start, int end) {
  const Ram *ram = mirror_ram(s);
  if (ram->cursor != start || ram->full || !stream_knows(s, KNOWN_CURSOR)) move_to(s, start);
  SEND_DATA(s, CMD_TEXT, cells + start, end - start, 0);
}

static void send_runs(Stream *s, const uint8_t *cells, const bool *stale) {
  int cell = 0;
  while (cell < CELLS) {
    if (!stale[cell]) {
      cell++;
      continue;
    }
    int end = run_end(stale, cell);
    send_run(s, cells, cell, end);
    cell = end;
  }
}

static void show(Stream *s, const uint8_t *cells) {
  end_effects(s);
  bool stale[CELLS];
  for (int cell = 0; cell < CELLS; cell++)
    stale[cell] = !s->picture_known || cells[cell] != mirror_ram(s)->cells[cell];
  if (!is_blank(cells))
    send_runs(s, cells, stale);
  else if (memchr(stale, true, CELLS))
    SEND_BARE(s, CMD_CLEAR);
}

static bool fit_label(Stream *s, const RomFont *font, const Buf *runes, Buf *fitted, Error *err) {
  (void)font;
  return stream_fit(s, &s->mirror->wire, runes, fitted, err);
}

static int advance(Stream *s, const RomFont *font, Rune rune) {
  (void)s;
  (void)font;
  (void)rune;
  return 1;
}

/* The cursor cannot be placed during a scroll, which only a clear ends. */
static void type_label(Stream *s, const RomFont *font, Point at, const Buf *fitted) {
  (void)font;
  if (mirror_ram(s)->all_on) end_all_on(s);
  if (mirror_ram(s)->scroll.running) clear(s);
  move_to(s, at.y * COLS + at.x);
  stream_type(s, fitted, NULL);
}

static const Lettering lettering = {.fonts = &(const RomFont){.size = 1, .height = 1},
                                    .count = 1,
                                    .row_step = 1,
                                    .fit = fit_label,
                                    .advance = advance,
                                    .type = type_label};

static void restore_picture(Stream *s, const Ram *old) {
  unsigned known = s->mirror->known;
  stream_forget(s);
  s->mirror->known = known & KNOWN_EFFECTS; /* a power cut starts none, and a clear flickers */
  show(s, old->cells);
  stream_restore_glow(s, known);
}

static void restore_effects(Stream *s, const Ram *old) {
  for (int cell = 0; cell < CELLS; cell++) {
    if (old->blinking[cell]) SEND(s, CMD_BLINK, cell % COLS, cell / COLS, 1, true);
    if (cell < COLS) restore_mark(s, old, cell);
  }
  if (old->cursor_style != CURSOR_OFF) SEND(s, CMD_CURSOR_STYLE, old->cursor_style);
}

/* The scroll leaves the cursor on the free row, whichever that is, so its text is written there. */
static void restore_scroll(Stream *s, const Ram *old) {
  const Scroll *scroll = &old->scroll;
  SEND_DATA(s, CMD_SCROLL, scroll->message, scroll->size, scroll->mode, scroll->step);
  SEND_DATA(s, CMD_TEXT, old->cells + old->cursor / COLS * COLS, COLS, 0);
  int col = old->cursor % COLS;
  if (!old->full) send_tabs(s, col ? col : COLS);
}

/* A scroll goes last, since the module ignores most other commands while it runs. */
static void restore(Stream *s) {
  Ram old = *mirror_ram(s);
  if (!old.all_on) restore_picture(s, &old);
  restore_effects(s, &old);
  /* Moving the cursor would cancel the wipe that a full screen has coming. */
  bool still_full = old.full && mirror_ram(s)->full;
  if (old.all_on)
    SEND_BARE(s, CMD_ALL_ON);
  else if (old.scroll.running)
    restore_scroll(s, &old);
  else if (!still_full)
    move_to(s, old.cursor);
  s->picture_known = !old.scroll.running && !old.all_on;
}

/* Filler in a cut command may have dimmed the glass to nothing. */
static void take_over(Stream *s, bool storage) {
  (void)storage;
  SEND_BARE(s, CMD_RESET);
}

/* The module takes nothing while it sends its reply. */
static void provoke(Stream *s) {
  SEND_BARE(s, CMD_ID);
}

const Driver m202md12ba_driver = {
    .emulator = &m202md12ba_emulator,
    .size = sizeof(DriverState),
    .owes_farewell = owes_farewell,
    .observe = observe,
    .clear = clear,
    .lettering = &lettering,
    .text = text,
    .show = show,
    .restore = restore,
    .take_over = take_over,
    .provoke = provoke,
};
