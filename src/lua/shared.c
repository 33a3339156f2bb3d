#include "lua/shared.h"

#include "lua/objects.h"

#define SHARED "vfd.shared"

Shared *shared_of(lua_State *L) {
  lua_getfield(L, LUA_REGISTRYINDEX, SHARED);
  Shared *shared = lua_touserdata(L, -1);
  lua_pop(L, 1);
  return shared;
}

static int shared_free(lua_State *L) {
  Shared *shared = lua_touserdata(L, 1);
  converters_close(&shared->converters);
  fallback_close(&shared->fallback);
  shared->fallback.is_shut = true; /* another finaliser may still draw */
  return 0;
}

void open_shared(lua_State *L) {
  static const luaL_Reg metamethods[] = {{"__gc", shared_free}, {0}};
  if (shared_of(L)) return;
  define_type(L, SHARED ".type", metamethods, NULL);
  lua_pop(L, 1);
  push_object(L, SHARED ".type", sizeof(Shared), 0);
  lua_setfield(L, LUA_REGISTRYINDEX, SHARED);
}
