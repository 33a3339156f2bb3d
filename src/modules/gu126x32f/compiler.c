#include "modules/gu126x32f/compiler.h"

#include "modules/gu126x32f/compiler_peephole.h"
#include "modules/gu126x32f/emulator.h"

#include <stdio.h>
#include <string.h>

/* One way to build a slot. */
typedef struct {
  int slot;
  bool keeps_mode; /* there is no room to give back the write mode that show borrows */
  bool leaves_hex;
} Attempt;

static bool send_all(Compilation *c, Stream *s, const Ops *ops, Attempt attempt, Body *body) {
  int line = ops_count(ops) > 0 ? ops_at(ops, 0)->line : NO_LINE;
  if (attempt.leaves_hex) SEND(s, CMD_HEX_MODE, false);
  for (int i = 0; i < ops_count(ops); i++) {
    line = ops_at(ops, i)->line;
    if (!c->options.optimise) s->picture_known = false;
    c->error_line = line;
    if (!op_apply(ops_at(ops, i), s, &c->error)) return false;
    body_take(body, s, line);
  }
  if (!attempt.keeps_mode) stream_farewell(s);
  body_take(body, s, line);
  return body_ok(body, &c->error);
}

static bool build_once(Compilation *c, const Ops *ops, Attempt attempt, Body *body) {
  StreamUse use = attempt.slot == BOOT_SLOT ? STREAM_BOOT : STREAM_MACRO;
  Stream *s = compile_stream(c, use, &c->options.assumed);
  if (!s) return false;
  s->plain |= !c->options.optimise;
  body_free(body);
  bool ok = send_all(c, s, ops, attempt, body);
  stream_free(s);
  return ok;
}

/* A stored 60h may be decoded again when the macro runs. */
static bool build(Compilation *c, const Ops *ops, Attempt attempt, Body *body) {
  if (!build_once(c, ops, attempt, body)) return false;
  attempt.leaves_hex = body->bytes.size && memchr(body->bytes.data, HEX_PREFIX, body->bytes.size);
  return !attempt.leaves_hex || build_once(c, ops, attempt, body);
}

/* A show of what the first `count` operations paint. */
static bool show_of_prefix(Compilation *c, const Ops *ops, int count, Op *show) {
  Stream *s = compile_stream(c, STREAM_LIVE, &c->options.assumed);
  bool ok = s != NULL;
  for (int i = 0; ok && i < count; i++) ok = op_apply(ops_at(ops, i), s, &c->error);
  if (ok) {
    const uint8_t *screen = ((Device *)s->mirror)->ram.screen;
    *show = (Op){.job = {.kind = JOB_SHOW, .size = SCREEN_BYTES}, .row = NO_ROW};
    show->line = ops_at(ops, count - 1)->line;
    show->job.data = recording_keep(c->recording, screen, SCREEN_BYTES, &show->datum);
    ok = show->job.data || FAIL_MEMORY(&c->error);
  }
  stream_free(s);
  return ok;
}

/* The show covers the operations that it follows, so the peephole pass drops all of them but their
 * settings. */
static bool try_as_picture(Compilation *c, const Ops *ops, Attempt attempt, Body *best) {
  int count = gu126_exact_prefix(ops);
  Op show;
  if (count == 0) return true;
  if (!show_of_prefix(c, ops, count, &show)) return false;
  Ops folded = {0};
  for (int i = 0; i < ops_count(ops); i++) {
    ops_add(&folded, ops_at(ops, i));
    if (i + 1 == count) ops_add(&folded, &show);
  }
  Body other = {0};
  bool ok = buf_ok(&folded.list, &c->error) && gu126_peephole(&folded, &c->error) &&
            build(c, &folded, attempt, &other);
  if (ok && other.bytes.size < best->bytes.size) {
    body_free(best);
    *best = other;
  } else {
    body_free(&other);
  }
  ops_free(&folded);
  return ok;
}

static bool build_smallest(Compilation *c, const Ops *script, Attempt attempt, Body *best) {
  if (!c->options.optimise) return build(c, script, attempt, best);
  Ops ops = {0};
  ops_copy(&ops, script);
  bool ok = buf_ok(&ops.list, &c->error) && gu126_peephole(&ops, &c->error) &&
            build(c, &ops, attempt, best) && try_as_picture(c, &ops, attempt, best);
  ops_free(&ops);
  return ok;
}

static bool build_all(Compilation *c, const Ops *const scripts[], bool keeps_mode) {
  for (int slot = 0; slot < SLOTS; slot++) {
    Attempt attempt = {.slot = slot, .keeps_mode = keeps_mode};
    if (scripts[slot] && !build_smallest(c, scripts[slot], attempt, &c->program.macros[slot]))
      return false;
  }
  return true;
}

/* A slot that is too large is left as the only one, so that the blame falls on its lines. */
static bool check_sizes(Compilation *c) {
  Program *program = &c->program;
  size_t total = 0;
  for (int slot = 0; slot < SLOTS; slot++) {
    size_t size = program->macros[slot].bytes.size;
    total += size;
    if (size <= SLOT_BYTES) continue;
    char name[24];
    char what[32];
    gu126_name_slot(slot, name, sizeof name);
    snprintf(what, sizeof what, "%s is", name);
    for (int other = 0; other < SLOTS; other++) program->filled[other] = other == slot;
    return fail_too_large(c, what, size, SLOT_BYTES);
  }
  return total <= POOL_BYTES || fail_too_large(c, "the macros together are", total, POOL_BYTES);
}

/* Without the bytes that give the write mode back, if only those do not fit. */
static bool build_to_fit(Compilation *c, const Ops *const scripts[]) {
  for (int keeps_mode = 0; keeps_mode <= 1; keeps_mode++) {
    for (int slot = 0; slot < SLOTS; slot++) c->program.filled[slot] = scripts[slot] != NULL;
    if (!build_all(c, scripts, keeps_mode)) return false;
    if (!check_sizes(c)) continue;
    if (keeps_mode)
      compile_warn(c, NO_LINE,
                   "there is no room to give the write mode back after show, so call write_mode "
                   "after macro_run");
    return true;
  }
  return false;
}

static bool compile(Compilation *c) {
  const Recording *recording = c->recording;
  const Ops *scripts[SLOTS] = {0};
  bool draws = ops_count(&recording->tracks[TOP_LEVEL]) > 0;
  if (draws) {
    int slot = c->options.boot ? BOOT_SLOT : MAX(c->options.slot, 1);
    scripts[slot] = &recording->tracks[TOP_LEVEL];
  }
  for (int slot = 0; slot < SLOTS; slot++) {
    if (recording->declared[slot]) scripts[slot] = &recording->tracks[slot];
    draws |= recording->declared[slot];
  }
  if (!draws) return fail_empty(c);
  if (!build_to_fit(c, scripts)) return false;
  for (int slot = 0; slot < SLOTS; slot++)
    if (scripts[slot] && !gu126_check_nesting(c, scripts[slot])) return false;
  return gu126_check(c, scripts);
}

const BackEnd gu126x32f_back_end = {.compile = compile};
