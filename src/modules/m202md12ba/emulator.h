/* The M202MD12BA's state. */
#ifndef VFD_M202MD12BA_EMULATOR_H
#define VFD_M202MD12BA_EMULATOR_H

#include "emu/emu.h"
#include "modules/m202md12ba/commands.h"

enum { M2_KNOWN_EFFECTS = KNOWN_OWN, M2_KNOWN_CURSOR_STYLE = KNOWN_OWN << 1 };
enum { M2_MARK_DARK, M2_MARK_LIT, M2_MARK_BLINKING };

typedef struct {
  uint8_t cells[M2_CELLS], marks[M2_COLS];
  bool blinking[M2_CELLS];
  int at, cursor_style;
  bool full;    /* the last cell was just written, so the next character wipes the screen */
  bool wrapped; /* the last character moved the cursor to a new row */
  bool all_on;
  Micros blink_since, cursor_since;
  struct {
    bool running;
    int mode, step, size, at;
    uint8_t message[M2_MESSAGE];
    Micros next;
  } scroll;
} M2State;

typedef struct {
  Emu emu;
  M2State ram;
} M2Emu;

extern const EmuType m202md12ba_emulator;

#endif
