/* A connection is a stream, the link that it goes down, and the pacer between them. It moves bytes
 * and keeps the log; what to do about a fault is for recover.h. */
#ifndef VFD_DISPLAY_CONNECTION_H
#define VFD_DISPLAY_CONNECTION_H

#include "link/journal.h"
#include "link/pacer.h"

#define DEFAULT_TIMEOUT (2 * SECOND)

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
  Assumptions assumed;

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
  bool hurried;  /* a lost device is tried once, and not until the timeout */
  bool ruined;   /* the cut came in a write to storage, so nothing more may be sent */

  Journal journal;
  Leftover inherited; /* how the last program left the module, until that is put right */
  Error lost;         /* why the device is away */
  int64_t reconnects;
  Micros link_time;     /* that all the bytes so far should take, by the stream's costs */
  int64_t jobs_applied; /* to the mirror, whether or not their bytes then got through */
  Buf inbox, events;
  Micros late_reply_until;
  Buf log;
  void (*progress)(void *context); /* optional: after each batch of bytes */
  void *context;
} Display;

/* Opens the link to `d->device`, which must be away. */
bool display_connect(Display *d, Error *err);
/* Closes it, and with `cut` leaves word for the next program. */
void display_disconnect(Display *d, bool cut);
/* Sends all that the stream has pending. After a failure, the stream trusts its mirror no more. */
bool display_transmit(Display *d, Error *err);
/* The same, but a failure leaves the mirror's modes as they were, to be restored. */
bool display_transmit_restorably(Display *d, Error *err);
/* Tells the journal that no command is on its way. */
void display_note_rest(Display *d);
/* Brings the mirror up to the present. */
Emu *display_mirror(Display *d);
void display_log(Display *d, bool received, const uint8_t *bytes, size_t size);

static inline bool display_is_emulated(const Display *d) {
  return d->link && d->link->type == &emu_link;
}
/* A descriptor that is readable when the module has spoken, or -1. */
static inline int display_input_fd(const Display *d) {
  return d->link ? link_input_fd(d->link) : -1;
}
/* Whether it is an emulator that may say something by itself, as time passes. */
static inline bool display_speaks_in_time(const Display *d) {
  const Emu *mirror = d->stream->mirror;
  return display_is_emulated(d) && d->stream->driver->event_name && mirror->type->moving(mirror);
}
static inline Micros display_now(const Display *d) {
  return clock_now(&d->clock);
}

#endif
