/* One table row declares a command. The encoder, the decoder, the Lua method, help, completion and
 * the reference pages all come from that row; table.h has the shorthand for writing one. */
#ifndef VFD_PROTOCOL_COMMAND_H
#define VFD_PROTOCOL_COMMAND_H

#include "core/clock.h"
#include "gfx/canvas.h"
#include "protocol/question.h"
#include "text/charset.h"

enum { MAX_PARAMS = 8, MAX_FIELDS = 9, MAX_COMMAND_BYTES = 65536 + 16, MOST_SETTINGS = 8 };

/* What an argument is in Lua, and what its value in a Call is. */
typedef enum {
  PARAM_INTEGER,
  PARAM_BOOLEAN,  /* 0 or 1 */
  PARAM_CHOICE,   /* the index of one of `names` */
  PARAM_NUMBERED, /* the same, given by name or by its number in `codes` */
  PARAM_SECONDS,  /* a count of ticks, `step` to the second */
  PARAM_DATA,     /* from here on the bytes are the Call's data, and the value is their length */
  PARAM_TEXT,
  PARAM_MESSAGE, /* text, or a list of text and of the parameter's `controls` */
  PARAM_GLYPHS,  /* strings, each sent after its width; the value is their number */
} ParamKind;

/* The part of a module's state that changes what bytes mean. Its model's `track` keeps it. */
typedef struct {
  bool unknown;               /* there is no display, so a check accepts what any state would */
  int setting[MOST_SETTINGS]; /* by the module's own names; zeroed is as on a display just opened */
} WireState;

typedef struct Call Call;
typedef struct Param Param;

/* A code inside a message. Lua writes it as {NAME=true}, or with an argument as {NAME=seconds}. */
typedef struct {
  const char *name; /* NULL ends a list */
  uint8_t code;
  const Param *argument; /* optional: a PARAM_SECONDS, sent in the byte after the code */
} Control;

struct Param {
  const char *name;
  ParamKind kind;
  int64_t min, max;
  int step;                /* an integer is a multiple of this, unless it is 0 */
  int origin;              /* a size: 1 + the index of the position that it adds to, up to `max` */
  const char *names;       /* "a|b|c"; those that start with a digit or '-' are Lua numbers */
  const uint8_t *codes;    /* the byte for each value, where it is not the value itself */
  const uint8_t *widths;   /* that a glyph may have; 0 ends the list */
  const Control *controls; /* of a message */
  bool optional;
  int fallback;
  /* Optional: rules beyond the range, such as call_within states. Earlier arguments have passed. */
  bool (*check)(const Call *call, const WireState *wire, Error *err);
};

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
  ONE_ANSWER = 1 << 5,  /* asking changes the reply, so it cannot be asked again */
  NOW_DEFAULT = 1 << 6, /* its date and time arguments default to now */
  TIMED = 1 << 7,       /* its busy time is known, on a module whose others are guesses */
};

typedef struct Command Command;

/* A command with its arguments. It does not own `data`. */
struct Call {
  const Command *command;
  int id; /* the row's index */
  int64_t v[MAX_PARAMS];
  const uint8_t *data;
  size_t size;
};

#define NOT_THIS_COMMAND SIZE_MAX

struct Command {
  const char *name, *section, *help;
  uint8_t prefix[10];
  int prefix_size;
  Param params[MAX_PARAMS];
  Field fields[MAX_FIELDS];
  int table_from; /* 1 + the index of the first argument that Lua passes in a table */
  unsigned flags;
  /* Optional: why it needs a handshake line, or else {force=true}, as its error begins. */
  const char *hazard;
  Micros busy;        /* after the last byte */
  Micros data_busy;   /* after each byte of data */
  Micros second_busy; /* after the second byte */
  /* For data with no length field: its length, judging by the first `have` bytes. An answer above
   * `have` asks for that many. */
  size_t (*measure)(const Call *call, const WireState *wire, const uint8_t *data, size_t have);
};

