#include "lua/handle.h"

#include "lua/errors.h"
#include "lua/objects.h"

/* Makes the extras on top of the stack and the object at `index` hold each other. */
static void join_extras(lua_State *L, int index, const char *key) {
  lua_pushvalue(L, index);
  lua_setfield(L, -2, key);
  lua_pushvalue(L, -1);
  lua_setiuservalue(L, index, EXTRAS);
}

Handle *push_handle(lua_State *L, const Module *module, const char *device) {
  Handle *h = push_object(L, DISPLAY, sizeof *h, USER_VALUES);
  int display = lua_gettop(L);
  h->module = module;
  h->model = module->model;
  lua_rawgeti(L, LUA_REGISTRYINDEX, LUA_RIDX_MAINTHREAD);
  h->main = lua_tothread(L, -1);

  Handle **twin = push_object(L, NATIVE, sizeof(Handle *), USER_VALUES);
  int native = lua_gettop(L);
  *twin = h;

  lua_newtable(L);
  set_string(L, "device", device);
  join_extras(L, display, "display");
  join_extras(L, native, "native");
  lua_settop(L, display);
  return h;
}

Handle *test_display(lua_State *L, bool *native) {
  Handle **twin = luaL_testudata(L, 1, NATIVE);
  if (native) *native = twin != NULL;
  return twin ? *twin : luaL_testudata(L, 1, DISPLAY);
}

Display *live_display(Args a, Handle *h) {
  if (h->sending) raise_as(a.L, a.method, ERR_STATE, "the display is in the middle of a command");
  if (!h->display.stream) raise_as(a.L, a.method, ERR_CLOSED, "the display is closed");
  h->caller = a.L;
  return &h->display;
}

Handle *arg_display(Args a, bool *native) {
  Handle *h = test_display(a.L, native);
  if (!h) raise_bad(a.L, a.method, "self", "a display (call methods with ':')", 1);
  live_display(a, h);
  return h;
}

int push_extra(lua_State *L, const char *key) {
  lua_getiuservalue(L, 1, EXTRAS);
  int type = lua_getfield(L, -1, key);
  lua_remove(L, -2);
  return type;
}
