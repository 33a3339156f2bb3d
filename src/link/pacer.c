#include "link/pacer.h"

#include <stdlib.h>

#define LONG_BUSY (2 * MILLISECOND)  /* is waited out in full, and the wire is checked first */
#define RUN_AHEAD (50 * MILLISECOND) /* of the wire: enough that it never idles, little to lose */
#define LOSS_NOTICED (250 * MILLISECOND) /* an unplugged adapter may take writes for this long */
#define STATUS_POLL ((Micros)250)
#define MOST_LEAD ((Micros)15)

#define LONGEST_STATUS_POLL (10 * MILLISECOND)
#define STATUS_LAG (30 * MILLISECOND) /* at most, until a USB adapter reports a line's change */

/* How much of a byte's guessed time this link must still wait. */
static Micros guess_kept(const Link *link, Micros guess) {
  /* An adapter sends a few more bytes after the line drops, so the wire is let empty first. */
  if (link->proven) return link->byte_time ? MIN(guess, LONG_BUSY) : 0;
  /* HID flow control covers ordinary commands, but says nothing of flash. */
  if (link->by_command && guess < SECOND) return 0;
  return guess;
}

static Micros busy_after(const Link *link, const TimedByte *byte) {
  Micros busy = byte->busy - byte->guess + guess_kept(link, byte->guess);
  return busy >= LONG_BUSY ? busy + link->jitter : busy;
}

Micros pacer_wire_free_at(const Pacer *p) {
  return (p->timing.arrived + 999) / 1000;
}

Micros pacer_idle_at(const Pacer *p) {
  return (timing_finished(&p->timing, 0) + 999) / 1000;
}

static int64_t *last_finished(Pacer *p) {
  return &p->timing.finished[(p->timing.count - 1) % TIMING_HISTORY];
}

static void finish_no_sooner(Pacer *p, Micros time) {
  int64_t *finished = last_finished(p);
  *finished = MAX(*finished, time * 1000);
  p->declared_until = MAX(p->declared_until, time);
}

void pacer_hold(Pacer *p, Micros time) {
  p->last_guess = 0; /* no handshake shortens this wait */
  finish_no_sooner(p, time);
}

static Micros patience(const Pacer *p, const Link *link) {
  return MAX(p->declared_until - clock_now(p->clock), 0) + link->setup.timeout;
}

static bool stuck(const Link *link, Error *err) {
  if (link->setup.flow == FLOW_CTS)
    return link_stuck(
        link, "CTS stays low (check the power and the handshake wire, or use flow \"none\")", err);
  if (link->setup.flow == FLOW_DSR)
    return link_stuck(
        link, "DSR stays low (check the power and the handshake wire, or use flow \"none\")", err);
  return link_stuck(link, "its output is stalled", err);
}

/* In the middle of a command, not even the user may cut a wait short. */
static void sleep_regardless(const Pacer *p, Micros time) {
  Clock deaf = {.offset = p->clock->offset};
  clock_sleep_until(&deaf, time);
}

/* Looks grow rarer as a wait grows longer. */
static Micros next_look(Micros start, Micros now) {
  return now + clamp((now - start) / 8, STATUS_POLL, LONGEST_STATUS_POLL);
}

/* Waits for the kernel's queue to empty, or for the module to say "ready". */
static bool await_status(Pacer *p, Link *link, bool empty, Error *err) {
  if (!link->type->status) return true;
  Micros start = clock_now(p->clock);
  Micros deadline = start + patience(p, link);
  for (bool late = false;; late = true) {
    LinkStatus status;
    if (!link->type->status(link, &status, err)) return false;
    Micros now = clock_now(p->clock);
    /* The wire was slower than the model, so the busy time starts only now. */
    if (empty && late && !status.queued)
      finish_no_sooner(p, now + link->byte_time / 1000 + p->last_busy);
    if (empty ? !status.queued : status.ready) return true;
    if (now >= deadline) return stuck(link, err);
    sleep_regardless(p, next_look(start, now));
  }
}

bool pacer_drain(Pacer *p, Link *link, Error *err) {
  clock_hit(p->clock, pacer_wire_free_at(p));
  return await_status(p, link, true, err) && link_alive(link, err);
}

/* Watches an unproven line until `end`, while the module is busy. A drop then is the proof. */
static bool watch_for_drop(Pacer *p, Link *link, Micros end, Error *err) {
  Micros start = clock_now(p->clock);
  for (Micros now = start; now < end && !clock_interrupted(p->clock); now = clock_now(p->clock)) {
    LinkStatus status;
    if (!link->type->status(link, &status, err)) return false;
    link->proven = status.dropped;
    if (link->proven) break;
    sleep_regardless(p, MIN(next_look(start, now), end));
  }
  return true;
}

