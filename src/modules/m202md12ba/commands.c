#include "modules/m202md12ba/commands.h"

#include "modules/m202md12ba/guesses.h"
#include "protocol/table.h"

enum { LONGEST_PAUSE = 127 }; /* tenths of a second */

/* clang-format off */
static const Rune upper_half[PAGE_RUNES] =
    U"αβγ?εηθλμπρ?τφΩΣ£§??∫???²³ˣ??√±??" HALF_WIDTH_KANA
    U"↑↓千万円日月火水木金土??≡‖≤≥≠≒?〒←→ÄÖÜäöüß?";
/* clang-format on */

static int encode_rune(Converters *converters, const WireState *wire, Rune rune) {
  (void)converters;
  (void)wire;
  if (rune == U'¥') return 0x5C;
  if (rune == U'█') return 0x7F;
  if (rune == U'°') return 0xDF;
  if (rune == U'·') return 0xA5;
  if (rune == '\\') return -1; /* the yen sign has its code */
  if (rune < 0x80) return rune >= 0x20 && rune < 0x7F ? (int)rune : -1;
  return page_encode(upper_half, rune);
}

static Rune decode_rune(Converters *converters, const WireState *wire, int code) {
  (void)converters;
  (void)wire;
  if (code == 0xFF || code == 0xA0) return ' ';
  if (code >= 0x80) return page_decode(upper_half, code);
  if (code == 0x5C) return U'¥';
  if (code == 0x7F) return U'█';
  return (Rune)code;
}

static size_t measure_text(const Call *call, const WireState *wire, const uint8_t *data,
                           size_t have) {
  (void)call;
  (void)wire;
  (void)have;
  return data[0] < 0x20 ? NOT_THIS_COMMAND : 1;
}

/* A message ends at MESSAGE_END, or at its greatest length. */
static size_t measure_message(const Call *call, const WireState *wire, const uint8_t *data,
                              size_t have) {
  (void)call;
  (void)wire;
  for (size_t i = 0; i < have; i++) {
    if (data[i] == MESSAGE_END) return i;
    if (data[i] == MESSAGE_PAUSE) {
      i++; /* to its length, which may look like any code */
      if (i < have && data[i] > LONGEST_PAUSE) return NOT_THIS_COMMAND;
    } else if (data[i] < 0x20 && data[i] != MESSAGE_WIPE) {
      return NOT_THIS_COMMAND;
    }
  }
  return MIN(have + 1, MOST_MESSAGE_BYTES);
}

static bool check_blink_count(const Call *call, const WireState *wire, Error *err) {
  (void)wire;
  int room = CELLS - call_cell(call);
  return call_within(call, "count", 1, room, "it must end by the last cell", err);
}

static int days_in_month(int year, int month) {
  enum { FEBRUARY = 2 };
  static const int days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
  return month == FEBRUARY && leap ? 29 : days[month - 1];
}

static bool check_day(const Call *call, const WireState *wire, Error *err) {
  (void)wire;
  int last = days_in_month(call_arg(call, "year"), call_arg(call, "month"));
  return call_within(call, "day", 1, last, NULL, err);
}

static const Param pause_length = SECONDS("pause", 1, LONGEST_PAUSE, 10);
static const Control controls[] = {
    {.name = "pause", .code = MESSAGE_PAUSE, .argument = &pause_length},
    {.name = "clear", .code = MESSAGE_WIPE},
    {0},
};

/* clang-format off */
#define COL      INT("col", 0, COLS - 1)
#define CELL     COL, INT("row", 0, ROWS - 1)
#define POSITION PAIR(1, COLS, 0, 1, 1)
#define BCD(arg_, size_) {.kind = FIELD_BCD, .arg = (arg_), .size = (size_)}

