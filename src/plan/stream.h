/* A stream turns what a program wants into a module's commands. It knows nothing of links: commands
 * collect in `pending` for the caller to send, and pass through a mirror of the module, which tells
 * their busy times and what state they leave. What differs between modules is in a Driver. */
#ifndef VFD_PLAN_STREAM_H
#define VFD_PLAN_STREAM_H

#include "emu/emu.h"

enum {
  BYTE_ENDS = 1,   /* the last byte of a command or a character */
  BYTE_JOINS = 2,  /* and the next character belongs to the same text */
  BYTE_WEARS = 4,  /* part of a command that writes flash or EEPROM */
  BYTE_ACTION = 8, /* its busy time shows on the glass */
};

/* A byte on its way to the module. */
typedef struct {
  Micros busy;
  int32_t guess; /* the part of `busy` that a handshake makes needless */
  uint8_t byte, flags;
} TimedByte;

/* A Buf that holds them. */
static inline const TimedByte *timed_bytes(const Buf *buf) {
  return (const TimedByte *)(const void *)buf->data;
}
static inline size_t timed_count(const Buf *buf) {
  return buf->size / sizeof(TimedByte);
}
/* Of the command that these bytes begin. */
static inline size_t timed_command_size(const TimedByte *bytes, size_t count) {
  size_t size = 1;
  while (size < count && !(bytes[size - 1].flags & BYTE_ENDS)) size++;
  return size;
}
static inline bool timed_any(const TimedByte *bytes, size_t count, unsigned flag) {
  for (size_t i = 0; i < count; i++)
    if (bytes[i].flags & flag) return true;
  return false;
}

/* What link time is made of. Zeroed, only bytes count, as in a macro. */
typedef struct {
  int byte_time;                 /* microseconds */
  int report_bytes, report_time; /* on HID, in place of that */
  bool skips_guesses;
} LinkCost;

/* Flash that a compiler lets the planner keep images in. */
typedef struct {
  int sector, address;
} FlashAddress;
typedef struct FlashStore {
  /* Finds bytes in the flash; with `add`, puts them there if there is room. */
  bool (*place)(struct FlashStore *store, const uint8_t *bytes, size_t size, bool add,
                FlashAddress *where);
  int uses;   /* how often the program shows the frame being planned */
  bool naive; /* optimising is off: each frame is stored whole, and shares nothing */
} FlashStore;

/* How far a driver got with work that it may do in parts. */
typedef enum {
  WORK_DECLINED, /* it sent nothing, and cannot do this */
  WORK_GOES_ON,  /* it sent a part, and wants to be called again */
  WORK_DONE,
} Progress;

typedef struct Stream Stream;
typedef struct Lettering Lettering;
enum { MOST_LABELS = 32 };                     /* with more, the next picture is written whole */
enum { RAW_BYTES = -1, DRIVER_COMMANDS = -2 }; /* in place of a row's index */

/* Each model's stream is a struct of `size` bytes that starts with a Stream. */
typedef struct {
  const EmuType *emulator; /* for its mirror */
  size_t size;
  /* Optional: makes a module that was just opened or reset take commands as written. */
  void (*greet)(Stream *s);
  /* Optional: what must be sent before the device is closed. */
  void (*farewell)(Stream *s);
  /* Optional: whether the next program would draw wrongly, or do harm, if that were never sent. */
  bool (*owes_farewell)(const Stream *s);
  /* Optional: undoes what a killed program may have left, once filler has ended its last command.
   * With `storage`, that command wrote flash or EEPROM. */
  void (*take_over)(Stream *s, bool storage);
  /* Optional: a few harmless bytes, which fit the module's buffer and keep it busy. Without it, the
   * greeting serves. */
  void (*provoke)(Stream *s);
  /* Optional: refuses a row, RAW_BYTES or DRIVER_COMMANDS that the module's state forbids. */
  bool (*admit)(const Stream *s, int id, Error *err);
  /* Optional: whether the module is in a mode where any stray byte may reach its storage. */
  bool (*storage_open)(const Stream *s);
  /* Optional: sees a command's bytes before they go, and may first send what makes the module take
   * them as written. */
  void (*protect)(Stream *s, const uint8_t *bytes, size_t size);
  /* Optional: gives back the modes that `show` borrowed, if the user's command needs them. */
  void (*prepare)(Stream *s, const Call *call);
  /* Optional: makes the module listen to a row that is sent exactly, or to RAW_BYTES, which it
   * would otherwise ignore. */
  void (*make_way)(Stream *s, int id);
  /* Optional: sees each command that is not the driver's own, after the mirror has. After
   * raw bytes it also sees one whose id is RAW_BYTES. */
  void (*observe)(Stream *s, const Call *call);
  /* Optional: changes `wire` to what it will be once `prepare` has run. */
  void (*foresee)(const Stream *s, WireState *wire);
  /* Optional: the earliest time, on the mirror's clock, at which the command may be sent; -1 if
   * its timing does not matter. */
  Micros (*not_before)(const Stream *s, const Call *call);
  /* Optional: drops what the planner believes it has left in the module's memory. */
  void (*forget)(Stream *s);
  void (*clear)(Stream *s);
  const Lettering *lettering; /* optional: its fonts, for labels */
  /* Sends nothing if it fails. */
  bool (*text)(Stream *s, const Buf *runes, Error *err);
  /* `picture` is a canvas's bits, or on a character module each cell's code. A graphic module's
   * planner keeps to the stream's `columns`. */
  void (*show)(Stream *s, const uint8_t *picture);
  /* Optional: shows a whole picture if that costs no more than about `budget`, a stream_price. It
   * may instead spend that much on spare memory, unseen, where a few such turns make the picture
   * cheap. Between turns, other commands may be sent and the picture may change. When it declines,
   * the picture is painted a few columns at a time. It is called only while `picture_known`. */
  Progress (*show_soon)(Stream *s, const uint8_t *picture, int budget);
  /* Optional: sends about `budget` more of a picture to spare memory, unseen, so that showing it
   * will be a flip. The pictures used longest ago give way. It declines if there is no room, and
   * with a budget of 0 it sends nothing but still says so. */
  Progress (*preload)(Stream *s, const uint8_t *picture, int budget);
  /* Sends all that the mirror holds in RAM again, never touching flash or EEPROM. */
  void (*restore)(Stream *s);
  /* Optional: what it means when the module speaks unasked. */
  const char *(*event_name)(const Stream *s);
} Driver;

