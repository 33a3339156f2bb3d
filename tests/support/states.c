/* For tests: runs Lua source in a new state of its own, whose allocations can be made to fail. */
#include <lauxlib.h>
#include <lualib.h>
#include <stdlib.h>

static void *allocate(void *context, void *block, size_t old, size_t size) {
  lua_Integer *left = context;
  if (size == 0) {
    free(block);
    return NULL;
  }
  if (!block || size > old) { /* Lua counts on shrinking never to fail. */
    if (*left <= 0) return NULL;
    *left -= 1;
  }
  return realloc(block, size);
}

/* run(setup, source, allocations): whether `source` finished within that many allocations. */
int run(lua_State *L) {
  const char *setup = luaL_checkstring(L, 1);
  const char *source = luaL_checkstring(L, 2);
  lua_Integer allowed = luaL_checkinteger(L, 3);
  lua_Integer left = LUA_MAXINTEGER;
  lua_State *other = lua_newstate(allocate, &left);
  luaL_openlibs(other);
  if (luaL_dostring(other, setup) || luaL_loadstring(other, source))
    return luaL_error(L, "%s", lua_tostring(other, -1));
  left = allowed;
  lua_pushboolean(L, lua_pcall(other, 0, 0, 0) == LUA_OK);
  left = LUA_MAXINTEGER;
  lua_close(other);
  return 1;
}
