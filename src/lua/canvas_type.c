#include "lua/canvas_type.h"

#include "gfx/export.h"
#include "lua/args.h"
#include "lua/canvas.h"
#include "lua/canvas_dots.h"
#include "lua/canvas_shapes.h"
#include "lua/canvas_text.h"
#include "lua/errors.h"
#include "lua/export.h"
#include "lua/objects.h"
#include "lua/scratch.h"

#include <math.h>
#include <string.h>

/* The methods are the first upvalue. */
static int index_canvas(lua_State *L) {
  const Canvas *canvas = luaL_checkudata(L, 1, CANVAS);
  const char *key = lua_type(L, 2) == LUA_TSTRING ? lua_tostring(L, 2) : "";
  if (strcmp(key, "width") == 0)
    lua_pushinteger(L, canvas->width);
  else if (strcmp(key, "height") == 0)
    lua_pushinteger(L, canvas->height);
  else
    lua_gettable(L, lua_upvalueindex(1));
  return 1;
}

static bool same_dots(const Canvas *one, const Canvas *other) {
  if (one->width != other->width || one->height != other->height) return false;
  return memcmp(one->bits, other->bits, canvas_size(one->width, one->height)) == 0;
}

static int equal(lua_State *L) {
  const Canvas *one = luaL_testudata(L, 1, CANVAS);
  const Canvas *other = luaL_testudata(L, 2, CANVAS);
  lua_pushboolean(L, one && other && same_dots(one, other));
  return 1;
}

static int to_string(lua_State *L) {
  const Canvas *canvas = luaL_checkudata(L, 1, CANVAS);
  Buf *text = push_scratch(L);
  export_txt(canvas, text);
  return push_bytes(L, text);
}

/* A side that is too long has met a limit, which has another code than a bad argument. */
static void check_side(Args args, int index, const char *name) {
  double side = arg_number(args, index, name, -INFINITY, INFINITY);
  if (side > LIMIT_CANVAS_SIDE)
    raise_as(args.L, args.method, ERR_LIMIT, "width and height must be 1 to %d, got %.0f",
             LIMIT_CANVAS_SIDE, side);
}

/* canvas(w, h [, bytes]) */
static int new_canvas(lua_State *L) {
  Args args = {L, "canvas", 0};
  lua_settop(L, 3);
  check_side(args, 1, "w");
  check_side(args, 2, "h");
  lua_Integer width = arg_integer(args, 1, "w", 1, LIMIT_CANVAS_SIDE);
  lua_Integer height = arg_integer(args, 2, "h", 1, LIMIT_CANVAS_SIDE);
  Canvas *canvas = push_canvas(L, args.method, width, height);
  if (lua_isnil(L, 3)) return 1;
  size_t size;
  const char *data = arg_string(args, 3, "bytes", &size);
  size_t wanted = canvas_size(canvas->width, canvas->height);
  if (size != wanted)
    raise_as(L, args.method, ERR_ARGUMENT, "bytes must be %zu long, got %zu", wanted, size);
  Canvas source = canvas_over((uint8_t *)data, canvas->width, canvas->height);
  canvas_blit(canvas, 0, 0, &source, PEN_OVERWRITE);
  return 1;
}

static int turned(lua_State *L) {
  push_turned(L, arg_canvas((Args){L, "turned", 0}, 1, "canvas"));
  return 1;
}

void open_canvas(lua_State *L) {
  static const luaL_Reg metamethods[] = {{"__eq", equal}, {"__tostring", to_string}, {0}};
  static const luaL_Reg functions[] = {{"canvas", new_canvas}, {"turned", turned}, {0}};
  define_type(L, CANVAS, metamethods, NULL);
  lua_newtable(L);
  luaL_setfuncs(L, canvas_dot_methods, 0);
  luaL_setfuncs(L, canvas_shape_methods, 0);
  luaL_setfuncs(L, canvas_text_methods, 0);
  luaL_setfuncs(L, canvas_file_methods, 0);
  lua_pushvalue(L, -1);
  lua_setfield(L, -4, "canvas_methods");
  lua_pushcclosure(L, index_canvas, 1);
  lua_setfield(L, -2, "__index");
  lua_pop(L, 1);
  luaL_setfuncs(L, functions, 0);
}