struct Stream {
  const Model *model;
  const Driver *driver;
  Emu *mirror;
  LinkCost cost;
  bool plain, strict;
  int firmware;
  bool journalled; /* take_over is called if an earlier program left a farewell owing */
  bool in_macro;   /* the commands are for storing, not for sending */
  FlashStore *flash;
  bool picture_known; /* the mirror's picture is the module's, dot for dot, but under `labels` */
  struct {
    int count;
    struct {
      Rect area;
      int font;
    } list[MOST_LABELS];
  } labels;
  /* Unless `count` is 0, `show` puts right these columns only, by writing them directly. Without
   * `picture_known` it writes every dot of them, and trusts nothing else on the glass. */
  struct {
    int first, count;
  } columns;
  bool planning; /* the driver is sending its own commands */
  Buf pending;   /* of TimedByte: what the caller has yet to send */
  Buf encoded;
  int64_t commands;
};

/* The bytes of what `show` takes. */
static inline size_t picture_size(const Model *model) {
  return model->graphic ? canvas_size(model->width, model->height)
                        : (size_t)model->width * (size_t)model->height;
}

Stream *stream_new(const Driver *driver, const Assumptions *assumed, Error *err);
void stream_free(Stream *s);
/* Trusts nothing more that the mirror says, though the mirror keeps saying it. */
void stream_forget(Stream *s);
/* The mirror, which is the emulator, was switched off and on. */
void stream_power_cycled(Stream *s);

static inline bool stream_storage_open(const Stream *s) {
  return s->driver->storage_open && s->driver->storage_open(s);
}

static inline bool stream_owes_farewell(const Stream *s) {
  return s->driver->owes_farewell && s->driver->owes_farewell(s);
}

/* The state to check a call against. */
WireState stream_wire(const Stream *s, bool exact);
/* A checked call. Unless `exact`, the driver may send commands before it. */
void stream_call(Stream *s, const Call *call, bool exact);
void stream_raw(Stream *s, const uint8_t *bytes, size_t size);
/* Completes with filler a command that raw bytes left unfinished, unless that writes storage. */
bool stream_finish(Stream *s, Error *err);
void stream_greet(Stream *s);
void stream_farewell(Stream *s);
void stream_take_over(Stream *s, bool storage);
void stream_provoke(Stream *s);
/* Bytes that the mirror must not see, as it is not in the state that they are for. The module is
 * busy for `busy` after the last. */
void stream_bypass(Stream *s, const uint8_t *bytes, size_t size, Micros busy);
bool stream_text(Stream *s, const char *text, size_t size, Error *err);
void stream_clear(Stream *s);
void stream_show(Stream *s, const uint8_t *picture);
/* Some columns of a picture; with `again`, even those that the glass should have already. */
void stream_show_columns(Stream *s, const uint8_t *picture, int first, int count, bool again);
Progress stream_show_soon(Stream *s, const uint8_t *picture, int budget);
Progress stream_preload(Stream *s, const uint8_t *picture, int budget);
void stream_restore(Stream *s);
void stream_brightness(Stream *s, double percent);

/* For drivers. */
void stream_send(Stream *s, int id, const int64_t values[MAX_PARAMS], const uint8_t *data,
                 size_t size);
#define SEND(s, id, ...) stream_send(s, id, (int64_t[MAX_PARAMS]){__VA_ARGS__}, NULL, 0)
#define SEND_DATA(s, id, data, size, ...)                                                          \
  stream_send(s, id, (int64_t[MAX_PARAMS]){__VA_ARGS__}, data, (size_t)(size))
#define SEND_BARE(s, id) SEND(s, id, 0)
static inline bool stream_knows(const Stream *s, unsigned what) {
  return s->mirror->known & what;
}
/* Whether the user has settled a question so. The mirror follows an open one's first reading, but a
 * driver may rely only on this. */
static inline bool stream_assumes(const Stream *s, int question, int reading) {
  return s->mirror->assumed.settled[question] && emu_reading(s->mirror, question) == reading;
}
/* The link time of all that is pending. */
Micros stream_pending_time(const Stream *s);
/* The link time of a command of `size` bytes in all, `data` of them data. */
int stream_price(const Stream *s, int id, int size, int data);
/* Fits text to the module's characters as `wire` has them. */
bool stream_fit(Stream *s, const WireState *wire, const Buf *runes, Buf *fitted, Error *err);
/* Sends fitted text, calling `newline` for each '\n' that it has. */
void stream_type(Stream *s, const Buf *fitted, void (*newline)(Stream *s));
/* Sends the brightness and power again, unless they are as at power-up and not in `known`. */
void stream_restore_glow(Stream *s, unsigned known);

#endif
