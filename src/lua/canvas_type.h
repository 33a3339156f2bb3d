/* The canvas type: its constructor and metamethods, and the other files' methods gathered. */
#ifndef VFD_LUA_CANVAS_TYPE_H
#define VFD_LUA_CANVAS_TYPE_H

#include <lauxlib.h>

/* Adds canvas, turned and canvas_methods to the table on top of the stack. */
void open_canvas(lua_State *L);

#endif
