/* Checks a GU126x32F program. It keeps true that each macro shows what its script does live, under
 * every reading, and that one which ends with a show does so for any caller. */
#include "modules/gu126x32f/compiler.h"

#include "macro/check.h"
#include "modules/gu126x32f/commands.h"

#include <stdio.h>
#include <string.h>

typedef struct {
  const uint8_t *bytes;
  size_t size;
} Caller;

/* One that has left hex mode on, as it is at power-up. */
static const uint8_t plain_caller[] = {0x1B, 0x48};
/* One that has left all it can in the way: every dot lit, the large font, a backward XOR pen with
 * its cursor showing, and hex mode. */
static const uint8_t awkward_caller[] = {0x11, 0x00, 0x00, 0x7D, 0x1F, 0x1E, 0x1A,
                                         0x73, 0x10, 0x33, 0x15, 0x1B, 0x48};

void gu126_name_slot(int slot, char *name, size_t size) {
  if (slot == BOOT_SLOT)
    snprintf(name, size, "the boot macro");
  else
    snprintf(name, size, "slot %d", slot);
}

bool gu126_check_nesting(Compilation *c, const Ops *ops) {
  const Assumptions *assumed = &c->options.assumed;
  int reading = assumed->reading[ASK_NESTED_MACROS];
  for (int i = 0; i < ops_count(ops); i++) {
    const Op *op = ops_at(ops, i);
    if (op->row != CMD_MACRO_RUN) continue;
    if (!assumed->settled[ASK_NESTED_MACROS])
      compile_warn(c, op->line, "whether one macro can run another is unconfirmed");
    else if (reading == NESTED_MACRO_IGNORED)
      return FAIL_AT(c, op->line, ERR_COMPILE,
                     "macro_run: with nested_macro_ignored, no macro can run another");
    else if (reading == NESTED_MACRO_JUMPS && i + 1 < ops_count(ops))
      return FAIL_AT(c, op->line, ERR_COMPILE,
                     "macro_run: with nested_macro_jumps, it must end its macro");
  }
  return true;
}

/* What the script itself takes for granted, by running a macro or by writing in hex, is settled. */
static Assumptions taken_for_granted(const Compilation *c, const Ops *const scripts[]) {
  Assumptions assumed = c->options.assumed;
  for (int slot = 0; slot < SLOTS; slot++)
    for (int i = 0; scripts[slot] && i < ops_count(scripts[slot]); i++) {
      const Op *op = ops_at(scripts[slot], i);
      bool in_hex = op->job.kind == JOB_RAW && memchr(op->job.data, HEX_PREFIX, op->job.size);
      if (op->row == CMD_MACRO_RUN) assumed.settled[ASK_NESTED_MACROS] = true;
      if (in_hex) assumed.settled[ASK_STORED_PREFIX] = true;
    }
  return assumed;
}

/* What a display sends to store the program, and then to do the operations, if there are any. */
static bool send_live(Compilation *c, const Ops *ops, Body *sent) {
  Stream *s = compile_stream(c, STREAM_LIVE, &c->options.assumed);
  if (!s) return false;
  for (int slot = 0; slot < SLOTS; slot++) {
    const Buf *macro = &c->program.macros[slot].bytes;
    if (c->program.filled[slot]) SEND_DATA(s, CMD_MACRO_DEFINE, macro->data, macro->size, slot);
  }
  bool ok = true;
  for (int i = 0; ok && i < ops_count(ops); i++) ok = op_apply(ops_at(ops, i), s, &c->error);
  body_take(sent, s, NO_LINE);
  stream_free(s);
  return ok;
}

static void start_slot(Emu *module, int slot, Caller caller) {
  if (slot == BOOT_SLOT) {
    emu_power_cycle(module);
    return;
  }
  for (size_t i = 0; i < caller.size; i++) emu_feed(module, caller.bytes[i]);
  emu_feed(module, (uint8_t)slot);
}

typedef struct {
  int slot;
  int line;
  const Buf *upload, *live;
} Trial;

static bool check_under(Compilation *c, Trial trial, const Assumptions *assumed, Caller caller) {
  Emu *live = emulator_fed(c, assumed, trial.live);
  Emu *module = emulator_fed(c, assumed, trial.upload);
  bool ok = live && module;
  if (ok) start_slot(module, trial.slot, caller);
  if (ok && !look_alike(live, module)) {
    char name[24];
    char when[32];
    gu126_name_slot(trial.slot, name, sizeof name);
    snprintf(when, sizeof when, "in %s", name);
    ok = fail_mismatch(c, trial.line, when);
  }
  emu_free(live);
  emu_free(module);
  return ok;
}

static bool check_slot(Compilation *c, int slot, const Ops *ops, const Buf *upload,
                       const Possible *possible) {
  const Caller callers[] = {{plain_caller, sizeof plain_caller},
                            {awkward_caller, sizeof awkward_caller}};
  if (ops_count(ops) == 0) return true;
  const Op *last = ops_at(ops, ops_count(ops) - 1);
  int caller_count = slot != BOOT_SLOT && op_shows(last) ? COUNT(callers) : 1;
  Body live = {0};
  Trial trial = {slot, last->line, upload, &live.bytes};
  bool ok = send_live(c, ops, &live);
  for (int i = 0; i < possible->count; i++)
    for (int caller = 0; ok && caller < caller_count; caller++)
      ok = check_under(c, trial, &possible->list[i], callers[caller]);
  body_free(&live);
  return ok;
}

bool gu126_check(Compilation *c, const Ops *const scripts[]) {
  Assumptions assumed = taken_for_granted(c, scripts);
  Possible possible;
  possible_modules(c->model, &assumed, &possible);
  Body upload = {0};
  bool ok = send_live(c, &(Ops){0}, &upload);
  for (int slot = 0; ok && slot < SLOTS; slot++)
    if (scripts[slot]) ok = check_slot(c, slot, scripts[slot], &upload.bytes, &possible);
  body_free(&upload);
  return ok;
}
