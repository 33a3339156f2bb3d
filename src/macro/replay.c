#include "macro/replay.h"

#include "macro/check.h"

#define SLOW_COMMAND                                                                               \
  (100 * MILLISECOND) /* one that is busy for this long gets a wait of its own                     \
                       */

typedef struct {
  Compilation *c;
  const BackEnd *back_end;
  Stream *stream;
  Emu *witnesses[MOST_POSSIBLE]; /* each a way that the module may behave */
  int witness_count;
  size_t witnessed; /* bytes */
  Micros waited;
} Replay;

/* What a script's own commands do may rightly depend on a reading. */
static bool has_own_commands(const Ops *ops) {
  for (int i = 0; i < ops_count(ops); i++) {
    JobKind kind = ops_at(ops, i)->job.kind;
    if (kind == JOB_CALL || kind == JOB_RAW || kind == JOB_RESET) return true;
  }
  return false;
}

static bool call_witnesses(Replay *r, const Ops *ops) {
  Possible possible;
  possible_modules(r->c->model, &r->c->options.assumed, &possible);
  int count = has_own_commands(ops) ? 1 : possible.count;
  for (; r->witness_count < count; r->witness_count++) {
    Emu *emu = emu_new(r->c->driver->emulator, &possible.list[r->witness_count], &r->c->error);
    if (!emu) return false;
    r->witnesses[r->witness_count] = emu;
  }
  return true;
}

static void add_wait(Program *program, int64_t ms) {
  size_t offset = program->stream.bytes.size;
  Buf *waits = &program->waits;
  HostWait *last = waits->size ? (HostWait *)(void *)(waits->data + waits->size) - 1 : NULL;
  if (last && last->offset == offset)
    last->ms += ms;
  else
    buf_add(waits, &(HostWait){offset, ms}, sizeof(HostWait));
}

/* Sends as much of a wait as the module's own pause can take, and returns the rest. */
static Micros send_pauses(Replay *r, Micros wait) {
  Micros step = r->back_end->pause.step;
  while (step > 0 && wait >= step) {
    Call call = call_new(r->c->model, r->back_end->pause.row);
    call.v[0] = MIN(wait / step, call.command->params[0].max);
    stream_call(r->stream, &call, true);
    wait -= call.v[0] * step;
  }
  return wait;
}

/* Lets any action end and then `wait` pass, and compares the glass with each witness's. */
static bool check_after(Replay *r, Micros wait, int line) {
  const Buf *bytes = &r->c->program.stream.bytes;
  Emu *mirror = r->stream->mirror;
  emu_advance(mirror, MAX(mirror->now, mirror->blocked_until) + wait);
  for (int i = 0; i < r->witness_count; i++) {
    Emu *witness = r->witnesses[i];
    for (size_t at = r->witnessed; at < bytes->size; at++) emu_feed(witness, bytes->data[at]);
    emu_advance(witness, mirror->now);
    if (!look_alike(mirror, witness)) return fail_mismatch_at(r->c, line, r->waited);
  }
  r->witnessed = bytes->size;
  return true;
}

static bool wait_until(Replay *r, Micros time, int line) {
  Program *program = &r->c->program;
  Micros rounded = (time + MILLISECOND / 2) / MILLISECOND * MILLISECOND;
  if (rounded == r->waited) return true;
  Micros rest = send_pauses(r, rounded - r->waited);
  r->waited = rounded;
  body_take(&program->stream, r->stream, line);
  if (rest > 0) add_wait(program, rest / MILLISECOND);
  return check_after(r, rest, line);
}

static bool send_op(Replay *r, Op op) {
  Compilation *c = r->c;
  op.at = 0; /* the waits have moved the mirror's clock */
  c->error_line = op.line;
  if (!op_apply(&op, r->stream, &c->error)) return false;
  body_take(&c->program.stream, r->stream, op.line);
  Micros busy = op.row == NO_ROW ? 0 : c->model->commands[op.row].busy;
  if (busy >= SLOW_COMMAND) add_wait(&c->program, (busy + MILLISECOND - 1) / MILLISECOND);
  return true;
}

/* It ends with a farewell, as the stream may be played again, or be followed by another. */
static bool send_all(Replay *r, const Ops *ops) {
  Program *program = &r->c->program;
  int line = NO_LINE;
  body_take(&program->stream, r->stream, line);
  for (int i = 0; i < ops_count(ops); i++) {
    const Op *op = ops_at(ops, i);
    if (!wait_until(r, op->at, line) || !send_op(r, *op)) return false;
    line = op->wait_line != NO_LINE ? op->wait_line : op->line;
  }
  if (!wait_until(r, ops->length, line) || !check_after(r, 0, line)) return false;
  stream_farewell(r->stream);
  body_take(&program->stream, r->stream, line);
  if (!check_after(r, 0, line)) return false;
  program->length = r->stream->mirror->now;
  return body_ok(&program->stream, &r->c->error) && buf_ok(&program->waits, &r->c->error);
}

bool compile_replay(Compilation *c, const BackEnd *back_end) {
  const Ops *ops = &c->recording->tracks[TOP_LEVEL];
  if (ops_count(ops) == 0) return fail_empty(c);
  Replay r = {.c = c, .back_end = back_end};
  r.stream = compile_stream(c, STREAM_LIVE, &c->options.assumed);
  if (!r.stream) return false;
  r.stream->plain |= !c->options.optimise;
  bool ok = call_witnesses(&r, ops) && send_all(&r, ops);
  for (int i = 0; i < r.witness_count; i++) emu_free(r.witnesses[i]);
  stream_free(r.stream);
  return ok;
}
