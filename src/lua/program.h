/* Programs: recording a script, compiling it, and the .vfdm container. */
#ifndef VFD_LUA_PROGRAM_H
#define VFD_LUA_PROGRAM_H

#include <lauxlib.h>

/* Adds its functions to the table on top of the stack. */
void open_programs(lua_State *L);

#endif
