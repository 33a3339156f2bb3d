#include "cli/results.h"

#include <errno.h>
#include <string.h>

int push_failure(lua_State *L) {
  const char *reason = strerror(errno);
  lua_pushnil(L);
  lua_pushstring(L, reason);
  return 2;
}

int push_descriptor(lua_State *L, int fd) {
  if (fd < 0) return push_failure(L);
  lua_pushinteger(L, fd);
  return 1;
}
