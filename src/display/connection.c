#include "display/connection.h"

enum { KEPT_PENDING = 4096 }; /* a buffer for more bytes than this is given back after use */

void display_log(Display *d, bool received, const uint8_t *bytes, size_t size) {
  if (!d->options.logging || !size) return;
  LogEntry entry = {display_now(d) - d->opened_at, size, received};
  buf_add(&d->log, &entry, sizeof entry);
  buf_add(&d->log, bytes, size);
}

bool display_connect(Display *d, Error *err) {
  d->link = link_open(d->device, &d->options.link, err);
  return d->link;
}

Emu *display_mirror(Display *d) {
  emu_advance(d->stream->mirror, display_now(d));
  return d->stream->mirror;
}

bool display_transmit(Display *d, Error *err) {
  Buf *pending = &d->stream->pending;
  bool ok = buf_ok(pending, err) &&
            pacer_send(&d->pacer, d->link, timed_bytes(pending), timed_count(pending), err);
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
