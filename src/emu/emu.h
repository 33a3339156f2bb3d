/* Emulators: bytes in, screen and replies out. Time passes only through emu_advance.
 *
 * A display also keeps one as its mirror of a real module. That module was not reset, so `known`
 * tells which of the emulated modes have been set since, and can be trusted. */
#ifndef VFD_EMU_EMU_H
#define VFD_EMU_EMU_H

#include "emu/timing.h"
#include "gfx/fallback.h"
#include "protocol/decode.h"

enum { MOST_DIAGNOSTICS = 200, MOST_REPLY_BYTES = 4096, MOST_SCREEN_BYTES = 2048 };

/* Bits of `known` on every model; each adds its own from KNOWN_OWN up. */
enum { KNOWN_LEVEL = 1, KNOWN_POWER = 2, KNOWN_CURSOR = 4, KNOWN_OWN = 8 };

typedef struct Emu Emu;

/* Each model's emulator is a struct of `size` bytes that starts with an Emu. */
typedef struct {
  const Model *model;
  size_t size;
  Point dots;                            /* of the rendered screen */
  void (*reset)(Emu *emu);               /* RAM as at power-up; flash and EEPROM are kept */
  void (*boot)(Emu *emu);                /* optional: what follows at a real power-up */
  void (*sense)(Emu *emu, uint8_t byte); /* optional: sees each byte before it is decoded */
  void (*execute)(Emu *emu, const Call *call);
  void (*advance)(Emu *emu, Micros until); /* optional */
  void (*render)(Emu *emu, Canvas *screen);
  bool (*moving)(const Emu *emu);
  void (*lines)(Emu *emu, Buf *out);            /* optional: rows of text, each ending in '\n' */
  void (*input)(Emu *emu, bool key, int value); /* optional: a key press, or levels on the port */
} EmuType;

struct Emu {
  const EmuType *type;
  const Model *model;
  Assumptions assumed;
  WireState wire;
  unsigned known;
  int level; /* dimming's argument */
  bool powered;
  Micros now;
  Micros blocked_until; /* by a wait, scroll or blink that takes no input */
  Micros extra_busy;    /* what `execute` adds to its row's busy time */
  bool extra_guessed;
  Buf replies;     /* for the host to take */
  Buf diagnostics; /* a line for each thing ignored, up to MOST_DIAGNOSTICS */
  int diagnostic_count;
  bool objected; /* to the last byte */
  int64_t received;
  Timing timing;
  Converters converters;
  Fallback fallback;
  Decoder input;
};

/* What one byte did. */
typedef struct {
  Decoded decoded;        /* with `input.call` */
  const Command *command; /* that the byte belongs to, if that is known yet */
  Micros busy;            /* until the module can take another byte */
  Micros action;          /* the part of `busy` that shows on the glass */
  Micros guess;           /* the part of `busy` that no sheet gives */
} Step;

Emu *emu_new(const EmuType *type, const Assumptions *assumed, Error *err);
void emu_free(Emu *emu);
void emu_power_cycle(Emu *emu);
/* A byte that comes during an action waits for it, so `now` may jump. */
Step emu_feed(Emu *emu, uint8_t byte);
/* Feeds bytes that were written at some time from `earliest` to `latest`, and notes overruns if
 * `timing` has a baud rate. */
void emu_receive(Emu *emu, const uint8_t *bytes, size_t size, Micros earliest, Micros latest);
void emu_advance(Emu *emu, Micros until);
/* `screen` is `type->dots` in size. It is dark while the tube is off or dimmed to nothing. */
void emu_render(Emu *emu, Canvas *screen);
int emu_brightness(const Emu *emu);
/* Rows of text on a character module, and of '#' and '.' on the others. */
void emu_lines(Emu *emu, Buf *out);

/* For the models' files. */
/* Which of a question's readings this emulator follows. */
static inline int emu_reading(const Emu *emu, int question) {
  return emu->assumed.reading[question];
}
void emu_note(Emu *emu, const char *format, ...) PRINTF(2);
void emu_reply(Emu *emu, const void *bytes, size_t size);
void emu_reset(Emu *emu);
/* Executes what a decoder has just finished, or notes why not. */
void emu_dispatch(Emu *emu, const Decoder *decoder, Decoded decoded);
Micros emu_command_busy(const Model *model, const Command *command);
/* Whether something that alternates every `half` since `start` is in its second state. */
static inline bool emu_off_phase(const Emu *emu, Micros start, Micros half) {
  return (emu->now - start) / half % 2;
}
Rune emu_rune(Emu *emu, int code);
/* Fills `cell` with our likeness of a character in the module's ROM. */
void rom_glyph(Emu *emu, Rune rune, Canvas *cell);

#endif
