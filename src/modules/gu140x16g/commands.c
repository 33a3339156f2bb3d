#include "modules/gu140x16g/commands.h"

#include "modules/gu140x16g/characters.h"
#include "modules/gu140x16g/guesses.h"
#include "protocol/table.h"

static void track(WireState *wire, const Call *call) {
  switch (call->id) {
  case CMD_RESET:
  case CMD_FLASH_END: *wire = (WireState){0}; break;
  case CMD_FLASH_BEGIN: wire->setting[WIRE_REWRITING] = true; break;
  case CMD_FONT_SIZE: wire->setting[WIRE_TALL] = call_arg(call, "font") == FONT_TALL; break;
  case CMD_MULTIBYTE: wire->setting[WIRE_MULTIBYTE] = call_arg(call, "on"); break;
  case CMD_MULTIBYTE_CHARSET: choose_wide_set(wire, call_arg(call, "name")); break;
  case CMD_NATIONAL_SET: wire->setting[WIRE_NATIONAL] = call_arg(call, "n"); break;
  case CMD_CODE_PAGE: wire->setting[WIRE_PAGE] = call_arg(call, "n"); break;
  default: break;
  }
}

static size_t measure_image(const Call *call, const WireState *wire, const uint8_t *data,
                            size_t have) {
  (void)wire;
  (void)data;
  (void)have;
  return (size_t)(call_value(call, "w") * call_value(call, "h") / BAND_HEIGHT);
}

/* Each glyph is its width, and then that many columns. */
static size_t measure_glyphs(const Call *call, const WireState *wire, const uint8_t *data,
                             size_t have) {
  (void)wire;
  int count = call_arg(call, "data");
  size_t size = 0;
  for (int glyph = 0; glyph < count; glyph++) {
    if (size >= have) return size + 1;
    size_t width = data[size];
    if (width != NARROW_GLYPH && width != FULL_GLYPH) return NOT_THIS_COMMAND;
    size += 1 + width;
  }
  return size;
}

static bool in_force(const WireState *wire, int id) {
  return is_rewrite_command(id) == wire->setting[WIRE_REWRITING];
}

static bool check_glyph_count(const Call *call, const WireState *wire, Error *err) {
  (void)wire;
  int most = MIN(MOST_GLYPHS, 256 - call_arg(call, "code"));
  return call_within(call, "data", 1, most, "codes end at 255", err);
}

/* Only the pattern "normal", which does not blink, may have times of 0. */
static bool check_blink_times(const Call *call, const WireState *wire, Error *err) {
  (void)wire;
  if (call_arg(call, "pattern") == BLINK_NORMAL) return true;
  return call_within(call, "t1", 1, 255, NULL, err) && call_within(call, "t2", 1, 255, NULL, err);
}

static bool check_image_size(const Call *call, const WireState *wire, Error *err) {
  (void)wire;
  int size = call_arg(call, "w") * call_arg(call, "h") / BAND_HEIGHT;
  return call_within(call, "data", size, size, NULL, err);
}

static bool check_stored_image(const Call *call, const WireState *wire, Error *err) {
  (void)wire;
  int stored_height = call_arg(call, "image_h");
  if (!call_within(call, "h", 8, MIN(32, stored_height), "h is at most image_h", err)) return false;
  int stride = stored_height / BAND_HEIGHT;
  int room = FLASH_BYTES - call_arg(call, "h") / BAND_HEIGHT; /* for all but the last column */
  int widest = MIN(256, room / stride + 1);
  if (!call_within(call, "w", 1, widest, "the image must fit the flash", err)) return false;
  int last_address = room - (call_arg(call, "w") - 1) * stride;
  return call_within(call, "address", 0, last_address, "the image must end inside the flash", err);
}

/* clang-format off */
#define ON        ARGS(BOOL("on")), THEN(N8(0))
#define ONE(...)  ARGS(__VA_ARGS__), THEN(N8(0))
#define XY        INT("x", 0, MEMORY_COLUMNS - 1), BY_8("y", 0, 8)
#define CODE      INT("code", 32, 255)
#define ACTION(n) BYTES(0x1F, 0x28, 0x61, n)
#define FONT(n)   BYTES(0x1F, 0x28, 0x67, n)
#define WINDOW(n) BYTES(0x1F, 0x28, 0x77, n)

