/* A canvas's methods that read, set and move dots. */
#ifndef VFD_LUA_CANVAS_DOTS_H
#define VFD_LUA_CANVAS_DOTS_H

#include <lauxlib.h>

extern const luaL_Reg canvas_dot_methods[];

#endif
