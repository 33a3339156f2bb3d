#include "macro/check.h"

#include <stdio.h>
#include <string.h>

#define LAST_INSTANT MILLISECOND /* before the next operation */
enum { ROUTINE_STRIDE = 61 };    /* of the module's own steps, in all but the first run */

static void add_mix(const Model *model, uint64_t *dice, Possible *possible) {
  Assumptions *mix = &possible->list[possible->count++];
  *mix = possible->list[0];
  for (int question = 0; question < model->question_count; question++) {
    int count = reading_count(&model->questions[question]);
    *dice = hash_mix(*dice, (uint64_t)question + 1);
    if (count == 0 || mix->settled[question]) continue;
    mix->reading[question] = (uint8_t)((*dice >> 32) % (uint64_t)count);
  }
}

/* Questions stay open in them, so that a driver relies on no more than the user allows. */
void possible_modules(const Model *model, const Assumptions *assumed, Possible *possible) {
  possible->list[0] = *assumed;
  possible->count = 1;
  int open = 0;
  for (int question = 0; question < model->question_count; question++) {
    int count = assumed->settled[question] ? 0 : reading_count(&model->questions[question]);
    open += count > 0;
    for (int reading = 1; reading < count; reading++) {
      Assumptions *other = &possible->list[possible->count++];
      *other = *assumed;
      other->reading[question] = (uint8_t)reading;
    }
  }
  uint64_t dice = 1;
  for (int i = 0; open > 1 && i < MIXES; i++) add_mix(model, &dice, possible);
}

static size_t render(Emu *emu, uint8_t bits[MOST_SCREEN_BYTES]) {
  Canvas screen = canvas_over(bits, emu->type->dots.x, emu->type->dots.y);
  emu_render(emu, &screen);
  return canvas_size(screen.width, screen.height);
}

static bool shows(Emu *emu, const uint8_t *dots, int percent) {
  uint8_t bits[MOST_SCREEN_BYTES];
  if (emu_brightness(emu) != percent) return false;
  size_t size = render(emu, bits);
  return percent == 0 || memcmp(bits, dots, size) == 0;
}

bool look_alike(Emu *a, Emu *b) {
  uint8_t bits[MOST_SCREEN_BYTES];
  render(a, bits);
  return shows(b, bits, emu_brightness(a));
}

Emu *emulator_fed(Compilation *c, const Assumptions *assumed, const Buf *bytes) {
  if (!buf_ok(bytes, &c->error)) return NULL;
  Emu *emu = emu_new(c->driver->emulator, assumed, &c->error);
  for (size_t i = 0; emu && i < bytes->size; i++) emu_feed(emu, bytes->data[i]);
  return emu;
}

/* The script and the module, side by side through one pass. */
typedef struct {
  const Ops *script;
  Stream *live;
  const Op *picture; /* a show that the live stream has not had, as it tells the look by itself */
  Emu *module;
  Micros start; /* of the pass, on the module's clock */
  int stride;
} Run;

static bool play(Run *run, const Op *op, Error *err) {
  if (op_shows(op)) {
    run->picture = op;
    return true;
  }
  if (run->picture && !op_is_quiet(run->live->model, op)) {
    if (!op_apply(run->picture, run->live, err)) return false;
    run->picture = NULL;
  }
  bool ok = op_apply(op, run->live, err) && buf_ok(&run->live->pending, err);
  buf_clear(&run->live->pending);
  return ok;
}

static bool agree_at(Run *run, Micros time) {
  Emu *mirror = run->live->mirror;
  emu_advance(run->module, run->start + time);
  if (run->picture) return shows(run->module, run->picture->job.data, emu_brightness(mirror));
  emu_advance(mirror, time);
  return look_alike(mirror, run->module);
}

/* Looks when a moment begins, in its middle and at its end. Returns when they differ, or -1. */
static Micros differ_during(Run *run, int index, Micros until) {
  const Op *op = ops_at(run->script, index);
  Micros times[] = {op->at, (op->at + until) / 2, until - LAST_INSTANT};
  int count = until > op->at ? COUNT(times) : 1;
  if (op->scrutiny == CHECK_SOMETIMES) count = index % run->stride == 0;
  if (op->scrutiny == CHECK_NEVER) count = 0;
  for (int i = 0; i < count; i++)
    if (!agree_at(run, times[i])) return times[i];
  return -1;
}

static bool compare_pass(Compilation *c, Run *run, int pass, Difference *difference) {
  const Ops *script = run->script;
  int count = ops_count(script);
  if (count > 0 && ops_at(script, 0)->at > 0 && !agree_at(run, 0))
    *difference = (Difference){pass, 0, ops_at(script, 0)->line};
  for (int i = 0; i < count && !difference->pass; i++) {
    const Op *op = ops_at(script, i);
    if (!play(run, op, &c->error)) return false;
    bool ends_once = i + 1 == count && !c->options.boot;
    Micros until = i + 1 < count ? op[1].at : script->length;
    if (until == op->at && !ends_once) continue;
    Micros time = differ_during(run, i, until);
    if (time >= 0) *difference = (Difference){pass, time, op->line};
  }
  return true;
}

/* If the script's own look depends on a reading, the program must still do as the script does. */
static bool compare_under(Compilation *c, const Assumptions *assumed, Run run, const Buf *upload,
                          Difference *difference) {
  run.module = emulator_fed(c, assumed, upload);
  if (!run.module) return false;
  run.start = run.module->now;
  int passes = c->options.boot ? 2 : 1;
  bool ok = true;
  for (int pass = 1; ok && pass <= passes && !difference->pass; pass++) {
    run.live = compile_stream(c, STREAM_LIVE, assumed);
    run.picture = NULL;
    ok = run.live && compare_pass(c, &run, pass, difference);
    stream_free(run.live);
    run.start += run.script->length;
    run.stride = ROUTINE_STRIDE;
  }
  emu_free(run.module);
  return ok;
}

bool check_timeline(Compilation *c, const Ops *script, const Buf *upload, Difference *difference) {
  Possible possible;
  possible_modules(c->model, &c->options.assumed, &possible);
  *difference = (Difference){0};
  for (int i = 0; i < possible.count && !difference->pass; i++) {
    Run run = {.script = script, .stride = i == 0 ? 1 : ROUTINE_STRIDE};
    if (!compare_under(c, &possible.list[i], run, upload, difference)) return false;
  }
  return true;
}

bool fail_mismatch(Compilation *c, int line, const char *when) {
  return FAIL_AT(c, line, ERR_INTERNAL,
                 "the compiled program does not show what the script does %s. This is a fault in "
                 "the compiler: please report it, and try -O0 meanwhile",
                 when);
}

bool fail_mismatch_at(Compilation *c, int line, Micros time) {
  char when[40];
  snprintf(when, sizeof when, "at %.2f s", (double)time / SECOND);
  return fail_mismatch(c, line, when);
}
