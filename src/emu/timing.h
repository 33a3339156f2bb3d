/* The timing model. A byte arrives when its stop bit does. The module works on bytes in turn, each
 * for its busy time, and loses one that arrives while its buffer is full. */
#ifndef VFD_EMU_TIMING_H
#define VFD_EMU_TIMING_H

#include "core/clock.h"

enum { TIMING_HISTORY = 16 }; /* more than any module's buffer */

/* Zeroed, with no byte time, it finds no overruns. Times here are nanoseconds. */
typedef struct {
  int64_t byte_time;
  int64_t arrived;    /* the last byte, as soon as is free of overruns */
  int64_t arrived_by; /* and at the latest */
  int64_t finished[TIMING_HISTORY];
  uint64_t count;
  int64_t overruns;
} Timing;

static inline int64_t timing_byte(int baud, bool parity) {
  return (int64_t)(parity ? 11 : 10) * 1000000000 / baud;
}

/* When the module is done with the byte `back` before the last one. */
static inline int64_t timing_finished(const Timing *t, int back) {
  return t->finished[(t->count - 1 - (uint64_t)back) % TIMING_HISTORY];
}

/* A byte was written at some moment between two times. Returns by how much it came too soon even
 * if the moment was the kindest one, or 0. */
Micros timing_arrive(Timing *t, int buffer, Micros earliest, Micros latest);
/* The module spends `busy` on the byte that arrived last. */
void timing_work(Timing *t, Micros busy);

#endif
