#include "display/replies.h"

#include "display/recover.h"

#include <string.h>

#define LINGER (25 * MILLISECOND) /* longer than a USB adapter holds bytes back */
#define FETCH_PAUSE MILLISECOND   /* for the module to load a reply, or to discard the 00h */
#define EMULATOR_SLICE (20 * MILLISECOND)
enum { FRAME_START = 0x02, FRAME_END = 0x03, MOST_ASKS = 4, UNKNOWN = -1 };

/* A command that has a reply, and how asking went. */
typedef struct {
  const Call *call;
  bool exact;
  Reply *reply;
  int expected;    /* the last byte of the mirror's own reply, or UNKNOWN */
  bool unanswered; /* the link is well, but the module said nothing */
} Request;

static bool take_byte(Buf *inbox, Reply *reply) {
  if (!inbox->size) return false;
  *reply = (Reply){.value = inbox->data[0]};
  buf_drop(inbox, 1);
  return true;
}

/* Takes the first whole frame, dropping noise before it. */
static bool take_frame(Buf *inbox, Reply *reply) {
  bool inside = false;
  size_t start = 0;
  for (size_t i = 0; i < inbox->size; i++) {
    uint8_t byte = inbox->data[i];
    if (byte == FRAME_END && inside) {
      *reply = (Reply){.value = byte};
      memcpy(reply->text, inbox->data + start + 1, i - start - 1);
      buf_drop(inbox, i + 1);
      return true;
    }
    if (byte == FRAME_START) {
      inside = true;
      start = i;
    } else if (byte < ' ' || byte > '~' || i - start > LONGEST_REPLY) {
      inside = false;
    }
  }
  buf_drop(inbox, inside ? start : inbox->size);
  return false;
}

static bool take_reply(Display *d, Reply *reply) {
  if (d->stream->model->framed_replies) return take_frame(&d->inbox, reply);
  return take_byte(&d->inbox, reply);
}

/* Reads until `deadline` or until something comes. */
static bool receive(Display *d, Micros deadline, Error *err) {
  size_t before = d->inbox.size;
  for (;;) {
    Micros now = display_now(d);
    if (!display_is_emulated(d)) buf_clear(&d->stream->mirror->replies);
    display_mirror(d);
    if (!d->link->type->read(d->link, &d->inbox, deadline - now, err)) return false;
    if (d->inbox.size > before) {
      display_log(d, true, d->inbox.data + before, d->inbox.size - before);
      return true;
    }
    if (now >= deadline) return true;
    if (display_is_emulated(d)) clock_sleep_until(&d->clock, MIN(now + EMULATOR_SLICE, deadline));
    if (clock_interrupted(&d->clock)) return FAIL(err, ERR_INTERRUPTED, "interrupted");
  }
}

static void add_event(Display *d, const Reply *event) {
  if (!d->stream->driver->event_name) return;
  if (d->events.size == MOST_EVENTS * sizeof *event) buf_drop(&d->events, sizeof *event);
  buf_add(&d->events, event, sizeof *event);
}

/* A framed reply that comes after its request has timed out is no event. */
static void collect_events(Display *d) {
  Reply event;
  while (take_reply(d, &event)) {
    if (display_now(d) >= d->late_reply_until) add_event(d, &event);
    d->late_reply_until = 0;
  }
}

static bool check_readable(const Display *d, Error *err) {
  if (d->link->type->read) return true;
  if (d->link->type->fetch)
    return FAIL(err, ERR_UNSUPPORTED,
                "the %s link is write-only, but for port_read, and for events if irq= is wired",
                d->link->type->scheme);
  return FAIL(err, ERR_UNSUPPORTED, "the %s link is write-only, so the module cannot reply",
              d->link->type->scheme);
}

static bool fetch_reply(Display *d, const Call *call, bool exact, Reply *reply, Error *err) {
  uint8_t byte;
  stream_call(d->stream, call, exact);
  if (!display_transmit(d, err)) return false;
  clock_hit(&d->clock, pacer_idle_at(&d->pacer) + FETCH_PAUSE);
  buf_clear(&d->stream->mirror->replies);
  if (!d->link->type->fetch(d->link, &byte, err)) return false;
  pacer_hold(&d->pacer, display_now(d) + FETCH_PAUSE);
  display_log(d, true, &byte, 1);
  *reply = (Reply){.value = byte};
  return true;
}

/* The interrupt line says only that the port has changed, so the port is then read. */
static bool receive_irq(Display *d, Micros deadline, Error *err) {
  bool fell;
  if (!link_take_irq(d->link, deadline - display_now(d), &fell, err)) return false;
  if (!fell) return !clock_interrupted(&d->clock) || FAIL(err, ERR_INTERRUPTED, "interrupted");
  if (stream_storage_open(d->stream)) return true; /* the request would be stored */
  int id = d->link->setup.module->spi.port_read;
  Call call = {.command = &d->stream->model->commands[id], .id = id};
  Reply event;
  if (!fetch_reply(d, &call, false, &event, err)) return false;
  add_event(d, &event);
  return true;
}

