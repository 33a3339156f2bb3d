/* vfdlua starts Lua with the library built in, and hands the command line to vfd.cli. */
#include "cli/descriptors.h"
#include "cli/editor.h"
#include "cli/http.h"
#include "cli/lualib.h"
#include "cli/machine.h"
#include "cli/mqtt.h"
#include "cli/page.h"
#include "cli/signals.h"
#include "cli/sockets.h"
#include "cli/terminal.h"
#include "lua/dates.h"
#include "lua/module.h"

#include <errno.h>
#include <lualib.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int load_builtin(lua_State *L) {
  const LuaFile *file = lua_touserdata(L, lua_upvalueindex(1));
  if (luaL_loadbufferx(L, (const char *)file->source, file->size, file->chunk_name, "t") != LUA_OK)
    lua_error(L);
  lua_pushstring(L, file->module);
  lua_call(L, 1, 1);
  return 1;
}

/* vfd.host: what the sub-commands need from the operating system. It exists only in vfdlua, because
 * signals and the terminal belong to the whole process. */
static int open_host(lua_State *L) {
  lua_newtable(L);
  open_signals(L);
  open_descriptors(L);
  open_sockets(L);
  open_machine(L);
  open_terminal(L);
  open_editor(L);
  open_mqtt(L);
  open_http(L);
  open_page(L);
  return 1;
}

static void preload(lua_State *L) {
  static const luaL_Reg functions[] = {
      {"vfd.core", luaopen_vfd_core}, {"vfd.host", open_host}, {0}};
  luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_PRELOAD_TABLE);
  luaL_setfuncs(L, functions, 0);
  for (const LuaFile *file = lualib; file->module; file++) {
    lua_pushlightuserdata(L, (void *)file);
    lua_pushcclosure(L, load_builtin, 1);
    lua_setfield(L, -2, file->module);
  }
}

/* So that scripts and playlists outlive 2038 on a 32-bit system, as the library does. */
static void widen_os_dates(lua_State *L) {
  if (sizeof(long) >= sizeof(lua_Integer)) return;
  lua_getglobal(L, "os");
  open_dates(L);
  lua_pop(L, 1);
}

/* As lua does: LUA_INIT is code, or "@" and a file's name. */
static void run_lua_init(lua_State *L) {
  const char *init = getenv("LUA_INIT_5_4");
  if (!init) init = getenv("LUA_INIT");
  if (!init) return;
  int status;
  if (init[0] == '@')
    status = luaL_loadfile(L, init + 1);
  else
    status = luaL_loadbuffer(L, init, strlen(init), "=LUA_INIT");
  if (status != LUA_OK) lua_error(L);
  lua_call(L, 0, 0);
}

static void push_required(lua_State *L, const char *module) {
  lua_getglobal(L, "require");
  lua_pushstring(L, module);
  lua_call(L, 1, 1);
}

static int run(lua_State *L) {
  char **argv = lua_touserdata(L, 1);
  luaL_openlibs(L);
  widen_os_dates(L);
  preload(L);
  run_lua_init(L);
  push_required(L, "vfd.cli");
  lua_getfield(L, -1, "main");
  lua_newtable(L);
  for (int i = 0; argv[i]; i++) {
    lua_pushstring(L, argv[i]);
    lua_rawseti(L, -2, i);
  }
  push_required(L, "vfd");
  lua_call(L, 2, 1);
  return 1;
}

int main(int argc, char **argv) {
  (void)argc;
  lua_State *L = luaL_newstate();
  if (!L) {
    fputs("vfdlua: not enough memory\n", stderr);
    return 1;
  }
  signals_start(L);
  lua_pushcfunction(L, run);
  lua_pushlightuserdata(L, argv);
  bool ok = lua_pcall(L, 1, 1, 0) == LUA_OK;
  int ending = signals_stop();
  int status = ok ? (int)lua_tointeger(L, -1) : 1;
  if (!ok && !ending)
    fprintf(stderr, "vfdlua: %s\n", lua_isstring(L, -1) ? lua_tostring(L, -1) : "interrupted");
  lua_close(L); /* which closes any display, at the end of a command */
  bool written = fflush(stdout) == 0 && !ferror(stdout);
  if (!written && status == 0) {
    fprintf(stderr, "vfdlua: cannot write standard output: %s\n", strerror(errno ? errno : EIO));
    status = 1;
  }
  /* Dying of the signal tells the parent why the program ended. */
  if (ending && signal(ending, SIG_DFL) != SIG_ERR) raise(ending);
  return status;
}
