#include "modules/m202md12ba/emulator.h"

#include "modules/m202md12ba/guesses.h"

#include <stdio.h>
#include <string.h>

enum { CELL_WIDTH = 6, ROW_PITCH = 9, MARK_TOP = 18, SCREEN_HEIGHT = 20 };
enum { CURSOR_ON = 1, CURSOR_BLINKING, FULL_LEVEL = 5 };

static Ram *state(Emu *emu) {
  return &((Device *)emu)->ram;
}

static void reset(Emu *emu) {
  *state(emu) = (Ram){0};
  memset(state(emu)->cells, ' ', CELLS);
}

static int scrolling_start(const Ram *s) {
  return s->scroll.mode & GUESS_SCROLL_ROW_BIT ? COLS : 0;
}

/* The cells that the cursor cycles through: the other row while one scrolls, or else all. */
static int first_cell(const Ram *s) {
  return s->scroll.running ? COLS - scrolling_start(s) : 0;
}

static int cell_count(const Ram *s) {
  return s->scroll.running ? COLS : CELLS;
}

static void move_to(Ram *s, int at) {
  s->at = first_cell(s) + (at - first_cell(s) + cell_count(s)) % cell_count(s);
  s->full = s->wrapped = false;
}

static void write_char(Ram *s, uint8_t code) {
  if (s->full) memset(s->cells + first_cell(s), ' ', (size_t)cell_count(s));
  s->cells[s->at] = code;
  move_to(s, s->at + 1);
  s->full = s->at == first_cell(s);
  s->wrapped = s->at % COLS == 0;
}

/* A time byte of 0 stands for half a second. */
static Micros tenths(int count) {
  return (count ? count : 5) * SECOND / 10;
}

static void scroll_step(Ram *s) {
  uint8_t *row = s->cells + scrolling_start(s), code = s->scroll.message[s->scroll.at++];
  Micros delay = tenths(s->scroll.step);
  if (code == MESSAGE_PAUSE) {
    if (s->scroll.at < s->scroll.size) delay = tenths(s->scroll.message[s->scroll.at++]);
  } else if (code == MESSAGE_WIPE) {
    memset(row, ' ', COLS);
  } else {
    bool rightward = s->scroll.mode & GUESS_SCROLL_RIGHTWARD_BIT;
    memmove(row + rightward, row + !rightward, COLS - 1);
    row[rightward ? 0 : COLS - 1] = code;
  }
  s->scroll.at %= s->scroll.size;
  s->scroll.next += delay;
}

static void advance(Emu *emu, Micros until) {
  Ram *s = state(emu);
  while (s->scroll.running && s->scroll.next <= until) scroll_step(s);
}

static void start_scroll(Emu *emu, const Call *call) {
  Ram *s = state(emu);
  if (!call->size) return;
  s->scroll.running = true;
  s->scroll.mode = (int)call->v[0];
  s->scroll.step = (int)call->v[1];
  s->scroll.size = (int)call->size;
  s->scroll.at = 0;
  s->scroll.next = emu->now + tenths(s->scroll.step);
  memcpy(s->scroll.message, call->data, call->size);
  memset(s->cells + scrolling_start(s), ' ', COLS);
  memset(s->blinking, 0, sizeof s->blinking);
  move_to(s, first_cell(s));
  s->cursor_style = 0;
  emu->level = FULL_LEVEL;
}

static void show_calendar(Ram *s, const int64_t *v) {
  char text[80];
  snprintf(text, sizeof text, "%4d %2d/%2d %2d:%2d %2d ", (int)v[1], (int)v[2], (int)v[3],
           (int)v[4], (int)v[5], (int)v[6]);
  memcpy(s->cells + v[0] * COLS, text, COLS);
  move_to(s, v[0] ? 0 : COLS);
}

static void end_effects(Emu *emu) {
  Ram *s = state(emu);
  s->scroll.running = false;
  memset(s->blinking, 0, sizeof s->blinking);
  emu->known |= KNOWN_EFFECTS;
}

static bool is_ignored(Emu *emu, const Call *call) {
  const Ram *s = state(emu);
  int id = call->id;
  if (s->all_on) return id != CMD_RESET && id != CMD_ID;
  return s->scroll.running && (id == CMD_CURSOR_STYLE || id == CMD_BLINK || id == CMD_DIMMING ||
                               id == CMD_MARK_BLINK || id == CMD_SCROLL || id == CMD_CALENDAR ||
                               (id == CMD_CURSOR && call->v[1] * COLS == scrolling_start(s)));
}

