/* A parallel port on GPIO lines, through libgpiod. */
#include "link/link.h"

#ifdef HAVE_GPIOD

#include <gpiod.h>
#include <stdlib.h>
#include <string.h>

enum { WRITE_PIN = 8, BUSY_PIN, PINS };

#define EAGER MILLISECOND /* the busy line is watched without sleeping for this long */

typedef struct {
  Link link;
  struct gpiod_chip *chip;
  struct gpiod_line_bulk data;
  struct gpiod_line *write, *busy;
} Parallel;

/* Reads ",KEY=N:N..." from anywhere in `spec`. */
static bool read_pins(const char *spec, const char *key, unsigned *pins, int count) {
  const char *at = strstr(spec, key);
  for (int i = 0; at && i < count; i++) {
    char *end;
    at += i ? 1 : strlen(key);
    pins[i] = (unsigned)strtoul(at, &end, 10);
    bool ends_well = i + 1 < count ? *end == ':' : *end == ',' || !*end;
    at = end > at && end - at < 5 && *at != '-' && ends_well ? end : NULL;
  }
  return at;
}

static bool read_spec(const char *spec, unsigned pins[PINS], Error *err) {
  int commas = 0;
  for (const char *c = spec; *c; c++) commas += *c == ',';
  if (commas != 3 || !read_pins(spec, ",data=", pins, 8) ||
      !read_pins(spec, ",wr=", &pins[WRITE_PIN], 1) ||
      !read_pins(spec, ",busy=", &pins[BUSY_PIN], 1))
    return FAIL(err, ERR_ARGUMENT,
                "a parallel device needs eight data lines (D0 first), wr and busy, as in "
                "parallel:/dev/gpiochip0,data=5:6:13:19:26:12:16:20,wr=21,busy=4");
  for (int i = 0; i < PINS; i++)
    for (int j = 0; j < i; j++)
      if (pins[i] == pins[j])
        return FAIL(err, ERR_ARGUMENT, "GPIO line %u is named twice", pins[i]);
  return true;
}

static bool parallel_open(Link *link, const char *spec, Error *err) {
  Parallel *p = (Parallel *)link;
  unsigned pins[PINS];
  link->name[strcspn(link->name, ",")] = 0;
  if (!read_spec(spec, pins, err)) return false;
  if (!(p->chip = gpiod_chip_open(link->name))) {
    error_from_errno(err, "open", link->name);
    return err->code == ERR_PERMISSION &&
           FAIL(err, err->code, "%s (add yourself to the gpio group, then log in again)",
                err->message);
  }
  for (int i = 0; i < PINS; i++)
    if (pins[i] >= gpiod_chip_num_lines(p->chip))
      return FAIL(err, ERR_ARGUMENT, "a line of %s must be 0 to %u, got %u", link->name,
                  gpiod_chip_num_lines(p->chip) - 1, pins[i]);
  p->write = gpiod_chip_get_line(p->chip, pins[WRITE_PIN]);
  p->busy = gpiod_chip_get_line(p->chip, pins[BUSY_PIN]);
  if (!p->write || !p->busy || gpiod_chip_get_lines(p->chip, pins, 8, &p->data) ||
      gpiod_line_request_output(p->write, "vfdlua", 1) ||
      gpiod_line_request_input(p->busy, "vfdlua") ||
      gpiod_line_request_bulk_output(&p->data, "vfdlua", (int[8]){0}))
    return FAIL_ERRNO(err, "claim the lines of", link->name);
  link->handshake = link->proven = true;
  link->most_bytes = 256;
  link->cost = (LinkCost){.byte_time = 2 * (int)link->setup.module->parallel.busy_rises,
                          .skips_guesses = true};
  return true;
}

static bool await_ready(Parallel *p, Clock *clock, Micros patience, Error *err) {
  Micros start = clock_now(clock);
  for (int busy; (busy = gpiod_line_get_value(p->busy));) {
    Micros waited = clock_now(clock) - start;
    if (busy < 0) return link_lost(&p->link, err);
    if (waited > patience) return link_stuck(&p->link, p->link.setup.module->parallel.stuck, err);
    if (waited > EAGER) clock_sleep_until(clock, clock_now(clock) + EAGER);
  }
  return true;
}

/* Each GPIO call takes longer than the 100 ns for which /WR must stay low. */
static bool parallel_write(Link *link, const uint8_t *bytes, size_t size, Micros patience,
                           Error *err) {
  Parallel *p = (Parallel *)link;
  Clock clock = {0};
  for (size_t i = 0; i < size; i++) {
    int bits[8];
    for (int bit = 0; bit < 8; bit++) bits[bit] = bytes[i] >> bit & 1;
    if (!await_ready(p, &clock, patience, err)) return false;
    clock_hit(&clock, clock_now(&clock) + link->setup.module->parallel.settle);
    if (gpiod_line_set_value_bulk(&p->data, bits) || gpiod_line_set_value(p->write, 0) ||
        gpiod_line_set_value(p->write, 1))
      return link_lost(link, err);
    clock_hit(&clock, clock_now(&clock) + link->setup.module->parallel.busy_rises);
  }
  return true;
}

static void parallel_close(Link *link) {
  if (((Parallel *)link)->chip) gpiod_chip_close(((Parallel *)link)->chip);
}

const LinkType parallel_link = {"parallel",    ON_PARALLEL,    sizeof(Parallel),
                                parallel_open, parallel_write, .close = parallel_close};
#else
static bool parallel_open(Link *link, const char *spec, Error *err) {
  (void)link, (void)spec;
  return FAIL_WITHOUT(err, "the parallel port", "libgpiod-dev 1.x");
}

const LinkType parallel_link = {"parallel", ON_PARALLEL, sizeof(Link), .open = parallel_open};
#endif