/* Once the line is proven, it stands in for the rest of a guessed wait. */
static bool wait_out_guess(Pacer *p, Link *link, Error *err) {
  if (!link->handshake || link->proven || p->last_guess < LONG_BUSY) return true;
  if (!watch_for_drop(p, link, pacer_idle_at(p) - LONG_BUSY, err)) return false;
  if (link->proven) *last_finished(p) -= (p->last_guess - guess_kept(link, p->last_guess)) * 1000;
  return true;
}

/* Some drivers take CRTSCTS and ignore it, so a module with a buffer is never sent more of a write
 * to storage than it can hold. */
static bool goes_in_sips(const Link *link, const TimedByte *next) {
  bool precious = next->flags & BYTE_WEARS && link->setup.module->model->buffer > 0;
  return link->host_holds || (precious && link->byte_time);
}

/* Waits until the next byte may be written. It may cross the wire while the module is busy. */
static bool await_turn(Pacer *p, Link *link, const TimedByte *next, bool may_stop, Error *err) {
  bool watched = p->last_busy >= LONG_BUSY || (link->handshake && goes_in_sips(link, next));
  if (watched && !pacer_drain(p, link, err)) return false;
  if (!wait_out_guess(p, link, err)) return false;
  int64_t start =
      timing_finished(&p->timing, 0) - (p->last_busy >= LONG_BUSY ? 0 : link->byte_time);
  bool gap = start > p->timing.arrived;
  Micros due = gap ? (start + 999) / 1000 : pacer_wire_free_at(p) - RUN_AHEAD;
  if (may_stop &&
      (clock_interrupted(p->clock) || !clock_sleep_until(p->clock, due - (gap ? LONG_BUSY : 0))))
    return FAIL(err, ERR_INTERRUPTED, "interrupted");
  /* A byte is timed from the end of its write, though it left during it, and so will this one. Half
   * of the quickest write is therefore safe to win back. */
  if (gap)
    clock_hit(p->clock, due - (link->byte_time ? MIN(p->quickest_write / 2, MOST_LEAD) : 0));
  else
    sleep_regardless(p, due);
  return !link->handshake || await_status(p, link, false, err);
}

/* Runs the timing model for a byte written at `time`; false if it would overrun `buffer`. */
static bool model_byte(Timing *t, int buffer, Micros time, Micros busy) {
  bool fits = !timing_arrive(t, buffer, time, time);
  timing_work(t, busy);
  return fits;
}

/* Only half of the module's buffer is counted on, since news of its line may be one write late. */
static size_t batch_size(const Pacer *p, const Link *link, const TimedByte *bytes, size_t count) {
  Timing trial = p->timing;
  Micros now = clock_now(p->clock);
  int half_buffer = link->setup.module->model->buffer / 2;
  size_t most = goes_in_sips(link, bytes) ? (size_t)half_buffer + 1 : link->most_bytes;
  for (size_t i = 0; i < MIN(count, most); i++) {
    Micros busy = busy_after(link, &bytes[i]);
    if (!model_byte(&trial, half_buffer, now, busy) && i) return i;
    bool ends = (bytes[i].flags & (BYTE_ENDS | BYTE_JOINS)) == BYTE_ENDS;
    if (busy >= LONG_BUSY || (busy && !link->byte_time) || (ends && link->by_command)) return i + 1;
  }
  return MIN(count, most);
}

static bool write_batch(Pacer *p, Link *link, const TimedByte *bytes, size_t count, Error *err) {
  buf_clear(&p->batch);
  uint8_t *batch = buf_extend(&p->batch, count);
  if (!batch) return FAIL_MEMORY(err);
  for (size_t i = 0; i < count; i++) batch[i] = bytes[i].byte;
  Micros start = clock_now(p->clock);
  if (!link->type->write(link, batch, count, patience(p, link), err)) return false;
  Micros now = clock_now(p->clock);
  /* It drifts up, as the machine's speed does. */
  p->quickest_write = MIN(p->quickest_write + 1, now - start);
  for (size_t i = 0; i < count && link_is_real(link); i++) {
    p->last_busy = busy_after(link, &bytes[i]);
    p->last_guess = bytes[i].guess;
    model_byte(&p->timing, TIMING_HISTORY - 1, now, p->last_busy);
    p->declared_until = MAX(p->declared_until, pacer_wire_free_at(p) + bytes[i].busy);
  }
  p->bytes += (int64_t)count;
  if (p->sent) p->sent(p->context, batch, count);
  return true;
}

void pacer_confirm(Pacer *p) {
  const TimedByte *bytes = timed_bytes(&p->unconfirmed);
  size_t count = timed_count(&p->unconfirmed);
  if (clock_now(p->clock) < p->confirmed_after) return;
  while (count && !(bytes[count - 1].flags & BYTE_ENDS)) count--;
  buf_drop(&p->unconfirmed, count * sizeof *bytes);
}

