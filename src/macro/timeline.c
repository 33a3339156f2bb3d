#include "macro/timeline.h"

static Micros nearest_tick(Micros time, Micros tick) {
  return (time + tick / 2) / tick * tick;
}

void timeline_round(Ops *ops, Micros tick) {
  for (int i = 0; i < ops_count(ops); i++) {
    Op *op = ops_at(ops, i);
    op->at = nearest_tick(op->at, tick);
  }
  ops->length = nearest_tick(ops->length, tick);
}

static int count_before(const Ops *ops, Micros time) {
  int low = 0;
  int high = ops_count(ops);
  while (low < high) {
    int middle = low + (high - low) / 2;
    if (ops_at(ops, middle)->at < time)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/* What comes at the very end of a loop is never seen, so it need not match. */
static bool repeats_every(const Ops *ops, Micros length) {
  int first_count = count_before(ops, length);
  int later_count = count_before(ops, 2 * length) - first_count;
  int set_up = first_count - later_count;
  int end = count_before(ops, ops->length);
  if (later_count == 0 || set_up < 0) return false;
  if (set_up > 0 && ops_at(ops, set_up)->at > 0) return false;
  if (end - set_up != ops->length / length * later_count) return false;
  for (int i = first_count; i < end; i++) {
    const Op *op = ops_at(ops, i);
    const Op *earlier = ops_at(ops, i - later_count);
    if (op->at != earlier->at + length || !op_equal(op, earlier)) return false;
  }
  return true;
}

Period timeline_period(const Ops *ops, Micros tick) {
  int count = ops_count(ops);
  for (int repeats = count; repeats > 1; repeats--) {
    if (ops->length == 0 || ops->length / tick % repeats != 0) continue;
    Micros length = ops->length / repeats;
    if (repeats_every(ops, length)) return (Period){count_before(ops, length), length};
  }
  return (Period){count, ops->length};
}
