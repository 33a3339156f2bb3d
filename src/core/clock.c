#include "core/clock.h"

#include <time.h>

/* A little more than the kernel's usual lateness in waking a sleeper. */
#define SPIN ((Micros)350)

static Micros read_clock(clockid_t id) {
  struct timespec now;
  clock_gettime(id, &now);
  return now.tv_sec * SECOND + now.tv_nsec / 1000;
}

/* A signal ends the nap early. */
static void nap(Micros length) {
  nanosleep(&(struct timespec){length / SECOND, length % SECOND * 1000}, NULL);
}

Micros clock_now(const Clock *clock) {
  return clock->offset + (clock->is_virtual ? 0 : read_clock(CLOCK_MONOTONIC));
}

bool clock_interrupted(const Clock *clock) {
  return clock->interrupted && clock->interrupted(clock->context);
}

void clock_skip_to(Clock *clock, Micros time) {
  Micros left = time - clock_now(clock);
  if (left > 0) clock->offset += left;
}

bool clock_sleep_until(Clock *clock, Micros time) {
  if (clock->is_virtual) clock_skip_to(clock, time);
  for (;;) {
    Micros left = time - clock_now(clock);
    if (left <= 0) return true;
    if (clock_interrupted(clock)) return false;
    nap(clock->longest_nap ? MIN(left, clock->longest_nap) : left);
  }
}

void clock_hit(Clock *clock, Micros time) {
  if (clock->is_virtual) clock_skip_to(clock, time);
  for (;;) {
    Micros left = time - clock_now(clock);
    if (left <= 0) return;
    if (left > SPIN) nap(left - SPIN);
  }
}

Micros clock_suspended(void) {
  return read_clock(CLOCK_BOOTTIME) - read_clock(CLOCK_MONOTONIC);
}
