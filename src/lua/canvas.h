/* A canvas as userdata, with its dots in the same block, and the arguments that drawing takes. */
#ifndef VFD_LUA_CANVAS_H
#define VFD_LUA_CANVAS_H

#include "gfx/canvas.h"
#include "lua/args.h"

#define CANVAS "vfd.canvas"

/* Pushes a dark canvas, or raises if the size is beyond the limits. */
Canvas *push_canvas(lua_State *L, const char *method, lua_Integer width, lua_Integer height);
Canvas *push_canvas_copy(lua_State *L, const Canvas *source);
Canvas *arg_canvas(Args a, int index, const char *name);
/* Drawing takes any number, rounded to the nearest dot. */
int arg_coordinate(Args a, int index, const char *name);
Pen option_pen(Args options, Pen fallback);

#endif
