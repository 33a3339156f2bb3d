#include "lua/scratch.h"

#include "lua/errors.h"
#include "lua/objects.h"

static int scratch_free(lua_State *L) {
  buf_free(lua_touserdata(L, 1));
  return 0;
}

Buf *push_scratch(lua_State *L) {
  Buf *buf = push_object(L, SCRATCH_TYPE, sizeof(Buf), 0);
  lua_toclose(L, -1);
  return buf;
}

int push_bytes(lua_State *L, const Buf *buf) {
  Error err;
  if (!buf_ok(buf, &err)) raise_error(L, NULL, &err);
  lua_pushlstring(L, buf->size ? (const char *)buf->data : "", buf->size);
  return 1;
}

void open_scratch(lua_State *L) {
  static const luaL_Reg metamethods[] = {{"__gc", scratch_free}, {"__close", scratch_free}, {0}};
  define_type(L, SCRATCH_TYPE, metamethods, NULL);
  lua_pop(L, 1);
}
