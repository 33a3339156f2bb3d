#include "modules/gu126x32f/commands.h"

#include "modules/gu126x32f/guesses.h"
#include "protocol/table.h"

enum { FIRST_CODE = 0x20, LAST_MINI_CODE = 0x5F, EURO_CODE = 0x7F, LAST_CODE = 0x7F };
enum { SEEN_NOTHING, SEEN_PREFIX, SEEN_FIRST_DIGIT }; /* of an Escape */

/* The mini font ends at 5Fh, so text in it is written in capitals. */
static int encode_rune(Converters *converters, const WireState *wire, Rune rune) {
  (void)converters;
  if (wire->setting[WIRE_MINI_FONT] && rune > LAST_MINI_CODE) return -1;
  if (rune == U'€') return EURO_CODE;
  return rune >= FIRST_CODE && rune < EURO_CODE ? (int)rune : -1;
}

static Rune decode_rune(Converters *converters, const WireState *wire, int code) {
  (void)converters;
  (void)wire;
  return code == EURO_CODE ? U'€' : (Rune)code;
}

static void track(WireState *wire, const Call *call) {
  switch (call->id) {
  case CMD_HEX_MODE: wire->setting[WIRE_HEX] = call_arg(call, "on"); break;
  case CMD_WRITE_MODE: wire->setting[WIRE_VERTICAL] = call_arg(call, "data") == VERTICAL; break;
  case CMD_FONT: wire->setting[WIRE_MINI_FONT] = call_arg(call, "name") == FONT_MINI; break;
  case CMD_RESET:
    wire->setting[WIRE_VERTICAL] = false;
    wire->setting[WIRE_MINI_FONT] = false;
    break;
  default: break;
  }
}

static int hex_digit(uint8_t byte) {
  if (byte >= '0' && byte <= '9') return byte - '0';
  if (byte >= 'a' && byte <= 'f') return byte - 'a' + 10;
  if (byte >= 'A' && byte <= 'F') return byte - 'A' + 10;
  return -1;
}

/* In hex mode the prefix starts two hex digits, or stands for itself when doubled. */
static Unescaped unescape(const WireState *wire, Escape *escape, uint8_t *byte, Error *fault) {
  Escape before = *escape;
  *escape = (Escape){0};
  if (before.seen == SEEN_NOTHING) {
    if (*byte != HEX_PREFIX || !wire->setting[WIRE_HEX]) return ESCAPE_DONE;
    escape->seen = SEEN_PREFIX;
    return ESCAPE_MORE;
  }
  if (before.seen == SEEN_PREFIX && *byte == HEX_PREFIX) return ESCAPE_DONE;
  int digit = hex_digit(*byte);
  if (digit < 0) {
    error_set(fault, ERR_FORMAT, "hex mode swallowed 60h and the %02Xh after it", *byte);
    return ESCAPE_INVALID;
  }
  if (before.seen == SEEN_PREFIX) {
    *escape = (Escape){.seen = SEEN_FIRST_DIGIT, .value = digit};
    return ESCAPE_MORE;
  }
  *byte = (uint8_t)(before.value << 4 | digit);
  return ESCAPE_DONE;
}

static size_t measure_text(const Call *call, const WireState *wire, const uint8_t *data,
                           size_t have) {
  (void)call;
  (void)wire;
  (void)have;
  return data[0] < FIRST_CODE || data[0] > LAST_CODE ? NOT_THIS_COMMAND : 1;
}

/* How much data an area_write takes. A byte that the area cuts short counts whole. */
static int64_t area_bytes(const Call *call, bool vertical) {
  int64_t width = call_value(call, "w");
  int64_t height = call_value(call, "h");
  if (vertical) return width * ((height + 7) / 8);
  return height * ((width + 7) / 8);
}

static size_t measure_area(const Call *call, const WireState *wire, const uint8_t *data,
                           size_t have) {
  (void)data;
  (void)have;
  return (size_t)area_bytes(call, wire->setting[WIRE_VERTICAL]);
}

/* Where the write mode is unknown, the data may suit either. */
static bool check_area(const Call *call, const WireState *wire, Error *err) {
  bool vertical = wire->setting[WIRE_VERTICAL];
  int64_t size = area_bytes(call, vertical);
  if (!wire->unknown) {
    const char *why =
        vertical ? "the write mode has vertical data" : "the write mode has horizontal data";
    return call_within(call, "data", size, size, why, err);
  }
  int64_t given = call_value(call, "data");
  int64_t vertical_size = area_bytes(call, true);
  if (given == size || given == vertical_size) return true;
  return FAIL(err, ERR_ARGUMENT, "data must be %d bytes (vertical) or %d (horizontal), got %lld",
              (int)vertical_size, (int)size, (long long)given);
}

