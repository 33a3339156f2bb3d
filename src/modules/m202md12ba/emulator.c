#include "modules/m202md12ba/emulator.h"

#include "modules/m202md12ba/emulator_draw.h"

#include <stdio.h>
#include <string.h>

enum { FULL_LEVEL = 5 };     /* of dimming */
enum { DEFAULT_TENTHS = 5 }; /* what a time byte of 0 stands for */

static Ram *ram_of(Emu *emu) {
  return &((Device *)emu)->ram;
}

static void reset(Emu *emu) {
  Ram *ram = ram_of(emu);
  *ram = (Ram){0};
  memset(ram->cells, ' ', CELLS);
}

static int other_row(int row) {
  return 1 - row;
}

/* The cells that the cursor cycles through: the other row while one scrolls, or else all. */
static int first_cell(const Ram *ram) {
  return ram->scroll.running ? other_row(ram->scroll.row) * COLS : 0;
}

static int cell_count(const Ram *ram) {
  return ram->scroll.running ? COLS : CELLS;
}

/* A step past either end of those cells comes round to the other. */
static void move_to(Ram *ram, int cell) {
  int first = first_cell(ram);
  int count = cell_count(ram);
  ram->cursor = first + (cell - first + count) % count;
  ram->full = false;
  ram->wrapped = false;
}

static void write_char(Ram *ram, uint8_t code) {
  if (ram->full) memset(ram->cells + first_cell(ram), ' ', (size_t)cell_count(ram));
  ram->cells[ram->cursor] = code;
  move_to(ram, ram->cursor + 1);
  ram->full = ram->cursor == first_cell(ram);
  ram->wrapped = ram->cursor % COLS == 0;
}

static Micros tenths(int count) {
  return (count ? count : DEFAULT_TENTHS) * SECOND / 10;
}

static uint8_t take_byte(Scroll *scroll) {
  return scroll->message[scroll->at++];
}

static void shift_in(uint8_t *row, uint8_t code, bool rightward) {
  if (rightward) {
    memmove(row + 1, row, COLS - 1);
    row[0] = code;
  } else {
    memmove(row, row + 1, COLS - 1);
    row[COLS - 1] = code;
  }
}

static void scroll_step(Ram *ram) {
  Scroll *scroll = &ram->scroll;
  uint8_t *row = ram->cells + ram->scroll.row * COLS;
  uint8_t code = take_byte(scroll);
  Micros delay = tenths(scroll->step);
  if (code == MESSAGE_PAUSE) {
    if (scroll->at < scroll->size) delay = tenths(take_byte(scroll));
  } else if (code == MESSAGE_WIPE) {
    memset(row, ' ', COLS);
  } else {
    shift_in(row, code, scroll->rightward);
  }
  scroll->at %= scroll->size;
  scroll->next += delay;
}

static void advance(Emu *emu, Micros until) {
  Ram *ram = ram_of(emu);
  while (ram->scroll.running && ram->scroll.next <= until) scroll_step(ram);
}

/* As the sheet says, this also ends blinking, hides the cursor and sets full brightness. */
static void start_scroll(Emu *emu, const Call *call) {
  Ram *ram = ram_of(emu);
  if (!call->size) return;
  int step = call_arg(call, "step");
  int mode = call_arg(call, "mode");
  int row_bit = emu_reading(emu, ASK_SCROLL_MODE) == SCROLL_ROW_IN_BIT_0 ? 0 : 1;
  int direction_bit = 1 - row_bit;
  ram->scroll = (Scroll){
      .running = true,
      .mode = mode,
      .row = mode >> row_bit & 1,
      .rightward = mode >> direction_bit & 1,
      .step = step,
      .size = (int)call->size,
      .next = emu->now + tenths(step),
  };
  memcpy(ram->scroll.message, call->data, call->size);
  memset(ram->cells + ram->scroll.row * COLS, ' ', COLS);
  memset(ram->blinking, 0, sizeof ram->blinking);
  move_to(ram, first_cell(ram));
  ram->cursor_style = CURSOR_OFF;
  emu->level = FULL_LEVEL;
  emu->known |= KNOWN_CURSOR;
}

/* The sheet drops the zero of 01 to 09, and its example keeps that of 00. */
static void put_two_digits(uint8_t *cells, int value) {
  cells[0] = value >= 1 && value <= 9 ? ' ' : (uint8_t)('0' + value / 10);
  cells[1] = (uint8_t)('0' + value % 10);
}

