/* RS-232. libserialport finds and sets up ports; pseudo-terminals, which it refuses, are set up
 * with termios. Both then move bytes through the descriptor, which lets every wait have a limit. */
#include "link/serial.h"

#include "link/link.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <libserialport.h>
#include <limits.h>
#include <linux/serial.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <termios.h>
#include <unistd.h>

#define WRITE_SPAN (50 * MILLISECOND) /* of wire time in one write */
#define USB_FRAME MILLISECOND

typedef struct {
  Link link;
  struct sp_port *port; /* NULL with termios */
  int edges;            /* of the handshake line, as the driver last counted them */
} Serial;

/* Only glibc's cfsetspeed takes a rate as a plain number. */
static const struct {
  int baud;
  speed_t speed;
} speeds[] = {{300, B300},     {1200, B1200},   {2400, B2400},   {4800, B4800},    {9600, B9600},
              {19200, B19200}, {38400, B38400}, {57600, B57600}, {115200, B115200}};

unsigned speed_of_baud(int baud) {
  for (int i = 0; i < COUNT(speeds); i++)
    if (speeds[i].baud == baud) return speeds[i].speed;
  return B0;
}

int baud_of_speed(unsigned speed) {
  for (int i = 0; i < COUNT(speeds); i++)
    if (speeds[i].speed == speed) return speeds[i].baud;
  return 0;
}

bool is_pseudo_terminal(const struct stat *info) {
  enum { FIRST_MAJOR = 136, LAST_MAJOR = 143 };
  return major(info->st_rdev) >= FIRST_MAJOR && major(info->st_rdev) <= LAST_MAJOR;
}

static bool set_up_termios(const Link *link, bool pseudo) {
  const LinkSetup *setup = &link->setup;
  struct termios t;
  if (tcgetattr(link->fd, &t) != 0) return false;
  cfmakeraw(&t);
  t.c_cflag = (t.c_cflag & ~(tcflag_t)(CSTOPB | PARODD)) | CLOCAL | CREAD;
  if (setup->parity && !pseudo) t.c_cflag |= PARENB | (setup->parity == PARITY_ODD ? PARODD : 0);
  return cfsetspeed(&t, speed_of_baud(setup->baud)) == 0 && tcsetattr(link->fd, TCSANOW, &t) == 0;
}

static bool set_up_port(struct sp_port *port, const LinkSetup *setup) {
  static const enum sp_parity parities[] = {SP_PARITY_NONE, SP_PARITY_EVEN, SP_PARITY_ODD};
  return sp_set_baudrate(port, setup->baud) == SP_OK && sp_set_bits(port, 8) == SP_OK &&
         sp_set_parity(port, parities[setup->parity]) == SP_OK && sp_set_stopbits(port, 1) == SP_OK;
}

/* libserialport 0.1.1 and 0.1.2 put CRTSCTS among the input flags, where it does nothing, and
 * report success. So it is set here, and read back, since a driver that lacks it takes it off
 * again. */
static bool set_up_flow(Link *link) {
  struct termios t;
  if (tcgetattr(link->fd, &t) != 0) return false;
  t.c_iflag &= ~(tcflag_t)(IXON | IXOFF | IXANY);
  t.c_cflag &= ~(tcflag_t)CRTSCTS;
  if (link->setup.flow == FLOW_CTS) t.c_cflag |= CRTSCTS;
  /* glibc calls it a failure when the one flag that was to change did not. */
  if (tcsetattr(link->fd, TCSANOW, &t) != 0 && errno != EINVAL) return false;
  if (tcgetattr(link->fd, &t) != 0) return false;
  link->host_holds = link->handshake && !(t.c_cflag & CRTSCTS);
  return true;
}

/* The lock was taken first, so that a second writer never disturbs the settings. Newer
 * libserialport takes that lock itself, so it is handed over. */
static bool open_port(Serial *serial, const char *path) {
  Link *link = &serial->link;
  char real[PATH_MAX];
  if (!realpath(path, real) || sp_get_port_by_name(real, &serial->port) != SP_OK) return false;
  int handle = -1;
  flock(link->fd, LOCK_UN);
  if (sp_open(serial->port, SP_MODE_READ_WRITE) != SP_OK) {
    sp_free_port(serial->port);
    serial->port = NULL;
  } else if (sp_get_port_handle(serial->port, &handle) == SP_OK) {
    fcntl(handle, F_SETFD, FD_CLOEXEC);
    dup3(handle, link->fd, O_CLOEXEC);
  }
  return serial->port;
}

static Flow ready_line(int lines) {
  if (lines & TIOCM_CTS) return FLOW_CTS;
  return lines & TIOCM_DSR ? FLOW_DSR : FLOW_NONE;
}

static bool choose_flow(Link *link, Error *err) {
  int lines = 0;
  Flow *flow = &link->setup.flow;
  if (ioctl(link->fd, TIOCMGET, &lines) != 0 && *flow > FLOW_NONE)
    return FAIL(err, ERR_UNSUPPORTED, "%s has no handshake lines: use flow \"none\" or \"auto\"",
                link->name);
  if (*flow == FLOW_AUTO) *flow = ready_line(lines);
  link->handshake = *flow != FLOW_NONE;
  return true;
}

