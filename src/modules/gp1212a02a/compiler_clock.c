/* A show hides the GP1212A02A's clock, so a script starts it again after every frame. This leaves
 * it running instead. It keeps true that the clock shows after just the same frames. */
#include "modules/gp1212a02a/compiler.h"

static void add(Ops *ops, Buf *shots, const Op *op, bool keeps_clock) {
  ops_add(ops, op);
  buf_add(shots, &(Shot){.keeps_clock = keeps_clock}, sizeof(Shot));
}

/* The frame that starts the clock comes again after it, since a banner is a run of frames alone. */
void gp1212_keep_clock(const Ops *script, bool optimise, Ops *ops, Buf *shots) {
  const Op *running = NULL;
  ops->length = script->length;
  for (int i = 0; i < ops_count(script); i++) {
    const Op *op = ops_at(script, i);
    const Op *next = i + 1 < ops_count(script) ? op + 1 : NULL;
    bool has_clock = op_shows(op) && next && next->row == CMD_CLOCK_SHOW && next->at == op->at;
    if (!has_clock || !optimise) {
      add(ops, shots, op, false);
      if (!op_is_quiet(&gp1212a02a_model, op)) running = NULL;
      continue;
    }
    if (!running || !op_equal(running, next)) {
      add(ops, shots, op, false);
      add(ops, shots, next, false);
    }
    Op frame = *op;
    frame.wait_line = next->wait_line;
    add(ops, shots, &frame, true);
    running = next;
    i++;
  }
}

void gp1212_restore_clock(const Script *script, Ops *ops) {
  bool sets_time = false;
  for (int i = 0; i < ops_count(&script->ops); i++)
    if (ops_at(&script->ops, i)->row == CMD_CLOCK_SET) sets_time = true;
  Op clock = {0};
  ops->length = script->ops.length;
  for (int i = 0; i < ops_count(&script->ops); i++) {
    const Op *op = ops_at(&script->ops, i);
    ops_add(ops, op);
    if (op->row == CMD_CLOCK_SHOW) clock = *op;
    if (!sets_time || !script->shots[i].keeps_clock) continue;
    clock.at = op->at;
    clock.scrutiny = op->scrutiny;
    ops_add(ops, &clock);
  }
}