static const Command commands[] = {
  [CMD_TEXT] = {TEXT_ROW("7.1.1", gu140_measure_text)},
  [CMD_BACKSPACE] = {ROW("backspace", "7.1.2", "Move the cursor one character left."), BYTES(0x08)},
  [CMD_TAB] = {ROW("tab", "7.1.3", "Move the cursor one character right."), BYTES(0x09)},
  [CMD_LINE_FEED] = {ROW("line_feed", "7.1.4", "Move the cursor one row down."), BYTES(0x0A)},
  [CMD_HOME] = {ROW("home", "7.1.5", "Move the cursor to the window's top left."), BYTES(0x0B)},
  [CMD_CLEAR] = {ROW("clear", "7.1.8", "Blank the current window and home the cursor."), BYTES(0x0C), .busy = GUESS_SLOW},
  [CMD_CARRIAGE_RETURN] = {ROW("carriage_return", "7.1.6", "Move the cursor to the start of its row."), BYTES(0x0D)},
  [CMD_CURSOR] = {ROW("cursor", "7.1.7", "Move the cursor within the current window."),
    BYTES(0x1F, 0x24), ARGS(XY), THEN(N16(0), EIGHTHS(1, 2))},
  [CMD_CURSOR_STYLE] = {ROW("cursor_style", "7.1.9", "Hide or show the cursor."), BYTES(0x1F, 0x43), ONE(CHOICE("style", 2, "off|on"))},
  [CMD_RESET] = {ROW("reset", "7.1.10", "Return to the state at power-up."), BYTES(0x1B, 0x40), .flags = TIMED, .busy = 120 * MILLISECOND},
  [CMD_FONT_SIZE] = {ROW("font_size", "7.1.11", "Choose the font by its height."),
    FONT(0x01), ARGS(CHOICE("font", 2, "8|16")), THEN(PLUS(1, 0)), .flags = QUIET},
  [CMD_MULTIBYTE] = {ROW("multibyte", "7.1.12", "Read two-byte characters; they need the 16-dot font."), FONT(0x02), ON, .flags = QUIET},
  [CMD_MULTIBYTE_CHARSET] = {ROW("multibyte_charset", "7.1.13", "Choose the two-byte character set."),
    FONT(0x0F), ONE(CHOICE("name", 4, "japanese|korean|simplified|traditional")), .flags = QUIET},
  [CMD_GLYPH_ENABLE] = {ROW("glyph_enable", "7.1.14", "Use the defined characters in place of the built-in ones."),
    BYTES(0x1B, 0x25), ON, .flags = QUIET},
  [CMD_GLYPH_DEFINE] = {ROW("glyph_define", "7.1.15", "Define characters for consecutive codes; RAM holds 16."),
    BYTES(0x1B, 0x26, 0x01), ARGS(CODE, {.name = "data", .kind = PARAM_GLYPHS, .min = 1, .max = MOST_GLYPHS,
                                         .widths = (const uint8_t[]){NARROW_GLYPH, FULL_GLYPH, 0}, CHECK(check_glyph_count)}),
    THEN(N8(0), LAST(1, 0), PAYLOAD(1)), .flags = QUIET, .measure = measure_glyphs},
  [CMD_GLYPH_DELETE] = {ROW("glyph_delete", "7.1.16", "Delete a defined character."), BYTES(0x1B, 0x3F, 0x01), ONE(CODE), .flags = QUIET},
  [CMD_NATIONAL_SET] = {ROW("national_set", "7.1.17", "Replace some ASCII codes with a country's letters."), BYTES(0x1B, 0x52),
    ONE(NUMBERED("n", NATIONAL_SETS, "america|france|germany|england|denmark1|sweden|italy|spain1|japan|norway|denmark2|spain2|latin_america|korea")),
    .flags = QUIET},
  [CMD_CODE_PAGE] = {ROW("code_page", "7.1.18", "Choose the characters for codes 80h to FFh."), BYTES(0x1B, 0x74),
    ONE(NUMBERED("n", CODE_PAGES, "cp437|katakana|cp850|cp860|cp863|cp865|cp1252|cp866|cp852|cp858", CODES(0, 1, 2, 3, 4, 5, 16, 17, 18, 19))),
    .flags = QUIET},
  [CMD_TEXT_MODE] = {ROW("text_mode", "7.1.19 to 7.1.21", "Choose what text does at the current window's edge."),
    BYTES(0x1F), ARGS(CHOICE("mode", 3, "overwrite|vertical|horizontal")), THEN(KEY(1, 0))},
  [CMD_SCROLL_SPEED] = {ROW("scroll_speed", "7.1.22", "Set the speed of horizontal text mode; 0 is instant."),
    BYTES(0x1F, 0x73), ONE(INT("n", 0, 31)), .flags = QUIET},
  [CMD_REVERSE] = {ROW("reverse", "7.1.23", "Invert new text and images."), BYTES(0x1F, 0x72), ON},
  [CMD_MIX] = {ROW("mix", "7.1.24", "Choose how new dots combine with old ones."), BYTES(0x1F, 0x77), ONE(CHOICE("mode", 4, "overwrite|or|and|xor"))},
  [CMD_DIMMING] = {ROW("dimming", "7.1.25", "Set the brightness, in eighths."),
    BYTES(0x1F, 0x58), ONE(INT("level", 1, 8)), .flags = QUIET, .busy = GUESS_SLOW},
  [CMD_PAUSE] = {ROW("pause", "7.1.27", "Wait, taking no input."), ACTION(0x01), ONE(SECONDS("seconds", 0, 255, 2)), .flags = QUIET},
  [CMD_SCROLL] = {ROW("scroll", "7.1.28", "Shift memory by step bytes (2 is a dot), count times, speed*14 ms apart."),
    ACTION(0x10), ARGS(INT("step", 0, MEMORY_BYTES - 1), INT("count", 0, 65535), INT("speed", 0, 255)),
    THEN(N16(0), N16(1), N8(2)), .busy = GUESS_SLOW},
  [CMD_BLINK] = {ROW("blink", "7.1.29", "Blink the screen count times (0 is endless); t1 and t2 are in 14 ms."),
    ACTION(0x11), ARGS(CHOICE("pattern", 3, "normal|blank|reverse"), INT("t1", 0, 255, CHECK(check_blink_times)), INT("t2", 0, 255), INT("count", 0, 255)),
    THEN(N8(0), N8(1), N8(2), N8(3))},
  [CMD_POWER] = {ROW("power", "7.1.30", "Switch the tube on or off."), ACTION(0x40), ON, .flags = QUIET, .busy = GUESS_SLOW},
  [CMD_SCREEN_SAVER] = {ROW("screen_saver", "7.1.30", "Darken, light or blink the screen until the next byte."),
    ACTION(0x40), ARGS(CHOICE("mode", 3, "dark|lit|blink")), THEN(KEY(2, 0))},
  [CMD_IMAGE_WRITE] = {ROW("image_write", "7.1.32", "Draw an image at the cursor, column by column."),
    BYTES(0x1F, 0x28, 0x66, 0x11), ARGS(INT("w", 1, MEMORY_COLUMNS), BY_8("h", 8, SCREEN_HEIGHT), DATA(1, MEMORY_BYTES, CHECK(check_image_size))),
    THEN(N16(0), EIGHTHS(1, 2), FIXED(0x01), PAYLOAD(2)), .measure = measure_image},
  [CMD_IMAGE_FLASH] = {ROW("image_flash", "7.1.33", "Draw an image from flash at the cursor."), BYTES(0x1F, 0x28, 0x66, 0x10, 0x01),
    ARGS(INT("address", 0, FLASH_BYTES - 1), BY_8("image_h", 8, 524280), INT("w", 1, 256), BY_8("h", 8, 32, CHECK(check_stored_image))),
    THEN(NUMBER(0, 3, 1, 0, false), EIGHTHS(1, 2), N16(2), EIGHTHS(3, 2), FIXED(0x01)), .busy = GUESS_SLOW},
  [CMD_CHAR_WIDTH] = {ROW("char_width", "7.1.35", "Set the spacing of the 8-dot font."),
    FONT(0x03), ONE(CHOICE("mode", 4, "fixed1|fixed2|proportional1|proportional2")), .flags = QUIET},
  [CMD_MAGNIFY] = {ROW("magnify", "7.1.36", "Enlarge new text."),
    FONT(0x40), ARGS(INT("x", 1, 4), INT("y", 1, 2)), THEN(N8(0), N8(1)), .flags = QUIET},
  [CMD_WINDOW_SELECT] = {ROW("window_select", "7.1.38", "Select a window; 0 is the whole screen."), WINDOW(0x01), ONE(INT("n", 0, 4))},
  [CMD_WINDOW_DEFINE] = {ROW("window_define", "7.1.39", "Define a window."), WINDOW(0x02),
    ARGS(INT("n", 1, 4), XY, INT("w", 1, MEMORY_COLUMNS, FROM(1)), BY_8("h", 8, SCREEN_HEIGHT, FROM(2))),
    THEN(N8(0), FIXED(0x01), N16(1), EIGHTHS(2, 2), N16(3), EIGHTHS(4, 2))},
  [CMD_WINDOW_CANCEL] = {ROW("window_cancel", "7.1.39", "Remove a window; its picture stays."),
    WINDOW(0x02), ARGS(INT("n", 1, 4)), THEN(N8(0), FIXED(0x00))},
  [CMD_WINDOW_SWITCH] = {ROW("window_switch", "7.1.41", "Select a window, in one byte."), ARGS(INT("n", 0, 4)), THEN(KEY(0x10, 0))},
  [CMD_SCREEN_MODE] = {ROW("screen_mode", "7.1.40", "Keep writing to the shown or hidden part, or let it cross all memory."),
    WINDOW(0x10), ONE(CHOICE("mode", 2, "display|all"))},
  [CMD_FLASH_BEGIN] = {ROW("flash_begin", "7.1.42", "Enter memory re-write mode. Needs a busy line, or {force=true}."),
    BYTES(0x1C, 0x7C, 0x4D, 0xD0, 'M', 'O', 'D', 'E', 'I', 'N'), .flags = WEARS, .busy = GUESS_FLASH,
    .hazard = "a byte lost in re-write mode can ruin the module"},
  [CMD_FLASH_WRITE] = {ROW("flash_write", "7.1.43", "Write a 32 KB bank; short data is padded with FFh."),
    BYTES(0x42, 0xBD), ARGS(INT("bank", 0, BANK_COUNT - 1), DATA(0, BANK_BYTES)), THEN(N8(0), {.kind = FIELD_PADDED, .arg = 1}),
    .flags = WEARS, .busy = GUESS_FLASH},
  [CMD_FLASH_CHECK] = {ROW("flash_check", "7.1.44", "Compare the sum of the bytes written; the glass shows any error."),
    BYTES(0x53, 0xAC), ARGS(INT("sum", 0, 0xFFFFFFFF)), THEN({.kind = FIELD_BIG_ENDIAN, .size = 4}, FIXED(0x00)),
    .flags = WEARS, .busy = GUESS_FLASH},
  [CMD_FLASH_END] = {ROW("flash_end", "7.1.45", "Leave memory re-write mode, and reset."),
    BYTES(0x45, 0xBA), .flags = WEARS | TIMED, .busy = 120 * MILLISECOND},
};

const Model gu140x16g_model = {
  .name = "gu140x16g", .part = "GU140X16G-7900", .maker = "Noritake",
  .width = SCREEN_WIDTH, .height = SCREEN_HEIGHT, .graphic = true,
  .interfaces = ON_SERIAL | ON_PARALLEL, .bauds = {38400, 9600, 19200, 115200},
  .levels = {13, 25, 38, 50, 63, 75, 88, 100}, .level_count = 8, .first_level = 1,
  .buffer = 11, .storage_filler = 0xFF, .untimed_busy = GUESS_COMMAND, .boot = 120 * MILLISECOND,
  .questions = gu140_questions, .question_count = QUESTION_COUNT,
  .commands = commands, .count = COUNT(commands),
  .encode_rune = gu140_encode_rune, .decode_rune = gu140_decode_rune,
  .track = track, .in_force = in_force,
};
/* clang-format on */
