/* Preloaded into vfdlua, this stands in for hardware at the system-call boundary. Each part is
 * turned on by a variable, and what the "hardware" receives is appended to the file SHIM_LOG.
 *
 *   SHIM_BUS      makes /dev/zero an SPI device, an I2C bus and a GPIO chip
 *   SHIM_LONGEST  the longest message that the bus takes
 *   SHIM_SUSPEND  a file that, once it exists, adds an hour of suspend to the boot clock
 *
 * While the file SHIM_LOG.busy exists, PBUSY is high, and a write to a bus fails.
 */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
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
enum {
  MOST_FDS = 1024,
  WRITE_LINE = 21,
  BUSY_LINE = 4,
  READ_LINE = 22,
  RESET_LINE = 17,
  IRQ_LINE = 27
};
enum { LINES = 32, PORT_LEVELS = 0xA5, GPIO_IOCTLS = 0xB4 };
static const unsigned data_lines[8] = {5, 6, 13, 19, 26, 12, 16, 20};

typedef struct {
  uint32_t lines[8];
  unsigned count;
} Handle;

static Handle handles[MOST_FDS];
static bool levels[LINES], outputs[LINES];
static int busy_reads;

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

/* libgpiod looks for a chip in sysfs, where /dev/zero has just such an entry elsewhere. Each
 * run also has a journal of its own, since its module is a new one. */
static const char *redirected(const char *path) {
  static char journal[512];
  if (getenv("SHIM_BUS") && strstr(path, "/vfdlua-dev-zero")) {
    snprintf(journal, sizeof journal, "%s.journal", getenv("SHIM_LOG"));
    return journal;
  }
  return strcmp(path, "/sys/bus/gpio/devices/zero/dev") == 0 ? "/sys/class/mem/zero/dev" : path;
}

int access(const char *path, int mode) {
  return (int)syscall(SYS_faccessat, AT_FDCWD, redirected(path), mode);
}

