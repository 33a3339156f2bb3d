/* The display type: opening, closing, and each model's methods gathered. */
#ifndef VFD_LUA_DISPLAY_H
#define VFD_LUA_DISPLAY_H

#include <lauxlib.h>

/* Adds open and methods to the table on top of the stack. */
void open_display(lua_State *L);

#endif
