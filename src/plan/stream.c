#include "plan/stream.h"

#include "plan/label.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

Stream *stream_new(const Driver *driver, const Assumptions *assumed, Error *err) {
  Stream *s = allocate(driver->size, err);
  if (!s) return NULL;
  s->driver = driver;
  s->model = driver->emulator->model;
  s->mirror = emu_new(driver->emulator, assumed, err);
  if (!s->mirror) {
    free(s);
    return NULL;
  }
  stream_forget(s);
  return s;
}

void stream_free(Stream *s) {
  if (!s) return;
  emu_free(s->mirror);
  buf_free(&s->pending);
  buf_free(&s->encoded);
  free(s);
}

void stream_forget(Stream *s) {
  s->mirror->known = 0;
  s->picture_known = false;
  if (s->driver->forget) s->driver->forget(s);
}

static void notice(Stream *s, Decoded decoded) {
  const Call *call = &s->mirror->input.call;
  /* What the mirror ignores, a real module may not: it may have a window or box that the mirror
   * has never heard of. */
  if (s->mirror->objected && (decoded != DECODE_CALL || !(call->command->flags & QUIET)))
    stream_forget(s);
  if (decoded == DECODE_INVALID || s->planning) return;
  if (!(call->command->flags & QUIET)) s->picture_known = false;
  if (s->driver->observe) s->driver->observe(s, call);
}

static TimedByte timed_byte(uint8_t byte, const Step *step) {
  TimedByte timed = {.busy = step->busy, .guess = (int32_t)step->guess, .byte = byte};
  if (step->command && step->command->flags & WEARS) timed.flags |= BYTE_WEARS;
  if (step->action) timed.flags |= BYTE_ACTION;
  if (step->decoded != DECODE_MORE) timed.flags |= BYTE_ENDS;
  return timed;
}

static void feed(Stream *s, const uint8_t *bytes, size_t size) {
  TimedByte *timed = buf_extend(&s->pending, size * sizeof *timed);
  TimedByte *last_char = NULL;
  for (size_t i = 0; timed && i < size; i++) {
    Step step = emu_feed(s->mirror, bytes[i]);
    timed[i] = timed_byte(bytes[i], &step);
    if (step.decoded == DECODE_MORE) continue;
    bool is_char = step.command == &s->model->commands[COMMAND_TEXT];
    if (is_char && last_char)
      last_char->flags |= BYTE_JOINS;
    else
      s->commands++;
    last_char = is_char ? &timed[i] : NULL;
    notice(s, step.decoded);
  }
}

static void send(Stream *s, const Call *call, bool exact) {
  /* The driver may send commands of its own meanwhile, so the buffer is taken from the stream. */
  Buf encoded = s->encoded;
  s->encoded = (Buf){0};
  buf_clear(&encoded);
  call_encode(call, &encoded);
  if (!exact && encoded.size && s->driver->protect)
    s->driver->protect(s, encoded.data, encoded.size);
  s->pending.failed |= encoded.failed;
  feed(s, encoded.data, encoded.size);
  buf_free(&s->encoded);
  s->encoded = encoded;
}

void stream_send(Stream *s, int id, const int64_t values[MAX_PARAMS], const uint8_t *data,
                 size_t size) {
  Call call = call_new(s->model, id);
  call.data = data;
  call.size = size;
  for (int i = 0; i < MAX_PARAMS; i++) {
    ParamKind kind = call.command->params[i].kind;
    call.v[i] = kind >= PARAM_DATA && kind != PARAM_GLYPHS ? (int64_t)size : values[i];
  }
  send(s, &call, false);
}

/* Runs one of the driver's functions, whose commands are not the user's. */
#define AS_PLANNER(s, statement)                                                                   \
  do {                                                                                             \
    bool before = (s)->planning;                                                                   \
    (s)->planning = true;                                                                          \
    statement;                                                                                     \
    (s)->planning = before;                                                                        \
  } while (0)

