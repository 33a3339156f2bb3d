/* A display's methods that concern its link and its time, and draw nothing. */
#ifndef VFD_LUA_DISPLAY_LINK_H
#define VFD_LUA_DISPLAY_LINK_H

#include <lauxlib.h>

extern const luaL_Reg link_methods[];

#endif
