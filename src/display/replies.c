/* What modules send: replies, and unasked key presses, port changes and the end of a macro. */
#include "display/display.h"

#include <string.h>

#define LINGER (25 * MILLISECOND) /* longer than a USB adapter holds bytes back */
#define EMULATOR_SLICE (20 * MILLISECOND)
enum { START = 0x02, END = 0x03, MOST_ASKS = 4 };
enum { UNKNOWN = -1, SILENCE = -2 }; /* in place of the byte that the mirror expects */

bool reply_take(Buf *inbox, bool framed, Reply *reply) {
  size_t start = SIZE_MAX;
  *reply = (Reply){0};
  for (size_t i = 0; i < inbox->size; i++) {
    uint8_t byte = inbox->data[i];
    if (!framed || (byte == END && start != SIZE_MAX)) {
      if (framed) memcpy(reply->text, inbox->data + start + 1, i - start - 1);
      reply->value = byte;
      buf_drop(inbox, i + 1);
      return true;
    }
    if (byte == START)
      start = i;
    else if (byte < ' ' || byte > '~' || i - start > LONGEST_REPLY)
      start = SIZE_MAX;
  }
  buf_drop(inbox, MIN(start, inbox->size));
  return false;
}

/* Reads until `deadline` or until something comes. */
static bool receive(Display *d, Micros deadline, Error *err) {
  size_t before = d->inbox.size;
  for (;;) {
    Micros now = clock_now(&d->clock);
    if (!display_is_emulated(d)) buf_clear(&d->stream->mirror->replies);
    display_mirror(d);
    if (!d->link->type->read(d->link, &d->inbox, deadline - now, err)) return false;
    display_log(d, true, before ? d->inbox.data + before : d->inbox.data, d->inbox.size - before);
    if (d->inbox.size > before || now >= deadline) return true;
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
  for (Reply event; reply_take(&d->inbox, d->stream->model->framed_replies, &event);) {
    if (clock_now(&d->clock) >= d->late_reply_until) add_event(d, &event);
    d->late_reply_until = 0;
  }
}

static bool check_readable(const Display *d, Error *err) {
  return d->link->type->read ||
         FAIL(err, ERR_UNSUPPORTED, "the %s link is write-only, so the module cannot reply",
              d->link->type->scheme);
}

bool display_poll(Display *d, Micros patience, Reply *event, bool *found, Error *err) {
  if (!display_ensure(d, err) || !check_readable(d, err)) return false;
  for (Micros deadline = clock_now(&d->clock) + patience; !d->events.size;) {
    if (!receive(d, deadline, err) && !display_recover(d, err)) return false;
    collect_events(d);
    if (clock_now(&d->clock) >= deadline) break;
  }
  if ((*found = d->events.size)) {
    memcpy(event, d->events.data, sizeof *event);
    buf_drop(&d->events, sizeof *event);
  }
  return true;
}

/* Whatever came before the request goes out is not its reply. */
static bool set_aside_unasked(Display *d, Error *err) {
  if (!display_sleep_until(d, pacer_idle_at(&d->pacer), err) || !display_ensure(d, err))
    return false;
  for (int reads = 0; reads < MOST_EVENTS; reads++) {
    size_t before = d->inbox.size;
    if (!receive(d, 0, err)) return false;
    if (d->inbox.size == before) break;
    collect_events(d);
  }
  return true;
}

/* Sends the request, and waits for a frame, or for one or more bare bytes in `inbox`. */
static bool exchange(Display *d, const Call *call, bool exact, Reply *reply, int *expected,
                     Error *err) {
  const Buf *predicted = &d->stream->mirror->replies;
  bool framed = d->stream->model->framed_replies;
  if (!set_aside_unasked(d, err)) return false;
  stream_call(d->stream, call, exact);
  *expected = predicted->size ? predicted->data[predicted->size - 1] : UNKNOWN;
  if (!display_transmit(d, err)) return false;
  Micros timeout = d->options.link.timeout,
         deadline = MAX(clock_now(&d->clock), d->pacer.declared_until) + timeout;
  while (framed ? !reply_take(&d->inbox, true, reply) : !d->inbox.size) {
    if (clock_now(&d->clock) >= deadline) {
      d->late_reply_until = framed ? deadline + timeout : 0;
      *expected = SILENCE;
      return FAIL(err, ERR_TIMEOUT,
                  "no reply from %s within %g s (check the model, the baud rate, the parity "
                  "and the module's transmit wire)",
                  d->link->name, (double)timeout / SECOND);
    }
    if (!receive(d, deadline, err)) return false;
  }
  if (framed || display_is_emulated(d)) return true;
  for (deadline = clock_now(&d->clock) + LINGER; clock_now(&d->clock) < deadline;)
    if (!receive(d, deadline, err)) return false;
  return true;
}

/* Takes the last `value` out of `bytes`. */
static bool remove_byte(Buf *bytes, int value) {
  uint8_t *at = bytes->size && value >= 0 ? memrchr(bytes->data, value, bytes->size) : NULL;
  if (at) memmove(at, at + 1, (size_t)(bytes->data + --bytes->size - at));
  return at;
}

/* A key press looks just like a bare reply. When both come at once, a checksum is told by the sum
 * that the mirror expects, and the port by asking again. */
static bool ask_bare(Display *d, const Call *call, bool exact, Reply *reply, int *expected,
                     Error *err) {
  Buf doubtful = {0};
  bool repeatable = !(call->command->flags & ONE_ANSWER), ok, sure = false;
  int asks = 0;
  do {
    ok = exchange(d, call, exact, reply, expected, err);
    reply->value = d->inbox.size == 1 ? d->inbox.data[0] : repeatable ? UNKNOWN : *expected;
    sure = ok && remove_byte(&d->inbox, reply->value);
    buf_add(&doubtful, d->inbox.data, d->inbox.size);
    buf_clear(&d->inbox);
  } while (ok && !sure && repeatable && ++asks < MOST_ASKS);
  while (sure && asks-- > 0) remove_byte(&doubtful, reply->value);
  for (size_t i = 0; i < doubtful.size; i++) add_event(d, &(Reply){.value = doubtful.data[i]});
  buf_free(&doubtful);
  return ok && (sure || FAIL(err, ERR_REPLY,
                             "the reply came mixed with key presses or port changes, and cannot be "
                             "told from them"));
}

bool display_ask(Display *d, const Call *call, bool exact, Reply *reply, Error *err) {
  if (!check_readable(d, err)) return false;
  for (int tries = 0;; tries++) {
    int expected = UNKNOWN;
    if ((d->stream->model->framed_replies ? exchange : ask_bare)(d, call, exact, reply, &expected,
                                                                 err))
      return true;
    bool silent = expected == SILENCE; /* the link is well, so there is nothing to put right */
    if (silent || !display_recover(d, err) || tries) return false;
  }
}
