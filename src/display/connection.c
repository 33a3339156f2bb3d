#include "display/connection.h"

#define LONGEST_INHERITED_WAIT (5 * SECOND)
enum { KEPT_PENDING = 4096 }; /* a buffer for more bytes than this is given back after use */

void display_log(Display *d, bool received, const uint8_t *bytes, size_t size) {
  if (!d->options.logging || !size) return;
  LogEntry entry = {display_now(d) - d->opened_at, size, received};
  buf_add(&d->log, &entry, sizeof entry);
  buf_add(&d->log, bytes, size);
}

bool display_connect(Display *d, Error *err) {
  d->link = link_open(d->device, &d->options.link, err);
  if (!d->link) return false;
  Leftover leftover = journal_open(&d->journal, d->link);
  d->stream->journalled = d->journal.is_open;
  pacer_hold(&d->pacer, MIN(leftover.busy_until, display_now(d) + LONGEST_INHERITED_WAIT));
  /* After a lost link, the entry is this display's own, and the pacer knows better. */
  if (leftover.unfinished && !d->troubled) d->inherited = leftover;
  return true;
}

void display_disconnect(Display *d, bool cut) {
  journal_close(&d->journal, cut);
  link_close(d->link);
  d->link = NULL;
}

Emu *display_mirror(Display *d) {
  emu_advance(d->stream->mirror, display_now(d));
  return d->stream->mirror;
}

/* How the module would be left if the program died while these bytes were going out. */
static Leftover leftover_during(const Display *d, const Buf *pending) {
  const TimedByte *bytes = timed_bytes(pending);
  size_t count = timed_count(pending);
  Leftover leftover = {.unfinished = true,
                       .storage =
                           timed_any(bytes, count, BYTE_WEARS) || stream_storage_open(d->stream)};
  for (size_t at = 0; at < count;) {
    size_t size = timed_command_size(bytes + at, count - at);
    leftover.longest = MAX(leftover.longest, size);
    at += size;
  }
  return leftover;
}

static Leftover leftover_at_rest(const Display *d) {
  bool storage = stream_storage_open(d->stream);
  return (Leftover){.unfinished = storage || stream_owes_farewell(d->stream),
                    .storage = storage,
                    .busy_until = pacer_idle_at(&d->pacer)};
}

/* While the module is being put right, the journal's entry must stay as it is. */
static bool send_pending(Display *d, const Buf *pending, Error *err) {
  bool journalled = d->journal.is_open && pending->size && !d->troubled;
  if (journalled) journal_write(&d->journal, leftover_during(d, pending));
  bool ok = pacer_send(&d->pacer, d->link, timed_bytes(pending), timed_count(pending), err);
  /* An interrupt waits for the end of a command. */
  if (journalled && (ok || err->code == ERR_INTERRUPTED)) display_note_rest(d);
  return ok;
}

void display_note_rest(Display *d) {
  journal_write(&d->journal, leftover_at_rest(d));
}

bool display_transmit(Display *d, Error *err) {
  Buf *pending = &d->stream->pending;
  d->link_time += stream_pending_time(d->stream);
  bool ok = buf_ok(pending, err) && send_pending(d, pending, err);
  if (pending->capacity > KEPT_PENDING * sizeof(TimedByte)) buf_free(pending);
  buf_clear(pending);
  if (!ok) stream_forget(d->stream);
  return ok;
}

bool display_transmit_restorably(Display *d, Error *err) {
  Emu *mirror = d->stream->mirror;
  unsigned known = mirror->known;
  bool ok = display_transmit(d, err);
  mirror->known = known;
  return ok;
}
