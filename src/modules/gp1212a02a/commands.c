#include "modules/gp1212a02a/commands.h"

#include "modules/gp1212a02a/guesses.h"
#include "protocol/table.h"

const CellSize gp1212_cells[] = {{6, 8}, {8, 16}, {12, 24}, {16, 32}, {16, 16}, {24, 24}, {32, 32}};

/* The characters are those of Shift-JIS. */
enum {
  YEN_CODE = 0x5C, /* where ASCII has the backslash */
  FIRST_KANA_CODE = 0xA1,
  LAST_KANA_CODE = 0xDF,
  FIRST_KANA_RUNE = 0xFF61, /* the same half-width katakana, in Unicode */
  LAST_KANA_RUNE = 0xFF9F,
  LAST_ROM_CODE = 0xEAA4,
  FIRST_USER_CODE = 0xF000, /* these reach the user's glyphs */
  LAST_USER_CODE = 0xF9FF,
};

static int encode_rune(Converters *converters, const WireState *wire, Rune rune) {
  if (rune == U'¥') return YEN_CODE;
  if (rune < 0x20 || rune == 0x7F || rune == '\\') return -1;
  if (rune < 0x7F) return (int)rune;
  if (rune >= FIRST_KANA_RUNE && rune <= LAST_KANA_RUNE)
    return (int)rune - FIRST_KANA_RUNE + FIRST_KANA_CODE;
  if (wire->setting[WIRE_NARROW_ONLY]) return -1;
  int code = wide_encode(converters, WIDE_JAPANESE, rune);
  bool is_users = code >= FIRST_USER_CODE && code <= LAST_USER_CODE;
  return code <= LAST_ROM_CODE || is_users ? code : -1;
}

static Rune decode_rune(Converters *converters, const WireState *wire, int code) {
  (void)wire;
  if (is_two_byte(code)) return wide_decode(converters, WIDE_JAPANESE, code);
  if (code >= FIRST_KANA_CODE && code <= LAST_KANA_CODE)
    return (Rune)code - FIRST_KANA_CODE + FIRST_KANA_RUNE;
  if (code == YEN_CODE) return U'¥';
  return code < 0x7F ? (Rune)code : 0;
}

static size_t measure_text(const Call *call, const WireState *wire, const uint8_t *data,
                           size_t have) {
  (void)call;
  (void)wire;
  if (data[0] < 0x20) return NOT_THIS_COMMAND;
  if (!wide_is_lead(WIDE_JAPANESE, data[0])) return 1;
  if (have >= 2 && !wide_is_trail(WIDE_JAPANESE, data[1])) return NOT_THIS_COMMAND;
  return 2;
}

static size_t measure_glyph(const Call *call, const WireState *wire, const uint8_t *data,
                            size_t have) {
  (void)wire;
  (void)data;
  (void)have;
  return (size_t)glyph_bytes(call_arg(call, "size"));
}

static bool check_glyph_code(const Call *call, const WireState *wire, Error *err) {
  (void)wire;
  long long code = call_value(call, "code");
  if (call_arg(call, "size") < NARROW_SIZES) {
    if ((code >= 0x20 && code <= 0x7F) || (code >= 0xA0 && code <= 0xDF)) return true;
    return FAIL(err, ERR_ARGUMENT, "code must be 32 to 127 or 160 to 223 for this size, got %lld",
                code);
  }
  if (code > 0 && code <= 0xFFFF && wide_is_lead(WIDE_JAPANESE, (int)code >> 8) &&
      wide_is_trail(WIDE_JAPANESE, (int)code & 0xFF))
    return true;
  return FAIL(err, ERR_ARGUMENT,
              "code must be a two-byte Shift-JIS code, 33088 to 64764 (8140h to FCFCh) for this "
              "size, got %lld",
              code);
}

static bool check_glyph_data(const Call *call, const WireState *wire, Error *err) {
  (void)wire;
  int size = glyph_bytes(call_arg(call, "size"));
  return call_within(call, "data", size, size, NULL, err);
}

static int area_width(const Call *call) {
  return call_arg(call, "area") == AREA_DATA ? DATA_WIDTH : WIDTH;
}

