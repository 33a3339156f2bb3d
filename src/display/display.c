#include "display/display.h"

#include "display/resync.h"

#include <stdlib.h>
#include <string.h>

#define LONGEST_CLOSE (4 * SECOND)    /* covers a reset or a flash write, but not a long pause */
#define SEND_DELAY (20 * MILLISECOND) /* at most, from a command's stamp to the wire */

static void on_sent(void *display, const uint8_t *bytes, size_t size) {
  Display *d = display;
  display_log(d, false, bytes, size);
  if (d->progress) d->progress(d->context);
}

static void release(Display *d) {
  display_disconnect(d, d->troubled || (d->stream && stream_owes_farewell(d->stream)));
  stream_free(d->stream);
  pacer_free(&d->pacer);
  buf_free(&d->inbox);
  buf_free(&d->events);
  buf_free(&d->log);
  free(d->device);

  d->stream = NULL;
  d->device = NULL;
}

static void set_up_stream(Display *d) {
  Stream *s = d->stream;
  const DisplayOptions *options = &d->options;
  s->plain = options->plain;
  s->strict = options->strict;
  s->firmware = options->firmware;
  s->cost = d->link->cost;
}

/* After a failure, what it has taken is still to be released. */
static bool take_device(Display *d, const char *device, Error *err) {
  bool imaginary = strcmp(device, "emu") == 0 || strncmp(device, "file:", 5) == 0;
  if (d->options.virtual_time && !imaginary)
    return FAIL(err, ERR_ARGUMENT, "virtual time works only on the emulator and on a file");
  d->device = strdup(device);
  if (!d->device) return FAIL_MEMORY(err);
  d->stream = stream_new(d->options.link.module->driver, &d->options.assumed, err);
  if (!d->stream) return false;
  d->options.link.mirror = d->stream->mirror;
  if (!display_connect(d, err)) return false;
  /* It is kept for reconnecting, when a module that is still booting would look unwired. */
  d->options.link.flow = d->link->setup.flow;
  set_up_stream(d);
  display_mirror(d);
  /* That can take long, so it waits for the first operation, when the caller can have said why. */
  d->troubled = d->inherited.unfinished;
  if (d->troubled) return true;
  stream_greet(d->stream);
  return display_transmit(d, err);
}

bool display_open(Display *d, const char *device, const DisplayOptions *options, Error *err) {
  d->options = *options;
  d->clock.is_virtual = options->virtual_time;
  d->pacer = (Pacer){.clock = &d->clock, .sent = on_sent, .context = d};
  d->opened_at = display_now(d);
  d->suspended = clock_suspended();
  if (take_device(d, device, err)) return true;
  release(d);
  return false;
}

/* A device that went away after the last byte had left has lost nothing. */
static bool needs_farewell(Display *d) {
  if (!d->link || d->troubled || d->ruined) return false;
  if (stream_storage_open(d->stream)) return true;
  Error gone;
  return link_alive(d->link, &gone) || display_now(d) <= pacer_wire_free_at(&d->pacer);
}

static bool say_farewell(Display *d, Error *err) {
  d->clock.interrupted = NULL;
  stream_farewell(d->stream);
  if (!display_transmit(d, err)) return false;
  if (link_is_real(d->link) && !pacer_drain(&d->pacer, d->link, err)) return false;
  /* The next program to open the module cannot know that it is busy. */
  clock_sleep_until(&d->clock, MIN(pacer_idle_at(&d->pacer), display_now(d) + LONGEST_CLOSE));
  return true;
}

bool display_close(Display *d, Error *err) {
  if (!d->stream) return true;
  bool ok = !needs_farewell(d) || say_farewell(d, err);
  if (!ok) {
    link_discard(d->link);
    d->troubled = true;
  }
  release(d);
  return ok;
}

/* On a real link, the pacer does this waiting. */
static bool await_imaginary_module(Display *d, Error *err) {
  const Emu *mirror = d->stream->mirror;
  Micros free_at = MAX(mirror->now, mirror->blocked_until);
  if (display_is_emulated(d)) return display_sleep_until(d, free_at, err);
  if (!link_is_real(d->link)) clock_skip_to(&d->clock, free_at);
  return true;
}

bool display_begin(Display *d, int id, bool exact, Error *err) {
  Stream *s = d->stream;
  if (s->driver->admit && !s->driver->admit(s, id, err)) return false;
  if (!display_ensure(d, err)) return false;
  if (!await_imaginary_module(d, err)) return false;
  display_mirror(d);
  /* Raw bytes and exact commands may go on with a command that raw bytes began. */
  if (id == RAW_BYTES || (exact && !stream_storage_open(s))) return true;
  return stream_finish(s, err);
}

bool display_commit(Display *d, Error *err) {
  Stream *s = d->stream;
  unsigned known = s->mirror->known;
  bool wears = timed_any(timed_bytes(&s->pending), timed_count(&s->pending), BYTE_WEARS);
  if (display_transmit(d, err)) return true;
  if (err->code == ERR_TIMEOUT || err->code == ERR_DISCONNECTED)
    s->mirror->known = known; /* what to restore */
  Error cause = *err;
  if (!display_recover(d, err)) return false;
  if (wears) *err = cause; /* restoring repeats what is in RAM, but never a write to storage */
  return !wears;
}

