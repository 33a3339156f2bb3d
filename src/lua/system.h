/* What lualib needs of the system: files, attached devices and the clock. */
#ifndef VFD_LUA_SYSTEM_H
#define VFD_LUA_SYSTEM_H

#include <lauxlib.h>

/* Adds its functions to the table on top of the stack. */
void open_system(lua_State *L);

#endif