static const Command commands[] = {
  [CMD_TEXT] = {TEXT_ROW("3-1", measure_text)},
  [CMD_DIMMING] = {ROW("dimming", "3-2 (1)", "Set the brightness, from dark (0) to full (5)."),
    BYTES(0x04), ARGS(INT("level", 0, 5, CODES(0x00, 0x20, 0x40, 0x60, 0x80, 0xFF))), THEN(N8(0)), .flags = QUIET},
  [CMD_BACKSPACE] = {ROW("backspace", "3-2 (2)", "Move the cursor left and blank that cell."), BYTES(0x08)},
  [CMD_TAB] = {ROW("tab", "3-2 (3)", "Move the cursor right."), BYTES(0x09)},
  [CMD_CLEAR] = {ROW("clear", "3-2 (4)", "Blank the screen, home the cursor, and end blinking and scrolling."), BYTES(0x0D)},
  [CMD_CURSOR] = {ROW("cursor", "3-2 (5)", "Move the cursor."), BYTES(0x10), ARGS(CELL), THEN(POSITION)},
  [CMD_CURSOR_STYLE] = {ROW("cursor_style", "3-2 (6)", "Hide, show or blink the cursor."),
    BYTES(0x17), ARGS(CHOICE("style", 3, "off|on|blink", CODES(0x00, 0xFF, 0x88))), THEN(N8(0))},
  [CMD_ALL_ON] = {ROW("all_on", "3-2 (7)", "Light every dot, until reset."), BYTES(0x0F)},
  [CMD_BLINK] = {ROW("blink", "3-2 (8)", "Start or stop the blinking of count cells."),
    BYTES(0x0A), ARGS(CELL, INT("count", 1, CELLS, CHECK(check_blink_count)), BOOL("on", OR_DEFAULT(1))),
    THEN(POSITION, BITS(2, 1, 0x7F, 1), BITS(3, 0x80, 0x80, 0))},
  [CMD_SCROLL] = {ROW("scroll", "3-2 (9)", "Scroll text, or a list of text, {pause=seconds} and {clear=true}."),
    BYTES(0x0B), ARGS(INT("mode", 0, 255), SECONDS("step", 1, 127, 10), {.name = "message", .kind = PARAM_MESSAGE, .min = 1, .max = MOST_MESSAGE_BYTES, .controls = controls}),
    THEN(N8(0), N8(1), {.kind = FIELD_ENDED, .arg = 2, .add = MESSAGE_END}), .flags = LENIENT, .measure = measure_message},
  [CMD_CALENDAR] = {ROW("calendar", "3-2 (10)", "Write a date and time (a table, epoch seconds, or now) on a row."),
    BYTES(0x0C), ARGS(INT("row", 0, 1, CODES(0x00, 0x14)), INT("year", 0, 9999), INT("month", 1, 12), INT("day", 1, 31, CHECK(check_day)),
                      INT("hour", 0, 23, OR_DEFAULT(0)), INT("min", 0, 59, OR_DEFAULT(0)), INT("sec", 0, 59, OR_DEFAULT(0))),
    THEN(N8(0), BCD(1, 2), BCD(2, 1), BCD(3, 1), BCD(4, 1), BCD(5, 1), BCD(6, 1)),
    .table_from = 2, .flags = NOW_DEFAULT},
  [CMD_MARK_ON] = {ROW("mark_on", "3-2 (11)", "Light a triangle mark."), BYTES(0x18), ARGS(COL), THEN(PLUS(0x14, 0)), .flags = QUIET},
  [CMD_MARK_OFF] = {ROW("mark_off", "3-2 (12)", "Darken a triangle mark."), BYTES(0x19), ARGS(COL), THEN(PLUS(0x14, 0)), .flags = QUIET},
  [CMD_MARK_BLINK] = {ROW("mark_blink", "3-2 (14)", "Blink a triangle mark."), BYTES(0x1E), ARGS(COL), THEN(PLUS(0x14, 0)), .flags = QUIET},
  [CMD_MARKS_OFF] = {ROW("marks_off", "3-2 (13)", "Darken all the triangle marks."), BYTES(0x1A), .flags = QUIET},
  [CMD_RESET] = {ROW("reset", "3-2 (15)", "Return to the state at power-up."), BYTES(0x1F)},
  [CMD_ID] = {ROW("id", "3-2 (16)", "Return the model's name."), BYTES(0x1B, 0x5B, 0x63), .flags = REPLIES | QUIET},
};

const Model m202md12ba_model = {
  .name = "m202md12ba", .part = "M202MD12BA", .maker = "Futaba", .width = COLS, .height = ROWS,
  .interfaces = ON_SERIAL, .bauds = {9600},
  .levels = {0, 20, 40, 60, 80, 100}, .level_count = 6,
  .byte_busy = MILLISECOND, .boot = GUESS_BOOT, .framed_replies = true, .cancels_early = true,
  .questions = m202_questions, .question_count = QUESTION_COUNT,
  .commands = commands, .count = COUNT(commands), .encode_rune = encode_rune, .decode_rune = decode_rune,
};
/* clang-format on */
