/* Bare emulators, and the methods that they share with a display for looking at the screen. */
#ifndef VFD_LUA_EMULATOR_H
#define VFD_LUA_EMULATOR_H

#include <lauxlib.h>

extern const luaL_Reg screen_methods[];

/* Adds emulator to the table on top of the stack. */
void open_emulator(lua_State *L);

#endif
