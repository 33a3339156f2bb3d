#include "lua/canvas_shapes.h"

#include "lua/args.h"
#include "lua/canvas.h"
#include "lua/errors.h"
#include "lua/objects.h"
#include "lua/scratch.h"

#include <math.h>

enum { MOST_POINTS = 1 << 20 };

/* A shape has no dark dots of its own, so overwriting is just lighting. */
static Pen shape_pen(Args options) {
  Pen pen = option_pen(options, PEN_OR);
  if (pen == PEN_AND)
    raise_as(options.L, options.method, ERR_ARGUMENT,
             "pen must be \"set\", \"clear\" or \"xor\" here, got \"and\"");
  return pen;
}

static Point arg_point(Args a, int index) {
  int x = arg_coordinate(a, index, "x");
  return (Point){x, arg_coordinate(a, index + 1, "y")};
}

static Rect arg_rect(Args a) {
  Point at = arg_point(a, 2);
  int w = arg_coordinate(a, 4, "w");
  return (Rect){at.x, at.y, w, arg_coordinate(a, 5, "h")};
}

static int line(lua_State *L) {
  Args a = {L, "line", 0}, options = arg_options(a, 6, "pen");
  Canvas *c = arg_canvas(a, 1, "self");
  Point from = arg_point(a, 2), to = arg_point(a, 4);
  canvas_line(c, from, to, shape_pen(options));
  return push_self(L);
}

static int rect(lua_State *L) {
  Args a = {L, "rect", 0}, options = arg_options(a, 6, "fill|pen");
  Canvas *c = arg_canvas(a, 1, "self");
  Rect r = arg_rect(a);
  (option_boolean(options, "fill", false) ? canvas_fill : canvas_outline)(c, r, shape_pen(options));
  return push_self(L);
}

static int circle(lua_State *L) {
  Args a = {L, "circle", 0}, options = arg_options(a, 5, "fill|pen");
  Canvas *c = arg_canvas(a, 1, "self");
  Point centre = arg_point(a, 2);
  int radius = arg_coordinate(a, 4, "radius");
  canvas_circle(c, centre, radius, option_boolean(options, "fill", false), shape_pen(options));
  return push_self(L);
}

static int arg_list(Args a, int index, const char *name) {
  if (!lua_istable(a.L, index)) raise_bad(a.L, a.method, name, "a list", index);
  if (lua_rawlen(a.L, index) > MOST_POINTS)
    raise_as(a.L, a.method, ERR_LIMIT, "%s must have at most %d entries", name, MOST_POINTS);
  return (int)lua_rawlen(a.L, index);
}

static int draw_path(Args a, const Buf *points, bool closed, bool filled, Pen pen) {
  Error err;
  if (!buf_ok(points, &err) ||
      !canvas_path(arg_canvas(a, 1, "self"), (const Point *)(void *)points->data,
                   (int)(points->size / sizeof(Point)), closed, filled, pen, &err))
    raise_error(a.L, a.method, &err);
  return push_self(a.L);
}

/* The points are {{x, y}, ...} or {x, y, x, y, ...}. */
static int polygon(lua_State *L) {
  Args a = {L, "polygon", 0}, options = arg_options(a, 3, "fill|pen|open");
  int count = arg_list(a, 2, "points");
  Buf *points = push_scratch(L);
  for (int i = 1, top = lua_gettop(L); i <= count; i++, lua_settop(L, top)) {
    if (lua_rawgeti(L, 2, i) == LUA_TTABLE) {
      lua_rawgeti(L, top + 1, 1);
      lua_rawgeti(L, top + 1, 2);
    } else {
      lua_rawgeti(L, 2, ++i);
    }
    Point point = arg_point(a, lua_gettop(L) - 1);
    buf_add(points, &point, sizeof point);
  }
  return draw_path(a, points, !option_boolean(options, "open", false),
                   option_boolean(options, "fill", false), shape_pen(options));
}

