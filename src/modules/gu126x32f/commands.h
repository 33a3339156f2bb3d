/* Noritake GU126x32F-K612A4: 126 by 32 dots, eight macros in EEPROM, and an eight-line I/O port. */
#ifndef VFD_GU126X32F_COMMANDS_H
#define VFD_GU126X32F_COMMANDS_H

#include "modules/gu126x32f/questions.h"
#include "protocol/command.h"

enum { WIDTH = 126, HEIGHT = 32 };
/* Each macro has a slot, and all take their bytes from one pool. */
enum { SLOTS = 8, SLOT_BYTES = 255, POOL_BYTES = 480 };

/* The choices of arguments, in the order of the table. */
typedef enum { FONT_MINI, FONT_5X7, FONT_10X14 } FontId;
typedef enum { HORIZONTAL, VERTICAL } Axis;
typedef enum { CURSOR_OFF, CURSOR_ON, CURSOR_BLINKING } CursorStyle;
typedef enum { WRITE_OVER, WRITE_AND, WRITE_OR, WRITE_XOR } WritePen;

/* The settings of a WireState, each true or false. */
enum {
  WIRE_HEX,       /* HEX_PREFIX starts a byte in hex digits */
  WIRE_VERTICAL,  /* a byte of graphic data is a column of dots, not a row */
  WIRE_MINI_FONT, /* which has no small letters */
};
enum { HEX_PREFIX = 0x60 };

/* The rows of the command table. */
typedef enum {
  CMD_TEXT,
  CMD_MACRO_RUN,
  CMD_BACKSPACE,
  CMD_TAB,
  CMD_LINE_FEED,
  CMD_HOME,
  CMD_LINE_UP,
  CMD_CARRIAGE_RETURN,
  CMD_CLEAR_LINE,
  CMD_SELF_TEST,
  CMD_CURSOR,
  CMD_AREA_FILL,
  CMD_AREA_CLEAR,
  CMD_AREA_INVERT,
  CMD_OUTLINE_SET,
  CMD_OUTLINE_CLEAR,
  CMD_PIXEL_SET,
  CMD_PIXEL_CLEAR,
  CMD_GRAPHIC_WRITE,
  CMD_RESET,
  CMD_WRITE_MODE,
  CMD_MACRO_DEFINE,
  CMD_DIMMING,
  CMD_MACRO_ERASE,
  CMD_EEPROM_LOCK,
  CMD_CHECKSUM,
  CMD_POWER,
  CMD_HEX_MODE,
  CMD_SERIAL_SETUP,
  CMD_PORT_DIRECTION,
  CMD_PORT_WRITE,
  CMD_PORT_READ,
  CMD_KEY_SCAN,
  CMD_FONT,
  CMD_AREA_WRITE,
} CommandId;

extern const Model gu126x32f_model;

#endif
