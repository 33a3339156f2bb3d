#include "lua/canvas_dots.h"

#include "lua/args.h"
#include "lua/canvas.h"
#include "lua/objects.h"

/* x, y, w, h from index 2, or `whole` if there are none. */
static Rect optional_rect(Args a, Rect whole) {
  if (lua_isnoneornil(a.L, 2)) return whole;
  return (Rect){arg_coordinate(a, 2, "x"), arg_coordinate(a, 3, "y"), arg_coordinate(a, 4, "w"),
                arg_coordinate(a, 5, "h")};
}

static int get(lua_State *L) {
  Args a = {L, "get", 0};
  const Canvas *c = arg_canvas(a, 1, "self");
  int x = arg_coordinate(a, 2, "x");
  lua_pushboolean(L, canvas_get(c, x, arg_coordinate(a, 3, "y")));
  return 1;
}

static int set(lua_State *L) {
  Args a = {L, "set", 0};
  Canvas *c = arg_canvas(a, 1, "self");
  int x = arg_coordinate(a, 2, "x"), y = arg_coordinate(a, 3, "y");
  canvas_dot(c, x, y, lua_isnoneornil(L, 4) || arg_boolean(a, 4, "on") ? PEN_OR : PEN_CLEAR);
  return push_self(L);
}

static int fill_with(Args a, Pen pen) {
  Canvas *c = arg_canvas(a, 1, "self");
  canvas_fill(c, optional_rect(a, c->clip), pen);
  return push_self(a.L);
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
  Args a = {L, "clip", 0};
  Canvas *c = arg_canvas(a, 1, "self");
  c->clip = rect_intersect(canvas_bounds(c), optional_rect(a, canvas_bounds(c)));
  return push_self(L);
}

static int scroll(lua_State *L) {
  Args a = {L, "scroll", 0};
  Canvas *c = arg_canvas(a, 1, "self");
  int dx = arg_coordinate(a, 2, "dx");
  canvas_scroll(c, dx, lua_isnoneornil(L, 3) ? 0 : arg_coordinate(a, 3, "dy"));
  return push_self(L);
}

static int blit(lua_State *L) {
  Args a = {L, "blit", 0}, options = arg_options(a, 5, "pen|scale");
  Canvas *c = arg_canvas(a, 1, "self");
  const Canvas *source = arg_canvas(a, 2, "source");
  int x = lua_isnoneornil(L, 3) ? 0 : arg_coordinate(a, 3, "x"),
      y = lua_isnoneornil(L, 4) ? 0 : arg_coordinate(a, 4, "y");
  int scale = (int)option_integer(options, "scale", 1, 256, 1);
  Pen pen = option_pen(options, PEN_OVERWRITE);
  canvas_blit_scaled(c, x, y, source == c ? push_canvas_copy(L, c) : source, (Point){scale, scale},
                     pen);
  return push_self(L);
}

static int copy(lua_State *L) {
  Args a = {L, "copy", 0};
  const Canvas *c = arg_canvas(a, 1, "self");
  Rect r = optional_rect(a, canvas_bounds(c));
  if (rect_equal(r, canvas_bounds(c)))
    push_canvas_copy(L, c);
  else
    canvas_blit(push_canvas(L, a.method, r.w, r.h), -r.x, -r.y, c, PEN_OVERWRITE);
  return 1;
}

static int bounds(lua_State *L) {
  Rect ink = canvas_ink(arg_canvas((Args){L, "bounds", 0}, 1, "self"));
  const int values[] = {ink.x, ink.y, ink.w, ink.h};
  for (int i = 0; i < COUNT(values); i++) lua_pushinteger(L, values[i]);
  return COUNT(values);
}

static int bytes(lua_State *L) {
  const Canvas *c = arg_canvas((Args){L, "bytes", 0}, 1, "self");
  lua_pushlstring(L, (const char *)c->bits, canvas_size(c->width, c->height));
  return 1;
}

const luaL_Reg canvas_dot_methods[] = {{"get", get},       {"set", set},       {"clear", clear},
                                       {"fill", fill},     {"invert", invert}, {"clip", clip},
                                       {"scroll", scroll}, {"blit", blit},     {"copy", copy},
                                       {"bounds", bounds}, {"bytes", bytes},   {0}};
