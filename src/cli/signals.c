#include "cli/signals.h"

#include "cli/results.h"
#include "lua/errors.h"
#include "lua/objects.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

enum { IMPATIENT = 3 }; /* Ctrl-C this often, with no answer, ends the program at once */

static lua_State *volatile running;
static volatile sig_atomic_t ending;        /* the signal that is ending the program, or 0 */
static volatile sig_atomic_t unanswered;    /* Ctrl-Cs since the hook last ran */
static volatile sig_atomic_t pipe_end = -1; /* where signals go once an event loop wants them */

static void interrupt(lua_State *L, lua_Debug *event) {
  (void)event;
  unanswered = 0;
  if (!ending) lua_sethook(L, NULL, 0, 0);
  lua_createtable(L, 0, 2);
  set_string(L, "code", "interrupted");
  set_string(L, "message", "interrupted");
  luaL_setmetatable(L, ERROR_TYPE);
  lua_error(L);
}

static void on_signal(int number) {
  int saved = errno;
  if (number == SIGINT) {
    unanswered++;
    if (unanswered >= IMPATIENT) _exit(1);
  }
  if (pipe_end >= 0) {
    (void)!write(pipe_end, number == SIGHUP ? "H" : "T", 1);
  } else if (running) {
    if (number != SIGINT) ending = number;
    /* NOLINTNEXTLINE(bugprone-signal-handler): Lua makes this one call safe in a handler. */
    lua_sethook(running, interrupt, LUA_MASKCALL | LUA_MASKRET | LUA_MASKCOUNT, 1);
  }
  errno = saved;
}

static void on_failed_write(int number) {
  (void)number; /* unlike SIG_IGN, a handler is not passed on to child processes */
}

static void handle(int number, void (*handler)(int)) {
  sigaction(number, &(struct sigaction){.sa_handler = handler}, NULL);
}

void signals_start(lua_State *L) {
  struct sigaction hangup;
  running = L;
  handle(SIGINT, on_signal);
  handle(SIGTERM, on_signal);
  /* Under nohup it stays ignored. */
  if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN)
    handle(SIGHUP, on_signal);
  handle(SIGPIPE, on_failed_write);
  handle(SIGXFSZ, on_failed_write);
}

int signals_stop(void) {
  lua_State *L = running;
  running = NULL;
  lua_sethook(L, NULL, 0, 0);
  return ending;
}

/* From now on, signals are read from the descriptor that this returns: "H" for SIGHUP, else "T". */
static int signal_pipe(lua_State *L) {
  int ends[2];
  if (pipe2(ends, O_CLOEXEC | O_NONBLOCK) != 0) return push_failure(L);
  pipe_end = ends[1];
  handle(SIGHUP, on_signal);
  return push_descriptor(L, ends[0]);
}

void open_signals(lua_State *L) {
  static const luaL_Reg functions[] = {{"signal_pipe", signal_pipe}, {0}};
  luaL_setfuncs(L, functions, 0);
}
