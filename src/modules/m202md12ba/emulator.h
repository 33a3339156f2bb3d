/* The M202MD12BA's emulator, and its state, which the driver reads from its mirror. */
#ifndef VFD_M202MD12BA_EMULATOR_H
#define VFD_M202MD12BA_EMULATOR_H

#include "emu/emu.h"
#include "modules/m202md12ba/commands.h"

/* This module's bits of an Emu's `known`. The effects are blinking and scrolling. */
enum { KNOWN_EFFECTS = KNOWN_OWN, KNOWN_CURSOR_STYLE = KNOWN_OWN << 1 };
enum { MARK_DARK, MARK_LIT, MARK_BLINKING };

/* A message that the module scrolls through one row by itself, over and over. */
typedef struct {
  bool running;
  int mode; /* as it was sent, for these two */
  int row;
  bool rightward;
  int step; /* tenths of a second between characters */
  uint8_t message[MOST_MESSAGE_BYTES];
  int size;
  int at;      /* the next byte of the message */
  Micros next; /* when that is due */
} Scroll;

typedef struct {
  uint8_t cells[CELLS]; /* each one's character code */
  bool blinking[CELLS];
  uint8_t marks[COLS]; /* MARK_DARK and so on, for the triangle under each column */
  int cursor;          /* a cell */
  CursorStyle cursor_style;
  bool full;    /* the last cell was just written, so the next character wipes the screen */
  bool wrapped; /* the last character moved the cursor to a new row */
  bool all_on;
  Micros blink_since, cursor_since; /* when each began to blink */
  Scroll scroll;
} Ram;

typedef struct {
  Emu emu;
  Ram ram;
} Device;

extern const EmuType m202md12ba_emulator;

#endif
