#include "lua/handle.h"

#include "lua/errors.h"

Handle *test_display(lua_State *L, bool *native) {
  Handle **twin = luaL_testudata(L, 1, NATIVE);
  if (native) *native = twin;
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
