#include "link/link.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

static const LinkType *const types[] = {&emu_link, &file_link, &serial_link,  &hid_link,
                                        &i2c_link, &spi_link,  &parallel_link};

static const LinkType *find_type(const char *device, const char **where) {
  for (int i = 0; i < COUNT(types); i++) {
    size_t size = strlen(types[i]->scheme);
    if (strncmp(device, types[i]->scheme, size) != 0 || (device[size] && device[size] != ':'))
      continue;
    *where = device + size + (device[size] == ':');
    return types[i];
  }
  *where = device;
  bool is_path =
      device[0] == '.' || (strchr(device, '/') && strcspn(device, "/") < strcspn(device, ":"));
  return is_path ? &serial_link : NULL;
}

static bool suits(const LinkType *type, const char *device, const char *where, const Model *model,
                  Error *err) {
  if (!type || (type == &emu_link && *where))
    return FAIL(err, ERR_ARGUMENT,
                "unknown device \"%s\": use emu, a serial port's path, serial:PATH, hid, "
                "hid:PATH, i2c:PATH, spi:PATH, parallel:PATH,data=...,wr=N,busy=N or file:PATH",
                device);
  if (type->interface && !(model->interfaces & type->interface))
    return FAIL(err, ERR_UNSUPPORTED, "the %s has no %s interface", model->part, type->scheme);
  if (*where || type == &emu_link || type == &hid_link) return true;
  return FAIL(err, ERR_ARGUMENT, "device \"%s\" needs a path, as in %s:PATH", device, type->scheme);
}

/* The reset pin has a pull-up to the module's own supply, so it is only ever pulled low. */
static bool claim_reset(Link *link, Error *err) {
  const Module *module = link->setup.module;
  if (!wiring_has(&link->wiring, PIN_RESET)) return true;
  if (!module->reset_pulse)
    return FAIL(err, ERR_UNSUPPORTED, "the %s has no reset pin", module->model->part);
  link->reset = gpio_claim(&link->wiring, PIN_RESET, GPIO_OPEN_DRAIN, err);
  return link->reset;
}

static bool claim_irq(Link *link, Error *err) {
  if (!wiring_has(&link->wiring, PIN_IRQ)) return true;
  link->irq = gpio_claim(&link->wiring, PIN_IRQ, GPIO_FALLS, err);
  link->irq_waiting = link->irq && gpio_get(link->irq) == 0;
  return link->irq;
}

static bool open_wired(Link *link, const char *device, const char *where, Error *err) {
  const char *path = link->wiring.path;
  if (!wiring_parse(&link->wiring, where, link->type->interface, err)) return false;
  snprintf(link->name, sizeof link->name, "%.*s", (int)sizeof link->name - 1,
           *path ? path : device);
  return link->type->open(link, path, err) && claim_reset(link, err) && claim_irq(link, err);
}

Link *link_open(const char *device, LinkSetup *setup, Error *err) {
  const char *where;
  const LinkType *type = find_type(device, &where);
  if (!suits(type, device, where, setup->module->model, err)) return NULL;
  Link *link = allocate(type->size, err);
  if (!link) return NULL;
  *link = (Link){.type = type, .setup = *setup, .fd = -1, .most_bytes = MAX_COMMAND_BYTES};
  link->cost.byte_time = (int)(timing_byte(setup->baud, setup->parity) / 1000);
  if (!open_wired(link, device, where, err)) {
    link_close(link);
    return NULL;
  }
  memcpy(setup->identity, link->setup.identity, sizeof setup->identity);
  return link;
}

void link_close(Link *link) {
  if (!link) return;
  if (link->type->close) link->type->close(link);
  if (link->fd >= 0) close(link->fd);
  gpio_release(link->reset);
  gpio_release(link->irq);
  free(link);
}

bool link_can_ask(const Link *link, const Command *command) {
  return link->type->read && command->flags & REPLIES;
}

bool link_can_fetch(const Link *link, const Command *command) {
  const Module *module = link->setup.module;
  return link->type->fetch && command == &module->model->commands[module->spi.port_read];
}

int link_input_fd(const Link *link) {
  if (link->irq) return gpio_fd(link->irq);
  return link->type->read ? link->fd : -1;
}

