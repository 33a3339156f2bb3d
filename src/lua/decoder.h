/* The streaming decoder as a Lua object. */
#ifndef VFD_LUA_DECODER_H
#define VFD_LUA_DECODER_H

#include <lauxlib.h>

/* Adds decoder to the table on top of the stack. */
void open_decoder(lua_State *L);

#endif
