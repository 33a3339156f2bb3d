/* Measuring text, and drawing it on a canvas. */
#ifndef VFD_LUA_CANVAS_TEXT_H
#define VFD_LUA_CANVAS_TEXT_H

#include <lauxlib.h>

extern const luaL_Reg canvas_text_methods[];

/* Adds measure to the table on top of the stack. */
void open_text(lua_State *L);

#endif
