#include "display/recover.h"

#include "display/resync.h"

#define RETRY_INTERVAL (100 * MILLISECOND)
#define WATCH_INTERVAL (200 * MILLISECOND) /* for a lost device, while sleeping */
#define SHORTEST_SUSPEND (SECOND / 2)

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
  link_discard(d->link);
  if (cause->code != ERR_DISCONNECTED) return;
  display_disconnect(d, true);
}

static void await_boot(Display *d) {
  pacer_hold(&d->pacer, display_now(d) + d->stream->model->boot);
}

static bool restore(Display *d, Error *err) {
  Stream *s = d->stream;
  if (!resync_own(d, err)) return false;
  decoder_start(&display_mirror(d)->input, s->model, &s->mirror->wire);
  if (d->options.reconnect) {
    stream_restore(s);
  } else {
    stream_forget(s);
    stream_greet(s);
  }
  if (!display_transmit_restorably(d, err)) return false;
  if (d->options.reconnect) d->reconnects++;
  return true;
}

static bool put_right(Display *d, Error *err) {
  if (!d->link) {
    if (!display_connect(d, err)) return false;
    await_boot(d);
    buf_clear(&d->inbox);
  }
  bool answered;
  bool ok =
      d->inherited.unfinished ? resync_inherited(d, d->inherited, &answered, err) : restore(d, err);
  if (!ok) return false;
  d->inherited = (Leftover){0};
  d->troubled = false;
  display_note_rest(d);
  return true;
}

static bool try_once(Display *d, Error *err) {
  if (d->ruined) return fail_ruined(d, err);
  if (!d->link && !d->options.reconnect) {
    *err = d->lost;
    return false;
  }
  if (put_right(d, err)) return true;
  if (d->link && err->code != ERR_INTERRUPTED) note_fault(d, err);
  return false;
}

/* Opening may be refused for a moment, while udev sets the new node's permissions. */
static bool keep_trying(Display *d, Error *err) {
  Micros deadline = display_now(d) + (d->hurried ? 0 : d->options.link.timeout);
  while (!try_once(d, err)) {
    Micros now = display_now(d);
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
  if (!d->options.reconnect || !d->link || !link_is_real(d->link)) return;
  Micros suspended = clock_suspended();
  if (suspended - d->suspended > SHORTEST_SUSPEND) {
    d->troubled = true;
    await_boot(d);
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

/* A handshake line that is low with nothing to do belongs to a module without power. */
static bool seems_unpowered(Display *d) {
  Link *link = d->link;
  if (!link || !link->handshake || !link->type->status) return false;
  bool idle = display_now(d) > d->pacer.declared_until + d->options.link.timeout;
  if (!idle && !d->troubled) return false;
  LinkStatus status;
  Error ignored;
  return link->type->status(link, &status, &ignored) && !status.ready;
}

/* Whether the module is there to be put right. */
static bool notice_power(Display *d) {
  if (!seems_unpowered(d)) return true;
  Error err;
  link_stuck(d->link, "its handshake line is low", &err);
  note_fault(d, &err);
  return false;
}

void display_notice_loss(Display *d) {
  notice_loss(d);
  notice_power(d);
}

bool display_check(Display *d, Error *err) {
  notice_loss(d);
  if (!notice_power(d)) {
    *err = d->lost;
    return false;
  }
  if (d->troubled) return try_once(d, err);
  pacer_confirm(&d->pacer);
  return true;
}

bool display_sleep_until(Display *d, Micros time, Error *err) {
  bool watching = d->options.reconnect && !d->clock.is_virtual;
  while (display_now(d) < time) {
    Micros wake = watching ? MIN(time, display_now(d) + WATCH_INTERVAL) : time;
    if (!clock_sleep_until(&d->clock, wake)) return FAIL(err, ERR_INTERRUPTED, "interrupted");
    Error away;
    if (watching && display_now(d) < time) display_check(d, &away);
  }
  return true;
}
