/* Object types, scratch memory, and filling tables. */
#include "lua/binding.h"

#include <string.h>

static int scratch_free(lua_State *L) {
  buf_free(lua_touserdata(L, 1));
  return 0;
}

Buf *push_scratch(lua_State *L) {
  Buf *buf = push_object(L, "vfd.scratch", sizeof(Buf), 0);
  lua_toclose(L, -1);
  return buf;
}

int push_bytes(lua_State *L, const Buf *buf) {
  Error err;
  if (!buf_ok(buf, &err)) raise_error(L, NULL, &err);
  lua_pushlstring(L, buf->size ? (const char *)buf->data : "", buf->size);
  return 1;
}

void *push_object(lua_State *L, const char *type, size_t size, int user_values) {
  void *object = memset(lua_newuserdatauv(L, size, user_values), 0, size);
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

void open_scratch(lua_State *L) {
  define_type(L, "vfd.scratch",
              (const luaL_Reg[]){{"__gc", scratch_free}, {"__close", scratch_free}, {0}}, NULL);
  lua_pop(L, 1);
}