static bool serial_open(Link *link, const char *path, Error *err) {
  Serial *serial = (Serial *)link;
  if (!link_open_node(link, path, O_RDWR | O_NONBLOCK,
                      "add yourself to the dialout group, then log in again", err))
    return false;
  if (!isatty(link->fd))
    return FAIL(err, ERR_ARGUMENT, "%s is not a serial port (to write to a file, use file:%s)",
                path, path);
  struct stat info;
  bool pseudo = fstat(link->fd, &info) == 0 && is_pseudo_terminal(&info);
  bool library = !pseudo && open_port(serial, path);
  if (flock(link->fd, LOCK_EX | LOCK_NB) != 0)
    return FAIL(err, ERR_LOCKED, "cannot open %s: it is in use", path);
  if (!choose_flow(link, err)) return false;
  bool set_up = library ? set_up_port(serial->port, &link->setup) : set_up_termios(link, pseudo);
  if (!set_up || !set_up_flow(link)) return FAIL_ERRNO(err, "set up", path);
  if (!pseudo) ioctl(link->fd, TIOCEXCL);
  /* A module replies only when we are ready. */
  ioctl(link->fd, TIOCMBIS, &(int){TIOCM_RTS | TIOCM_DTR});
  tcflush(link->fd, TCIFLUSH);
  link->hangs_up = true;

  link->byte_time = timing_byte(link->setup.baud, link->setup.parity);
  link->jitter = pseudo ? 0 : USB_FRAME;
  link->most_bytes = (size_t)(WRITE_SPAN * 1000 / link->byte_time);
  return true;
}

static bool serial_write(Link *link, const uint8_t *bytes, size_t size, Micros patience,
                         Error *err) {
  Clock real = {0};
  for (Micros deadline = clock_now(&real) + patience; size > 0;) {
    ssize_t count = write(link->fd, bytes, size);
    if (count < 0 && errno != EAGAIN && errno != EINTR) return link_lost(link, err);
    bytes += MAX(count, 0);
    size -= (size_t)MAX(count, 0);
    if (size && clock_now(&real) >= deadline)
      return link_stuck(link, "nothing is reading the other end", err);
    if (size) link_wait(link->fd, POLLOUT, deadline - clock_now(&real));
  }
  return true;
}

static bool serial_read(Link *link, Buf *out, Micros patience, Error *err) {
  uint8_t bytes[256];
  if (!link_wait(link->fd, POLLIN, patience)) return true;
  ssize_t count = read(link->fd, bytes, sizeof bytes);
  if (count <= 0) return link_alive(link, err);
  buf_add(out, bytes, (size_t)count);
  return buf_ok(out, err);
}

/* A drop may be over before anyone looks, but most drivers count the line's edges. */
static bool line_has_pulsed(Serial *serial) {
  struct serial_icounter_struct counts;
  if (ioctl(serial->link.fd, TIOCGICOUNT, &counts) != 0) return false;
  int before = serial->edges;
  serial->edges = serial->link.setup.flow == FLOW_CTS ? counts.cts : counts.dsr;
  return (unsigned)serial->edges - (unsigned)before >= 2;
}

static bool serial_status(Link *link, LinkStatus *status, Error *err) {
  *status = (LinkStatus){.ready = true};
  if (ioctl(link->fd, TIOCOUTQ, &status->queued) != 0) return link_lost(link, err);
  if (!link->handshake) return true;
  int lines = 0;
  if (ioctl(link->fd, TIOCMGET, &lines) != 0) return link_lost(link, err);
  status->ready = lines & (link->setup.flow == FLOW_CTS ? TIOCM_CTS : TIOCM_DSR);
  bool pulsed = !link->proven && line_has_pulsed((Serial *)link);
  status->dropped = pulsed || !status->ready;
  return true;
}

static void serial_discard(Link *link) {
  tcflush(link->fd, TCOFLUSH);
}

static void serial_close(Link *link) {
  Serial *serial = (Serial *)link;
  if (link->hangs_up) ioctl(link->fd, TIOCNXCL);
  if (!serial->port) return;
  sp_close(serial->port);
  sp_free_port(serial->port);
}

const LinkType serial_link = {
    .scheme = "serial",
    .interface = ON_SERIAL,
    .size = sizeof(Serial),
    .open = serial_open,
    .write = serial_write,
    .read = serial_read,
    .status = serial_status,
    .discard = serial_discard,
    .close = serial_close,
};

/* A port's name under /dev/serial/by-id stays the same when it is plugged in again. */
static const char *stable_name(const char *name, const glob_t *links) {
  char real[PATH_MAX];
  for (size_t i = 0; i < links->gl_pathc; i++)
    if (realpath(links->gl_pathv[i], real) && strcmp(real, name) == 0) return links->gl_pathv[i];
  return name;
}

void serial_list(void (*each)(void *context, const Attached *found), void *context) {
  struct sp_port **ports;
  glob_t links = {0};
  if (sp_list_ports(&ports) != SP_OK) return;
  glob("/dev/serial/by-id/*", 0, NULL, &links);
  for (struct sp_port **port = ports; *port; port++) {
    const char *description = sp_get_port_description(*port);
    Attached found = {stable_name(sp_get_port_name(*port), &links),
                      "serial",
                      description ? description : "",
                      NULL,
                      0,
                      0};
    sp_get_port_usb_vid_pid(*port, &found.vendor, &found.product);
    each(context, &found);
  }
  globfree(&links);
  sp_free_port_list(ports);
}