static void execute(Emu *emu, const Call *call) {
  Ram *s = state(emu);
  const int64_t *v = call->v;
  if (is_ignored(emu, call)) {
    emu_note(emu, "%s: ignored while %s", call->command->name,
             s->all_on ? "all dots are on" : "a message scrolls");
    return;
  }
  switch ((CommandId)call->id) {
  case CMD_TEXT: write_char(s, call->data[0]); break;
  case CMD_DIMMING: emu->level = (int)v[0], emu->known |= KNOWN_LEVEL; break;
  case CMD_BACKSPACE: move_to(s, s->at - 1), s->cells[s->at] = ' '; break;
  case CMD_TAB: move_to(s, s->at + 1); break;
  case CMD_CLEAR:
    end_effects(emu);
    memset(s->cells, ' ', CELLS);
    move_to(s, 0);
    emu->known |= KNOWN_CURSOR;
    break;
  case CMD_CURSOR: move_to(s, (int)(v[1] * COLS + v[0])), emu->known |= KNOWN_CURSOR; break;
  case CMD_CURSOR_STYLE:
    s->cursor_style = (int)v[0];
    s->cursor_since = emu->now;
    emu->known |= KNOWN_CURSOR_STYLE;
    break;
  case CMD_ALL_ON: end_effects(emu), s->all_on = true, emu->level = FULL_LEVEL; break;
  case CMD_BLINK:
    for (int i = 0; i < v[2]; i++) s->blinking[v[1] * COLS + v[0] + i] = v[3];
    s->blink_since = emu->now;
    break;
  case CMD_SCROLL: start_scroll(emu, call); break;
  case CMD_CALENDAR: show_calendar(s, v), emu->known |= KNOWN_CURSOR; break;
  case CMD_MARK_ON: s->marks[v[0]] = MARK_LIT; break;
  case CMD_MARK_OFF: s->marks[v[0]] = MARK_DARK; break;
  case CMD_MARK_BLINK: s->marks[v[0]] = MARK_BLINKING, s->blink_since = emu->now; break;
  case CMD_MARKS_OFF: memset(s->marks, MARK_DARK, COLS); break;
  case CMD_RESET: emu_reset(emu); break;
  case CMD_ID: emu_reply(emu, "\002M202MD12BA\003", 12); break;
  }
}

static Rune shown_rune(Emu *emu, int cell) {
  const Ram *s = state(emu);
  if (s->all_on) return U'█';
  if (s->blinking[cell] && emu_off_phase(emu, s->blink_since, GUESS_BLINK_HALF)) return ' ';
  Rune rune = emu_rune(emu, s->cells[cell]);
  return rune ? rune : 0xFFFD;
}

static void render(Emu *emu, Canvas *screen) {
  const Ram *s = state(emu);
  bool cursor =
      s->cursor_style == CURSOR_ON || (s->cursor_style == CURSOR_BLINKING &&
                                       !emu_off_phase(emu, s->cursor_since, 300 * MILLISECOND));
  for (int i = 0; i < CELLS; i++) {
    uint8_t bits[5];
    Canvas cell = canvas_over(bits, 5, 7);
    rom_glyph(emu, cursor && i == s->at && !s->all_on ? '_' : shown_rune(emu, i), &cell);
    canvas_blit(screen, i % COLS * CELL_WIDTH, i / COLS * ROW_PITCH, &cell, PEN_OR);
  }
  for (int col = 0; col < COLS; col++) {
    bool blinked =
        s->marks[col] == MARK_BLINKING && emu_off_phase(emu, s->blink_since, GUESS_BLINK_HALF);
    if (!s->all_on && (s->marks[col] == MARK_DARK || blinked)) continue;
    canvas_fill(screen, (Rect){col * CELL_WIDTH + 1, MARK_TOP, 3, 1}, PEN_OR);
    canvas_dot(screen, col * CELL_WIDTH + 2, MARK_TOP + 1, PEN_OR);
  }
}

static void lines(Emu *emu, Buf *out) {
  for (int i = 0; i < CELLS; i++) {
    utf8_add(out, shown_rune(emu, i));
    if (i % COLS == COLS - 1) buf_byte(out, '\n');
  }
}

static bool moving(const Emu *emu) {
  const Ram *s = &((const Device *)emu)->ram;
  return s->scroll.running || s->cursor_style == CURSOR_BLINKING ||
         memchr(s->blinking, true, CELLS) || memchr(s->marks, MARK_BLINKING, COLS);
}

const EmuType m202md12ba_emulator = {
    &m202md12ba_model, sizeof(Device),     {COLS * CELL_WIDTH, SCREEN_HEIGHT},
    .reset = reset,    .execute = execute, .advance = advance,
    .render = render,  .moving = moving,   .lines = lines};
