/* Getting a display back after a timeout, an unplug, a power cut or a suspend. */
#include "display/display.h"

#define RETRY_INTERVAL (100 * MILLISECOND)

static bool fail_ruined(const Display *d, Error *err) {
  return FAIL(err, ERR_STORAGE,
              "a write to the module's flash or EEPROM was cut short (%s): switch the module off "
              "and on, open it again, and repeat the write",
              d->lost.message);
}

static void note_fault(Display *d, const Error *cause) {
  if (d->pacer.cut_storage || stream_storage_open(d->stream)) d->ruined = true;
  d->lost = *cause;
  d->troubled = true;
  if (d->link && d->link->type->discard) d->link->type->discard(d->link);
  if (cause->code != ERR_DISCONNECTED) return;
  link_close(d->link);
  d->link = NULL;
}

/* The filler bypasses the mirror, which saw the cut command whole. */
static bool send_padding(Display *d, Error *err) {
  Stream *s = d->stream;
  size_t size = pacer_padding(&d->pacer, s->model, &s->mirror->wire);
  TimedByte filler = {s->model->byte_busy + s->model->scan, 0, s->model->filler, 0};
  for (int i = 0; i < s->model->count; i++) /* it may be taken as the slowest kind of data */
    if (!(s->model->commands[i].flags & WEARS))
      filler.busy = MAX(filler.busy, s->model->commands[i].data_busy + s->model->scan);
  for (size_t i = 1; i <= size; i++) {
    if (i == size) filler.flags = BYTE_ENDS, filler.busy = 20 * MILLISECOND;
    buf_add(&s->pending, &filler, sizeof filler);
  }
  unsigned known = s->mirror->known;
  bool ok = display_transmit(d, err);
  s->mirror->known = known;
  return ok;
}

static bool put_right(Display *d, Error *err) {
  Stream *s = d->stream;
  if (!d->link) {
    if (!(d->link = link_open(d->device, &d->options.link, err))) return false;
    pacer_hold(&d->pacer, clock_now(&d->clock) + s->model->boot);
    buf_clear(&d->inbox);
  }
  if (!send_padding(d, err)) return false;
  decoder_start(&display_mirror(d)->input, s->model, &s->mirror->wire);
  if (d->options.reconnect) {
    stream_restore(s);
  } else {
    stream_forget(s);
    stream_greet(s);
  }
  unsigned known = s->mirror->known;
  d->troubled = !display_transmit(d, err);
  s->mirror->known = known;
  d->reconnects += !d->troubled && d->options.reconnect;
  return !d->troubled;
}

static bool try_once(Display *d, Error *err) {
  if (d->ruined) return fail_ruined(d, err);
  if (!d->link && !d->options.reconnect) return *err = d->lost, false;
  if (put_right(d, err)) return true;
  if (d->link && err->code != ERR_INTERRUPTED) note_fault(d, err);
  return false;
}

/* Opening may be refused for a moment, while udev sets the new node's permissions. */
static bool keep_trying(Display *d, Error *err) {
  for (Micros deadline = clock_now(&d->clock) + d->options.link.timeout; !try_once(d, err);) {
    Micros now = clock_now(&d->clock);
    if (d->link || d->ruined || !d->options.reconnect) return false;
    if (now >= deadline)
      return FAIL(err, ERR_DISCONNECTED, "the module has not come back: %s", err->message);
    if (!clock_sleep_until(&d->clock, MIN(now + RETRY_INTERVAL, deadline)))
      return FAIL(err, ERR_INTERRUPTED, "interrupted");
  }
  return true;
}

/* The module may have lost power while the computer slept. */
static void notice_suspend(Display *d) {
  if (!d->options.reconnect || !d->link || !d->link->type->interface) return;
  Micros suspended = clock_suspended();
  if (suspended - d->suspended > SECOND / 2) {
    d->troubled = true;
    pacer_hold(&d->pacer, clock_now(&d->clock) + d->stream->model->boot);
  }
  d->suspended = suspended;
}

static void notice_loss(Display *d) {
  Error err;
  notice_suspend(d);
  if (d->link && !link_alive(d->link, &err)) note_fault(d, &err);
}

bool display_ensure(Display *d, Error *err) {
  notice_loss(d);
  return !d->troubled || keep_trying(d, err);
}

bool display_recover(Display *d, Error *err) {
  if (err->code != ERR_TIMEOUT && err->code != ERR_DISCONNECTED) return false;
  note_fault(d, err);
  if (d->ruined) return fail_ruined(d, err);
  return !d->link && d->options.reconnect && keep_trying(d, err);
}

bool display_check(Display *d, Error *err) {
  notice_loss(d);
  Link *link = d->link;
  int queued;
  bool ready = true,
       idle = clock_now(&d->clock) > d->pacer.declared_until + d->options.link.timeout;
  /* A handshake line that is low with nothing to do belongs to a module without power. */
  if (link && link->handshake && link->type->status && (idle || d->troubled))
    link->type->status(link, &queued, &ready, err);
  if (!ready) {
    link_stuck(link, "its handshake line is low", err);
    note_fault(d, err);
    return false;
  }
  if (!d->troubled) pacer_confirm(&d->pacer);
  return !d->troubled || try_once(d, err);
}
