/* The GU126x32F's state. */
#ifndef VFD_GU126X32F_EMULATOR_H
#define VFD_GU126X32F_EMULATOR_H

#include "emu/emu.h"
#include "modules/gu126x32f/commands.h"

enum { SCREEN_BYTES = WIDTH * HEIGHT / 8 };
enum {
  KNOWN_MODE = KNOWN_OWN,
  KNOWN_FONT = KNOWN_OWN << 1,
  KNOWN_HEX = KNOWN_OWN << 2,
};

typedef struct {
  uint8_t screen[SCREEN_BYTES];
  Point cursor;
  int font;
  int mode[MODE_ARGS];
} Ram;

typedef struct {
  Emu emu;
  Ram ram;
  uint8_t checksum;
  uint8_t levels, pulled_low; /* on the port: as written, and as the outside world holds inputs */
  bool auto_send, testing;
  Micros test_since;
  int depth; /* of macros running */
  struct {
    bool locked, scans_keys, auto_send, direction_set;
    uint8_t outputs;
    uint8_t sizes[SLOTS], macros[SLOTS][SLOT_BYTES];
  } eeprom;
  Decoder macro;
} Device;

extern const EmuType gu126x32f_emulator;

/* Text, graphics and cursor moves. */
void gu126_draw(Device *k6, const Call *call);
void gu126_home(Ram *s);
void gu126_render(Emu *emu, Canvas *screen);

#endif
