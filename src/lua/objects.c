#include "lua/objects.h"

#include <string.h>

void *push_object(lua_State *L, const char *type, size_t size, int user_values) {
  void *object = lua_newuserdatauv(L, size, user_values);
  memset(object, 0, size);
  luaL_setmetatable(L, type);
  return object;
}

void define_type(lua_State *L, const char *type, const luaL_Reg *metamethods,
                 const luaL_Reg *methods) {
  luaL_newmetatable(L, type);
  luaL_setfuncs(L, metamethods, 0);
  if (!methods) return;
  lua_newtable(L);
  luaL_setfuncs(L, methods, 0);
  lua_setfield(L, -2, "__index");
}

void set_integer(lua_State *L, const char *key, lua_Integer value) {
  lua_pushinteger(L, value);
  lua_setfield(L, -2, key);
}

void set_number(lua_State *L, const char *key, lua_Number value) {
  lua_pushnumber(L, value);
  lua_setfield(L, -2, key);
}

void set_string(lua_State *L, const char *key, const char *value) {
  lua_pushstring(L, value);
  lua_setfield(L, -2, key);
}

void set_boolean(lua_State *L, const char *key, bool value) {
  lua_pushboolean(L, value);
  lua_setfield(L, -2, key);
}

int push_self(lua_State *L) {
  lua_pushvalue(L, 1);
  return 1;
}