static bool check_x_in_area(const Call *call, const WireState *wire, Error *err) {
  (void)wire;
  return call_within(call, "x", 0, area_width(call) - 1, NULL, err);
}

static bool check_bmp_length(const Call *call, const WireState *wire, Error *err) {
  (void)wire;
  Point at = call_point(call);
  int room = area_width(call) - at.x;
  if (call_arg(call, "direction") == WRITE_DOWN) room = room * BANDS - at.y / 8;
  return call_within(call, "data", 1, room, "it must end inside the edge", err);
}

static bool check_textbox(const Call *call, const WireState *wire, Error *err) {
  (void)wire;
  const char *why = "the box must fit the screen in this font";
  CellSize cell = gp1212_cells[call_arg(call, "font")];
  Point at = call_point(call);
  return call_within(call, "x", 0, WIDTH - cell.w, why, err) &&
         call_within(call, "y", 0, HEIGHT - cell.h, why, err) &&
         call_within(call, "cols", 1, (WIDTH - at.x) / cell.w, why, err) &&
         call_within(call, "rows", 1, (HEIGHT - at.y) / cell.h, why, err);
}

static bool check_scroll_rows(const Call *call, const WireState *wire, Error *err) {
  (void)wire;
  return call_within(call, "rows", 1, HEIGHT / gp1212_cells[call_arg(call, "font")].h, NULL, err);
}

/* Whether `columns` columns of an image in flash, `height` dots of each, end inside the sector. */
static bool ends_in_sector(const Call *call, int columns, int height, Error *err) {
  int size = columns ? (columns - 1) * call_arg(call, "image_h") / 8 + height / 8 : 1;
  return call_within(call, "address", 0, SECTOR_BYTES - size,
                     "the image must end inside the sector", err);
}

static bool check_scroll_length(const Call *call, const WireState *wire, Error *err) {
  (void)wire;
  return call_within(call, "length", 0, 8192, NULL, err) &&
         ends_in_sector(call, call_arg(call, "length"), call_arg(call, "image_h"), err);
}

static bool check_copy_width(const Call *call, const WireState *wire, Error *err) {
  (void)wire;
  return call_within(call, "w", 1, MIN(WIDTH, DATA_WIDTH - call_arg(call, "x")), NULL, err);
}

static bool check_copy_source(const Call *call, const WireState *wire, Error *err) {
  (void)wire;
  Rect to = call_rect(call);
  return call_within(call, "image_h", to.h, HEIGHT, "the image is at least h high", err) &&
         ends_in_sector(call, to.w, to.h, err);
}

/* clang-format off */
#define X           INT("x", 0, WIDTH - 1)
#define DATA_X      INT("x", 0, DATA_WIDTH - 1)
#define Y           BY_8("y", 0, HEIGHT - 8)
#define W(x)        INT("w", 1, WIDTH, FROM(x))
#define H(y)        BY_8("h", 8, HEIGHT, FROM(y))
#define AREA        CHOICE("area", 2, "window|data", OR_DEFAULT(AREA_WINDOW))
#define FONT        CHOICE("font", 4, "8|16|24|32")
#define STYLE       CHOICE("style", 3, "normal|reverse|blink")
#define BOX         INT("box", 1, BOXES)
#define SECTOR      INT("sector", 1, SECTORS)
#define AREA_X      INT("x", 0, DATA_WIDTH - 1, CHECK(check_x_in_area))
#define ADDRESS     SECTOR, INT("address", 0, SECTOR_BYTES - 1)
#define IMAGE       ADDRESS, BY_8("image_h", 8, HEIGHT)
#define DIGIT(arg)  PLUS(0x30, arg)
#define ADDR(x)     PAIR(x, 8, (x) + 1, 8, 2)
#define STORED(arg) DIGIT(arg), N16((arg) + 1), EIGHTHS((arg) + 2, 1)

