/* vfd.encode, and the command tables as Lua data. */
#ifndef VFD_LUA_PROTOCOL_H
#define VFD_LUA_PROTOCOL_H

#include <lauxlib.h>

/* Adds encode, commands, fit_text and models to the table on top of the stack. */
void open_protocol(lua_State *L);

#endif
