#include "macro/body.h"

void charge(Buf *charges, int line, size_t size) {
  if (size > 0) buf_add(charges, &(Charge){line, size}, sizeof(Charge));
}

void body_take(Body *body, Stream *s, int line) {
  size_t count = timed_count(&s->pending);
  const TimedByte *timed = timed_bytes(&s->pending);
  for (size_t i = 0; i < count; i++) buf_byte(&body->bytes, timed[i].byte);
  charge(&body->charges, line, count);
  body->bytes.failed |= s->pending.failed;
  buf_clear(&s->pending);
}

void body_add(Body *body, const Call *call, int line) {
  size_t before = body->bytes.size;
  call_encode(call, &body->bytes);
  charge(&body->charges, line, body->bytes.size - before);
}

bool body_ok(const Body *body, Error *err) {
  return buf_ok(&body->bytes, err) && buf_ok(&body->charges, err);
}

void body_free(Body *body) {
  buf_free(&body->bytes);
  buf_free(&body->charges);
  *body = (Body){0};
}

bool op_apply(const Op *op, Stream *s, Error *err) {
  emu_advance(s->mirror, MAX(op->at, s->mirror->blocked_until));
  if (!job_apply(&op->job, s, err)) return false;
  if (op->job.kind == JOB_RESET) stream_greet(s);
  return true;
}