enum { ON_SERIAL = 1, ON_HID = 2, ON_I2C = 4, ON_SPI = 8, ON_PARALLEL = 16 };
typedef enum { PARITY_NONE, PARITY_EVEN, PARITY_ODD } Parity;

/* An escape sequence on its way in. Zeroed, there is none. */
typedef struct {
  int seen, value; /* how many of its bytes have come, and what they stand for so far */
} Escape;
typedef enum { ESCAPE_DONE, ESCAPE_MORE, ESCAPE_INVALID } Unescaped;

typedef struct {
  const char *name, *part, *maker;
  int width, height; /* in dots, or in cells where there are no graphics */
  bool graphic;
  unsigned interfaces;
  int bauds[5]; /* the factory setting first; 0 ends the list */
  Parity last_parity;
  int levels[8], level_count, first_level; /* percent brightness for each argument of dimming */

  int buffer;             /* bytes that it takes while busy, beyond the one in its receiver */
  Micros byte_busy;       /* the least after any byte */
  Micros scan;            /* added to every busy time */
  Micros untimed_busy;    /* for rows with no time; where this is set, times are guesses */
  Micros boot;            /* from power-up to ready */
  bool framed_replies;    /* between 02h and 03h, not single bytes */
  bool cancels_early;     /* a bad argument ends the command at once */
  uint8_t filler;         /* harmless as a command, after any prefix, and as an argument */
  uint8_t storage_filler; /* the same for a cut write to storage, if it is not `filler` */

  const Command *commands;
  int count; /* the row for text is always the first */
  const Question *questions;
  int question_count;

  /* A character's code in one or two bytes, or -1; and the reverse, or 0. */
  int (*encode_rune)(Converters *converters, const WireState *wire, Rune rune);
  Rune (*decode_rune)(Converters *converters, const WireState *wire, int code);
  /* Optional: keeps `wire` up to date with a command that the module has taken. */
  void (*track)(WireState *wire, const Call *call);
  /* Optional: whether the module knows this row in this state. */
  bool (*in_force)(const WireState *wire, int id);
  /* Optional: sees each byte before the decoder does. With ESCAPE_DONE, `byte` is what to decode.
   */
  Unescaped (*unescape)(const WireState *wire, Escape *escape, uint8_t *byte, Error *fault);
} Model;

enum { COMMAND_TEXT = 0 };

/* A row's index, or -1. Shared code knows the rows "reset", "dimming" and "power" by name. */
int model_command(const Model *model, const char *name);
/* Settles the question that has a reading of this name. */
bool model_assume(const Model *model, const char *name, Assumptions *assumed, Error *err);
static inline Call call_new(const Model *model, int id) {
  return (Call){.command = &model->commands[id], .id = id};
}

/* An argument's value, by its name in the row, which must have it. */
int64_t call_value(const Call *call, const char *name);
static inline int call_arg(const Call *call, const char *name) {
  return (int)call_value(call, name);
}
/* The arguments "x" and "y", and those with "w" and "h". */
Point call_point(const Call *call);
Rect call_rect(const Call *call);

int param_count(const Command *command);
int param_index(const Command *command, const char *name);
/* Copies choice `index` of a PARAM_CHOICE or PARAM_NUMBERED; false past the last. */
bool param_choice(const Param *param, int index, char name[24]);
static inline int64_t param_code(const Param *param, int64_t value) {
  return param->codes ? param->codes[value] : value;
}
bool choice_is_number(const char *name);
/* The widths of a PARAM_GLYPHS, as in "5 or 7". */
void param_describe_widths(const Param *param, char *text, size_t size);
/* What a parameter accepts, in words that follow "must be". */
void param_describe(const Param *param, char *text, size_t size);

/* Checks every argument. The message names the argument and its range, but not the command. */
bool call_check(const Call *call, const WireState *wire, Error *err);
/* For `check` functions: one argument against a narrower range, with the reason for it. */
bool call_within(const Call *call, const char *name, int64_t min, int64_t max, const char *why,
                 Error *err);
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
