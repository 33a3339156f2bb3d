#include "display/display.h"

#include <stdlib.h>
#include <string.h>

#define LONGEST_CLOSE (4 * SECOND)    /* covers a reset or a flash write, but not a long pause */
#define SEND_DELAY (20 * MILLISECOND) /* at most, from a command's stamp to the wire */
#define WATCH_INTERVAL (200 * MILLISECOND)

void display_log(Display *d, bool received, const uint8_t *bytes, size_t size) {
  if (!d->options.logging || !size) return;
  LogEntry entry = {clock_now(&d->clock) - d->opened_at, size, received};
  buf_add(&d->log, &entry, sizeof entry);
  buf_add(&d->log, bytes, size);
}

static void on_sent(void *display, const uint8_t *bytes, size_t size) {
  Display *d = display;
  display_log(d, false, bytes, size);
  if (d->progress) d->progress(d->context);
}

static void release(Display *d) {
  link_close(d->link);
  stream_free(d->stream);
  pacer_free(&d->pacer);
  buf_free(&d->inbox);
  buf_free(&d->events);
  buf_free(&d->log);
  free(d->device);
  d->link = NULL;
  d->stream = NULL;
  d->device = NULL;
}

bool display_open(Display *d, const char *device, const DisplayOptions *options, Error *err) {
  d->options = *options;
  d->clock.is_virtual = options->virtual_time;
  d->pacer = (Pacer){.clock = &d->clock, .sent = on_sent, .context = d};
  d->opened_at = clock_now(&d->clock);
  d->suspended = clock_suspended();
  d->device = strdup(device);
  Stream *s = d->stream = stream_new(options->link.module->driver, err);
  if (!s || !d->device) return release(d), FAIL_MEMORY(err);
  d->options.link.mirror = s->mirror;
  if (options->virtual_time && strcmp(device, "emu") != 0 && strncmp(device, "file:", 5) != 0)
    return release(d),
           FAIL(err, ERR_ARGUMENT, "virtual time works only on the emulator and on a file");
  if (!(d->link = link_open(device, &d->options.link, err))) return release(d), false;
  /* It is kept for reconnecting, when a module that is still booting would look unwired. */
  d->options.link.flow = d->link->setup.flow;
  s->plain = options->plain;
  s->strict = options->strict;
  s->firmware = options->firmware;
  s->in_macro = options->in_macro;
  if (!options->in_macro) s->cost = d->link->cost;
  if (options->fresh) s->mirror->known = ~0U;
  display_mirror(d);
  stream_greet(s);
  return display_transmit(d, err) || (release(d), false);
}

static bool say_farewell(Display *d, Error *err) {
  Stream *s = d->stream;
  if (s->driver->farewell) s->driver->farewell(s);
  return display_transmit(d, err);
}

bool display_close(Display *d, Error *err) {
  if (!d->stream) return true;
  bool ok = true;
  /* A device that went away after the last byte had left has lost nothing. */
  bool gone =
      d->link && !link_alive(d->link, err) && clock_now(&d->clock) > d->pacer.timing.arrived / 1000;
  if (d->link && !d->troubled && !d->ruined && (!gone || stream_storage_open(d->stream))) {
    d->clock.interrupted = NULL;
    ok =
        say_farewell(d, err) && (!d->link->type->interface || pacer_drain(&d->pacer, d->link, err));
    /* The next program to open the module cannot know that it is busy. */
    if (ok)
      clock_sleep_until(&d->clock,
                        MIN(pacer_idle_at(&d->pacer), clock_now(&d->clock) + LONGEST_CLOSE));
  }
  if (!ok && d->link->type->discard) d->link->type->discard(d->link);
  release(d);
  return ok;
}

Emu *display_mirror(Display *d) {
  emu_advance(d->stream->mirror, clock_now(&d->clock));
  return d->stream->mirror;
}

