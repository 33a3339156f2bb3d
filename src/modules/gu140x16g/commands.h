/* Noritake GU140X16G-7900: 140 by 16 dots of a 512-column memory, and 512 KB of image flash. */
#ifndef VFD_GU140X16G_COMMANDS_H
#define VFD_GU140X16G_COMMANDS_H

#include "protocol/command.h"

enum { G7_WIDTH = 140, G7_HEIGHT = 16, G7_COLUMNS = 512, G7_MEMORY = 1024 };
enum { G7_BANK = 32768, G7_BANKS = 16, G7_FLASH = G7_BANK * G7_BANKS };
enum { G7_WINDOWS = 5, G7_GLYPHS = 16, G7_PAGES = 10, G7_NATIONALS = 14 };

/* The settings of a WireState. The two-byte set is stored XOR WIDE_KOREAN, which is the default. */
enum { WIRE_MULTIBYTE, WIRE_TALL, WIRE_REWRITING, WIRE_PAGE, WIRE_NATIONAL, WIRE_WIDE_SET };

#define G7_TICK (14 * MILLISECOND)

typedef enum {
  G7_TEXT,
  G7_BACKSPACE,
  G7_TAB,
  G7_LINE_FEED,
  G7_HOME,
  G7_CLEAR,
  G7_CARRIAGE_RETURN,
  G7_CURSOR,
  G7_CURSOR_STYLE,
  G7_RESET,
  G7_FONT_SIZE,
  G7_MULTIBYTE,
  G7_MULTIBYTE_CHARSET,
  G7_GLYPH_ENABLE,
  G7_GLYPH_DEFINE,
  G7_GLYPH_DELETE,
  G7_NATIONAL_SET,
  G7_CODE_PAGE,
  G7_TEXT_MODE,
  G7_SCROLL_SPEED,
  G7_REVERSE,
  G7_MIX,
  G7_DIMMING,
  G7_PAUSE,
  G7_SCROLL,
  G7_BLINK,
  G7_POWER,
  G7_SCREEN_SAVER,
  G7_IMAGE_WRITE,
  G7_IMAGE_FLASH,
  G7_CHAR_WIDTH,
  G7_MAGNIFY,
  G7_WINDOW_SELECT,
  G7_WINDOW_DEFINE,
  G7_WINDOW_CANCEL,
  G7_WINDOW_SWITCH,
  G7_SCREEN_MODE,
  G7_FLASH_BEGIN,
  G7_FLASH_WRITE,
  G7_FLASH_CHECK,
  G7_FLASH_END,
} G7Command;

static inline WideSet g7_wide_set(const WireState *wire) {
  return (WideSet)(wire->setting[WIRE_WIDE_SET] ^ WIDE_KOREAN);
}

static inline bool is_rewrite_command(int id) {
  return id == G7_FLASH_WRITE || id == G7_FLASH_CHECK || id == G7_FLASH_END;
}

extern const Rune *const g7_pages[G7_PAGES];
extern const Model gu140x16g_model;

#endif
