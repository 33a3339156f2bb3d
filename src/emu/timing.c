#include "emu/timing.h"

enum { NANOS_PER_MICRO = 1000 };

Micros timing_arrive(Timing *t, int buffer, Micros earliest, Micros latest) {
  if (!t->byte_time) return 0;
  int64_t room_at = timing_finished(t, buffer);
  int64_t soonest = MAX(t->arrived, earliest * NANOS_PER_MICRO) + t->byte_time;
  t->arrived_by = MAX(t->arrived_by, latest * NANOS_PER_MICRO) + t->byte_time;
  /* The byte is taken to have waited for room, as far as its two times allow. */
  t->arrived = MAX(soonest, MIN(room_at, t->arrived_by));
  Micros early = MAX(room_at - t->arrived_by, 0) / NANOS_PER_MICRO;
  if (early > 0) t->overruns++;
  return early;
}

void timing_work(Timing *t, Micros busy) {
  /* Without a baud rate nothing arrives in time order, and busy times would pile up for ever. */
  if (!t->byte_time) return;
  int64_t start = MAX(t->arrived, timing_finished(t, 0));
  t->finished[t->count % TIMING_HISTORY] = start + busy * NANOS_PER_MICRO;
  t->count++;
}
