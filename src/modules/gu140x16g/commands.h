/* Noritake GU140X16G-7900: 140 by 16 dots of a 512-column memory, and 512 KB of image flash. */
#ifndef VFD_GU140X16G_COMMANDS_H
#define VFD_GU140X16G_COMMANDS_H

#include "modules/gu140x16g/questions.h"
#include "protocol/command.h"

/* Memory is a ring of columns. The first SCREEN_WIDTH are on the glass, and the rest are hidden. A
 * column is two bytes, one for each band of eight dots. */
enum { SCREEN_WIDTH = 140, SCREEN_HEIGHT = 16, BAND_HEIGHT = 8, COLUMN_BYTES = 2 };
enum { MEMORY_COLUMNS = 512, MEMORY_BYTES = MEMORY_COLUMNS * COLUMN_BYTES };
enum { HIDDEN_COLUMNS = MEMORY_COLUMNS - SCREEN_WIDTH, SCREEN_BYTES = SCREEN_WIDTH * COLUMN_BYTES };
enum { BANK_BYTES = 32768, BANK_COUNT = 16, FLASH_BYTES = BANK_BYTES * BANK_COUNT };
enum { BASE_WINDOW = 0, WINDOW_COUNT = 5 }; /* the program defines the others */
enum { MOST_GLYPHS = 16, CODE_PAGES = 10, NATIONAL_SETS = 14 };
/* The widths of a defined character: spaced like a built-in one, or filling its whole cell. */
enum { NARROW_GLYPH = 5, FULL_GLYPH = 7 };

/* The unit of time in scroll and blink. */
#define ACTION_TICK (14 * MILLISECOND)

/* The commands' choices, each in its row's order. */
enum { CURSOR_OFF, CURSOR_ON };
enum { FONT_SMALL, FONT_TALL };
enum { PAGE_CP437 }; /* the first, and the one at power-up */
enum { TEXT_OVERWRITE, TEXT_VERTICAL, TEXT_HORIZONTAL };
enum { MIX_OVERWRITE, MIX_OR, MIX_AND, MIX_XOR };
enum { BLINK_NORMAL, BLINK_BLANK, BLINK_REVERSE };
enum { SAVER_DARK, SAVER_LIT, SAVER_BLINK };
enum { WIDTH_FIXED1, WIDTH_FIXED2, WIDTH_PROPORTIONAL1, WIDTH_PROPORTIONAL2 };
enum { SCREEN_DISPLAY, SCREEN_ALL };

/* The settings of a WireState. Zero must mean "as at power-up", so the two-byte set is stored XOR
 * WIDE_KOREAN: use wide_set_of and choose_wide_set. */
enum { WIRE_MULTIBYTE, WIRE_TALL, WIRE_REWRITING, WIRE_PAGE, WIRE_NATIONAL, WIRE_WIDE_SET };

/* The rows of the command table. */
typedef enum {
  CMD_TEXT,
  CMD_BACKSPACE,
  CMD_TAB,
  CMD_LINE_FEED,
  CMD_HOME,
  CMD_CLEAR,
  CMD_CARRIAGE_RETURN,
  CMD_CURSOR,
  CMD_CURSOR_STYLE,
  CMD_RESET,
  CMD_FONT_SIZE,
  CMD_MULTIBYTE,
  CMD_MULTIBYTE_CHARSET,
  CMD_GLYPH_ENABLE,
  CMD_GLYPH_DEFINE,
  CMD_GLYPH_DELETE,
  CMD_NATIONAL_SET,
  CMD_CODE_PAGE,
  CMD_TEXT_MODE,
  CMD_SCROLL_SPEED,
  CMD_REVERSE,
  CMD_MIX,
  CMD_DIMMING,
  CMD_PAUSE,
  CMD_SCROLL,
  CMD_BLINK,
  CMD_POWER,
  CMD_SCREEN_SAVER,
  CMD_IMAGE_WRITE,
  CMD_IMAGE_FLASH,
  CMD_CHAR_WIDTH,
  CMD_MAGNIFY,
  CMD_WINDOW_SELECT,
  CMD_WINDOW_DEFINE,
  CMD_WINDOW_CANCEL,
  CMD_WINDOW_SWITCH,
  CMD_SCREEN_MODE,
  CMD_FLASH_BEGIN,
  CMD_FLASH_WRITE,
  CMD_FLASH_CHECK,
  CMD_FLASH_END,
} CommandId;

static inline WideSet wide_set_of(const WireState *wire) {
  return (WideSet)(wire->setting[WIRE_WIDE_SET] ^ WIDE_KOREAN);
}

static inline void choose_wide_set(WireState *wire, int set) {
  wire->setting[WIRE_WIDE_SET] = set ^ WIDE_KOREAN;
}

/* In memory re-write mode the module knows these rows alone, and outside it all but these. */
static inline bool is_rewrite_command(int id) {
  return id == CMD_FLASH_WRITE || id == CMD_FLASH_CHECK || id == CMD_FLASH_END;
}

extern const Model gu140x16g_model;

#endif
