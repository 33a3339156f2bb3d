/* A display joins a stream to a link, and keeps it going through faults.
 *
 * Every operation is display_begin, then calls on `stream`, then display_commit, which sends what
 * they made. Nothing is left waiting between operations. */
#ifndef VFD_DISPLAY_DISPLAY_H
#define VFD_DISPLAY_DISPLAY_H

#include "link/pacer.h"

#define DEFAULT_TIMEOUT (2 * SECOND)
enum { MOST_EVENTS = 256, LONGEST_REPLY = 31 };

/* What a module said: a byte, or the text between 02h and 03h. */
typedef struct {
  int value;
  char text[LONGEST_REPLY + 1];
} Reply;

/* Heads each stretch of bytes in a display's log. */
typedef struct {
  Micros time;
  size_t size;
  bool received;
} LogEntry;

typedef struct {
  LinkSetup link;
  bool reconnect, plain, strict, virtual_time;
  int firmware;
  bool in_macro; /* it records for a compiler, so only bytes count and no greeting is sent */
  bool fresh;    /* the module is known to be as at power-up */
  bool logging;
} DisplayOptions;

/* Zeroed is closed. It must not move while it is open. */
typedef struct {
  Stream *stream;
  Link *link; /* NULL while the device is away */
  char *device;
  DisplayOptions options;
  Clock clock;
  Pacer pacer;
  Micros opened_at, suspended;
  bool troubled; /* a command may have been cut, or the power lost */
  bool ruined;   /* the cut came in a write to storage, so nothing more may be sent */

  Error lost; /* why the device is away */
  int64_t reconnects;
  Buf inbox, events;
  Micros late_reply_until;
  Buf log;
  void (*progress)(void *context); /* optional: after each batch of bytes */
  void *context;
} Display;

bool display_open(Display *d, const char *device, const DisplayOptions *options, Error *err);
/* Finishes what is on its way and leaves the picture up. It is closed even if this fails. */
bool display_close(Display *d, Error *err);

/* `id` is the command about to be made, RAW_BYTES, or DRIVER_COMMANDS. */

bool display_begin(Display *d, int id, bool exact, Error *err);
bool display_commit(Display *d, Error *err);

/* One checked command, begun and committed. `reply` is set if the command has one. */
bool display_call(Display *d, const Call *call, bool exact, Reply *reply, Error *err);
bool display_raw(Display *d, const uint8_t *bytes, size_t size, Error *err);
bool display_reset(Display *d, Error *err);
/* Waits until all has left the wire. */
bool display_flush(Display *d, Error *err);
/* Sleeps, meanwhile bringing back a display that may reconnect. */
bool display_sleep_until(Display *d, Micros time, Error *err);
/* Brings the mirror up to the present. */
Emu *display_mirror(Display *d);
static inline bool display_is_emulated(const Display *d) {
  return d->link && d->link->type == &emu_link;
}

/* recover.c */
/* Notices a lost device, and tries once to bring it back. False while it is away. */
bool display_check(Display *d, Error *err);
/* Takes note of a failed link operation. True if the display has since been put right. */
bool display_recover(Display *d, Error *err);
bool display_ensure(Display *d, Error *err);

/* replies.c */
/* Sets `found` if something unasked has come within `patience`. */
bool display_poll(Display *d, Micros patience, Reply *event, bool *found, Error *err);
bool display_ask(Display *d, const Call *call, bool exact, Reply *reply, Error *err);
/* Takes the first whole reply out of `inbox`, dropping noise before it. */
bool reply_take(Buf *inbox, bool framed, Reply *reply);

/* Between this folder's files. */
bool display_transmit(Display *d, Error *err);
void display_log(Display *d, bool received, const uint8_t *bytes, size_t size);

#endif
