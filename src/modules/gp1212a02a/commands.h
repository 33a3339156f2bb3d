/* Futaba GP1212A02A: 256 by 64 dots, with ten more screens of Data memory and 256 KB of flash. */
#ifndef VFD_GP1212A02A_COMMANDS_H
#define VFD_GP1212A02A_COMMANDS_H

#include "modules/gp1212a02a/questions.h"
#include "protocol/command.h"

enum {
  WIDTH = 256,
  HEIGHT = 64,
  BANDS = 8,         /* a band is a row of bytes, eight dots high */
  DATA_WIDTH = 2560, /* Data memory is laid out as the window is, but is wider and unseen */
  SECTORS = 4,       /* of flash, numbered from 1 */
  SECTOR_BYTES = 65536,
  BOXES = 3,        /* text boxes, and as many BMP boxes, numbered from 1 */
  NO_BOX = 0,       /* selects none */
  NARROW_SIZES = 4, /* the glyph sizes that have one-byte codes, which come first */
  GLYPH_SIZES = 7,
};

/* The choices of arguments, in the order of the command table. */
enum { WRITE_DOWN, WRITE_ACROSS };
enum { AREA_WINDOW, AREA_DATA };
enum { STYLE_NORMAL, STYLE_REVERSE, STYLE_BLINK };
enum { SIZE_NORMAL, SIZE_WIDE, SIZE_DOUBLE };
enum { FONT_8, FONT_16, FONT_24, FONT_32 };
enum { FORMAT_24H, FORMAT_24H_DAY, FORMAT_12H, FORMAT_12H_DAY };
enum { SCROLL_TEXT, SCROLL_BMP };
enum { MACRO_ONCE, MACRO_BOOT };

enum { WIRE_NARROW_ONLY }; /* in a WireState: the font in force has no two-byte characters */

#define POWER_INTERVAL (10 * SECOND) /* the least between switching the tube on and off */

typedef enum {
  CMD_TEXT,
  CMD_CLEAR,
  CMD_DIMMING,
  CMD_RESET,
  CMD_POWER,
  CMD_BMP_WRITE,
  CMD_CHAR_ADDRESS,
  CMD_FONT_SIZE,
  CMD_CHAR_STYLE,
  CMD_CLOCK_SET,
  CMD_CLOCK_SHOW,
  CMD_CLOCK_HIDE,
  CMD_TEXTBOX_DEFINE,
  CMD_TEXTBOX_SELECT,
  CMD_TEXTBOX_STYLE,
  CMD_TEXTBOX_CLEAR,
  CMD_TEXTBOX_CLEAR_LINE,
  CMD_TEXTBOX_CURSOR,
  CMD_TEXTBOX_HOME,
  CMD_BACKSPACE,
  CMD_LINE_FEED,
  CMD_CARRIAGE_RETURN,
  CMD_BMPBOX_DEFINE,
  CMD_BMPBOX_SELECT,
  CMD_BMPBOX_CLEAR,
  CMD_BMPBOX_STYLE,
  CMD_BMPBOX_LOAD_DATA,
  CMD_BMPBOX_LOAD_FLASH,
  CMD_BMPBOX_WRITE,
  CMD_SCROLLBOX_DEFINE,
  CMD_SCROLL_TEXT_SETUP,
  CMD_SCROLL_TEXT,
  CMD_SCROLL_BMP_DATA,
  CMD_SCROLL_BMP_FLASH,
  CMD_SCROLL_START,
  CMD_SCROLL_STOP,
  CMD_FLASH_WRITE,
  CMD_FLASH_ERASE,
  CMD_FLASH_TO_DATA,
  CMD_GLYPH_DEFINE,
  CMD_GLYPH_STORE,
  CMD_GLYPH_LOAD,
  CMD_GLYPH_ERASE,
  CMD_MACRO_DEFINE,
  CMD_MACRO_ERASE,
  CMD_MACRO_START,
  CMD_MACRO_STOP,
  CMD_MACRO_WAIT,
  CMD_ID,
  CMD_BLINK_PERIOD,
} CommandId;

/* Each group of commands stands together above. */
static inline bool is_textbox_command(int id) {
  return id >= CMD_TEXTBOX_DEFINE && id <= CMD_CARRIAGE_RETURN;
}
static inline bool is_bmpbox_command(int id) {
  return id >= CMD_BMPBOX_DEFINE && id <= CMD_BMPBOX_WRITE;
}
static inline bool is_scroll_command(int id) {
  return id >= CMD_SCROLLBOX_DEFINE && id <= CMD_SCROLL_STOP;
}
static inline bool is_storage_command(int id) {
  return id >= CMD_FLASH_WRITE && id <= CMD_MACRO_ERASE;
}

/* The cell of each glyph size. The first four are also the one-byte cells of the four fonts. */
typedef struct {
  int w, h;
} CellSize;
extern const CellSize gp1212_cells[GLYPH_SIZES];

static inline int glyph_bytes(int size) {
  return gp1212_cells[size].w * gp1212_cells[size].h / 8;
}
static inline bool is_two_byte(int code) {
  return code > 0xFF;
}

extern const Model gp1212a02a_model;

#endif
