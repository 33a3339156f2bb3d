/* Futaba GP1212A02A: 256 by 64 dots, with ten more screens of Data memory and 256 KB of flash. */
#ifndef VFD_GP1212A02A_COMMANDS_H
#define VFD_GP1212A02A_COMMANDS_H

#include "protocol/command.h"

enum { GP_WIDTH = 256, GP_HEIGHT = 64, GP_BANDS = 8, GP_DATA_WIDTH = 2560, GP_SECTOR = 65536 };
enum { GP_SECTORS = 4, GP_BOXES = 3, GP_GLYPH_SIZES = 7 };
enum { GP_DOWN, GP_ACROSS };              /* bmp_write's direction */
enum { GP_WINDOW, GP_DATA };              /* area */
enum { GP_NORMAL, GP_REVERSE, GP_BLINK }; /* style */

enum { WIRE_NARROW_ONLY }; /* in a WireState: the font in force has no two-byte characters */

#define GP_POWER_INTERVAL (10 * SECOND)

typedef enum {
  GP_TEXT,
  GP_CLEAR,
  GP_DIMMING,
  GP_RESET,
  GP_POWER,
  GP_BMP_WRITE,
  GP_CHAR_ADDRESS,
  GP_FONT_SIZE,
  GP_CHAR_STYLE,
  GP_CLOCK_SET,
  GP_CLOCK_SHOW,
  GP_CLOCK_HIDE,
  GP_TEXTBOX_DEFINE,
  GP_TEXTBOX_SELECT,
  GP_TEXTBOX_STYLE,
  GP_TEXTBOX_CLEAR,
  GP_TEXTBOX_CLEAR_LINE,
  GP_TEXTBOX_CURSOR,
  GP_TEXTBOX_HOME,
  GP_BACKSPACE,
  GP_LINE_FEED,
  GP_CARRIAGE_RETURN,
  GP_BMPBOX_DEFINE,
  GP_BMPBOX_SELECT,
  GP_BMPBOX_CLEAR,
  GP_BMPBOX_STYLE,
  GP_BMPBOX_LOAD_DATA,
  GP_BMPBOX_LOAD_FLASH,
  GP_BMPBOX_WRITE,
  GP_SCROLLBOX_DEFINE,
  GP_SCROLL_TEXT_SETUP,
  GP_SCROLL_TEXT,
  GP_SCROLL_BMP_DATA,
  GP_SCROLL_BMP_FLASH,
  GP_SCROLL_START,
  GP_SCROLL_STOP,
  GP_FLASH_WRITE,
  GP_FLASH_ERASE,
  GP_FLASH_TO_DATA,
  GP_GLYPH_DEFINE,
  GP_GLYPH_STORE,
  GP_GLYPH_LOAD,
  GP_GLYPH_ERASE,
  GP_MACRO_DEFINE,
  GP_MACRO_ERASE,
  GP_MACRO_START,
  GP_MACRO_STOP,
  GP_MACRO_WAIT,
  GP_ID,
  GP_BLINK_PERIOD,
} GpCommand;

/* The cell of each glyph size. The first four are also the one-byte cells of the four fonts. */
typedef struct {
  int w, h;
} GpCell;
extern const GpCell gp_cells[GP_GLYPH_SIZES];

extern const Model gp1212a02a_model;

#endif
