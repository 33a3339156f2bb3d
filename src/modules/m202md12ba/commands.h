/* Futaba M202MD12BA: two rows of 20 characters, and 20 triangle marks. */
#ifndef VFD_M202MD12BA_COMMANDS_H
#define VFD_M202MD12BA_COMMANDS_H

#include "protocol/command.h"

enum { COLS = 20, ROWS = 2, CELLS = 40, MOST_MESSAGE_BYTES = 60 };
enum { MESSAGE_PAUSE = 1, MESSAGE_END = 2, MESSAGE_WIPE = 3 }; /* inside a scrolling message */

typedef enum {
  CMD_TEXT,
  CMD_DIMMING,
  CMD_BACKSPACE,
  CMD_TAB,
  CMD_CLEAR,
  CMD_CURSOR,
  CMD_CURSOR_STYLE,
  CMD_ALL_ON,
  CMD_BLINK,
  CMD_SCROLL,
  CMD_CALENDAR,
  CMD_MARK_ON,
  CMD_MARK_OFF,
  CMD_MARK_BLINK,
  CMD_MARKS_OFF,
  CMD_RESET,
  CMD_ID,
} CommandId;

extern const Model m202md12ba_model;

#endif
