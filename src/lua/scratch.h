/* Buffers that Lua owns, so that raising an error cannot leak them. */
#ifndef VFD_LUA_SCRATCH_H
#define VFD_LUA_SCRATCH_H

#include "core/buf.h"

#include <lauxlib.h>

#define SCRATCH_TYPE "vfd.scratch"

/* Pushes an empty buffer that is freed when the running C function ends. */
Buf *push_scratch(lua_State *L);
/* Pushes the contents as a string and returns 1. Raises if the buffer ran out of memory. */
int push_bytes(lua_State *L, const Buf *buf);

/* Defines the type. */
void open_scratch(lua_State *L);

#endif