WireState stream_wire(const Stream *s, bool exact) {
  WireState wire = s->mirror->wire;
  if (!exact && s->driver->foresee) s->driver->foresee(s, &wire);
  return wire;
}

void stream_call(Stream *s, const Call *call, bool exact) {
  if (exact && s->driver->make_way) AS_PLANNER(s, s->driver->make_way(s, call->id));
  if (!exact && s->driver->prepare) AS_PLANNER(s, s->driver->prepare(s, call));
  send(s, call, exact);
}

void stream_raw(Stream *s, const uint8_t *bytes, size_t size) {
  if (size && s->driver->make_way) AS_PLANNER(s, s->driver->make_way(s, RAW_BYTES));
  feed(s, bytes, size);
  if (size && s->driver->observe) s->driver->observe(s, &(Call){.id = RAW_BYTES});
}

bool stream_finish(Stream *s, Error *err) {
  const Decoder *input = &s->mirror->input;
  if (decoder_idle(input)) return true;
  if (input->sole && input->sole->flags & WEARS)
    return FAIL(err, ERR_STORAGE, "raw bytes left %s unfinished: send the rest of it with raw",
                input->sole->name);
  Emu *mirror = s->mirror;
  int level = mirror->level;
  bool powered = mirror->powered;
  while (!decoder_idle(input) && !s->pending.failed) feed(s, &s->model->filler, 1);
  stream_forget(s);
  /* Taken as an argument, the filler may have put the glass out. */
  unsigned changed =
      (mirror->level != level ? KNOWN_LEVEL : 0) | (mirror->powered != powered ? KNOWN_POWER : 0);
  mirror->level = level;
  mirror->powered = powered;
  stream_restore_glow(s, changed);
  return true;
}

void stream_greet(Stream *s) {
  if (s->driver->greet && !s->in_macro) AS_PLANNER(s, s->driver->greet(s));
}

void stream_farewell(Stream *s) {
  if (s->driver->farewell) s->driver->farewell(s);
}

void stream_take_over(Stream *s, bool storage) {
  if (s->driver->take_over) s->driver->take_over(s, storage);
}

void stream_provoke(Stream *s) {
  if (s->driver->provoke)
    AS_PLANNER(s, s->driver->provoke(s));
  else
    stream_greet(s);
}

void stream_bypass(Stream *s, const uint8_t *bytes, size_t size, Micros busy) {
  for (size_t i = 0; i < size; i++) {
    TimedByte timed = {.busy = s->model->byte_busy + s->model->scan, .byte = bytes[i]};
    if (i + 1 == size) timed = (TimedByte){.busy = busy, .byte = bytes[i], .flags = BYTE_ENDS};
    buf_add(&s->pending, &timed, sizeof timed);
  }
}

bool stream_text(Stream *s, const char *text, size_t size, Error *err) {
  Buf runes = {0};
  bool ok = text_read(text, size, s->strict, &runes, err) &&
            (!runes.size || s->driver->text(s, &runes, err));
  buf_free(&runes);
  return ok;
}

void stream_clear(Stream *s) {
  s->driver->clear(s);
  if (s->picture_known) s->labels.count = 0;
}

void stream_show(Stream *s, const uint8_t *picture) {
  labels_erase(s);
  AS_PLANNER(s, s->driver->show(s, picture));
  s->picture_known = true;
}

void stream_show_columns(Stream *s, const uint8_t *picture, int first, int count, bool again) {
  labels_erase(s);
  bool known = s->picture_known;
  s->picture_known = known && !again;
  s->columns.first = first;
  s->columns.count = count;
  AS_PLANNER(s, s->driver->show(s, picture));
  s->columns.count = 0;
  s->picture_known = known;
}

Progress stream_show_soon(Stream *s, const uint8_t *picture, int budget) {
  Progress progress = WORK_DECLINED;
  labels_erase(s);
  if (s->picture_known && s->driver->show_soon)
    AS_PLANNER(s, progress = s->driver->show_soon(s, picture, budget));
  return progress;
}

