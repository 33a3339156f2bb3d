/* Preloaded into vfdlua, this stands in for hardware at the system-call boundary. Each part is
 * turned on by a variable, and what the "hardware" receives is appended to the file SHIM_LOG.
 *
 *   SHIM_BUS      "spi", "i2c" or "gpio": what /dev/zero is.
 *   SHIM_SUSPEND  a file that, once it exists, adds an hour of suspend to the boot clock
 *
 * While the file SHIM_LOG.busy exists, PBUSY is high, and a write to a bus fails.
 */
#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <time.h>
#include <unistd.h>

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */
enum { MOST_FDS = 1024, WRITE_LINE = 21, BUSY_LINE = 4 };
static const unsigned data_lines[8] = {5, 6, 13, 19, 26, 12, 16, 20};

static struct gpiohandle_request handles[MOST_FDS];
static unsigned char levels[64];
static int busy_reads;

static bool bus_is(const char *name) {
  const char *bus = getenv("SHIM_BUS");
  return bus && strcmp(bus, name) == 0;
}

static bool is_zero_device(int fd) {
  struct stat info;
  return getenv("SHIM_BUS") && fstat(fd, &info) == 0 && info.st_rdev == makedev(1, 5);
}

static bool exists(const char *path, const char *suffix) {
  char full[512];
  snprintf(full, sizeof full, "%s%s", path ? path : "/nonexistent", suffix);
  return syscall(SYS_faccessat, AT_FDCWD, full, F_OK) == 0;
}

static void record(const char *format, ...) {
  FILE *log = fopen(getenv("SHIM_LOG"), "a");
  struct timespec now;
  va_list args;
  clock_gettime(CLOCK_MONOTONIC, &now);
  va_start(args, format);
  fprintf(log, "%ld.%09ld ", (long)now.tv_sec, now.tv_nsec);
  vfprintf(log, format, args);
  va_end(args);
  fclose(log);
}

/* libgpiod looks for a chip in sysfs, where /dev/zero has just such an entry elsewhere. */
static const char *redirected(const char *path) {
  return strcmp(path, "/sys/bus/gpio/devices/zero/dev") == 0 ? "/sys/class/mem/zero/dev" : path;
}

int access(const char *path, int mode) {
  return (int)syscall(SYS_faccessat, AT_FDCWD, redirected(path), mode);
}

int __open_2(const char *path, int flags) { /* NOLINT(bugprone-reserved-identifier) */
  return openat(AT_FDCWD, redirected(path), flags);
}

int open(const char *path, int flags, ...) {
  va_list args;
  va_start(args, flags);
  mode_t mode = flags & O_CREAT ? va_arg(args, mode_t) : 0;
  va_end(args);
  return openat(AT_FDCWD, redirected(path), flags, mode);
}

/* The module latches the data as /WR rises, and is then busy for a few looks at its line. */
static void set_lines(const struct gpiohandle_request *handle, const unsigned char *values) {
  bool was_low = !levels[WRITE_LINE];
  int byte = 0;
  for (unsigned i = 0; i < handle->lines; i++) levels[handle->lineoffsets[i]] = values[i];
  if (!was_low || !levels[WRITE_LINE]) return;
  for (int bit = 0; bit < 8; bit++) byte |= levels[data_lines[bit]] << bit;
  record(busy_reads ? "overrun %02X\n" : "write %02X\n", byte);
  busy_reads = 3;
}

static int gpio_ioctl(int fd, unsigned long request, void *argument) {
  if (request == GPIO_GET_CHIPINFO_IOCTL) {
    *(struct gpiochip_info *)argument = (struct gpiochip_info){"zero", "shim", 32};
  } else if (request == GPIO_GET_LINEHANDLE_IOCTL) {
    struct gpiohandle_request *handle = argument;
    handle->fd = dup(fd);
    handles[handle->fd % MOST_FDS] = *handle;
    for (unsigned i = 0; i < handle->lines; i++)
      levels[handle->lineoffsets[i]] = handle->default_values[i];
  } else if (request == GPIOHANDLE_SET_LINE_VALUES_IOCTL) {
    set_lines(&handles[fd % MOST_FDS], ((struct gpiohandle_data *)argument)->values);
  } else if (request == GPIOHANDLE_GET_LINE_VALUES_IOCTL &&
             handles[fd % MOST_FDS].lineoffsets[0] == BUSY_LINE) {
    if (busy_reads > 0) busy_reads--;
    ((struct gpiohandle_data *)argument)->values[0] =
        busy_reads || exists(getenv("SHIM_LOG"), ".busy");
  }
  return 0;
}

static int bus_ioctl(unsigned long request, void *argument) {
  if (request == I2C_FUNCS) *(unsigned long *)argument = I2C_FUNC_I2C;
  if (request == I2C_SLAVE) record("address %lX\n", (unsigned long)argument);
  if (request == SPI_IOC_WR_MODE) record("mode %d\n", *(unsigned char *)argument);
  if (request == SPI_IOC_WR_MAX_SPEED_HZ) record("hertz %u\n", *(unsigned *)argument);
  return 0;
}

int ioctl(int fd, unsigned long request, ...) {
  va_list args;
  va_start(args, request);
  void *argument = va_arg(args, void *);
  va_end(args);
  if (is_zero_device(fd))
    return bus_is("gpio") ? gpio_ioctl(fd, request, argument) : bus_ioctl(request, argument);
  return (int)syscall(SYS_ioctl, fd, request, argument);
}

ssize_t write(int fd, const void *bytes, size_t size) {
  if (!is_zero_device(fd)) return syscall(SYS_write, fd, bytes, size);
  if (exists(getenv("SHIM_LOG"), ".busy")) {
    errno = ENXIO;
    return -1;
  }
  char *hex = calloc(3, size + 1);
  for (size_t i = 0; i < size; i++)
    snprintf(hex + 3 * i, 4, " %02X", ((const unsigned char *)bytes)[i]);
  record("write%s\n", hex);
  free(hex);
  return (ssize_t)size;
}

int clock_gettime(clockid_t clock, struct timespec *time) {
  int result = (int)syscall(SYS_clock_gettime, clock, time);
  if (clock == CLOCK_BOOTTIME && exists(getenv("SHIM_SUSPEND"), "")) time->tv_sec += 3600;
  return result;
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