/* bar(x, y, w, h, fraction [, options]) fills from the left, or from the bottom. */
static int bar(lua_State *L) {
  Args a = {L, "bar", 0}, options = arg_options(a, 7, "vertical|frame|pen");
  Canvas *c = arg_canvas(a, 1, "self");
  Rect r = arg_rect(a);
  double fraction = fmax(0, fmin(arg_number(a, 6, "fraction", -INFINITY, INFINITY), 1));
  Pen pen = shape_pen(options);
  if (option_boolean(options, "frame", MIN(r.w, r.h) >= 5)) {
    canvas_outline(c, r, pen);
    r = (Rect){r.x + 2, r.y + 2, r.w - 4, r.h - 4};
  }
  int w = (int)lround(r.w * fraction), h = (int)lround(r.h * fraction);
  canvas_fill(c,
              option_boolean(options, "vertical", false) ? (Rect){r.x, r.y + r.h - h, r.w, h}
                                                         : (Rect){r.x, r.y, w, r.h},
              pen);
  return push_self(L);
}

static double list_value(Args a, int index) {
  lua_rawgeti(a.L, 6, index + 1);
  double value = arg_number(a, lua_gettop(a.L), "a value", -1e300, 1e300);
  lua_pop(a.L, 1);
  return value;
}

/* sparkline(x, y, w, h, values [, options]) */
static int sparkline(lua_State *L) {
  Args a = {L, "sparkline", 0}, options = arg_options(a, 7, "min|max|fill|pen");
  Rect r = arg_rect(a);
  int count = arg_list(a, 6, "values");
  double low = INFINITY, high = -INFINITY;
  for (int i = 0; i < count; i++)
    low = fmin(low, list_value(a, i)), high = fmax(high, list_value(a, i));
  if (push_option(options, "min")) low = arg_number(a, -1, "min", -1e300, 1e300);
  if (push_option(options, "max")) high = arg_number(a, -1, "max", -1e300, 1e300);
  bool filled = option_boolean(options, "fill", false);
  Buf *points = push_scratch(L);
  if (r.w < 1 || r.h < 1) count = 0;
  for (int i = 0; i < count; i++) {
    double level = high > low ? fmax(0, fmin((list_value(a, i) - low) / (high - low), 1)) : 0.5;
    Point point = {r.x + (int)lround((double)i * (r.w - 1) / MAX(count - 1, 1)),
                   r.y + (int)lround((1 - level) * (r.h - 1))};
    buf_add(points, &point, sizeof point);
  }
  if (filled && count)
    buf_add(points, (Point[]){{r.x + r.w - 1, r.y + r.h - 1}, {r.x, r.y + r.h - 1}},
            2 * sizeof(Point));
  return draw_path(a, points, filled, filled, shape_pen(options));
}

/* qr(x, y, text [, options]) draws dark modules on a lit square, as scanners expect. */
static int qr(lua_State *L) {
  Args a = {L, "qr", 0}, options = arg_options(a, 5, "scale|level|border|invert");
  Canvas *c = arg_canvas(a, 1, "self"), code;
  Point at = arg_point(a, 2);
  size_t size;
  const char *text = arg_string(a, 4, "text", &size);
  int scale = (int)option_integer(options, "scale", 1, 256, 1),
      border = (int)option_integer(options, "border", 0, 16, 2) * scale;
  bool inverted = option_boolean(options, "invert", false);
  int level = option_choice(options, "level", "L|M|Q|H", 0);
  Error err;
  if (!canvas_qr(push_scratch(L), text, size, level, &code, &err)) raise_error(L, a.method, &err);
  int side = code.width * scale + 2 * border;
  canvas_fill(c, (Rect){at.x, at.y, side, side}, inverted ? PEN_CLEAR : PEN_OR);
  canvas_blit_scaled(c, at.x + border, at.y + border, &code, (Point){scale, scale}, PEN_XOR);
  return push_self(L);
}

const luaL_Reg canvas_shape_methods[] = {
    {"line", line}, {"rect", rect},           {"circle", circle}, {"polygon", polygon},
    {"bar", bar},   {"sparkline", sparkline}, {"qr", qr},         {0}};
