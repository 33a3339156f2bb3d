#include "lua/canvas.h"

#include "lua/args.h"
#include "lua/errors.h"
#include "lua/objects.h"

#include <math.h>
#include <string.h>

Canvas *push_canvas(lua_State *L, const char *method, lua_Integer width, lua_Integer height) {
  Error err;
  if (!canvas_size_ok(width, height, &err)) raise_error(L, method, &err);
  Canvas *canvas = push_object(L, CANVAS, sizeof *canvas + canvas_size((int)width, (int)height), 0);
  *canvas = canvas_over((uint8_t *)(canvas + 1), (int)width, (int)height);
  return canvas;
}

Canvas *push_canvas_copy(lua_State *L, const Canvas *source) {
  Canvas *canvas = push_canvas(L, NULL, source->width, source->height);
  memcpy(canvas->bits, source->bits, canvas_size(canvas->width, canvas->height));
  return canvas;
}

Canvas *push_turned(lua_State *L, const Canvas *source) {
  Canvas *canvas = push_canvas(L, NULL, source->width, source->height);
  canvas_turn(canvas, source);
  return canvas;
}

Canvas *arg_canvas(Args args, int index, const char *name) {
  Canvas *canvas = luaL_testudata(args.L, index, CANVAS);
  if (canvas) return canvas;
  bool is_self = index == 1 && !args.table;
  raise_bad(args.L, args.method, name, is_self ? "a canvas (call methods with ':')" : "a canvas",
            index);
}

int arg_coordinate(Args args, int index, const char *name) {
  double value = floor(arg_number(args, index, name, -INFINITY, INFINITY) + 0.5);
  return (int)fmax(-COORDINATE_MAX, fmin(value, COORDINATE_MAX));
}

Point arg_point(Args args, int index) {
  int x = arg_coordinate(args, index, "x");
  int y = arg_coordinate(args, index + 1, "y");
  return (Point){x, y};
}

Rect arg_rect(Args args, int index) {
  Point at = arg_point(args, index);
  int width = arg_coordinate(args, index + 2, "w");
  int height = arg_coordinate(args, index + 3, "h");
  return (Rect){at.x, at.y, width, height};
}

Pen option_pen(Args options, Pen fallback) {
  enum { SET = PEN_CLEAR + 1 }; /* another name for "or" */
  int pen = option_choice(options, "pen", "overwrite|or|and|xor|clear|set", (int)fallback);
  return pen == SET ? PEN_OR : (Pen)pen;
}