/* Version 2 asks instead which subsystem the device belongs to. */
char *realpath(const char *path, char *resolved) {
  char *(*next)(const char *, char *) = dlsym(RTLD_NEXT, "realpath");
  if (strcmp(path, "/sys/dev/char/1:5/subsystem") != 0) return next(path, resolved);
  return resolved ? memcpy(resolved, "/sys/bus/gpio", sizeof "/sys/bus/gpio")
                  : strdup("/sys/bus/gpio");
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

/* The module latches the data as /WR rises, and is then busy for a few looks at its flag. */
static void latch(void) {
  int byte = 0;
  for (int bit = 0; bit < 8; bit++)
    byte |= (outputs[data_lines[bit]] && levels[data_lines[bit]]) << bit;
  record(busy_reads ? "overrun %02X\n" : "write %02X\n", byte);
  busy_reads = 3;
}

static bool is_reading(void) {
  return outputs[READ_LINE] && !levels[READ_LINE];
}

static void drive(unsigned line, bool level) {
  bool changes = outputs[line] ? level != levels[line] : !level;
  levels[line] = level;
  outputs[line] = true;
  if (is_reading() && outputs[data_lines[7]]) record("clash\n");
  if (changes && line == WRITE_LINE && level) latch();
  if (changes && line == RESET_LINE) record("reset %d\n", level);
}

static bool sense(unsigned line) {
  if (line == IRQ_LINE) return true;
  if (line != BUSY_LINE && !(line == data_lines[7] && is_reading())) return false;
  if (busy_reads > 0) busy_reads--;
  return busy_reads || exists(getenv("SHIM_LOG"), ".busy");
}

static void configure(const Handle *handle, bool output, uint64_t bits) {
  for (unsigned i = 0; i < handle->count; i++) {
    if (output)
      drive(handle->lines[i], bits >> i & 1);
    else
      outputs[handle->lines[i]] = false;
  }
}

/* /IRQ is a FIFO, SHIM_LOG.irq, to which a test writes one event for a fall. */
static int new_handle(int chip, const uint32_t *lines, unsigned count, bool open_drain) {
  char fifo[512];
  snprintf(fifo, sizeof fifo, "%s.irq", getenv("SHIM_LOG"));
  if (lines[0] == IRQ_LINE) mkfifo(fifo, 0600);
  if (lines[0] == RESET_LINE && !open_drain) record("push-pull\n");
  int fd = lines[0] == IRQ_LINE ? open(fifo, O_RDWR) : dup(chip);
  handles[fd % MOST_FDS].count = count;
  memcpy(handles[fd % MOST_FDS].lines, lines, count * sizeof *lines);
  return fd;
}

static uint64_t pack(const uint8_t *values) {
  uint64_t bits = 0;
  for (int i = 0; i < 8; i++) bits |= (uint64_t)(values[i] != 0) << i;
  return bits;
}

static void gpio_v1_ioctl(int fd, unsigned long request, void *argument) {
  const Handle *handle = &handles[fd % MOST_FDS];
  struct gpiohandle_data *data = argument;
  if (request == GPIO_GET_LINEHANDLE_IOCTL) {
    struct gpiohandle_request *r = argument;
    r->fd = new_handle(fd, r->lineoffsets, r->lines, r->flags & GPIOHANDLE_REQUEST_OPEN_DRAIN);
    configure(&handles[r->fd % MOST_FDS], r->flags & GPIOHANDLE_REQUEST_OUTPUT,
              pack(r->default_values));
  } else if (request == GPIO_GET_LINEEVENT_IOCTL) {
    struct gpioevent_request *r = argument;
    r->fd = new_handle(fd, &r->lineoffset, 1, false);
  } else if (request == GPIOHANDLE_SET_CONFIG_IOCTL) {
    const struct gpiohandle_config *config = argument;
    configure(handle, config->flags & GPIOHANDLE_REQUEST_OUTPUT, pack(config->default_values));
  } else if (request == GPIOHANDLE_SET_LINE_VALUES_IOCTL) {
    configure(handle, outputs[handle->lines[0]], pack(data->values));
  } else if (request == GPIOHANDLE_GET_LINE_VALUES_IOCTL) {
    for (unsigned i = 0; i < handle->count; i++) data->values[i] = sense(handle->lines[i]);
  }
}

static void configure_v2(const Handle *handle, const struct gpio_v2_line_config *config) {
  uint64_t bits = 0;
  for (unsigned i = 0; i < config->num_attrs; i++)
    if (config->attrs[i].attr.id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES)
      bits = config->attrs[i].attr.values;
  configure(handle, config->flags & GPIO_V2_LINE_FLAG_OUTPUT, bits);
}

static void gpio_v2_ioctl(int fd, unsigned long request, void *argument) {
  const Handle *handle = &handles[fd % MOST_FDS];
  struct gpio_v2_line_values *values = argument;
  if (request == GPIO_V2_GET_LINE_IOCTL) {
    struct gpio_v2_line_request *r = argument;
    r->fd =
        new_handle(fd, r->offsets, r->num_lines, r->config.flags & GPIO_V2_LINE_FLAG_OPEN_DRAIN);
    configure_v2(&handles[r->fd % MOST_FDS], &r->config);
  } else if (request == GPIO_V2_LINE_SET_CONFIG_IOCTL) {
    configure_v2(handle, argument);
  } else if (request == GPIO_V2_LINE_SET_VALUES_IOCTL) {
    configure(handle, outputs[handle->lines[0]], values->bits);
  } else if (request == GPIO_V2_LINE_GET_VALUES_IOCTL) {
    values->bits = 0;
    for (unsigned i = 0; i < handle->count; i++)
      values->bits |= (uint64_t)sense(handle->lines[i]) << i;
  }
}

static int gpio_ioctl(int fd, unsigned long request, void *argument) {
  if (request == GPIO_GET_CHIPINFO_IOCTL)
    *(struct gpiochip_info *)argument = (struct gpiochip_info){"zero", "shim", LINES};
  gpio_v1_ioctl(fd, request, argument);
  gpio_v2_ioctl(fd, request, argument);
  return 0;
}

static void exchange(const struct spi_ioc_transfer *transfer) {
  /* NOLINTBEGIN(performance-no-int-to-ptr) */
  record("exchange %02X\n", *(const uint8_t *)(uintptr_t)transfer->tx_buf);
  *(uint8_t *)(uintptr_t)transfer->rx_buf = PORT_LEVELS;
  /* NOLINTEND(performance-no-int-to-ptr) */
}

static int bus_ioctl(unsigned long request, void *argument) {
  if (request == SPI_IOC_MESSAGE(1)) exchange(argument);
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
  if (getenv("SHIM_BUS") && _IOC_TYPE(request) == GPIO_IOCTLS)
    return gpio_ioctl(fd, request, argument);
  if (is_zero_device(fd)) return bus_ioctl(request, argument);
  return (int)syscall(SYS_ioctl, fd, request, argument);
}

ssize_t write(int fd, const void *bytes, size_t size) {
  if (!is_zero_device(fd)) return syscall(SYS_write, fd, bytes, size);
  if (exists(getenv("SHIM_LOG"), ".busy")) {
    errno = ENXIO;
    return -1;
  }
  const char *longest = getenv("SHIM_LONGEST");
  if (longest && size > strtoul(longest, NULL, 10)) {
    errno = EOPNOTSUPP;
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
