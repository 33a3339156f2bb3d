/* Futaba M202MD12BA: two rows of 20 characters, and 20 triangle marks. */
#ifndef VFD_M202MD12BA_COMMANDS_H
#define VFD_M202MD12BA_COMMANDS_H

#include "modules/m202md12ba/questions.h"
#include "protocol/command.h"

/* Cells are numbered along the top row, and then along the bottom one. */
enum { COLS = 20, ROWS = 2, CELLS = COLS * ROWS };

/* A scrolling message, and the codes that it may have among its characters. */
enum { MOST_MESSAGE_BYTES = 60 };
enum {
  MESSAGE_PAUSE = 1, /* for as many tenths of a second as the next byte says */
  MESSAGE_END = 2,
  MESSAGE_WIPE = 3, /* blanks the row */
};

/* The choices of cursor_style, in the order of the table. */
typedef enum { CURSOR_OFF, CURSOR_ON, CURSOR_BLINKING } CursorStyle;

/* The cell at the arguments "col" and "row". */
static inline int call_cell(const Call *call) {
  return call_arg(call, "row") * COLS + call_arg(call, "col");
}

/* The rows of the command table. */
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
