/* libFuzzer's entry. It hands each input to the function of targets.lua that VFD_FUZZ names. */
#include <fcntl.h>
#include <lauxlib.h>
#include <lualib.h>
#include <stdint.h>
#include <stdlib.h>
#include <unistd.h>

enum { COUNTERS = 1 << 14 };

int luaopen_vfd_core(lua_State *L);

/* The compiler cannot instrument the parsers that are in Lua, so their lines are counted here. */
__attribute__((used, section("__libfuzzer_extra_counters"))) static uint8_t lines[COUNTERS];
static lua_State *state;
static int master;

static void count_line(lua_State *L, lua_Debug *ar) {
  lua_getinfo(L, "S", ar);
  lines[(ar->srclen * 997 + (size_t)ar->currentline) % COUNTERS]++;
}

/* Plays the module on the pseudo-terminal: drops what it was sent, and answers. */
static int answer(lua_State *L) {
  size_t size;
  const char *bytes = luaL_checklstring(L, 1, &size);
  char sent[4096];
  while (read(master, sent, sizeof sent) > 0) continue;
  lua_pushboolean(L, write(master, bytes, size) >= 0);
  return 1;
}

static void must(int status) {
  if (status == LUA_OK) return;
  (void)fprintf(stderr, "%s\n", luaL_tolstring(state, -1, NULL));
  abort();
}

static void start(void) {
  master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
  if (master < 0 || unlockpt(master) != 0) abort();
  state = luaL_newstate();
  luaL_openlibs(state);
  luaL_requiref(state, "vfd.core", luaopen_vfd_core, 0);
  must(luaL_loadfile(state, "tests/fuzz/targets.lua"));
  lua_pushstring(state, ptsname(master));
  lua_pushcfunction(state, answer);
  must(lua_pcall(state, 2, 1, 0));
  lua_getfield(state, -1, getenv("VFD_FUZZ"));
  lua_sethook(state, count_line, LUA_MASKLINE, 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (!state) start();
  lua_pushvalue(state, -1);
  lua_pushlstring(state, (const char *)data, size);
  must(lua_pcall(state, 1, 0, 0));
  return 0;
}