static void show_calendar(Ram *ram, const Call *call) {
  enum { MONTH_COL = 5, FIELD_PITCH = 3 };
  static const char *const fields[] = {"month", "day", "hour", "min", "sec"};
  char text[2 * COLS];
  snprintf(text, sizeof text, "%4d MM/DD hh:mm ss ", call_arg(call, "year"));
  int row = call_arg(call, "row");
  uint8_t *cells = ram->cells + row * COLS;
  memcpy(cells, text, COLS);
  for (int i = 0; i < COUNT(fields); i++)
    put_two_digits(cells + MONTH_COL + i * FIELD_PITCH, call_arg(call, fields[i]));
  move_to(ram, other_row(row) * COLS);
}

static void set_blinking(Emu *emu, const Call *call) {
  Ram *ram = ram_of(emu);
  int first = call_cell(call);
  int count = call_arg(call, "count");
  bool on = call_arg(call, "on");
  for (int i = 0; i < count; i++) ram->blinking[first + i] = on;
  ram->blink_since = emu->now;
}

static void end_effects(Emu *emu) {
  Ram *ram = ram_of(emu);
  ram->scroll.running = false;
  memset(ram->blinking, 0, sizeof ram->blinking);
  emu->known |= KNOWN_EFFECTS;
}

static bool is_ignored_while_scrolling(const Ram *ram, const Call *call) {
  switch (call->id) {
  case CMD_CURSOR_STYLE:
  case CMD_BLINK:
  case CMD_DIMMING:
  case CMD_MARK_BLINK:
  case CMD_SCROLL:
  case CMD_CALENDAR: return true;
  case CMD_CURSOR: return call_arg(call, "row") == ram->scroll.row;
  default: return false;
  }
}

static bool is_ignored(const Ram *ram, const Call *call) {
  if (ram->all_on) return call->id != CMD_RESET && call->id != CMD_ID;
  return ram->scroll.running && is_ignored_while_scrolling(ram, call);
}

static void execute(Emu *emu, const Call *call) {
  static const char id_reply[] = "\002M202MD12BA\003";
  Ram *ram = ram_of(emu);
  if (is_ignored(ram, call)) {
    emu_note(emu, "%s: ignored while %s", call->command->name,
             ram->all_on ? "all dots are on" : "a message scrolls");
    return;
  }
  switch ((CommandId)call->id) {
  case CMD_TEXT: write_char(ram, call->data[0]); break;
  case CMD_DIMMING:
    emu->level = call_arg(call, "level");
    emu->known |= KNOWN_LEVEL;
    break;
  case CMD_BACKSPACE:
    move_to(ram, ram->cursor - 1);
    ram->cells[ram->cursor] = ' ';
    break;
  case CMD_TAB: move_to(ram, ram->cursor + 1); break;
  case CMD_CLEAR:
    end_effects(emu);
    memset(ram->cells, ' ', CELLS);
    move_to(ram, 0);
    emu->known |= KNOWN_CURSOR;
    break;
  case CMD_CURSOR:
    move_to(ram, call_cell(call));
    emu->known |= KNOWN_CURSOR;
    break;
  case CMD_CURSOR_STYLE:
    ram->cursor_style = call_arg(call, "style");
    ram->cursor_since = emu->now;
    emu->known |= KNOWN_CURSOR_STYLE;
    break;
  case CMD_ALL_ON:
    end_effects(emu);
    ram->all_on = true;
    emu->level = FULL_LEVEL;
    break;
  case CMD_BLINK: set_blinking(emu, call); break;
  case CMD_SCROLL: start_scroll(emu, call); break;
  case CMD_CALENDAR:
    show_calendar(ram, call);
    emu->known |= KNOWN_CURSOR;
    break;
  case CMD_MARK_ON: ram->marks[call_arg(call, "col")] = MARK_LIT; break;
  case CMD_MARK_OFF: ram->marks[call_arg(call, "col")] = MARK_DARK; break;
  case CMD_MARK_BLINK:
    ram->marks[call_arg(call, "col")] = MARK_BLINKING;
    ram->blink_since = emu->now;
    break;
  case CMD_MARKS_OFF: memset(ram->marks, MARK_DARK, COLS); break;
  case CMD_RESET: emu_reset(emu); break;
  case CMD_ID: emu_reply(emu, id_reply, strlen(id_reply)); break;
  }
}

static bool moving(const Emu *emu) {
  const Ram *ram = &((const Device *)emu)->ram;
  return ram->scroll.running || ram->cursor_style == CURSOR_BLINKING ||
         memchr(ram->blinking, true, CELLS) || memchr(ram->marks, MARK_BLINKING, COLS);
}

const EmuType m202md12ba_emulator = {
    .model = &m202md12ba_model,
    .size = sizeof(Device),
    .dots = {SCREEN_WIDTH, SCREEN_HEIGHT},
    .reset = reset,
    .execute = execute,
    .advance = advance,
    .render = m202_render,
    .moving = moving,
    .lines = m202_lines,
};