static const Command commands[] = {
  [CMD_TEXT] = {TEXT_ROW("4-1-8", measure_text)},
  [CMD_CLEAR] = {ROW("clear", "4-1-1", "Blank the screen, and stop scrolling, blinking and the clock."),
    BYTES(0x1B, 0x4A, 0x43, 0x44), .busy = GUESS_SLOW},
  [CMD_DIMMING] = {ROW("dimming", "4-1-2", "Set the brightness, from dark (0) to full (5)."),
    BYTES(0x1B, 0x4A, 0x44), ARGS(INT("level", 0, 5)), THEN(DIGIT(0)), .flags = QUIET, .busy = GUESS_SLOW},
  [CMD_RESET] = {ROW("reset", "4-1-3", "Return to the state at power-up; a boot macro starts."),
    BYTES(0x1B, 0x4A, 0x52, 0x53), .flags = NO_MACRO | TIMED, .busy = 2 * SECOND},
  [CMD_POWER] = {ROW("power", "4-1-4", "Switch the tube on or off, at most once in 10 seconds."),
    BYTES(0x1B, 0x4A, 0x42), ARGS(BOOL("on")), THEN(DIGIT(0)), .flags = QUIET, .busy = GUESS_SLOW},
  [CMD_BMP_WRITE] = {ROW("bmp_write", "4-1-5", "Write bytes of eight dots, down the columns (y) or along a row (x)."),
    BYTES(0x1B, 0x4A), ARGS(AREA_X, Y, DATA(1, 0x5000, CHECK(check_bmp_length)), CHOICE("direction", 2, "y|x", OR_DEFAULT(WRITE_DOWN)), AREA),
    THEN(KEY(0x30, 4), ADDR(0), DIGIT(3), N16(2), PAYLOAD(2)), .flags = LENIENT},
  [CMD_CHAR_ADDRESS] = {ROW("char_address", "4-1-6", "Set where text outside a text box goes."),
    BYTES(0x1B, 0x4A, 0x57), ARGS(AREA_X, Y, AREA), THEN(DIGIT(2), ADDR(0))},
  [CMD_FONT_SIZE] = {ROW("font_size", "4-1-7", "Choose the font by its height; 8 has no two-byte characters."),
    BYTES(0x1B, 0x4A, 0x46), ARGS(FONT), THEN(DIGIT(0))},
  [CMD_CHAR_STYLE] = {ROW("char_style", "4-1-9", "Reverse or enlarge text outside the boxes."),
    BYTES(0x1B, 0x4A, 0x6D), ARGS(CHOICE("style", 2, "normal|reverse"), CHOICE("size", 3, "normal|wide|double", OR_DEFAULT(0))),
    THEN(DIGIT(0), DIGIT(1))},
  [CMD_CLOCK_SET] = {ROW("clock_set", "4-1-10", "Set the clock, by default to now. Sunday is 0."),
    BYTES(0x1B, 0x6B, 0x53), ARGS(INT("weekday", 0, 6), INT("hour", 0, 23), INT("minute", 0, 59)),
    THEN(N8(0), N8(1), N8(2)), .flags = NOW_DEFAULT | QUIET},
  [CMD_CLOCK_SHOW] = {ROW("clock_show", "4-1-11", "Show the running clock, once it has been set."),
    BYTES(0x1B, 0x6B, 0x55), ARGS(X, Y, FONT, CHOICE("format", 4, "24h|24h_day|12h|12h_day", CODES(0x00, 0x01, 0x10, 0x11), OR_DEFAULT(0))),
    THEN(N8(3), ADDR(0), DIGIT(2)), .busy = GUESS_SLOW},
  [CMD_CLOCK_HIDE] = {ROW("clock_hide", "4-1-12", "Stop showing the clock."), BYTES(0x1B, 0x6B, 0x3D, 0x58)},

  [CMD_TEXTBOX_DEFINE] = {ROW("textbox_define", "4-2-1", "Define a text box, in one-byte cells, optionally shifted by 4 dots."),
    BYTES(0x1B, 0x5B, 0x54), ARGS(BOX, INT("x", 0, WIDTH - 1, CHECK(check_textbox)), Y, FONT,
                                  INT("cols", 1, 42), INT("rows", 1, 8), CHOICE("shift", 3, "0|4|-4", OR_DEFAULT(0))),
    THEN(DIGIT(0), ADDR(1), DIGIT(6), DIGIT(3), N8(4), N8(5))},
  [CMD_TEXTBOX_SELECT] = {ROW("textbox_select", "4-2-2", "Send text to a text box, or with 0 to none."),
    BYTES(0x1B, 0x5B, 0x48), ARGS(INT("n", 0, BOXES)), THEN(DIGIT(0))},
  [CMD_TEXTBOX_STYLE] = {ROW("textbox_style", "4-2-3", "Set the style of new text in the selected box."),
    BYTES(0x1B, 0x5B, 0x4D), ARGS(STYLE, CHOICE("size", 2, "normal|wide", OR_DEFAULT(0))), THEN(DIGIT(0), DIGIT(1))},
  [CMD_TEXTBOX_CLEAR] = {ROW("textbox_clear", "4-2-4", "Blank the selected text box; its cursor stays."),
    BYTES(0x1B, 0x5B, 0x32, 0x4A), .busy = GUESS_SLOW},
  [CMD_TEXTBOX_CLEAR_LINE] = {ROW("textbox_clear_line", "4-2-8", "Blank from the text box's cursor to the end of its row."),
    BYTES(0x1B, 0x5B, 0x30, 0x4B), .busy = GUESS_SLOW},
  [CMD_TEXTBOX_CURSOR] = {ROW("textbox_cursor", "4-2-9", "Move the text box's cursor."),
    BYTES(0x1B, 0x5B), ARGS(INT("col", 0, 41), INT("row", 0, 7)),
    THEN({.kind = FIELD_DECIMAL, .arg = 1}, FIXED(0x3B), {.kind = FIELD_DECIMAL, .arg = 0}, FIXED(0x48)), .flags = LENIENT},
  [CMD_TEXTBOX_HOME] = {ROW("textbox_home", "4-2-9", "Move the text box's cursor to its top left."), BYTES(0x1B, 0x5B, 0x48, 0x27)},
  [CMD_BACKSPACE] = {ROW("backspace", "4-2-5", "Move the text box's cursor one cell left."), BYTES(0x08)},
  [CMD_LINE_FEED] = {ROW("line_feed", "4-2-6", "Move the text box's cursor down, scrolling at the bottom."),
    BYTES(0x0A), .busy = GUESS_SLOW},
  [CMD_CARRIAGE_RETURN] = {ROW("carriage_return", "4-2-7", "Move the text box's cursor to the start of its row."), BYTES(0x0D)},

  [CMD_BMPBOX_DEFINE] = {ROW("bmpbox_define", "4-3-1", "Define a BMP box."),
    BYTES(0x1B, 0x5C, 0x42), ARGS(BOX, X, Y, W(1), H(2)), THEN(DIGIT(0), ADDR(1), N8(3), EIGHTHS(4, 1))},
  [CMD_BMPBOX_SELECT] = {ROW("bmpbox_select", "4-3-2", "Select a BMP box, or with 0 none."),
    BYTES(0x1B, 0x5C, 0x48), ARGS(INT("n", 0, BOXES)), THEN(DIGIT(0))},
  [CMD_BMPBOX_CLEAR] = {ROW("bmpbox_clear", "4-3-3", "Blank the selected BMP box."),
    BYTES(0x1B, 0x5C, 0x32, 0x4A), .busy = GUESS_SLOW},
  [CMD_BMPBOX_STYLE] = {ROW("bmpbox_style", "4-3-4", "Reverse or blink the selected BMP box."),
    BYTES(0x1B, 0x5C, 0x4D), ARGS(STYLE), THEN(DIGIT(0))},
  [CMD_BMPBOX_LOAD_DATA] = {ROW("bmpbox_load_data", "4-3-5", "Fill the selected BMP box from Data memory."),
    BYTES(0x1B, 0x5C, 0x44), ARGS(DATA_X, Y), THEN(ADDR(0)), .busy = GUESS_SLOW},
  [CMD_BMPBOX_LOAD_FLASH] = {ROW("bmpbox_load_flash", "4-3-6", "Fill the selected BMP box from an image in flash."),
    BYTES(0x1B, 0x5C, 0x46), ARGS(IMAGE), THEN(STORED(0)), .busy = GUESS_SLOW},
  [CMD_BMPBOX_WRITE] = {ROW("bmpbox_write", "4-3-7", "Fill the selected BMP box, column by column."),
    BYTES(0x1B, 0x5C, 0x5D), ARGS(DATA(1, 2048)), THEN(N16(0), PAYLOAD(0))},

  [CMD_SCROLLBOX_DEFINE] = {ROW("scrollbox_define", "4-4-1", "Define the scroll box."),
    BYTES(0x1B, 0x5D, 0x53), ARGS(X, Y, W(0), H(1)), THEN(ADDR(0), N8(2), EIGHTHS(3, 1))},
  [CMD_SCROLL_TEXT_SETUP] = {ROW("scroll_text_setup", "4-4-2", "Set the font and number of rows of scrolling text."),
    BYTES(0x1B, 0x5D, 0x42), ARGS(FONT, INT("rows", 1, 8, CHECK(check_scroll_rows))), THEN(DIGIT(0), N8(1))},
  [CMD_SCROLL_TEXT] = {ROW("scroll_text", "4-4-3", "Set one row of scrolling text."),
    BYTES(0x1B, 0x5D, 0x43), ARGS(INT("row", 0, 7), TEXT(1, 100)), THEN(PLUS(1, 0), N8(1), PAYLOAD(1)), .busy = GUESS_SLOW},
  [CMD_SCROLL_BMP_DATA] = {ROW("scroll_bmp_data", "4-4-4", "Choose a picture in Data memory to scroll."),
    BYTES(0x1B, 0x5D, 0x44), ARGS(DATA_X, Y, INT("length", 0, DATA_WIDTH, FROM(0))), THEN(ADDR(0), N16(2))},
  [CMD_SCROLL_BMP_FLASH] = {ROW("scroll_bmp_flash", "4-4-5", "Choose an image in flash to scroll."),
    BYTES(0x1B, 0x5D, 0x46), ARGS(IMAGE, INT("length", 0, 8192, CHECK(check_scroll_length))), THEN(STORED(0), N16(3))},
  [CMD_SCROLL_START] = {ROW("scroll_start", "4-4-6", "Scroll count times (0 is endless), at speed ms a dot."),
    BYTES(0x1B, 0x5D, 0x3E), ARGS(CHOICE("source", 2, "text|bmp"), INT("count", 0, 255, OR_DEFAULT(0)),
                                  CHOICE("speed", 3, "20|40|60", OR_DEFAULT(0)), INT("gap", 0, 255, OR_DEFAULT(0))),
    THEN(DIGIT(0), N8(1), DIGIT(2), N8(3)), .busy = GUESS_SLOW},
  [CMD_SCROLL_STOP] = {ROW("scroll_stop", "4-4-7", "Stop scrolling."), BYTES(0x1B, 0x5D, 0x3D, 0x58)},

  [CMD_FLASH_WRITE] = {ROW("flash_write", "4-5-1", "Write images to an erased flash sector."),
    BYTES(0x1B, 0x6A, 0x53), ARGS(SECTOR, DATA(1, SECTOR_BYTES)), THEN(DIGIT(0), N16(1), PAYLOAD(1)),
    .flags = WEARS | QUIET, .busy = GUESS_FLASH},
  [CMD_FLASH_ERASE] = {ROW("flash_erase", "4-5-2", "Erase a flash sector."),
    BYTES(0x1B, 0x6A, 0x41), ARGS(SECTOR), THEN(DIGIT(0)), .flags = WEARS | QUIET, .busy = GUESS_FLASH},
  [CMD_FLASH_TO_DATA] = {ROW("flash_to_data", "4-5-3", "Copy part of an image in flash to Data memory."),
    BYTES(0x1B, 0x6A, 0x55), ARGS(DATA_X, Y, INT("w", 1, WIDTH, CHECK(check_copy_width)), H(1),
                                  ADDRESS, BY_8("image_h", 8, HEIGHT, CHECK(check_copy_source))),
    THEN(ADDR(0), N8(2), EIGHTHS(3, 1), STORED(4)), .busy = GUESS_SLOW},
  [CMD_GLYPH_DEFINE] = {ROW("glyph_define", "4-5-4", "Define a character in RAM; each size holds 16."),
    BYTES(0x1B, 0x6A, 0x47), ARGS(CHOICE("size", GLYPH_SIZES, "6x8|8x16|12x24|16x32|16x16|24x24|32x32"),
                                  INT("code", 32, 0xFCFC, CHECK(check_glyph_code)), DATA(6, 128, CHECK(check_glyph_data))),
    THEN(DIGIT(0), {.kind = FIELD_CODE, .arg = 1, .other = 0, .add = 4}, PAYLOAD(2)),
    .flags = QUIET, .measure = measure_glyph},
  [CMD_GLYPH_STORE] = {ROW("glyph_store", "4-5-5", "Copy the defined characters to flash."),
    BYTES(0x1B, 0x6A, 0x45, 0x30), .flags = WEARS | QUIET, .busy = GUESS_FLASH},
  [CMD_GLYPH_LOAD] = {ROW("glyph_load", "4-5-5", "Copy the stored characters from flash to RAM."),
    BYTES(0x1B, 0x6A, 0x45, 0x31), .flags = QUIET, .busy = GUESS_SLOW},
  [CMD_GLYPH_ERASE] = {ROW("glyph_erase", "4-5-5", "Delete the defined characters from flash and RAM."),
    BYTES(0x1B, 0x6A, 0x45, 0x32), .flags = WEARS | QUIET, .busy = GUESS_FLASH},
  [CMD_MACRO_DEFINE] = {ROW("macro_define", "4-5-6", "Store the macro; a boot macro starts at reset and repeats."),
    BYTES(0x1B, 0x6A, 0x6D), ARGS(CHOICE("kind", 2, "once|boot"), DATA(0, 65535)), THEN(DIGIT(0), N16(1), PAYLOAD(1)),
    .flags = WEARS | NO_MACRO | QUIET, .busy = GUESS_FLASH},
  [CMD_MACRO_ERASE] = {ROW("macro_erase", "4-5-7", "Delete the macro."),
    BYTES(0x1B, 0x6A, 0x64, 0x30), .flags = WEARS | NO_MACRO | QUIET, .busy = GUESS_FLASH},
  [CMD_MACRO_START] = {ROW("macro_start", "4-5-7", "Run the macro. Until it ends, only macro_stop is accepted."),
    BYTES(0x1B, 0x6A, 0x64, 0x31), .flags = NO_MACRO},
  [CMD_MACRO_STOP] = {ROW("macro_stop", "4-5-7", "Stop the macro."),
    BYTES(0x1B, 0x6A, 0x64, 0x32), .flags = NO_MACRO | QUIET, .busy = GUESS_SLOW},
  [CMD_MACRO_WAIT] = {ROW("macro_wait", "4-5-8", "Wait, inside a macro."),
    BYTES(0x1B, 0x6A, 0x77), ARGS(SECONDS("seconds", 0, 255, 10)), THEN(N8(0)), .flags = QUIET},
  [CMD_ID] = {ROW("id", "4-5-9", "Return the firmware version."), BYTES(0x1B, 0x6A, 0x49, 0x44), .flags = REPLIES | QUIET},
  [CMD_BLINK_PERIOD] = {ROW("blink_period", "4-5-10", "Set the blink period of all boxes, in seconds."),
    BYTES(0x1B, 0x6A, 0x42), ARGS(CHOICE("seconds", 3, "0.5|1|1.5")), THEN(DIGIT(0)), .flags = QUIET},
};

const Model gp1212a02a_model = {
  .name = "gp1212a02a", .part = "GP1212A02A", .maker = "Futaba",
  .width = WIDTH, .height = HEIGHT, .graphic = true,
  .interfaces = ON_SERIAL | ON_HID | ON_I2C, .bauds = {9600, 19200, 38400}, .last_parity = PARITY_ODD,
  .levels = {0, 32, 45, 54, 79, 100}, .level_count = 6,
  .untimed_busy = GUESS_COMMAND, .boot = 2 * SECOND, .framed_replies = true,
  .questions = gp1212_questions, .question_count = QUESTION_COUNT,
  .commands = commands, .count = COUNT(commands), .encode_rune = encode_rune, .decode_rune = decode_rune,
};
/* clang-format on */
