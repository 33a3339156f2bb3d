/* Canvases as image files, and as text for a terminal. */
#ifndef VFD_LUA_EXPORT_H
#define VFD_LUA_EXPORT_H

#include <lauxlib.h>

extern const luaL_Reg canvas_file_methods[];

/* Adds gif, blocks and glow to the table on top of the stack. */
void open_export(lua_State *L);

#endif
