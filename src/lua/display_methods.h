/* The methods that a display of any model has. */
#ifndef VFD_LUA_DISPLAY_METHODS_H
#define VFD_LUA_DISPLAY_METHODS_H

#include <lauxlib.h>

extern const luaL_Reg display_methods[];

#endif
