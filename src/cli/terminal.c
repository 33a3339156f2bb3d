#include "cli/terminal.h"

#include "cli/results.h"
#include "lua/objects.h"

#include <stdbool.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#define KEYBOARD "vfd.keyboard"
enum { USUAL_COLUMNS = 80, USUAL_ROWS = 24 };

typedef struct {
  bool held;
  struct termios before;
} Keyboard;

/* terminal(fd): its columns and rows; nothing if it is no terminal. */
static int terminal(lua_State *L) {
  int fd = (int)luaL_checkinteger(L, 1);
  struct winsize size = {0};
  if (!isatty(fd)) return 0;
  ioctl(fd, TIOCGWINSZ, &size);
  lua_pushinteger(L, size.ws_col ? size.ws_col : USUAL_COLUMNS);
  lua_pushinteger(L, size.ws_row ? size.ws_row : USUAL_ROWS);
  return 2;
}

/* The width and height of a character on standard output, in pixels; nothing if they are unknown.
 */
static int cell_size(lua_State *L) {
  struct winsize size = {0};
  ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
  if (!size.ws_col || !size.ws_row) return 0;
  if (size.ws_xpixel < size.ws_col || size.ws_ypixel < size.ws_row) return 0;
  lua_pushinteger(L, size.ws_xpixel / size.ws_col);
  lua_pushinteger(L, size.ws_ypixel / size.ws_row);
  return 2;
}

/* keyboard(): until the result is closed, standard input gives each key at once, unechoed. It is
 * refused to a job in the background, which the system would stop. */
static int take_keyboard(lua_State *L) {
  if (tcgetpgrp(STDIN_FILENO) != getpgrp()) return push_refusal(L, "not in the foreground");
  Keyboard *keyboard = push_object(L, KEYBOARD, sizeof *keyboard, 0);
  if (tcgetattr(STDIN_FILENO, &keyboard->before) != 0) return push_failure(L);
  struct termios settings = keyboard->before;
  settings.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
  settings.c_cc[VMIN] = 1;
  settings.c_cc[VTIME] = 0;
  if (tcsetattr(STDIN_FILENO, TCSANOW, &settings) != 0) return push_failure(L);
  keyboard->held = true;
  return 1;
}

static int release_keyboard(lua_State *L) {
  Keyboard *keyboard = luaL_checkudata(L, 1, KEYBOARD);
  if (keyboard->held) tcsetattr(STDIN_FILENO, TCSANOW, &keyboard->before);
  keyboard->held = false;
  return 0;
}

void open_terminal(lua_State *L) {
  static const luaL_Reg metamethods[] = {
      {"__gc", release_keyboard}, {"__close", release_keyboard}, {0}};
  static const luaL_Reg methods[] = {{0}};
  static const luaL_Reg functions[] = {
      {"terminal", terminal}, {"cell_size", cell_size}, {"keyboard", take_keyboard}, {0}};
  define_type(L, KEYBOARD, metamethods, methods);
  lua_pop(L, 1);
  luaL_setfuncs(L, functions, 0);
}
