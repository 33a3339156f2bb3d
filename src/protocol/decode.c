#include "protocol/decode.h"

#include <stdio.h>
#include <string.h>

/* In rising order of strength: of all rows, the strongest answer stands. */
typedef enum { NO_MATCH, BAD_ARGUMENT, NEEDS_MORE, MATCH } Answer;

/* One attempt to read the held bytes as one row. */
typedef struct {
  const Decoder *decoder;
  Call call;
  size_t at, need, data_at;
  int bad; /* 1 + the index of an argument whose bytes mean nothing */
  bool has_length;
} Attempt;

static bool store(Attempt *a, int arg, int64_t code) {
  const Param *p = &a->call.command->params[arg];
  a->call.v[arg] = code;
  if (!p->codes) return code >= p->min && code <= p->max;
  for (a->call.v[arg] = p->max; a->call.v[arg] > 0 && p->codes[a->call.v[arg]] != code;)
    a->call.v[arg]--;
  return p->codes[a->call.v[arg]] == code;
}

static bool store_bcd(Attempt *a, int arg, uint32_t digits) {
  int64_t value = 0;
  bool valid = true;
  for (int shift = 12; shift >= 0; shift -= 4) {
    valid &= (digits >> shift & 15) < 10;
    value = value * 10 + (digits >> shift & 15);
  }
  return store(a, arg, value) && valid;
}

/* Whether a field's bytes stand for a value in range. */
static bool read_value(Attempt *a, const Field *f, const uint8_t *bytes, int size) {
  const Param *p = &a->call.command->params[f->arg];
  int64_t raw = read_le(bytes, size);
  switch (f->kind) {
  case FIELD_BYTE: return raw == f->add;
  case FIELD_BIG_ENDIAN: return store(a, f->arg, read_be(bytes, size));
  case FIELD_BCD: return store_bcd(a, f->arg, read_be(bytes, size));
  case FIELD_LAST: return store(a, f->arg, raw - a->call.v[f->other] + 1);
  case FIELD_CODE: return store(a, f->arg, raw);
  case FIELD_BITS: /* bits that make no choice leave the first */
    return store(a, f->arg, (bytes[size - 1] & f->add) / f->mul) || p->codes;
  case FIELD_PAIR: {
    bool first = store(a, f->arg, raw / f->mul);
    return store(a, f->other, raw % f->mul * f->div) && first;
  }
  default:
    a->has_length |= p->kind >= PARAM_DATA;
    /* The greatest width or length is one too large for its field, and is sent as 0. */
    if (raw == 0 && p->min == 1 && p->max == 1LL << 8 * size) raw = p->max;
    return store(a, f->arg, (raw - f->add) * f->div) ||
           (p->kind == PARAM_SECONDS && raw == 0); /* a time of 0 asks for the default */
  }
}

static Answer want(Attempt *a, size_t total) {
  a->need = total;
  return NEEDS_MORE;
}

static Answer read_decimal(Attempt *a, const Field *f) {
  const Decoder *d = a->decoder;
  size_t start = a->at;
  int value = 0;
  for (; a->at < d->size && a->at < start + 2 && d->bytes[a->at] - (unsigned)'0' < 10; a->at++)
    value = value * 10 + d->bytes[a->at] - '0';
  if (a->at == d->size) return want(a, d->size + 1);
  a->call.v[f->arg] = MAX(value, 1) - 1;
  return a->at > start ? MATCH : NO_MATCH;
}

static Answer read_data(Attempt *a, const Field *f) {
  const Decoder *d = a->decoder;
  const Command *command = a->call.command;
  const Param *p = &command->params[f->arg];
  size_t size = a->has_length ? (size_t)a->call.v[f->arg] : (size_t)p->max;
  if (a->bad) return BAD_ARGUMENT;
  if (command->measure)
    size = command->measure(&a->call, d->wire, d->bytes + a->at, d->size - a->at);
  if (size == NOT_THIS_COMMAND) {
    a->bad = f->arg + 1;
    return command->prefix_size ? BAD_ARGUMENT : NO_MATCH;
  }
  a->data_at = a->at;
  if (a->at + size > d->size) return want(a, a->at + size);
  a->call.data = d->bytes + a->at;
  a->call.size = size;
  if (p->kind != PARAM_GLYPHS) a->call.v[f->arg] = (int64_t)size;
  return MATCH;
}

