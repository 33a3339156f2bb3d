#include "emu/timing.h"

Micros timing_arrive(Timing *t, int buffer, Micros earliest, Micros latest) {
  if (!t->byte_time) return 0;
  int64_t room = timing_finished(t, buffer);
  t->arrived = MAX(t->arrived, earliest * 1000) + t->byte_time;
  t->arrived_by = MAX(t->arrived_by, latest * 1000) + t->byte_time;
  t->arrived = MAX(t->arrived, MIN(room, t->arrived_by));
  Micros early = MAX(room - t->arrived_by, 0) / 1000;
  t->overruns += early > 0;
  return early;
}

void timing_work(Timing *t, Micros busy) {
  int64_t start = MAX(t->arrived, timing_finished(t, 0));
  /* Without a baud rate nothing arrives in time order, and busy times would pile up for ever. */
  if (t->byte_time) t->finished[t->count++ % TIMING_HISTORY] = start + busy * 1000;
}
