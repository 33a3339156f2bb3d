/* Time, real or virtual, in microseconds. */
#ifndef VFD_CORE_CLOCK_H
#define VFD_CORE_CLOCK_H

#include "core/base.h"

typedef int64_t Micros;
#define MILLISECOND ((Micros)1000)
#define SECOND ((Micros)1000000)

/* Zeroed, it is the system's monotonic clock. */
typedef struct {
  bool is_virtual; /* it moves only when slept on */
  Micros offset;
  bool (*interrupted)(void *context); /* optional: whether the user has asked to stop */
  void *context;
  Micros longest_nap; /* optional: for a thread that no signal wakes when it is interrupted */
} Clock;

Micros clock_now(const Clock *clock);
/* Returns false, early, if the user interrupts. */
bool clock_sleep_until(Clock *clock, Micros time);
/* Sleeps regardless of the user, and spins at the end, to wake within a few microseconds. */
void clock_hit(Clock *clock, Micros time);
/* Jumps forward to `time` without sleeping. */
void clock_skip_to(Clock *clock, Micros time);
bool clock_interrupted(const Clock *clock);
/* How long the computer has spent suspended since it booted. */
Micros clock_suspended(void);

#endif
