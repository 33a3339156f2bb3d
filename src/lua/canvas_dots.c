#include "lua/canvas_dots.h"

#include "lua/args.h"
#include "lua/canvas.h"
#include "lua/objects.h"

/* x, y, w, h from index 2, or `whole` if there are none. */
static Rect optional_rect(Args args, Rect whole) {
  return lua_isnoneornil(args.L, 2) ? whole : arg_rect(args, 2);
}

static int optional_offset(Args args, int index, const char *name) {
  return lua_isnoneornil(args.L, index) ? 0 : arg_coordinate(args, index, name);
}

static int get(lua_State *L) {
  Args args = {L, "get", 0};
  const Canvas *canvas = arg_canvas(args, 1, "self");
  Point at = arg_point(args, 2);
  lua_pushboolean(L, canvas_get(canvas, at.x, at.y));
  return 1;
}

static int set(lua_State *L) {
  Args args = {L, "set", 0};
  Canvas *canvas = arg_canvas(args, 1, "self");
  Point at = arg_point(args, 2);
  bool on = lua_isnoneornil(L, 4) || arg_boolean(args, 4, "on");
  canvas_dot(canvas, at.x, at.y, on ? PEN_OR : PEN_CLEAR);
  return push_self(L);
}

static int fill_with(Args args, Pen pen) {
  Canvas *canvas = arg_canvas(args, 1, "self");
  canvas_fill(canvas, optional_rect(args, canvas->clip), pen);
  return push_self(args.L);
}

static int clear(lua_State *L) {
  return fill_with((Args){L, "clear", 0}, PEN_CLEAR);
}

static int fill(lua_State *L) {
  return fill_with((Args){L, "fill", 0}, PEN_OR);
}

static int invert(lua_State *L) {
  return fill_with((Args){L, "invert", 0}, PEN_XOR);
}

static int clip(lua_State *L) {
  Args args = {L, "clip", 0};
  Canvas *canvas = arg_canvas(args, 1, "self");
  canvas->clip = rect_intersect(canvas_bounds(canvas), optional_rect(args, canvas_bounds(canvas)));
  return push_self(L);
}

static int scroll(lua_State *L) {
  Args args = {L, "scroll", 0};
  Canvas *canvas = arg_canvas(args, 1, "self");
  int dx = arg_coordinate(args, 2, "dx");
  int dy = optional_offset(args, 3, "dy");
  canvas_scroll(canvas, dx, dy);
  return push_self(L);
}

static int blit(lua_State *L) {
  Args args = {L, "blit", 0};
  Args options = arg_options(args, 5, "pen|scale");
  Canvas *canvas = arg_canvas(args, 1, "self");
  const Canvas *source = arg_canvas(args, 2, "source");
  int x = optional_offset(args, 3, "x");
  int y = optional_offset(args, 4, "y");
  int scale = (int)option_integer(options, "scale", 1, MOST_SCALE, 1);
  Pen pen = option_pen(options, PEN_OVERWRITE);
  if (source == canvas)
    source = push_canvas_copy(L, canvas); /* or it would read what it has written */
  canvas_blit_scaled(canvas, x, y, source, (Point){scale, scale}, pen);
  return push_self(L);
}

static int copy(lua_State *L) {
  Args args = {L, "copy", 0};
  const Canvas *canvas = arg_canvas(args, 1, "self");
  Rect area = optional_rect(args, canvas_bounds(canvas));
  if (rect_equal(area, canvas_bounds(canvas))) {
    push_canvas_copy(L, canvas);
    return 1;
  }
  Canvas *part = push_canvas(L, args.method, area.w, area.h);
  canvas_blit(part, -area.x, -area.y, canvas, PEN_OVERWRITE);
  return 1;
}

static int bounds(lua_State *L) {
  Rect ink = canvas_ink(arg_canvas((Args){L, "bounds", 0}, 1, "self"));
  const int values[] = {ink.x, ink.y, ink.w, ink.h};
  for (int i = 0; i < COUNT(values); i++) lua_pushinteger(L, values[i]);
  return COUNT(values);
}

static int bytes(lua_State *L) {
  const Canvas *canvas = arg_canvas((Args){L, "bytes", 0}, 1, "self");
  lua_pushlstring(L, (const char *)canvas->bits, canvas_size(canvas->width, canvas->height));
  return 1;
}

const luaL_Reg canvas_dot_methods[] = {{"get", get},       {"set", set},       {"clear", clear},
                                       {"fill", fill},     {"invert", invert}, {"clip", clip},
                                       {"scroll", scroll}, {"blit", blit},     {"copy", copy},
                                       {"bounds", bounds}, {"bytes", bytes},   {0}};
