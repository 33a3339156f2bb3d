/* Futaba M202MD12BA: two rows of 20 characters, and 20 triangle marks. */
#ifndef VFD_M202MD12BA_COMMANDS_H
#define VFD_M202MD12BA_COMMANDS_H

#include "protocol/command.h"

enum { M2_COLS = 20, M2_ROWS = 2, M2_CELLS = 40, M2_MESSAGE = 60 };
enum { M2_PAUSE = 1, M2_END = 2, M2_WIPE = 3 }; /* inside a scrolling message */

typedef enum {
  M2_TEXT,
  M2_DIMMING,
  M2_BACKSPACE,
  M2_TAB,
  M2_CLEAR,
  M2_CURSOR,
  M2_CURSOR_STYLE,
  M2_ALL_ON,
  M2_BLINK,
  M2_SCROLL,
  M2_CALENDAR,
  M2_MARK_ON,
  M2_MARK_OFF,
  M2_MARK_BLINK,
  M2_MARKS_OFF,
  M2_RESET,
  M2_ID,
} M2Command;

extern const Model m202md12ba_model;

#endif
