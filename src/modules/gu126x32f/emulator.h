/* The GU126x32F's emulator, and its state, which the driver reads from its mirror. */
#ifndef VFD_GU126X32F_EMULATOR_H
#define VFD_GU126X32F_EMULATOR_H

#include "emu/emu.h"
#include "modules/gu126x32f/commands.h"

enum { SCREEN_BYTES = WIDTH * HEIGHT / 8 };
/* This module's bits of an Emu's `known`. */
enum {
  KNOWN_MODE = KNOWN_OWN,
  KNOWN_FONT = KNOWN_OWN << 1,
  KNOWN_HEX = KNOWN_OWN << 2,
};

/* What write_mode sets. Zeroed is as after a reset. */
typedef struct {
  Axis data;      /* how the eight dots of a graphic byte lie */
  Axis move;      /* how the cursor goes on after a byte or a character */
  bool backwards; /* to the left, or up */
  CursorStyle cursor;
  WritePen pen;
} WriteMode;

static inline bool mode_equal(WriteMode a, WriteMode b) {
  return a.data == b.data && a.move == b.move && a.backwards == b.backwards &&
         a.cursor == b.cursor && a.pen == b.pen;
}

/* What a reset puts back. */
typedef struct {
  uint8_t screen[SCREEN_BYTES]; /* a canvas's bits */
  Point cursor;                 /* which may have run off the screen */
  FontId font;
  WriteMode mode;
} Ram;

/* What outlasts a power cut. */
typedef struct {
  bool locked;
  bool scans_keys;
  bool auto_send;     /* from the next power-up */
  bool direction_set; /* port_direction has been seen */
  uint8_t outputs;    /* a bit for each port line that is one */
  size_t pool_used;   /* bytes that no new macro can have */
  uint8_t sizes[SLOTS];
  uint8_t macros[SLOTS][SLOT_BYTES];
} Eeprom;

typedef struct {
  Emu emu;
  Ram ram;
  Eeprom eeprom;
  uint8_t checksum;
  uint8_t levels;     /* of the port's lines, as written */
  uint8_t pulled_low; /* the inputs that the outside world holds low */
  bool auto_send;     /* keys, or changes on the port, are reported unasked */
  bool testing;       /* the self-test is showing */
  Micros test_since;
  unsigned running; /* a bit for each slot whose macro is */
  int macro_bytes;  /* that have run since the outermost started */
  bool jumped;      /* one has run another, and so all have ended */
  Decoder macro;    /* of their bytes */
} Device;

extern const EmuType gu126x32f_emulator;

#endif
