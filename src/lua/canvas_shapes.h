/* A canvas's shapes, charts and QR codes. */
#ifndef VFD_LUA_CANVAS_SHAPES_H
#define VFD_LUA_CANVAS_SHAPES_H

#include <lauxlib.h>

extern const luaL_Reg canvas_shape_methods[];

#endif