bool display_sleep_until(Display *d, Micros time, Error *err) {
  Error away;
  for (Micros now; (now = clock_now(&d->clock)) < time;) {
    bool watching = d->options.reconnect && !d->clock.is_virtual;
    if (!clock_sleep_until(&d->clock, watching ? MIN(time, now + WATCH_INTERVAL) : time))
      return FAIL(err, ERR_INTERRUPTED, "interrupted");
    if (watching && clock_now(&d->clock) < time) display_check(d, &away);
  }
  return true;
}

bool display_begin(Display *d, int id, bool exact, Error *err) {
  const Driver *driver = d->stream->driver;
  if (driver->admit && !driver->admit(d->stream, id, err)) return false;
  if (!display_ensure(d, err)) return false;
  const Emu *mirror = d->stream->mirror;
  Micros free_at = MAX(mirror->now, mirror->blocked_until);
  if (display_is_emulated(d) && !display_sleep_until(d, free_at, err)) return false;
  if (!d->link->type->interface) clock_skip_to(&d->clock, free_at);
  display_mirror(d);
  return (exact && !stream_storage_open(d->stream)) || id == RAW_BYTES ||
         stream_finish(d->stream, err);
}

bool display_transmit(Display *d, Error *err) {
  Stream *s = d->stream;
  bool ok = buf_ok(&s->pending, err) &&
            pacer_send(&d->pacer, d->link, (const TimedByte *)(void *)s->pending.data,
                       s->pending.size / sizeof(TimedByte), err);
  if (s->pending.capacity > 4096 * sizeof(TimedByte)) buf_free(&s->pending);
  buf_clear(&s->pending);
  if (!ok) stream_forget(s);
  return ok;
}

bool display_commit(Display *d, Error *err) {
  Stream *s = d->stream;
  unsigned known = s->mirror->known;
  bool wears = false;
  for (size_t i = 0; i < s->pending.size / sizeof(TimedByte); i++)
    wears |= ((const TimedByte *)(void *)s->pending.data)[i].flags & BYTE_WEARS;
  if (display_transmit(d, err)) return true;
  if (err->code == ERR_TIMEOUT || err->code == ERR_DISCONNECTED)
    s->mirror->known = known; /* what to restore */
  Error cause = *err;
  /* Restoring repeats all that the mirror holds in RAM, but never a write to storage. */
  return display_recover(d, err) && (!wears || (*err = cause, false));
}

/* A real module's wait is slept through; an imaginary one's is skipped. */
static bool await_permission(Display *d, const Call *call, Error *err) {
  const Stream *s = d->stream;
  Micros time = s->driver->not_before ? s->driver->not_before(s, call) : -1;
  if (time < 0) return true;
  if (!d->link->type->interface) clock_skip_to(&d->clock, time);
  /* The mirror stamps the command's time, so it must not be left waiting behind others. */
  if (d->link->type->interface &&
      !display_sleep_until(d, MAX(time + SEND_DELAY, pacer_idle_at(&d->pacer)), err))
    return false;
  display_mirror(d);
  return display_ensure(d, err);
}

bool display_call(Display *d, const Call *call, bool exact, Reply *reply, Error *err) {
  if (!display_begin(d, call->id, exact, err) || !await_permission(d, call, err)) return false;
  if (call->command->flags & REPLIES) return display_ask(d, call, exact, reply, err);
  stream_call(d->stream, call, exact);

  return display_commit(d, err);
}

bool display_raw(Display *d, const uint8_t *bytes, size_t size, Error *err) {
  if (!display_begin(d, RAW_BYTES, true, err)) return false;
  stream_raw(d->stream, bytes, size);

  return display_commit(d, err);
}

bool display_reset(Display *d, Error *err) {
  Call reset = call_new(d->stream->model, model_command(d->stream->model, "reset"));
  if (!display_call(d, &reset, false, NULL, err)) return false;
  if (!display_sleep_until(d, pacer_idle_at(&d->pacer), err) ||
      !display_begin(d, DRIVER_COMMANDS, false, err))
    return false;
  stream_greet(d->stream);
  return display_commit(d, err);
}

bool display_flush(Display *d, Error *err) {
  if (!display_ensure(d, err)) return false;
  return !d->link->type->interface || pacer_drain(&d->pacer, d->link, err) ||
         display_recover(d, err);
}
