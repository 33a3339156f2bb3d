/* One table row declares a command. The encoder, the decoder, the Lua method, help, completion and
 * the reference pages all come from that row; table.h has the shorthand for writing one. */
#ifndef VFD_PROTOCOL_COMMAND_H
#define VFD_PROTOCOL_COMMAND_H

#include "core/clock.h"
#include "text/charset.h"

enum { MAX_PARAMS = 8, MAX_FIELDS = 9, MAX_COMMAND_BYTES = 65536 + 16 };

/* What an argument is in Lua, and what its value in a Call is. */
typedef enum {
  PARAM_INTEGER,
  PARAM_BOOLEAN,  /* 0 or 1 */
  PARAM_CHOICE,   /* the index of one of `names` */
  PARAM_NUMBERED, /* the same, given by name or by its number in `codes` */
  PARAM_SECONDS,  /* a count of ticks, `step` to the second */
  PARAM_DATA,     /* from here on the bytes are the Call's data, and the value is their length */
  PARAM_TEXT,
  PARAM_MESSAGE, /* the M202MD12BA's scrolling text, with its pauses and clears */
  PARAM_GLYPHS,  /* the GU140X16G's glyphs, each after its width; the value is their number */
} ParamKind;

typedef struct {
  const char *name;
  ParamKind kind;
  int64_t min, max;
  int step;             /* an integer is a multiple of this, unless it is 0 */
  int origin;           /* a size: 1 + the index of the position that it adds to, up to `max` */
  const char *names;    /* "a|b|c"; those that start with a digit or '-' are Lua numbers */
  const uint8_t *codes; /* the byte for each value, where it is not the value itself */
  bool optional;
  int fallback;
} Param;

/* How values become bytes. Unless said otherwise, a field is `size` bytes, low first. */
typedef enum {
  FIELD_END,
  FIELD_BYTE,       /* the constant `add` */
  FIELD_NUMBER,     /* arg / div + add */
  FIELD_BIG_ENDIAN, /* arg, high byte first */
  FIELD_PAIR,       /* arg * mul + other / div */
  FIELD_LAST,       /* other + arg - 1: where something of size arg that starts at other ends */
  FIELD_BITS,       /* arg * mul, under the mask `add`; size 0 shares the byte before */
  FIELD_CODE,       /* arg in one byte, or in two once other reaches `add` */
  FIELD_DECIMAL,    /* arg + 1 in ASCII */
  FIELD_BCD,
  FIELD_DATA,
  FIELD_PADDED, /* the data, then FFh up to its greatest length */
  FIELD_ENDED,  /* the data, then `add` unless it has its greatest length */
} FieldKind;

typedef struct {
  uint8_t kind, arg, other, size, add, div, mul;
  bool key; /* a bad value here means another command, not a bad argument */
} Field;

enum {
  REPLIES = 1 << 0,     /* the module answers */
  WEARS = 1 << 1,       /* it writes flash or EEPROM */
  NO_MACRO = 1 << 2,    /* the sheet forbids it in a macro */
  QUIET = 1 << 3,       /* it leaves the picture, and the modes that drawing relies on, alone */
  LENIENT = 1 << 4,     /* the sheet says what the module does with values that we refuse to send */
  REWRITING = 1 << 5,   /* it exists only in the GU140X16G's memory re-write mode */
  NOW_DEFAULT = 1 << 6, /* its date and time arguments default to now */
  TIMED = 1 << 7,       /* its busy time is known, on a module whose others are guesses */
};

/* The part of a module's state that changes what bytes mean. Zeroed is the state at power-up,
 * except that `hex` is off. */
typedef struct {
  bool any_orientation; /* there is no display, so area_write takes either length */
  bool hex, vertical, mini_font;
  bool narrow_only; /* the font in force has no two-byte characters */
  bool multibyte, tall, rewriting;
  int page, national;
  int wide_set; /* stored XOR WIDE_KOREAN, which is the default */
} WireState;

typedef struct Command Command;

/* A command with its arguments. It does not own `data`. */
typedef struct {
  const Command *command;
  int id; /* the row's index */
  int64_t v[MAX_PARAMS];
  const uint8_t *data;
  size_t size;
} Call;

#define NOT_THIS_COMMAND SIZE_MAX