Progress stream_preload(Stream *s, const uint8_t *picture, int budget) {
  Progress progress = WORK_DECLINED;
  if (s->driver->preload) AS_PLANNER(s, progress = s->driver->preload(s, picture, budget));
  return progress;
}

void stream_restore(Stream *s) {
  AS_PLANNER(s, s->driver->restore(s));
}

void stream_brightness(Stream *s, double percent) {
  const Model *m = s->model;
  int best = percent > 0 && m->levels[0] == 0 ? 1 : 0; /* above 0 it is never dark */
  for (int i = best; i < m->level_count; i++)
    if (fabs(m->levels[i] - percent) <= fabs(m->levels[best] - percent)) best = i;
  SEND(s, model_command(m, "dimming"), m->first_level + best);
}

void stream_restore_glow(Stream *s, unsigned known) {
  int power = model_command(s->model, "power");
  int dimming = model_command(s->model, "dimming");
  bool dimmed = s->mirror->level < s->model->first_level + s->model->level_count - 1;
  if ((known & KNOWN_LEVEL || dimmed) && dimming >= 0) SEND(s, dimming, s->mirror->level);
  if ((known & KNOWN_POWER || !s->mirror->powered) && power >= 0)
    SEND(s, power, s->mirror->powered);
}

int stream_price(const Stream *s, int id, int size, int data) {
  const LinkCost *cost = &s->cost;
  const Model *model = s->model;
  const Command *command = &model->commands[id];
  if (cost->report_bytes) {
    int reports = (size + cost->report_bytes - 1) / cost->report_bytes;
    return reports * cost->report_time + size; /* bytes only break ties */
  }
  if (!cost->byte_time) return size;
  /* A byte crosses the wire while the module works on the last, so the slower of them counts. */
  Micros header_byte = MAX(cost->byte_time, model->byte_busy + model->scan);
  Micros data_byte = MAX(header_byte, command->data_busy + model->scan);
  bool skipped = model->untimed_busy && cost->skips_guesses;
  Micros work = (skipped ? 0 : emu_command_busy(model, command)) + model->scan;
  Micros last_byte = data ? data_byte : header_byte;
  return (int)((size - data) * header_byte + data * data_byte + MAX(work - last_byte, 0));
}

Micros stream_pending_time(const Stream *s) {
  const TimedByte *bytes = timed_bytes(&s->pending);
  const LinkCost *cost = &s->cost;
  Micros byte_time = cost->report_bytes ? cost->report_time / cost->report_bytes : cost->byte_time;
  Micros time = 0;
  for (size_t i = 0; i < timed_count(&s->pending); i++) time += MAX(byte_time, bytes[i].busy);
  return time;
}

bool stream_fit(Stream *s, const WireState *wire, const Buf *runes, Buf *fitted, Error *err) {
  return text_fit_to(s->model, &s->mirror->converters, wire, runes, s->strict, fitted, err);
}

void stream_type(Stream *s, const Buf *fitted, void (*newline)(Stream *s)) {
  Buf line = {0};
  for (size_t i = 0; i <= runes_count(fitted); i++) {
    bool last = i == runes_count(fitted);
    Rune rune = last ? '\n' : runes_of(fitted)[i];
    if (rune != '\n') {
      text_add_code(&line, s->model->encode_rune(&s->mirror->converters, &s->mirror->wire, rune));
      continue;
    }
    s->pending.failed |= line.failed;
    if (line.size) SEND_DATA(s, COMMAND_TEXT, line.data, line.size, 0);
    if (!last) newline(s);
    buf_clear(&line);
  }
  buf_free(&line);
}

void stream_power_cycled(Stream *s) {
  int reset = model_command(s->model, "reset");
  if (reset >= 0 && s->driver->observe) {
    Call call = call_new(s->model, reset);
    s->driver->observe(s, &call);
  }
  stream_forget(s);
}
