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
  if (!c)
    raise_bad(a.L, a.method, name,
              index == 1 && !a.table ? "a canvas (call methods with ':')" : "a canvas", index);
  return c;
}

int arg_coordinate(Args a, int index, const char *name) {
  double value = floor(arg_number(a, index, name, -INFINITY, INFINITY) + 0.5);
  return (int)fmax(-COORDINATE_MAX, fmin(value, COORDINATE_MAX));
}

Pen option_pen(Args options, Pen fallback) {
  int pen = option_choice(options, "pen", "overwrite|or|and|xor|clear|set", (int)fallback);
  return pen > PEN_CLEAR ? PEN_OR : (Pen)pen;
}