struct Command {
  const char *name, *section, *help;
  uint8_t prefix[10];
  int prefix_size;
  Param params[MAX_PARAMS];
  Field fields[MAX_FIELDS];
  int table_from; /* 1 + the index of the first argument that Lua passes in a table */
  unsigned flags;
  Micros busy;        /* after the last byte */
  Micros data_busy;   /* after each byte of data */
  Micros second_busy; /* after the second byte */
  /* Rules beyond a Param's range. Called for each argument in turn, before the range is checked. */
  bool (*check)(const Call *call, int arg, const WireState *wire, Error *err);
  /* For data with no length field: its length, judging by the first `have` bytes. An answer above
   * `have` asks for that many. */
  size_t (*measure)(const Call *call, const WireState *wire, const uint8_t *data, size_t have);
};

enum { ON_SERIAL = 1, ON_HID = 2, ON_I2C = 4, ON_SPI = 8, ON_PARALLEL = 16 };
typedef enum { PARITY_NONE, PARITY_EVEN, PARITY_ODD } Parity;

typedef struct {
  const char *name, *part, *maker;
  int width, height; /* in dots, or in cells where there are no graphics */
  bool graphic;
  unsigned interfaces;
  int bauds[5]; /* the factory setting first; 0 ends the list */
  Parity last_parity;
  int levels[8], level_count, first_level; /* percent brightness for each argument of dimming */

  int buffer;          /* bytes that it takes while busy, beyond the one in its receiver */
  Micros byte_busy;    /* the least after any byte */
  Micros scan;         /* added to every busy time */
  Micros untimed_busy; /* for rows with no time; where this is set, times are guesses */
  Micros boot;         /* from power-up to ready */
  bool framed_replies; /* between 02h and 03h, not single bytes */
  bool cancels_early;  /* a bad argument ends the command at once */
  uint8_t filler;      /* harmless as a command, after any prefix, and as an argument */

  const Command *commands;
  int count; /* the row for text is always the first */

  /* A character's code in one or two bytes, or -1; and the reverse, or 0. */
  int (*encode_rune)(Converters *converters, const WireState *wire, Rune rune);
  Rune (*decode_rune)(Converters *converters, const WireState *wire, int code);
  void (*track)(WireState *wire, const Call *call); /* optional */
} Model;

enum { COMMAND_TEXT = 0 };

extern const Model *const models[];
extern const int model_count;

/* By name or part number, in any letter case. */
const Model *model_find(const char *name);
/* A row's index, or -1. */
int model_command(const Model *model, const char *name);
static inline Call call_new(const Model *model, int id) {
  return (Call){.command = &model->commands[id], .id = id};
}

int param_count(const Command *command);
/* Copies choice `index` of a PARAM_CHOICE or PARAM_NUMBERED; false past the last. */
bool param_choice(const Param *param, int index, char name[24]);
static inline int64_t param_code(const Param *param, int64_t value) {
  return param->codes ? param->codes[value] : value;
}
bool choice_is_number(const char *name);
/* What a parameter accepts, in words that follow "must be". */
void param_describe(const Param *param, char *text, size_t size);

/* Checks every argument. The message names the argument and its range, but not the command. */
bool call_check(const Call *call, const WireState *wire, Error *err);
/* For `check` functions: one argument against a narrower range, with the reason for it. */
bool call_within(const Call *call, int arg, int64_t min, int64_t max, const char *why, Error *err);
/* Appends the bytes of a call that has been checked. */
void call_encode(const Call *call, Buf *out);
/* Appends a row's bytes as help shows them, such as "1B 4A 44 30+level". */
void command_describe(const Command *command, Buf *out);

/* Runes with stand-ins for those that the module lacks, as `wire` has its characters. */
bool text_fit_to(const Model *model, Converters *converters, const WireState *wire,
                 const Buf *runes, bool strict, Buf *fitted, Error *err);
/* Users' text in the module's characters as `wire` has them; a newline becomes a space. */
bool text_encode(const Model *model, Converters *converters, const WireState *wire,
                 const char *text, size_t size, bool strict, Buf *out, Error *err);
/* The reverse, as UTF-8, with U+FFFD for a code that has no character. */
void text_decode(const Model *model, Converters *converters, const WireState *wire,
                 const uint8_t *bytes, size_t size, Buf *out);
/* The code of the character at `bytes`, and its size. */
int text_code(const Model *model, const WireState *wire, const uint8_t *bytes, size_t size,
              size_t *used);
void text_add_code(Buf *out, int code);

#endif