bool link_take_irq(Link *link, Micros patience, bool *fell, Error *err) {
  enum { MOST_FALLS = 64 }; /* a noisy line must not hold us here */
  *fell = link->irq_waiting;
  link->irq_waiting = false;
  for (int i = 0; i < MOST_FALLS; i++) {
    if (!link_wait(gpio_fd(link->irq), POLLIN, *fell ? 0 : patience)) break;
    if (!gpio_take_fall(link->irq)) return link_lost(link, err);
    *fell = true;
  }
  return true;
}

bool link_can_reset(const Link *link) {
  return link && link->reset;
}

bool link_reset(Link *link, Error *err) {
  if (!link_can_reset(link)) return FAIL(err, ERR_UNSUPPORTED, "no reset line is wired");
  Clock real = {0};
  link_discard(link);
  if (!gpio_set(link->reset, 0)) return link_lost(link, err);
  clock_hit(&real, clock_now(&real) + link->setup.module->reset_pulse);
  return gpio_set(link->reset, 1) || link_lost(link, err);
}

void link_discard(Link *link) {
  if (link && link->type->discard) link->type->discard(link);
}

bool link_alive(Link *link, Error *err) {
  if (!link->hangs_up || !link_wait(link->fd, 0, 0)) return true;
  errno = ENODEV;
  return link_lost(link, err);
}

/* Another process that has the file open, or 0. The newest is the likeliest: an older one may be
 * the emulator that made the port. */
static long newest_holder(const char *real_path) {
  glob_t fds;
  if (glob("/proc/[0-9]*/fd/*", GLOB_NOSORT, NULL, &fds) != 0) return 0;
  long pid = 0;
  for (size_t i = 0; i < fds.gl_pathc; i++) {
    char target[PATH_MAX];
    long owner = strtol(fds.gl_pathv[i] + strlen("/proc/"), NULL, 10);
    ssize_t length = readlink(fds.gl_pathv[i], target, sizeof target - 1);
    target[MAX(length, 0)] = 0;
    if (owner != getpid() && strcmp(target, real_path) == 0) pid = MAX(pid, owner);
  }
  globfree(&fds);
  return pid;
}

static void read_process_name(long pid, char *name, int size) {
  char path[40];
  snprintf(path, sizeof path, "/proc/%ld/comm", pid);
  FILE *comm = fopen(path, "re");
  if (!comm) return;
  if (fgets(name, size, comm)) name[strcspn(name, "\n")] = 0;
  fclose(comm);
}

bool link_holder(const char *path, char *holder, size_t size) {
  char real[PATH_MAX];
  long pid = realpath(path, real) ? newest_holder(real) : 0;
  if (!pid) return false;
  char name[32] = "";
  read_process_name(pid, name, sizeof name);
  snprintf(holder, size, "%s (pid %ld)", name, pid);
  return true;
}

bool link_open_node(Link *link, const char *path, int flags, const char *remedy, Error *err) {
  link->fd = open(path, flags | O_CLOEXEC | O_NOCTTY);
  if (link->fd >= 0 && flock(link->fd, LOCK_EX | LOCK_NB) == 0) return true;
  if (link->fd >= 0 || errno == EBUSY) {
    char holder[64];
    bool named = link_holder(path, holder, sizeof holder);
    return FAIL(err, ERR_LOCKED, "cannot open %s: it is in use by %s; stop that first", path,
                named ? holder : "another display or another user's process");
  }
  error_from_errno(err, "open", path);
  if (err->code == ERR_NOT_FOUND) remedy = "is it plugged in? `vfdlua list` shows what is attached";
  if (err->code != ERR_PERMISSION && err->code != ERR_NOT_FOUND) return false;
  return FAIL(err, err->code, "%s (%s)", err->message, remedy);
}

bool link_lost(const Link *link, Error *err) {
  return FAIL(err, ERR_DISCONNECTED, "lost %s: %s (check the cable and the power)", link->name,
              strerror(errno));
}

bool link_stuck(const Link *link, const char *line, Error *err) {
  return FAIL(err, ERR_TIMEOUT, "%s took no data for %g s: %s", link->name,
              (double)link->setup.timeout / SECOND, link->stuck ? link->stuck : line);
}

bool link_wait(int fd, short events, Micros patience) {
  patience = MAX(patience, 0);
  struct pollfd wanted = {fd, events, 0};
  struct timespec limit = {.tv_sec = patience / SECOND, .tv_nsec = patience % SECOND * 1000};
  return ppoll(&wanted, 1, &limit, NULL) > 0;
}
