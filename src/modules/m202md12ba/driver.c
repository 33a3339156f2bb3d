/* The M202MD12BA's driver and planner. */
#include "modules/m202md12ba/driver.h"

#include <string.h>

static const Ram *state(const Stream *s) {
  return &((Device *)s->mirror)->ram;
}

static void move_to(Stream *s, int cell) {
  SEND(s, CMD_CURSOR, cell % COLS, cell / COLS);
}

static void clear(Stream *s) {
  SEND_BARE(s, CMD_CLEAR);
  s->picture_known = !state(s)->all_on;
}

/* A row that was just filled has already moved the cursor to the next. */
static void newline(Stream *s) {
  const Ram *m = state(s);
  int row = m->at / COLS;
  move_to(s, (m->wrapped || m->scroll.running ? row : 1 - row) * COLS);
}

static bool text(Stream *s, const Buf *runes, Error *err) {
  Buf fitted = {0};
  bool ok = stream_fit(s, &s->mirror->wire, runes, &fitted, err), rows = false;
  for (size_t i = 0; i < runes_count(runes); i++) rows |= runes_of(runes)[i] == '\n';
  if (ok && rows && !stream_knows(s, KNOWN_CURSOR)) move_to(s, state(s)->at);
  if (ok) stream_type(s, &fitted, newline);
  buf_free(&fitted);
  return ok;
}

/* Only a reset ends all_on, and only a clear ends a scroll. */
static void end_effects(Stream *s) {
  const Ram *m = state(s);
  if (m->all_on) SEND_BARE(s, CMD_RESET);
  if (m->scroll.running || !stream_knows(s, KNOWN_EFFECTS)) clear(s);
  if (memchr(m->blinking, true, CELLS)) SEND(s, CMD_BLINK, 0, 0, CELLS, false);
  if (m->cursor_style || !stream_knows(s, KNOWN_CURSOR_STYLE)) SEND(s, CMD_CURSOR_STYLE, 0);
}

static void show(Stream *s, const uint8_t *cells) {
  const Ram *m = state(s);
  end_effects(s);
  bool stale[CELLS + 2] = {0}, blank = true, changed = false;
  for (int i = 0; i < CELLS; i++) {
    stale[i] = !s->picture_known || cells[i] != m->cells[i];
    changed |= stale[i];
    blank &= cells[i] == ' ';
  }
  if (blank && changed) SEND_BARE(s, CMD_CLEAR);
  for (int start = 0, end; !blank && start < CELLS; start = end) {
    end = start + 1;
    if (!stale[start]) continue;
    /* Writing one unchanged cell again is cheaper than the two bytes that would skip it. */
    while (stale[end] || stale[end + 1]) end++;
    /* After the last cell, the next character wipes the screen, so move the cursor first. */
    if (m->at != start || m->full || !stream_knows(s, KNOWN_CURSOR)) move_to(s, start);
    SEND_DATA(s, CMD_TEXT, cells + start, end - start, 0);
  }
}

static void restore(Stream *s) {
  static const int mark_commands[] = {CMD_MARK_OFF, CMD_MARK_ON, CMD_MARK_BLINK};
  Ram old = *state(s);
  unsigned known = s->mirror->known;
  if (!old.all_on) {
    stream_forget(s);
    s->mirror->known = known & KNOWN_EFFECTS; /* a power cut starts none, and a clear flickers */
    show(s, old.cells);
    stream_restore_glow(s, known);
  }
  for (int i = 0; i < CELLS; i++) {
    if (old.blinking[i]) SEND(s, CMD_BLINK, i % COLS, i / COLS, 1, true);
    if (i < COLS && old.marks[i]) SEND(s, mark_commands[old.marks[i]], i);
  }
  if (old.cursor_style) SEND(s, CMD_CURSOR_STYLE, old.cursor_style);
  if (old.scroll.running)
    SEND_DATA(s, CMD_SCROLL, old.scroll.message, old.scroll.size, old.scroll.mode, old.scroll.step);
  if (old.all_on)
    SEND_BARE(s, CMD_ALL_ON);
  else if (!old.full || !state(s)->full)
    move_to(s, old.at);
  s->picture_known = !old.scroll.running && !old.all_on;
}

const Driver m202md12ba_driver = {.emulator = &m202md12ba_emulator,
                                  .size = sizeof(Stream),
                                  .clear = clear,
                                  .text = text,
                                  .show = show,
                                  .restore = restore};