bool display_poll(Display *d, Micros patience, Reply *event, bool *found, Error *err) {
  if (!display_ensure(d, err)) return false;
  if (!d->link->irq && !check_readable(d, err)) return false;
  Micros deadline = display_now(d) + patience;
  while (!d->events.size) {
    bool ok = d->link->irq ? receive_irq(d, deadline, err) : receive(d, deadline, err);
    if (!ok && !display_recover(d, err)) return false;
    collect_events(d);
    if (display_now(d) >= deadline) break;
  }
  *found = d->events.size > 0;
  if (*found) {
    memcpy(event, d->events.data, sizeof *event);
    buf_drop(&d->events, sizeof *event);
  }
  return true;
}

/* Whatever came before the request goes out is not its reply. */
static bool set_aside_unasked(Display *d, Error *err) {
  if (!display_sleep_until(d, pacer_idle_at(&d->pacer), err)) return false;
  if (!display_ensure(d, err)) return false;
  for (int reads = 0; reads < MOST_EVENTS; reads++) {
    size_t before = d->inbox.size;
    if (!receive(d, 0, err)) return false;
    if (d->inbox.size == before) break;
    collect_events(d);
  }
  return true;
}

static bool send_request(Display *d, Request *request, Error *err) {
  if (!set_aside_unasked(d, err)) return false;
  stream_call(d->stream, request->call, request->exact);
  const Buf *predicted = &d->stream->mirror->replies;
  request->expected = predicted->size ? predicted->data[predicted->size - 1] : UNKNOWN;
  return display_transmit(d, err);
}

/* Waits for a frame, which it takes, or for bare bytes, which it leaves in the inbox. */
static bool await_answer(Display *d, Request *request, Error *err) {
  bool framed = d->stream->model->framed_replies;
  Micros timeout = d->options.link.timeout;
  Micros deadline = MAX(display_now(d), d->pacer.declared_until) + timeout;
  while (framed ? !take_frame(&d->inbox, request->reply) : !d->inbox.size) {
    if (display_now(d) >= deadline) {
      d->late_reply_until = framed ? deadline + timeout : 0;
      request->unanswered = true;
      return FAIL(err, ERR_TIMEOUT,
                  "no reply from %s within %g s (check the model, the baud rate, the parity "
                  "and the module's transmit wire)",
                  d->link->name, (double)timeout / SECOND);
    }
    if (!receive(d, deadline, err)) return false;
  }
  return true;
}

/* The first byte to come may be a key press, with the reply just behind it. */
static bool linger(Display *d, Error *err) {
  if (display_is_emulated(d)) return true;
  Micros deadline = display_now(d) + LINGER;
  while (display_now(d) < deadline)
    if (!receive(d, deadline, err)) return false;
  return true;
}

/* Takes the last `value` out of `bytes`. */
static bool remove_byte(Buf *bytes, int value) {
  uint8_t *at = bytes->size && value >= 0 ? memrchr(bytes->data, value, bytes->size) : NULL;
  if (!at) return false;
  bytes->size--;
  memmove(at, at + 1, (size_t)(bytes->data + bytes->size - at));
  return true;
}

/* A key press looks just like a bare reply. When both come at once, the module is asked again; a
 * reply that asking changes is told by what the mirror expects. All other bytes are `doubtful`. */
static bool single_out_reply(Display *d, Request *request, Buf *doubtful, Error *err) {
  bool repeatable = !(request->call->command->flags & ONE_ANSWER);
  for (int earlier = 0; earlier < (repeatable ? MOST_ASKS : 1); earlier++) {
    bool ok = send_request(d, request, err) && await_answer(d, request, err) && linger(d, err);
    int value = repeatable ? UNKNOWN : request->expected;
    if (d->inbox.size == 1) value = d->inbox.data[0];
    bool sure = ok && remove_byte(&d->inbox, value);
    buf_add(doubtful, d->inbox.data, d->inbox.size);
    buf_clear(&d->inbox);
    if (!ok) return false;
    if (!sure) continue;
    for (int i = 0; i < earlier; i++) remove_byte(doubtful, value);
    request->reply->value = value;
    return true;
  }
  return FAIL(
      err, ERR_REPLY,
      "the reply came mixed with key presses or port changes, and cannot be told from them");
}

static bool ask_once(Display *d, Request *request, Error *err) {
  if (d->stream->model->framed_replies)
    return send_request(d, request, err) && await_answer(d, request, err);
  Buf doubtful = {0};
  bool ok = single_out_reply(d, request, &doubtful, err);
  for (size_t i = 0; i < doubtful.size; i++) add_event(d, &(Reply){.value = doubtful.data[i]});
  buf_free(&doubtful);
  return ok;
}

bool display_ask(Display *d, const Call *call, bool exact, Reply *reply, Error *err) {
  enum { TRIES = 2 };
  if (link_can_fetch(d->link, call->command)) return fetch_reply(d, call, exact, reply, err);
  if (!check_readable(d, err)) return false;
  for (int i = 0; i < TRIES; i++) {
    Request request = {.call = call, .exact = exact, .reply = reply, .expected = UNKNOWN};
    if (ask_once(d, &request, err)) return true;
    if (request.unanswered || !display_recover(d, err)) return false;
  }
  return false;
}
