/* The GU126x32F's state. */
#ifndef VFD_GU126X32F_EMULATOR_H
#define VFD_GU126X32F_EMULATOR_H

#include "emu/emu.h"
#include "modules/gu126x32f/commands.h"

enum { K6_SCREEN_BYTES = K6_WIDTH * K6_HEIGHT / 8 };
enum {
  K6_KNOWN_MODE = KNOWN_OWN,
  K6_KNOWN_FONT = KNOWN_OWN << 1,
  K6_KNOWN_HEX = KNOWN_OWN << 2,
};

typedef struct {
  uint8_t screen[K6_SCREEN_BYTES];
  Point cursor;
  int font;
  int mode[K6_MODE_ARGS];
} K6State;

typedef struct {
  Emu emu;
  K6State ram;
  uint8_t checksum;
  uint8_t levels, pulled_low; /* on the port: as written, and as the outside world holds inputs */
  bool auto_send, testing;
  Micros test_since;
  int depth; /* of macros running */
  struct {
    bool locked, scans_keys, auto_send, direction_set;
    uint8_t outputs;
    uint8_t sizes[K6_SLOTS], macros[K6_SLOTS][K6_SLOT_BYTES];
  } eeprom;
  Decoder macro;
} K6Emu;

extern const EmuType gu126x32f_emulator;

/* Text, graphics and cursor moves. */
void k6_draw(K6Emu *k6, const Call *call);
void k6_home(K6State *s);
void k6_render(Emu *emu, Canvas *screen);

#endif
