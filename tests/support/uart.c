/* Preloaded into vfdlua, this gives a pseudo-terminal modem lines. The file that UART_LINES names
 * is read at each look, and holds any of these words:
 *
 *   cts, dsr  that line is high
 *   wired     but drops while a GU140X16G would pause or write its flash
 *   badsum    and stays down for long after its flash_check
 *   glitch    it is never seen down, but the driver counts a pulse for each write
 *
 * The size of each write to a terminal is appended to the file UART_LOG, if that is set.
 */
#include <linux/serial.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */
static char recent[7]; /* the last bytes written, the newest last */
static double down_until;
static int edges;

static double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return (double)t.tv_sec + (double)t.tv_nsec / 1e9;
}

static bool says(const char *word) {
  char text[64] = "";
  FILE *file = fopen(getenv("UART_LINES"), "r");
  if (!file) return false;
  if (!fgets(text, sizeof text, file)) text[0] = 0;
  fclose(file);
  return strstr(text, word);
}

static bool just_wrote(const char *bytes, size_t size) {
  return memcmp(recent + sizeof recent - size, bytes, size) == 0;
}

static void receive(char byte) {
  memmove(recent, recent + 1, sizeof recent - 1);
  recent[sizeof recent - 1] = byte;
  if (just_wrote("\x1F\x28\x61\x01\x01", 5) && says("wired")) down_until = now() + 0.5;
  if (just_wrote("MODEIN", 6) && says("wired")) down_until = now() + 0.5;
  if (memcmp(recent, "\x53\xAC", 2) == 0 && says("badsum")) down_until = now() + 1.5;
}

ssize_t write(int fd, const void *bytes, size_t size) {
  ssize_t count = syscall(SYS_write, fd, bytes, size);
  if (count <= 0 || !isatty(fd)) return count;
  for (ssize_t i = 0; i < count; i++) receive(((const char *)bytes)[i]);
  edges += 2;
  const char *path = getenv("UART_LOG");
  FILE *log = path ? fopen(path, "a") : NULL;
  if (!log) return count;
  fprintf(log, "%zd\n", count);
  fclose(log);
  return count;
}

int ioctl(int fd, unsigned long request, ...) {
  va_list args;
  va_start(args, request);
  void *argument = va_arg(args, void *);
  va_end(args);
  if (request == TIOCMGET) {
    int high = (says("cts") ? TIOCM_CTS : 0) | (says("dsr") ? TIOCM_DSR : 0);
    *(int *)argument = now() < down_until ? 0 : high;
    return 0;
  }
  if (request == TIOCGICOUNT && says("glitch")) {
    *(struct serial_icounter_struct *)argument =
        (struct serial_icounter_struct){.cts = edges, .dsr = edges};
    return 0;
  }
  return (int)syscall(SYS_ioctl, fd, request, argument);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
