/* Runs a back end on a recording, and gives Lua the program as a table. */
#ifndef VFD_LUA_COMPILER_H
#define VFD_LUA_COMPILER_H

#include <lauxlib.h>

/* Adds `compile` to the table on top of the stack. */
void open_compiler(lua_State *L);

#endif
