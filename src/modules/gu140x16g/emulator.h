/* The GU140X16G's state. */
#ifndef VFD_GU140X16G_EMULATOR_H
#define VFD_GU140X16G_EMULATOR_H

#include "emu/emu.h"
#include "modules/gu140x16g/commands.h"

/* Most modes are the last arguments of one command, and are kept under its G7Command. */
enum { G7_MODES = G7_SCREEN_MODE + 1 };
enum { G7_KNOWN_WINDOW = KNOWN_OWN, G7_KNOWN_TEXT_MODE = KNOWN_OWN << 1 }; /* of window 0 */
enum { G7_OVERWRITE, G7_VERTICAL, G7_HORIZONTAL };

typedef struct {
  Rect area;    /* w is 0 until it is defined; window 0's follows the screen mode and the cursor */
  Point cursor; /* in memory */
  int text_mode;
} G7Window;

typedef struct {
  uint8_t code, drawing[8]; /* as it was sent: the width, then the columns */
} G7Glyph;

typedef struct {
  uint8_t memory[G7_MEMORY];
  int modes[G7_MODES][4];
  G7Window windows[G7_WINDOWS];
  int window;
  G7Glyph glyphs[G7_GLYPHS];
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
} G7State;

typedef struct {
  Emu emu;
  G7State ram;
  uint64_t known_modes; /* a bit for each of `modes`; valid only with G7_KNOWN_MODES */
  uint32_t sum;
  uint8_t programmed[G7_FLASH]; /* the flash, inverted, so that zeroed is erased */
} G7Emu;

/* Clearing `known` must forget the modes too, so this bit vouches for `known_modes`. */
enum { G7_KNOWN_MODES = KNOWN_OWN << 2 };
static inline bool g7_mode_known(const G7Emu *g7, int id) {
  return g7->emu.known & G7_KNOWN_MODES && g7->known_modes >> id & 1;
}

extern const EmuType gu140x16g_emulator;

/* Between this emulator's files. */
static inline G7Window *g7_window(G7State *s) {
  return &s->windows[s->window];
}
/* The memory, clipped to the current window. */
Canvas g7_memory(G7State *s);
/* Draws at the cursor with the reverse and mix modes. It may change `picture`. */
void g7_stamp(G7State *s, Canvas *picture, Point scale);
/* Text and cursor moves. */
void g7_type(G7Emu *g7, const Call *call);

#endif
