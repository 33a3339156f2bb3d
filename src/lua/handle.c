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
  Handle *handle = push_object(L, DISPLAY, sizeof *handle, USER_VALUES);
  int display = lua_gettop(L);
  handle->module = module;
  handle->model = module->model;
  lua_rawgeti(L, LUA_REGISTRYINDEX, LUA_RIDX_MAINTHREAD);
  handle->main = lua_tothread(L, -1);

  Handle **twin = push_object(L, NATIVE, sizeof(Handle *), USER_VALUES);
  int native = lua_gettop(L);
  *twin = handle;

  lua_newtable(L);
  set_string(L, "device", device);
  join_extras(L, display, "display");
  join_extras(L, native, "native");
  lua_settop(L, display);
  return handle;
}

Handle *test_display(lua_State *L, bool *native) {
  Handle **twin = luaL_testudata(L, 1, NATIVE);
  if (native) *native = twin != NULL;
  return twin ? *twin : luaL_testudata(L, 1, DISPLAY);
}

Display *live_display(Args args, Handle *handle) {
  if (handle->sending)
    raise_as(args.L, args.method, ERR_STATE, "the display is in the middle of a command");
  if (!handle->display.stream) raise_as(args.L, args.method, ERR_CLOSED, "the display is closed");
  handle->caller = args.L;
  return &handle->display;
}

Handle *arg_display(Args args, bool *native) {
  Handle *handle = test_display(args.L, native);
  if (!handle) raise_bad(args.L, args.method, "self", "a display (call methods with ':')", 1);
  live_display(args, handle);
  return handle;
}

int push_extra(lua_State *L, const char *key) {
  lua_getiuservalue(L, 1, EXTRAS);
  int type = lua_getfield(L, -1, key);
  lua_remove(L, -2);
  return type;
}

DisplayStats handle_stats(Handle *handle) {
  return handle->background ? background_stats(handle->background)
                            : display_stats(&handle->display);
}
