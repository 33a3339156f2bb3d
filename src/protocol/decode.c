/* The held bytes are tried against every row of the table. Once only one row is left, it alone is
 * tried, and only when the bytes that it asked for have come. */
#include "protocol/decode.h"

#include <stdio.h>
#include <string.h>

/* In rising order of strength: of all rows, the strongest answer stands. */
typedef enum { NO_MATCH, BAD_ARGUMENT, NEEDS_MORE, MATCH } Answer;

/* One attempt to read the held bytes as one row. */
typedef struct {
  const Decoder *decoder;
  Call call;
  size_t at;        /* the next byte to read */
  size_t need;      /* how many bytes must be held before another attempt can get further */
  size_t data_at;   /* where the data starts, or 0 */
  const Param *bad; /* the first argument whose bytes mean nothing, or NULL */
  bool has_length;  /* a field has given the length of the data */
} Attempt;

/* Sets an argument from its code, and returns whether that is valid. A code that is not in the
 * parameter's list leaves the first choice. */
static bool store(Attempt *a, int arg, int64_t code) {
  const Param *p = &a->call.command->params[arg];
  if (!p->codes) {
    a->call.v[arg] = code;
    return code >= p->min && code <= p->max;
  }
  int64_t choice = p->max;
  while (choice > 0 && p->codes[choice] != code) choice--;
  a->call.v[arg] = choice;
  return p->codes[choice] == code;
}

static bool store_bcd(Attempt *a, int arg, uint32_t digits) {
  int64_t value = 0;
  bool valid = true;
  for (int shift = 12; shift >= 0; shift -= 4) {
    uint32_t digit = digits >> shift & 0xF;
    if (digit > 9) valid = false;
    value = value * 10 + digit;
  }
  return store(a, arg, value) && valid;
}

static bool store_bits(Attempt *a, const Field *f, uint8_t byte) {
  const Param *p = &a->call.command->params[f->arg];
  bool valid = store(a, f->arg, (byte & f->add) / f->mul);
  return valid || p->codes; /* bits that make no choice leave the first */
}

static bool store_pair(Attempt *a, const Field *f, int64_t raw) {
  bool first_valid = store(a, f->arg, raw / f->mul);
  bool second_valid = store(a, f->other, raw % f->mul * f->div);
  return first_valid && second_valid;
}

static bool store_number(Attempt *a, const Field *f, int64_t raw) {
  const Param *p = &a->call.command->params[f->arg];
  if (p->kind >= PARAM_DATA) a->has_length = true;
  /* The greatest width or length is one too large for its field, and is sent as 0. */
  if (raw == 0 && p->min == 1 && p->max == 1LL << 8 * f->size) raw = p->max;
  bool valid = store(a, f->arg, (raw - f->add) * f->div);
  bool asks_for_default = p->kind == PARAM_SECONDS && raw == 0;
  return valid || asks_for_default;
}

/* A lenient row takes a size that passes the edge, which its check then reports. */
static bool store_last(Attempt *a, const Field *f, int64_t last) {
  int64_t size = last - a->call.v[f->other] + 1;
  bool valid = store(a, f->arg, size);
  return valid || (size > 0 && a->call.command->flags & LENIENT);
}

/* Whether a field's bytes stand for a value in range. */
static bool read_value(Attempt *a, const Field *f, const uint8_t *bytes, int size) {
  int64_t raw = read_le(bytes, size);
  switch (f->kind) {
  case FIELD_BYTE: return raw == f->add;
  case FIELD_BIG_ENDIAN: return store(a, f->arg, read_be(bytes, size));
  case FIELD_BCD: return store_bcd(a, f->arg, read_be(bytes, size));
  case FIELD_LAST: return store_last(a, f, raw);
  case FIELD_CODE: return store(a, f->arg, raw);
  case FIELD_BITS: return store_bits(a, f, bytes[size - 1]); /* size 0 shares the byte before */
  case FIELD_PAIR: return store_pair(a, f, raw);
  default: return store_number(a, f, raw);
  }
}

static Answer want(Attempt *a, size_t total) {
  a->need = total;
  return NEEDS_MORE;
}

static bool is_digit(uint8_t byte) {
  return byte >= '0' && byte <= '9';
}

/* One or two digits that count from 1. Only the byte after them shows that they have ended. */
static Answer read_decimal(Attempt *a, const Field *f) {
  const Decoder *d = a->decoder;
  size_t start = a->at;
  size_t end = MIN(start + 2, d->size);
  int value = 0;
  while (a->at < end && is_digit(d->bytes[a->at])) {
    value = value * 10 + d->bytes[a->at] - '0';
    a->at++;
  }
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
    a->bad = p;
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
  int size = f->size;
  if (f->kind == FIELD_CODE) size = a->call.v[f->other] >= f->add ? 2 : 1;
  if (a->at + (size_t)size > d->size) return want(a, d->size + 1);
  bool valid = read_value(a, f, d->bytes + a->at, size);
  a->at += (size_t)size;
  if (valid) return MATCH;
  if (f->key || f->kind == FIELD_BYTE) return NO_MATCH;
  if (!a->bad) a->bad = &a->call.command->params[f->arg];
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

/* The first of the held bytes, each after a space. */
enum { QUOTED_BYTES = 12, QUOTE_SIZE = 3 * QUOTED_BYTES + 1 };
static void quote_bytes(const Decoder *d, char hex[QUOTE_SIZE]) {
  hex[0] = 0;
  for (size_t i = 0; i < MIN(d->size, QUOTED_BYTES); i++)
    snprintf(hex + 3 * i, 4, " %02X", d->bytes[i]);
}

static Decoded reject(Decoder *d, Answer answer, const Attempt *a) {
  char hex[QUOTE_SIZE];
  quote_bytes(d, hex);
  if (answer == BAD_ARGUMENT)
    error_set(&d->fault, ERR_ARGUMENT, "%s: invalid %s in%s", a->call.command->name, a->bad->name,
              hex);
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

/* The strongest answer of any row, with the first attempt that gave it. `waiting` counts the rows
 * that need more bytes. */
static Answer try_rows(const Decoder *d, Attempt *best, int *waiting) {
  const Model *model = d->model;
  int first = d->sole ? (int)(d->sole - model->commands) : 0;
  int end = d->sole ? first + 1 : model->count;
  Answer strongest = NO_MATCH;
  for (int id = first; id < end && strongest != MATCH; id++) {
    const Command *command = &model->commands[id];
    if (!could_be(d, command)) continue;
    Attempt a = {.decoder = d, .call = call_new(model, id), .at = (size_t)command->prefix_size};
    Answer answer = attempt(&a);
    if (answer == NEEDS_MORE) *waiting += 1;
    if (answer > strongest) {
      strongest = answer;
      *best = a;
    }
  }
  return strongest;
}

static Decoded parse(Decoder *d) {
  Attempt best = {0};
  int waiting = 0;
  Answer answer = try_rows(d, &best, &waiting);
  if (answer == NEEDS_MORE) {
    bool is_sole = waiting == 1;
    d->sole = is_sole ? best.call.command : NULL;
    d->need = is_sole ? best.need : 0;
    d->data_at = is_sole ? best.data_at : 0;
    return DECODE_MORE;
  }
  Decoded result = answer == MATCH ? accept(d, &best.call) : reject(d, answer, &best);
  decoder_start(d, d->model, d->wire);
  return result;
}

void decoder_start(Decoder *d, const Model *model, WireState *wire) {
  d->model = model;
  d->wire = wire;
  d->sole = NULL;
  d->size = 0;
  d->need = 0;
  d->data_at = 0;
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
