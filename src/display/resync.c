#include "display/resync.h"

#define AFTER_FILLER (20 * MILLISECOND) /* for whichever command it completed */
#define PROBE_PATIENCE (250 * MILLISECOND)
#define REST_OF_REPLY (40 * MILLISECOND)

enum {
  /* Filler in a cut header may ask for more data than the real command had. */
  HEADER_SLACK = 512,
  /* Between probes, the filler grows from the first size to the last. */
  FIRST_ROUND = 16,
  LAST_ROUND = 4096,
};

/* Filler may be taken as the slowest kind of data. */
static Micros filler_busy(const Model *model, bool storage) {
  Micros busy = model->byte_busy;
  for (int id = 0; id < model->count; id++)
    if (storage || !(model->commands[id].flags & WEARS))
      busy = MAX(busy, model->commands[id].data_busy);
  return busy + model->scan;
}

static Micros longest_storage_time(const Model *model) {
  Micros busy = 0;
  for (int id = 0; id < model->count; id++)
    if (model->commands[id].flags & WEARS) busy = MAX(busy, model->commands[id].busy);
  return busy;
}

static bool send_filler(Display *d, size_t size, bool storage, Error *err) {
  Stream *s = d->stream;
  const Model *model = s->model;
  TimedByte filler = {
      .busy = filler_busy(model, storage), .byte = model->filler, .flags = BYTE_ENDS | BYTE_JOINS};
  if (storage && model->storage_filler) filler.byte = model->storage_filler;
  if (storage) filler.flags |= BYTE_WEARS;
  for (size_t i = 1; i <= size; i++) {
    if (i == size)
      filler = (TimedByte){
          .busy = AFTER_FILLER, .byte = filler.byte, .flags = filler.flags & ~BYTE_JOINS};
    buf_add(&s->pending, &filler, sizeof filler);
  }
  return display_transmit_restorably(d, err);
}

bool resync_by_reset(Display *d, Error *err) {
  Stream *s = d->stream;
  if (!link_reset(d->link, err)) return false;
  pacer_hold(&d->pacer, display_now(d) + s->model->boot);
  decoder_start(&s->mirror->input, s->model, &s->mirror->wire);
  return true;
}

bool resync_own(Display *d, Error *err) {
  if (link_can_reset(d->link)) return resync_by_reset(d, err);
  const Stream *s = d->stream;
  return send_filler(d, pacer_padding(&d->pacer, s->model, &s->mirror->wire), false, err);
}

/* The first row that has a reply, or -1. */
static int probe_row(const Model *model) {
  for (int id = 0; id < model->count; id++)
    if (model->commands[id].flags & REPLIES) return id;
  return -1;
}

bool resync_can_probe(const Display *d) {
  int id = probe_row(d->stream->model);
  return id >= 0 && link_can_ask(d->link, &d->stream->model->commands[id]);
}

/* Reads and drops all that comes until `deadline`; with `eager`, only until something has. */
static bool listen_until(Display *d, Micros deadline, bool eager, bool *heard, Error *err) {
  *heard = false;
  do {
    buf_clear(&d->inbox);
    if (!d->link->type->read(d->link, &d->inbox, deadline - display_now(d), err)) return false;
    display_log(d, true, d->inbox.data, d->inbox.size);
    if (d->inbox.size) *heard = true;
    if (clock_interrupted(&d->clock)) return FAIL(err, ERR_INTERRUPTED, "interrupted");
  } while (!(eager && *heard) && display_now(d) < deadline);
  buf_clear(&d->inbox);
  return true;
}

/* The greeting goes too, since a cut command may have swallowed the last one. */
bool resync_probe(Display *d, bool *answered, Error *err) {
  Stream *s = d->stream;
  *answered = false;
  if (!resync_can_probe(d)) return true;
  bool heard;
  if (!listen_until(d, pacer_wire_free_at(&d->pacer), false, &heard, err)) return false;
  stream_greet(s);
  SEND_BARE(s, probe_row(s->model));
  buf_clear(&s->mirror->replies);
  if (!display_transmit(d, err)) return false;
  Micros deadline = MAX(display_now(d), pacer_idle_at(&d->pacer)) + PROBE_PATIENCE;
  if (!listen_until(d, deadline, true, answered, err)) return false;
  return !*answered || listen_until(d, display_now(d) + REST_OF_REPLY, false, &heard, err);
}

static void await_storage(Display *d, Leftover leftover) {
  Micros start = MAX(display_now(d), pacer_wire_free_at(&d->pacer));
  if (leftover.storage) pacer_hold(&d->pacer, start + longest_storage_time(d->stream->model));
}

static bool fill_until_answered(Display *d, Leftover leftover, bool *answered, Error *err) {
  size_t left = leftover.longest + HEADER_SLACK;
  for (size_t round = FIRST_ROUND; left > 0 && !*answered; round = MIN(4 * round, LAST_ROUND)) {
    size_t size = resync_can_probe(d) ? MIN(round, left) : left;
    left -= size;
    if (!send_filler(d, size, leftover.storage, err)) return false;
    if (left == 0) await_storage(d, leftover); /* filler may have completed the write */
    if (!resync_probe(d, answered, err)) return false;
  }
  return true;
}

bool resync_inherited(Display *d, Leftover leftover, bool *answered, Error *err) {
  Stream *s = d->stream;
  *answered = false;
  await_storage(d, leftover); /* the last program may have died just after a write */
  if (link_can_reset(d->link)) {
    if (!clock_sleep_until(&d->clock, pacer_idle_at(&d->pacer)))
      return FAIL(err, ERR_INTERRUPTED, "interrupted");
    if (!resync_by_reset(d, err) || !resync_probe(d, answered, err)) return false;
  } else {
    if (!fill_until_answered(d, leftover, answered, err)) return false;
    stream_take_over(s, leftover.storage);
  }
  stream_forget(s);
  stream_greet(s);
  return display_transmit(d, err);
}
