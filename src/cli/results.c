#include "cli/results.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

int push_refusal(lua_State *L, const char *reason) {
  lua_pushnil(L);
  lua_pushstring(L, reason);
  return 2;
}

int push_failure(lua_State *L) {
  return push_refusal(L, strerror(errno));
}

int close_and_fail(lua_State *L, int fd) {
  int cause = errno;
  close(fd);
  return push_refusal(L, strerror(cause));
}

int push_descriptor(lua_State *L, int fd) {
  if (fd < 0) return push_failure(L);
  lua_pushinteger(L, fd);
  return 1;
}