/* A real module's wait is slept through; an imaginary one's is skipped. */
static bool await_permission(Display *d, const Call *call, Error *err) {
  const Stream *s = d->stream;
  Micros time = s->driver->not_before ? s->driver->not_before(s, call) : -1;
  if (time < 0) return true;
  if (link_is_real(d->link)) {
    /* The mirror stamps the command's time, so it must not be left waiting behind others. */
    Micros free_at = MAX(time + SEND_DELAY, pacer_idle_at(&d->pacer));
    if (!display_sleep_until(d, free_at, err)) return false;
  } else {
    clock_skip_to(&d->clock, time);
  }
  display_mirror(d);
  return display_ensure(d, err);
}

static bool begin_call(Display *d, const Call *call, bool exact, Error *err) {
  return display_begin(d, call->id, exact, err) && await_permission(d, call, err);
}

/* The line reaches a module that no longer takes commands. The command still follows, to clear what
 * a boot macro drew. A write to storage is let finish first. */
static bool pull_reset_line(Display *d, Error *err) {
  Stream *s = d->stream;
  if (!d->link || !link_can_reset(d->link) || stream_storage_open(s)) return true;
  if (!display_sleep_until(d, pacer_idle_at(&d->pacer), err) || !display_ensure(d, err))
    return false;
  if (!resync_by_reset(d, err)) return false;
  stream_forget(s);
  return true;
}

static bool begin_job(Display *d, const Job *job, Error *err) {
  const Model *model = d->stream->model;
  if (job->kind == JOB_CALL) return begin_call(d, &job->call, job->exact, err);
  if (job->kind == JOB_RAW) return display_begin(d, RAW_BYTES, true, err);
  if (job->kind != JOB_RESET) return display_begin(d, DRIVER_COMMANDS, false, err);
  Call reset = call_new(model, model_command(model, "reset"));
  return pull_reset_line(d, err) && begin_call(d, &reset, false, err);
}

static bool greet_after_reset(Display *d, Error *err) {
  if (!display_sleep_until(d, pacer_idle_at(&d->pacer), err)) return false;
  if (!display_begin(d, DRIVER_COMMANDS, false, err)) return false;
  stream_greet(d->stream);
  return display_commit(d, err);
}

bool display_do(Display *d, const Job *job, Error *err) {
  if (!begin_job(d, job, err)) return false;
  if (!job_apply(job, d->stream, err)) {
    Error ignored;
    display_commit(d, &ignored); /* any filler that beginning called for */
    return false;
  }
  d->jobs_applied++;
  if (!display_commit(d, err)) return false;
  return job->kind != JOB_RESET || greet_after_reset(d, err);
}

bool display_request(Display *d, const Call *call, bool exact, Reply *reply, Error *err) {
  return begin_call(d, call, exact, err) && display_ask(d, call, exact, reply, err);
}

bool display_flush(Display *d, Error *err) {
  if (!display_ensure(d, err)) return false;
  if (!link_is_real(d->link) || pacer_drain(&d->pacer, d->link, err)) return true;
  return display_recover(d, err);
}

/* The journal is beyond a program on another computer, or with no rights to it. */
static bool seek_answer(Display *d, bool *answered, Error *err) {
  Point dots = d->stream->driver->emulator->dots;
  Leftover guess = {.unfinished = true, .longest = canvas_size(dots.x, dots.y)};
  if (!resync_probe(d, answered, err)) return false;
  return *answered || resync_inherited(d, guess, answered, err);
}

bool display_resync(Display *d, Answer *answer, Error *err) {
  *answer = CANNOT_ANSWER;
  if (!display_begin(d, DRIVER_COMMANDS, false, err) || !display_commit(d, err)) return false;
  if (!resync_can_probe(d)) return true;
  bool answered = display_is_emulated(d);
  if (!answered && !seek_answer(d, &answered, err)) {
    display_recover(d, err);
    return false;
  }
  *answer = answered ? ANSWERED : SILENT;
  return true;
}

bool display_test_handshake(Display *d, Error *err) {
  if (!display_ensure(d, err)) return false;
  if (!d->link->handshake || d->link->proven) return true;
  if (!display_begin(d, DRIVER_COMMANDS, false, err) || !display_commit(d, err)) return false;
  Buf *pending = &d->stream->pending;
  stream_provoke(d->stream);
  bool ok = buf_ok(pending, err);
  if (ok && pending->size)
    ok = pacer_test_line(&d->pacer, d->link, timed_bytes(pending), timed_count(pending), err);
  buf_clear(pending);
  return ok || display_recover(d, err);
}

bool display_time_busy(Display *d, Micros *busy, Error *err) {
  *busy = -1;
  if (!display_flush(d, err)) return false;
  if (display_is_emulated(d)) *busy = MAX(d->stream->mirror->blocked_until - display_now(d), 0);
  if (!link_is_real(d->link) || !d->link->proven) return true;
  return pacer_time_busy(&d->pacer, d->link, busy, err) || display_recover(d, err);
}

DisplayStats display_stats(const Display *d) {
  DisplayStats stats = {
      .bytes = d->pacer.bytes,
      .commands = d->stream->commands,
      .reconnects = d->reconnects,
      .flow = d->options.link.flow,
      .inherited = d->inherited,
      .emulated = display_is_emulated(d),
      .troubled = d->troubled,
      .may_reconnect = d->options.reconnect,
  };
  const Link *link = d->link;
  if (link && link->handshake && link_is_real(link))
    stats.handshake = link->proven ? HANDSHAKE_PROVEN : HANDSHAKE_UNPROVEN;
  return stats;
}
