/* The GU140X16G's state, as its emulator keeps it and its driver reads it. emulator.c executes
 * commands, emulator_draw.c and emulator_text.c write to memory, and emulator_glass.c shows it. */
#ifndef VFD_GU140X16G_EMULATOR_H
#define VFD_GU140X16G_EMULATOR_H

#include "emu/emu.h"
#include "modules/gu140x16g/commands.h"

/* A mode is what one command sets, and goes by that command's CommandId. */
enum { MODE_COUNT = CMD_SCREEN_MODE + 1 };

enum {
  KNOWN_WINDOW = KNOWN_OWN,         /* which one is selected */
  KNOWN_TEXT_MODE = KNOWN_OWN << 1, /* of the base window */
  KNOWN_MODES =
      KNOWN_OWN << 2, /* vouches for `known_modes`, so that clearing `known` forgets all */
};

typedef struct {
  Rect area;    /* w is 0 until it is defined; the base window's follows screen mode and cursor */
  Point cursor; /* in memory, not in the window */
  int text_mode;
} Window;

/* A character that the program has defined. */
typedef struct {
  uint8_t code;
  uint8_t drawing[1 + FULL_GLYPH]; /* as it was sent: the width, then the columns */
} Glyph;

/* The times of a blink. Its pattern is mode[CMD_BLINK]. */
typedef struct {
  int normal_ticks, changed_ticks;
  int count; /* 0 is endless */
  Micros since;
} Blink;

/* The ring of memory turning by `step` bytes, `count` times. */
typedef struct {
  int step, count, done;
  Micros since, period;
} Scroll;

/* All that a reset clears. */
typedef struct {
  uint8_t memory[MEMORY_BYTES];
  int mode[MODE_COUNT]; /* each command's first argument */
  Point magnification;  /* both of magnify's */
  Window windows[WINDOW_COUNT];
  int window; /* the current one */
  Glyph glyphs[MOST_GLYPHS];
  int glyph_count;
  Blink blink;
  Scroll scroll;
  int shift; /* the bytes that all scrolls add up to, the one under way included */
  int view;  /* the byte at the left edge of the glass; it stays 0 if a scroll moves the memory */
  struct {
    bool on;
    int mode;
    Micros since;
  } saver;
  struct { /* a line of text sliding left; memory already holds where it will end */
    Rect area;
    Micros per_dot; /* 0 if there is none */
  } slide;
} Ram;

typedef struct {
  Emu emu;
  Ram ram;
  uint64_t known_modes;            /* a bit for each mode; valid only with KNOWN_MODES */
  uint32_t sum;                    /* of the bytes written to flash since flash_begin */
  uint8_t programmed[FLASH_BYTES]; /* the flash, inverted, so that zeroed is erased */
} Emulator;

extern const EmuType gu140x16g_emulator;

static inline bool mode_known(const Emulator *vfd, int id) {
  return (vfd->emu.known & KNOWN_MODES) && (vfd->known_modes >> id & 1);
}

static inline Window *current_window(Ram *ram) {
  return &ram->windows[ram->window];
}

/* The first column that is past a window. */
static inline int window_right(const Window *window) {
  return window->area.x + window->area.w;
}

/* The index in `glyphs` of a code, or `glyph_count` if it is not defined. */
static inline int find_glyph(const Ram *ram, int code) {
  for (int i = 0; i < ram->glyph_count; i++)
    if (ram->glyphs[i].code == code) return i;
  return ram->glyph_count;
}

/* emulator.c */

/* Moves the first `by` bytes to the end. `size` is at most MEMORY_BYTES. */
void gu140_rotate(void *bytes, size_t size, size_t by);
/* Copies memory, from the left edge of the glass onwards. */
void gu140_read_ring(const Ram *ram, uint8_t *bytes, size_t size);

/* emulator_draw.c */

/* The memory, clipped to the current window. */
Canvas gu140_memory(Ram *ram);
/* Draws at the cursor with the reverse and mix modes. It may change `picture`. */
void gu140_stamp(Ram *ram, Canvas *picture, Point scale);
/* The commands image_write and image_flash. */
void gu140_draw_sent_image(Ram *ram, const Call *call);
void gu140_draw_stored_image(Emulator *vfd, const Call *call);

/* emulator_text.c: a character, and the commands of one byte, all in the current window. */

void gu140_write_character(Emulator *vfd, int code);
void gu140_backspace(Ram *ram);
void gu140_tab(Emulator *vfd);
void gu140_line_feed(Ram *ram);
void gu140_carriage_return(Ram *ram);
void gu140_home(Ram *ram);
void gu140_clear_window(Ram *ram);

/* emulator_glass.c: the EmuType's `render` and `moving`. */

void gu140_render(Emu *emu, Canvas *screen);
bool gu140_moving(const Emu *emu);

/* How long a blink that is not endless lasts. */
static inline Micros blink_duration(const Blink *blink) {
  return (Micros)(blink->normal_ticks + blink->changed_ticks) * blink->count * ACTION_TICK;
}

#endif
