/* A parallel port on GPIO lines. The busy flag has a line of its own, or is D7 while /RD is low. */
#include "link/link.h"

#define EAGER MILLISECOND /* the busy flag is watched without sleeping for this long */
enum { BUSY_BIT = 7 };

typedef struct {
  Link link;
  Gpio *data, *write, *busy, *read;
  bool driving;   /* the data lines are outputs */
  bool seen_busy; /* since the last status */
} Parallel;

static bool claim(const Link *link, Gpio **gpio, Pin pin, GpioMode mode, Error *err) {
  if (!wiring_has(&link->wiring, pin)) return true;
  *gpio = gpio_claim(&link->wiring, pin, mode, err);
  return *gpio;
}

/* /RD goes high first, so that the module has let go of the data lines. */
static bool parallel_open(Link *link, const char *path, Error *err) {
  (void)path;
  Parallel *p = (Parallel *)link;
  link->handshake = p->driving = true;
  link->stuck = link->setup.module->parallel.stuck;
  if (!wiring_has(&link->wiring, PIN_BUSY)) link->stuck = link->setup.module->parallel.stuck_flag;
  link->most_bytes = 256;
  link->cost = (LinkCost){.byte_time = 2 * (int)link->setup.module->parallel.busy_rises,
                          .skips_guesses = true};
  return claim(link, &p->read, PIN_READ, GPIO_OUTPUT, err) &&
         claim(link, &p->write, PIN_WRITE, GPIO_OUTPUT, err) &&
         claim(link, &p->busy, PIN_BUSY, GPIO_INPUT, err) &&
         claim(link, &p->data, PIN_DATA, GPIO_OUTPUT, err);
}

/* The lines are let go low, so that the charge on a loose D7 cannot pass for the flag. */
static bool stop_driving(Parallel *p) {
  if (!p->driving) return true;
  if (!gpio_set(p->data, 0) || !gpio_turn(p->data, GPIO_INPUT)) return false;
  p->driving = false;
  return true;
}

static int read_flag(Parallel *p) {
  if (!stop_driving(p) || !gpio_set(p->read, 0)) return -1;
  int levels = gpio_get(p->data);
  if (!gpio_set(p->read, 1) || levels < 0) return -1;
  return levels >> BUSY_BIT;
}

/* 1, 0, or -1 for a failure. */
static int read_busy(Parallel *p) {
  int busy = p->busy ? gpio_get(p->busy) : read_flag(p);
  if (busy > 0) p->seen_busy = true;
  return busy;
}

static bool await_ready(Parallel *p, Clock *clock, Micros patience, Error *err) {
  Micros start = clock_now(clock);
  for (int busy; (busy = read_busy(p));) {
    Micros waited = clock_now(clock) - start;
    if (busy < 0) return link_lost(&p->link, err);
    if (waited > patience) return link_stuck(&p->link, p->link.stuck, err);
    if (waited > EAGER) clock_sleep_until(clock, clock_now(clock) + EAGER);
  }
  return true;
}

/* Each GPIO call takes longer than the 100 ns for which /WR must stay low. */
static bool latch(Parallel *p, uint8_t byte) {
  if (!p->driving && !gpio_turn(p->data, GPIO_OUTPUT)) return false;
  p->driving = true;
  return gpio_set(p->data, byte) && gpio_set(p->write, 0) && gpio_set(p->write, 1);
}

static bool parallel_write(Link *link, const uint8_t *bytes, size_t size, Micros patience,
                           Error *err) {
  Parallel *p = (Parallel *)link;
  Clock clock = {0};
  for (size_t i = 0; i < size; i++) {
    if (!await_ready(p, &clock, patience, err)) return false;
    clock_hit(&clock, clock_now(&clock) + link->setup.module->parallel.settle);
    if (!latch(p, bytes[i])) return link_lost(link, err);
    clock_hit(&clock, clock_now(&clock) + link->setup.module->parallel.busy_rises);
  }
  return true;
}

static bool parallel_status(Link *link, LinkStatus *status, Error *err) {
  Parallel *p = (Parallel *)link;
  int busy = read_busy(p);
  if (busy < 0) return link_lost(link, err);
  *status = (LinkStatus){.ready = !busy, .dropped = p->seen_busy};
  p->seen_busy = false;
  return true;
}

static void parallel_close(Link *link) {
  Parallel *p = (Parallel *)link;
  gpio_release(p->data);
  gpio_release(p->busy);
  gpio_release(p->write);
  gpio_release(p->read);
}

const LinkType parallel_link = {
    .scheme = "parallel",
    .interface = ON_PARALLEL,
    .size = sizeof(Parallel),
    .open = parallel_open,
    .write = parallel_write,
    .status = parallel_status,
    .close = parallel_close,
};
