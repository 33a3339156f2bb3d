/* The M202MD12BA's state. */
#ifndef VFD_M202MD12BA_EMULATOR_H
#define VFD_M202MD12BA_EMULATOR_H

#include "emu/emu.h"
#include "modules/m202md12ba/commands.h"

enum { KNOWN_EFFECTS = KNOWN_OWN, KNOWN_CURSOR_STYLE = KNOWN_OWN << 1 };
enum { MARK_DARK, MARK_LIT, MARK_BLINKING };

typedef struct {
  uint8_t cells[CELLS], marks[COLS];
  bool blinking[CELLS];
  int at, cursor_style;
  bool full;    /* the last cell was just written, so the next character wipes the screen */
  bool wrapped; /* the last character moved the cursor to a new row */
  bool all_on;
  Micros blink_since, cursor_since;
  struct {
    bool running;
    int mode, step, size, at;
    uint8_t message[MOST_MESSAGE_BYTES];
    Micros next;
  } scroll;
} Ram;

typedef struct {
  Emu emu;
  Ram ram;
} Device;

extern const EmuType m202md12ba_emulator;

#endif
