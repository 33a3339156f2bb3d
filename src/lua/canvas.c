#include "lua/canvas.h"

#include "lua/args.h"
#include "lua/errors.h"
#include "lua/objects.h"

#include <math.h>
#include <string.h>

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
  if (c) return c;
  bool is_self = index == 1 && !a.table;
  raise_bad(a.L, a.method, name, is_self ? "a canvas (call methods with ':')" : "a canvas", index);
}

int arg_coordinate(Args a, int index, const char *name) {
  double value = floor(arg_number(a, index, name, -INFINITY, INFINITY) + 0.5);
  return (int)fmax(-COORDINATE_MAX, fmin(value, COORDINATE_MAX));
}

Point arg_point(Args a, int index) {
  int x = arg_coordinate(a, index, "x");
  int y = arg_coordinate(a, index + 1, "y");
  return (Point){x, y};
}

Rect arg_rect(Args a, int index) {
  Point at = arg_point(a, index);
  int width = arg_coordinate(a, index + 2, "w");
  int height = arg_coordinate(a, index + 3, "h");
  return (Rect){at.x, at.y, width, height};
}

Pen option_pen(Args options, Pen fallback) {
  enum { SET = PEN_CLEAR + 1 }; /* another name for "or" */
  int pen = option_choice(options, "pen", "overwrite|or|and|xor|clear|set", (int)fallback);
  return pen == SET ? PEN_OR : (Pen)pen;
}
