/* What is costly to open, and so is kept once for each Lua state. */
#ifndef VFD_LUA_SHARED_H
#define VFD_LUA_SHARED_H

#include "gfx/fallback.h"
#include "text/charset.h"

#include <lauxlib.h>

typedef struct {
  Converters converters;
  Fallback fallback;
} Shared;

/* It lasts until the state closes. */
Shared *shared_of(lua_State *L);
/* Makes it, unless the state has one. */
void open_shared(lua_State *L);

#endif