/* A link that is never idle is never confirmed, so only the newest commands are kept. */
static void remember(Pacer *p, const TimedByte *bytes, size_t count) {
  enum { KEPT = 4096 };
  const TimedByte *old = timed_bytes(&p->unconfirmed);
  size_t held = timed_count(&p->unconfirmed);
  size_t cut = held > 2 * (size_t)KEPT ? held - KEPT : 0;
  while (cut && !(old[cut - 1].flags & BYTE_ENDS)) cut--;
  buf_drop(&p->unconfirmed, cut * sizeof *old);
  buf_add(&p->unconfirmed, bytes, count * sizeof *bytes);
}

/* Sends one batch, and adds its size to `done` even if it fails, since any part may have gone. */
static bool send_batch(Pacer *p, Link *link, const TimedByte *bytes, size_t count, size_t *done,
                       Error *err) {
  size_t size = batch_size(p, link, bytes, count);
  *done += size;
  p->cut_storage = timed_any(bytes, size, BYTE_WEARS);
  if (!write_batch(p, link, bytes, size, err)) return false;
  if (!p->cut_storage || !(bytes[size - 1].flags & BYTE_ENDS)) return true;
  /* A write to storage is seen off the wire, so that a cut in it cannot go unnoticed. */
  if (!pacer_drain(p, link, err)) return false;
  p->cut_storage = false;
  return true;
}

static bool send_paced(Pacer *p, Link *link, const TimedByte *bytes, size_t count, size_t *done,
                       Error *err) {
  p->timing.byte_time = MAX(link->byte_time, 1);
  while (*done < count) {
    const TimedByte *next = bytes + *done;
    bool between = *done == 0 ? !(next->flags & BYTE_WEARS) : next[-1].flags & BYTE_ENDS;
    if (!await_turn(p, link, next, between, err)) return false;
    if (!send_batch(p, link, next, count - *done, done, err)) return false;
  }
  return true;
}

bool pacer_send(Pacer *p, Link *link, const TimedByte *bytes, size_t count, Error *err) {
  if (!count) return true;
  if (!link_is_real(link)) return write_batch(p, link, bytes, count, err);
  if (!link_alive(link, err)) return false;
  pacer_confirm(p);
  size_t done = 0;
  bool ok = send_paced(p, link, bytes, count, &done, err);
  while (done && done < count && !(bytes[done - 1].flags & BYTE_ENDS)) done++;
  remember(p, bytes, done);
  p->confirmed_after = pacer_wire_free_at(p) + LOSS_NOTICED;
  return ok;
}

bool pacer_test_line(Pacer *p, Link *link, const TimedByte *bytes, size_t count, Error *err) {
  p->timing.byte_time = MAX(link->byte_time, 1);
  if (!pacer_drain(p, link, err) || !wait_out_guess(p, link, err)) return false;
  sleep_regardless(p, pacer_idle_at(p));
  if (!await_status(p, link, false, err) || !write_batch(p, link, bytes, count, err)) return false;
  return link->proven || watch_for_drop(p, link, pacer_idle_at(p) + STATUS_LAG, err);
}

bool pacer_time_busy(Pacer *p, Link *link, Micros *busy, Error *err) {
  if (!pacer_drain(p, link, err)) return false;
  Micros start = pacer_wire_free_at(p);
  sleep_regardless(p, start + STATUS_LAG);
  LinkStatus status;
  if (!link->type->status(link, &status, err) || !await_status(p, link, false, err)) return false;
  *busy = status.ready ? 0 : clock_now(p->clock) - start;
  return true;
}

/* How much filler completes a command of which only these bytes arrived. */
static size_t filler_after(Decoder *decoder, const Model *model, WireState wire,
                           const TimedByte *bytes, size_t count) {
  decoder_start(decoder, model, &wire);
  for (size_t i = 0; i < count; i++) decoder_feed(decoder, bytes[i].byte);
  size_t needed = 0;
  for (; !decoder_idle(decoder); needed++) decoder_feed(decoder, model->filler);
  return needed;
}

/* The cut may have come after any byte, and filler in a length field changes the length. So the
 * decoder is tried on each cut in a command's header; a later cut needs less. */
size_t pacer_padding(const Pacer *p, const Model *model, const WireState *wire) {
  enum { LONGEST_HEADER = 16 };
  const TimedByte *bytes = timed_bytes(&p->unconfirmed);
  size_t count = timed_count(&p->unconfirmed);
  Decoder *decoder = malloc(sizeof *decoder);
  if (!decoder) return count;
  size_t most = 0;
  for (size_t start = 0; start < count;) {
    size_t size = timed_command_size(bytes + start, count - start);
    for (size_t cut = 1; cut <= MIN(size, LONGEST_HEADER); cut++) {
      size_t needed = filler_after(decoder, model, *wire, bytes + start, cut);
      most = MAX(most, needed);
    }
    start += size;
  }
  free(decoder);
  return most;
}

void pacer_free(Pacer *p) {
  buf_free(&p->batch);
  buf_free(&p->unconfirmed);
}