/* clang-format off */
#define XY          INT("x", 0, WIDTH - 1), INT("y", 0, HEIGHT - 1)
#define RECT        XY, INT("w", 1, WIDTH, FROM(0)), INT("h", 1, HEIGHT, FROM(1))
#define CORNERS     N8(0), N8(1), LAST(2, 0), LAST(3, 1)
#define AREA(byte)  BYTES(byte), ARGS(RECT), THEN(CORNERS), .busy = MILLISECOND, .flags = LENIENT
#define WAY(name)   CHOICE(name, 2, "horizontal|vertical", OR_DEFAULT(0))
#define SWITCH(off, on) BYTES(0x1B), ARGS(BOOL("on", CODES(off, on))), THEN(KEY(0, 0))
#define EEPROM      .flags = WEARS | QUIET, .busy = 5 * MILLISECOND

/* This sheet has no numbered sections; a row names its entry under "Software commands". */
static const Command commands[] = {
  [CMD_TEXT] = {TEXT_ROW("Character Write", measure_text), .busy = 400},
  [CMD_MACRO_RUN] = {ROW("macro_run", "Macro Start", "Run a stored macro."), ARGS(INT("slot", 1, 7)), THEN(KEY(0, 0))},
  [CMD_BACKSPACE] = {ROW("backspace", "Backspace", "Move the cursor one character left."), BYTES(0x08)},
  [CMD_TAB] = {ROW("tab", "Horizontal Tab", "Move the cursor one character right."), BYTES(0x09)},
  [CMD_LINE_FEED] = {ROW("line_feed", "Line Feed", "Move the cursor one row down."), BYTES(0x0A)},
  [CMD_HOME] = {ROW("home", "Home", "Move the cursor to the start of the top row."), BYTES(0x0B)},
  [CMD_LINE_UP] = {ROW("line_up", "Vertical Tab", "Move the cursor one row up."), BYTES(0x0C)},
  [CMD_CARRIAGE_RETURN] = {ROW("carriage_return", "Carriage Return", "Move the cursor to the left edge."), BYTES(0x0D)},
  [CMD_CLEAR_LINE] = {ROW("clear_line", "Clear EOL", "Blank from the cursor to the right edge."), BYTES(0x0E), .busy = 2500},
  [CMD_SELF_TEST] = {ROW("self_test", "Test", "Show test patterns until the next byte."), BYTES(0x0F)},
  [CMD_CURSOR] = {ROW("cursor", "Cursor Position", "Move the cursor. Text sits above it, graphics below."),
    BYTES(0x10), ARGS(XY), THEN(N8(0), N8(1))},
  [CMD_AREA_FILL] = {ROW("area_fill", "Set Area", "Light a rectangle. The cursor moves."), AREA(0x11)},
  [CMD_AREA_CLEAR] = {ROW("area_clear", "Clear Area", "Darken a rectangle. The cursor moves."), AREA(0x12)},
  [CMD_AREA_INVERT] = {ROW("area_invert", "Invert Area", "Invert a rectangle. The cursor moves."), AREA(0x13)},
  [CMD_OUTLINE_SET] = {ROW("outline_set", "Set Outline", "Light a rectangle's border. The cursor moves."), AREA(0x14)},
  [CMD_OUTLINE_CLEAR] = {ROW("outline_clear", "Clear Outline", "Darken a rectangle's border. The cursor moves."), AREA(0x15)},
  [CMD_PIXEL_SET] = {ROW("pixel_set", "Set Pixel", "Light the dot at the cursor."), BYTES(0x16)},
  [CMD_PIXEL_CLEAR] = {ROW("pixel_clear", "Clear Pixel", "Darken the dot at the cursor."), BYTES(0x17)},
  [CMD_GRAPHIC_WRITE] = {ROW("graphic_write", "Graphic Write", "Write bytes of eight dots at the cursor, as the write mode says."),
    BYTES(0x18), ARGS(DATA(1, 255)), THEN(N8(0), PAYLOAD(0)), .busy = 250, .data_busy = 250},
  [CMD_RESET] = {ROW("reset", "Reset", "Blank the screen and return to the settings at power-up."), BYTES(0x19), .busy = 500},
  [CMD_WRITE_MODE] = {ROW("write_mode", "Write Mode", "Set the way data lies, the cursor moves and dots combine."),
    BYTES(0x1A), ARGS(WAY("data"), WAY("move"), BOOL("backwards", OR_DEFAULT(0)),
                      CHOICE("cursor", 3, "off|on|blink", CODES(0, 2, 3), OR_DEFAULT(0)),
                      CHOICE("pen", 4, "overwrite|and|or|xor", OR_DEFAULT(0))),
    THEN(BITS(0, 0x80, 0x80, 1), BITS(1, 0x40, 0x40, 0), BITS(2, 0x20, 0x20, 0), BITS(3, 0x08, 0x18, 0), BITS(4, 1, 0x03, 0)),
    .table_from = 1},
  [CMD_MACRO_DEFINE] = {ROW("macro_define", "Set Macro", "Store a macro; slot 0 runs at power-up. All share 480 bytes."),
    BYTES(0x1B), ARGS(INT("slot", 0, 7), DATA(0, SLOT_BYTES)), THEN(KEY(0, 0), N8(1), PAYLOAD(1)),
    .flags = WEARS | QUIET, .second_busy = 10 * MILLISECOND, .data_busy = 5 * MILLISECOND, .busy = 20 * MILLISECOND},
  [CMD_DIMMING] = {ROW("dimming", "Brightness", "Set the brightness, from dark (0) to full (7)."),
    BYTES(0x1B), ARGS(INT("level", 0, 7)), THEN(KEY(0xF8, 0)), .flags = QUIET},
  [CMD_MACRO_ERASE] = {ROW("macro_erase", "Erase Macros", "Erase all the macros."),
    BYTES(0x1B, 0x4D), .flags = WEARS | QUIET, .busy = 100 * MILLISECOND},
  [CMD_EEPROM_LOCK] = {ROW("eeprom_lock", "Lock/Unlock EEPROM", "Lock or unlock the macros and settings."), SWITCH(0x55, 0x4C), EEPROM},
  [CMD_CHECKSUM] = {ROW("checksum", "Checksum", "Return the sum of the bytes received since the last time."),
    BYTES(0x1B, 0x43), .flags = REPLIES | ONE_ANSWER | QUIET},
  [CMD_POWER] = {ROW("power", "Power On/Off", "Switch the tube on or off; the picture is kept."), SWITCH(0x46, 0x50), .flags = QUIET},
  [CMD_HEX_MODE] = {ROW("hex_mode", "Hex/Binary Mode", "Make 60h a prefix for two hex digits, or plain data."), SWITCH(0x42, 0x48), .flags = QUIET},
  [CMD_SERIAL_SETUP] = {ROW("serial_setup", "Set Comms", "Store the serial settings for the next power-up."),
    BYTES(0x1B, 0x49), ARGS(CHOICE("baud", 4, "4800|9600|19200|38400", OR_DEFAULT(2)),
                            CHOICE("parity", 2, "none|even", OR_DEFAULT(0)), BOOL("auto_send", OR_DEFAULT(0))),
    THEN(BITS(0, 1, 0x03, 1), BITS(1, 0x04, 0x04, 0), BITS(2, 0x80, 0x80, 0)), .table_from = 1, EEPROM},
  [CMD_PORT_DIRECTION] = {ROW("port_direction", "Enable I/O Port", "Store which port lines are inputs; outputs go low."),
    BYTES(0x1B, 0x44), ARGS(INT("inputs", 0, 255)), THEN(N8(0)), EEPROM},
  [CMD_PORT_WRITE] = {ROW("port_write", "Set Port Lines", "Set the port's outputs, and the pull-ups of its inputs."),
    BYTES(0x1B, 0x4F), ARGS(INT("levels", 0, 255)), THEN(N8(0)), .flags = QUIET},
  [CMD_PORT_READ] = {ROW("port_read", "Read Port", "Return the levels of the port's lines."), BYTES(0x1B, 0x52), .flags = REPLIES | QUIET},
  [CMD_KEY_SCAN] = {ROW("key_scan", "Enable Key Scanning", "Store that the port scans a keypad."), BYTES(0x1B, 0x4B), EEPROM},
  [CMD_FONT] = {ROW("font", "Select Font", "Choose the font."), ARGS(CHOICE("name", 3, "mini|5x7|10x14")), THEN(KEY(0x1C, 0))},
  [CMD_AREA_WRITE] = {ROW("area_write", "Graphic Area Write", "Fill a rectangle with graphic data. Needs firmware 3."),
    BYTES(0x1F), ARGS(RECT, DATA(1, 512, CHECK(check_area))), THEN(CORNERS, PAYLOAD(4)),
    .busy = 250, .data_busy = 250, .flags = LENIENT, .measure = measure_area},
};

const Model gu126x32f_model = {
  .name = "gu126x32f", .part = "GU126x32F-K612A4", .maker = "Noritake",
  .width = WIDTH, .height = HEIGHT, .graphic = true,
  .interfaces = ON_SERIAL | ON_SPI, .bauds = {19200, 4800, 9600, 38400}, .last_parity = PARITY_EVEN,
  .levels = {0, 14, 29, 43, 57, 71, 86, 100}, .level_count = 8,
  .byte_busy = 50, .scan = 50, .boot = 30 * MILLISECOND + GUESS_MACRO,
  .filler = 0x08, /* zeros after a cut 1Bh would redefine the boot macro */
  .questions = gu126_questions, .question_count = QUESTION_COUNT,
  .commands = commands, .count = COUNT(commands),
  .encode_rune = encode_rune, .decode_rune = decode_rune, .track = track, .unescape = unescape,
};
/* clang-format on */
