/* The canvas type, and its methods that move dots about. */
#include "lua/binding.h"

#include "gfx/export.h"

#include <math.h>
#include <string.h>

#define CANVAS "vfd.canvas"

Canvas *push_canvas(lua_State *L, const char *method, lua_Integer width, lua_Integer height) {
  Error err;
  if (!canvas_size_ok(width, height, &err)) raise_error(L, method, &err);
  Canvas *c = push_object(L, CANVAS, sizeof *c + canvas_size((int)width, (int)height), 0);
  *c = canvas_over((uint8_t *)(c + 1), (int)width, (int)height);
  return c;
}

Canvas *push_canvas_copy(lua_State *L, const Canvas *source) {
  Canvas *c = push_canvas(L, NULL, source->width, source->height);
  memcpy(c->bits, source->bits, canvas_size(c->width, c->height));
  return c;
}

Canvas *arg_canvas(Args a, int index, const char *name) {
  Canvas *c = luaL_testudata(a.L, index, CANVAS);
  if (!c)
    raise_bad(a.L, a.method, name,
              index == 1 && !a.table ? "a canvas (call methods with ':')" : "a canvas", index);
  return c;
}

/* Drawing takes any number, rounded to the nearest dot. */
int arg_coordinate(Args a, int index, const char *name) {
  double value = floor(arg_number(a, index, name, -INFINITY, INFINITY) + 0.5);
  return (int)fmax(-COORDINATE_MAX, fmin(value, COORDINATE_MAX));
}

Pen option_pen(Args options, Pen fallback) {
  int pen = option_choice(options, "pen", "overwrite|or|and|xor|clear|set", (int)fallback);
  return pen > PEN_CLEAR ? PEN_OR : (Pen)pen;
}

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

/* The methods are the first upvalue. */
static int index_canvas(lua_State *L) {
  const Canvas *c = luaL_checkudata(L, 1, CANVAS);
  const char *key = lua_type(L, 2) == LUA_TSTRING ? lua_tostring(L, 2) : "";
  if (strcmp(key, "width") == 0 || strcmp(key, "height") == 0)
    lua_pushinteger(L, key[0] == 'w' ? c->width : c->height);
  else
    lua_gettable(L, lua_upvalueindex(1));
  return 1;
}

static int equal(lua_State *L) {
  const Canvas *a = luaL_testudata(L, 1, CANVAS), *b = luaL_testudata(L, 2, CANVAS);
  lua_pushboolean(L, a && b && a->width == b->width && a->height == b->height &&
                         memcmp(a->bits, b->bits, canvas_size(a->width, a->height)) == 0);
  return 1;
}

static int to_string(lua_State *L) {
  const Canvas *c = luaL_checkudata(L, 1, CANVAS);
  Buf *text = push_scratch(L);
  export_txt(c, text);
  return push_bytes(L, text);
}

/* canvas(w, h [, bytes]) */
static int new_canvas(lua_State *L) {
  Args a = {L, "canvas", 0};
  lua_settop(L, 3);
  for (int i = 1; i <= 2; i++)
    if (arg_number(a, i, i == 1 ? "w" : "h", -INFINITY, INFINITY) > LIMIT_CANVAS_SIDE)
      raise_as(L, a.method, ERR_LIMIT, "width and height must be 1 to %d, got %.0f",
               LIMIT_CANVAS_SIDE, lua_tonumber(L, i));
  lua_Integer width = arg_integer(a, 1, "w", 1, LIMIT_CANVAS_SIDE);
  Canvas *c = push_canvas(L, a.method, width, arg_integer(a, 2, "h", 1, LIMIT_CANVAS_SIDE));
  if (lua_isnil(L, 3)) return 1;
  size_t size, wanted = canvas_size(c->width, c->height);
  const char *data = arg_string(a, 3, "bytes", &size);
  if (size != wanted)
    raise_as(L, a.method, ERR_ARGUMENT, "bytes must be %zu long, got %zu", wanted, size);
  Canvas source = canvas_over((uint8_t *)data, c->width, c->height);
  canvas_blit(c, 0, 0, &source, PEN_OVERWRITE);
  return 1;
}

void open_canvas(lua_State *L) {
  static const luaL_Reg methods[] = {{"get", get},       {"set", set},       {"clear", clear},
                                     {"fill", fill},     {"invert", invert}, {"clip", clip},
                                     {"scroll", scroll}, {"blit", blit},     {"copy", copy},
                                     {"bounds", bounds}, {"bytes", bytes},   {0}};
  define_type(L, CANVAS, (const luaL_Reg[]){{"__eq", equal}, {"__tostring", to_string}, {0}}, NULL);
  luaL_newlib(L, methods);
  luaL_setfuncs(L, canvas_shape_methods, 0);
  luaL_setfuncs(L, canvas_text_methods, 0);
  luaL_setfuncs(L, canvas_file_methods, 0);
  lua_pushvalue(L, -1);
  lua_setfield(L, -4, "canvas_methods");
  lua_pushcclosure(L, index_canvas, 1);
  lua_setfield(L, -2, "__index");
  lua_pop(L, 1);
  luaL_setfuncs(L, (const luaL_Reg[]){{"canvas", new_canvas}, {0}}, 0);
}