static Answer read_field(Attempt *a, const Field *f) {
  const Decoder *d = a->decoder;
  if (f->kind == FIELD_DECIMAL) return read_decimal(a, f);
  if (f->kind >= FIELD_DATA) return read_data(a, f);
  int size = f->kind == FIELD_CODE ? 1 + (a->call.v[f->other] >= f->add) : f->size;
  if (a->at + (size_t)size > d->size) return want(a, d->size + 1);
  bool valid = read_value(a, f, d->bytes + a->at, size);
  a->at += (size_t)size;
  if (valid) return MATCH;
  if (f->key || f->kind == FIELD_BYTE) return NO_MATCH;
  if (!a->bad) a->bad = f->arg + 1;
  return d->model->cancels_early ? BAD_ARGUMENT : MATCH;
}

static Answer attempt(Attempt *a) {
  const Command *command = a->call.command;
  if (a->decoder->size < a->at) return want(a, a->decoder->size + 1);
  for (int i = 0; i < MAX_FIELDS && command->fields[i].kind; i++) {
    Answer answer = read_field(a, &command->fields[i]);
    if (answer != MATCH) return answer;
  }
  return a->bad ? BAD_ARGUMENT : MATCH;
}

static bool could_be(const Decoder *d, const Command *command) {
  for (size_t i = 0; i < d->size && i < (size_t)command->prefix_size; i++)
    if (d->bytes[i] != command->prefix[i]) return false;
  return !d->model->in_force || d->model->in_force(d->wire, (int)(command - d->model->commands));
}

static Decoded reject(Decoder *d, const Attempt *a) {
  char hex[40] = "";
  for (size_t i = 0; i < MIN(d->size, 12); i++) snprintf(hex + 3 * i, 4, " %02X", d->bytes[i]);
  if (a)
    error_set(&d->fault, ERR_ARGUMENT, "%s: invalid %s in%s", a->call.command->name,
              a->call.command->params[a->bad - 1].name, hex);
  else
    error_set(&d->fault, ERR_FORMAT, "no command starts with%s", hex);
  return DECODE_INVALID;
}

static Decoded accept(Decoder *d, const Call *call) {
  d->call = *call;
  if (!call_check(call, d->wire, &d->fault)) {
    error_prefix(&d->fault, call->command->name);
    return DECODE_FAULTY;
  }
  if (d->model->track) d->model->track(d->wire, call);
  return DECODE_CALL;
}

static Decoded parse(Decoder *d) {
  Attempt best = {0};
  Answer answer = NO_MATCH;
  int waiting = 0, first = d->sole ? (int)(d->sole - d->model->commands) : 0;
  for (int id = first; id < (d->sole ? first + 1 : d->model->count) && answer != MATCH; id++) {
    if (!could_be(d, &d->model->commands[id])) continue;
    Attempt a = {d, call_new(d->model, id), .at = (size_t)d->model->commands[id].prefix_size};
    Answer its = attempt(&a);
    waiting += its == NEEDS_MORE;
    if (its > answer) answer = its, best = a;
  }
  if (answer == NEEDS_MORE) {
    d->sole = waiting == 1 ? best.call.command : NULL;
    d->need = waiting == 1 ? best.need : 0;
    d->data_at = waiting == 1 ? best.data_at : 0;
    return DECODE_MORE;
  }
  Decoded result =
      answer == MATCH ? accept(d, &best.call) : reject(d, answer == BAD_ARGUMENT ? &best : NULL);
  decoder_start(d, d->model, d->wire);
  return result;
}

void decoder_start(Decoder *d, const Model *model, WireState *wire) {
  d->model = model;
  d->wire = wire;
  d->sole = NULL;
  d->size = d->need = d->data_at = 0;
  d->escape = (Escape){0};
}

Decoded decoder_feed(Decoder *d, uint8_t byte) {
  if (d->model->unescape) {
    Unescaped step = d->model->unescape(d->wire, &d->escape, &byte, &d->fault);
    if (step == ESCAPE_MORE) return DECODE_MORE;
    if (step == ESCAPE_INVALID) return DECODE_INVALID;
  }
  d->bytes[d->size++] = byte;
  return d->size < d->need ? DECODE_MORE : parse(d);
}
