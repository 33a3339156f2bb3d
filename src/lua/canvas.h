/* A canvas as userdata, with its dots in the same block, and the arguments that drawing takes. */
#ifndef VFD_LUA_CANVAS_H
#define VFD_LUA_CANVAS_H

#include "gfx/canvas.h"
#include "lua/args.h"

#define CANVAS "vfd.canvas"

enum { MOST_SCALE = 256 }; /* for the option "scale" in drawing */

/* Pushes a dark canvas, or raises if the size is beyond the limits. */
Canvas *push_canvas(lua_State *L, const char *method, lua_Integer width, lua_Integer height);
Canvas *push_canvas_copy(lua_State *L, const Canvas *source);
/* A copy that is upside down. */
Canvas *push_turned(lua_State *L, const Canvas *source);
Canvas *arg_canvas(Args args, int index, const char *name);
/* Drawing takes any number, rounded to the nearest dot. */
int arg_coordinate(Args args, int index, const char *name);
/* x and y, or x, y, w and h, from `index` on. */
Point arg_point(Args args, int index);
Rect arg_rect(Args args, int index);
Pen option_pen(Args options, Pen fallback);

#endif
