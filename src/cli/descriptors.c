#include "cli/descriptors.h"

#include "cli/results.h"
#include "core/clock.h"
#include "link/link.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

enum { LONGEST_POLL = 1000000 /* seconds */ };

static int arg_fd(lua_State *L) {
  return (int)luaL_checkinteger(L, 1);
}

/* Rounded up, so that a timer is due by the time the wait ends. */
static struct timespec arg_patience(lua_State *L, int index) {
  double seconds = luaL_checknumber(L, index);
  seconds = MIN(seconds, LONGEST_POLL);
  seconds = MAX(seconds, 0);
  Micros wait = (Micros)(seconds * SECOND + 0.999);
  return (struct timespec){.tv_sec = wait / SECOND, .tv_nsec = wait % SECOND * 1000};
}

static short poll_events(const char *wanted) {
  short events = 0;
  if (strchr(wanted, 'r')) events |= POLLIN;
  if (strchr(wanted, 'w')) events |= POLLOUT;
  return events;
}

static size_t count_entries(lua_State *L, int table) {
  size_t count = 0;
  for (lua_pushnil(L); lua_next(L, table); lua_pop(L, 1)) count++;
  return count;
}

/* poll({[fd] = "r" | "w" | "rw" | ""}, seconds): the set of those ready or hung up. */
static int poll_all(lua_State *L) {
  struct timespec patience = arg_patience(L, 2);
  luaL_checktype(L, 1, LUA_TTABLE);
  struct pollfd *fds = lua_newuserdatauv(L, count_entries(L, 1) * sizeof *fds, 0);
  nfds_t count = 0;
  lua_pushnil(L);
  while (lua_next(L, 1)) {
    const char *wanted = luaL_checkstring(L, -1);
    fds[count] = (struct pollfd){.fd = (int)lua_tointeger(L, -2), .events = poll_events(wanted)};
    count++;
    lua_pop(L, 1);
  }
  ppoll(fds, count, &patience, NULL);
  lua_newtable(L);
  for (nfds_t i = 0; i < count; i++) {
    if (!fds[i].revents) continue;
    lua_pushboolean(L, true);
    lua_rawseti(L, -2, fds[i].fd);
  }
  return 1;
}

/* read(fd [, most]): some bytes; "" if there are none yet; nil at the end. */
static int read_some(lua_State *L) {
  char bytes[16384];
  size_t most = (size_t)luaL_optinteger(L, 2, sizeof bytes);
  ssize_t count = read(arg_fd(L), bytes, MIN(most, sizeof bytes));
  if (count == 0) return 0;
  if (count < 0 && errno != EAGAIN && errno != EINTR) return push_failure(L);
  lua_pushlstring(L, bytes, (size_t)MAX(count, 0));
  return 1;
}

/* How many bytes it took. */
static int write_some(lua_State *L) {
  size_t size;
  const char *bytes = luaL_checklstring(L, 2, &size);
  ssize_t count = write(arg_fd(L), bytes, size);
  if (count < 0 && errno != EAGAIN && errno != EINTR) return push_failure(L);
  lua_pushinteger(L, MAX(count, 0));
  return 1;
}

static int close_fd(lua_State *L) {
  close(arg_fd(L));
  return 0;
}

/* It never blocks, even on a named pipe. */
static int open_fd(lua_State *L) {
  const char *path = luaL_checkstring(L, 1);
  int fd = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
  return push_descriptor(L, fd);
}

/* The baud rate that a terminal is set to; 0 for one that no module has. */
static int baud(lua_State *L) {
  struct termios now;
  if (tcgetattr(arg_fd(L), &now) != 0) return push_failure(L);
  lua_pushinteger(L, baud_of_speed(cfgetospeed(&now)));
  return 1;
}

static int open_slave(int master) {
  if (grantpt(master) != 0 || unlockpt(master) != 0) return -1;
  return open(ptsname(master), O_RDWR | O_NOCTTY | O_CLOEXEC);
}

/* pty([baud]): a raw pseudo-terminal: its master, its path, and its slave, which is held open so
 * that clients can come and go. */
static int pty(lua_State *L) {
  struct termios settings;
  speed_t rate = speed_of_baud((int)luaL_optinteger(L, 1, 38400));
  int master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
  if (master < 0) return push_failure(L);
  int slave = open_slave(master);
  if (slave < 0) return close_and_fail(L, master);
  if (tcgetattr(slave, &settings) != 0) {
    int results = close_and_fail(L, slave);
    close(master);
    return results;
  }
  cfmakeraw(&settings);
  cfsetspeed(&settings, rate);
  tcsetattr(slave, TCSANOW, &settings);
  lua_pushinteger(L, master);
  lua_pushstring(L, ptsname(master));
  lua_pushinteger(L, slave);
  return 3;
}

/* Whether CTS and DSR are high. */
static int modem_lines(lua_State *L) {
  int lines;
  if (ioctl(arg_fd(L), TIOCMGET, &lines) != 0) return push_failure(L);
  lua_pushboolean(L, lines & TIOCM_CTS);
  lua_pushboolean(L, lines & TIOCM_DSR);
  return 2;
}

void open_descriptors(lua_State *L) {
  static const luaL_Reg functions[] = {{"poll", poll_all},
                                       {"read", read_some},
                                       {"write", write_some},
                                       {"close", close_fd},
                                       {"open", open_fd},
                                       {"baud", baud},
                                       {"pty", pty},
                                       {"modem_lines", modem_lines},
                                       {0}};
  luaL_setfuncs(L, functions, 0);
}
