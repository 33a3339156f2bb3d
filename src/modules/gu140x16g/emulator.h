/* The GU140X16G's state. */
#ifndef VFD_GU140X16G_EMULATOR_H
#define VFD_GU140X16G_EMULATOR_H

#include "emu/emu.h"
#include "modules/gu140x16g/commands.h"

/* Most modes are the last arguments of one command, and are kept under its CommandId. */
enum { MODE_COUNT = CMD_SCREEN_MODE + 1 };
enum { KNOWN_WINDOW = KNOWN_OWN, KNOWN_TEXT_MODE = KNOWN_OWN << 1 }; /* of window 0 */
enum { TEXT_OVERWRITE, TEXT_VERTICAL, TEXT_HORIZONTAL };

typedef struct {
  Rect area;    /* w is 0 until it is defined; window 0's follows the screen mode and the cursor */
  Point cursor; /* in memory */
  int text_mode;
} Window;

typedef struct {
  uint8_t code, drawing[8]; /* as it was sent: the width, then the columns */
} Glyph;

typedef struct {
  uint8_t memory[MEMORY_BYTES];
  int modes[MODE_COUNT][4];
  Window windows[WINDOW_COUNT];
  int window;
  Glyph glyphs[MOST_GLYPHS];
  int glyph_count;
  int saver; /* 1 + screen_saver's argument */
  Micros saver_since, blink_since;
  struct {
    int step, count, done;
    Micros since, period;
  } scroll;
  struct { /* a line of text sliding left */
    Rect area;
    Micros per_dot;
  } slide;
} Ram;

typedef struct {
  Emu emu;
  Ram ram;
  uint64_t known_modes; /* a bit for each of `modes`; valid only with KNOWN_MODES */
  uint32_t sum;
  uint8_t programmed[FLASH_BYTES]; /* the flash, inverted, so that zeroed is erased */
} Emulator;

/* Clearing `known` must forget the modes too, so this bit vouches for `known_modes`. */
enum { KNOWN_MODES = KNOWN_OWN << 2 };
static inline bool mode_known(const Emulator *vfd, int id) {
  return vfd->emu.known & KNOWN_MODES && vfd->known_modes >> id & 1;
}

extern const EmuType gu140x16g_emulator;

/* Between this emulator's files. */
static inline Window *current_window(Ram *s) {
  return &s->windows[s->window];
}
/* The memory, clipped to the current window. */
Canvas gu140_memory(Ram *s);
/* Draws at the cursor with the reverse and mix modes. It may change `picture`. */
void gu140_stamp(Ram *s, Canvas *picture, Point scale);
/* Text and cursor moves. */
void gu140_type(Emulator *vfd, const Call *call);

#endif
