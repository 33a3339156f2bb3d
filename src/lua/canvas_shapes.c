#include "lua/canvas_shapes.h"

#include "lua/args.h"
#include "lua/canvas.h"
#include "lua/errors.h"
#include "lua/objects.h"
#include "lua/scratch.h"

#include <math.h>

enum {
  MOST_POINTS = 1 << 20,
  BAR_INSET = 2,                       /* a bar's frame, and the gap inside it */
  THINNEST_FRAMED = 2 * BAR_INSET + 1, /* a thinner bar has no room inside a frame */
  SPARKLINE_VALUES = 6,                /* the index of that argument */
};

/* The difference of two values within this is still finite. */
#define LARGEST_VALUE 1e300

/* A shape has no dark dots of its own, so overwriting is just lighting. */
static Pen shape_pen(Args options) {
  Pen pen = option_pen(options, PEN_OR);
  if (pen == PEN_AND)
    raise_as(options.L, options.method, ERR_ARGUMENT,
             "pen must be \"set\", \"clear\" or \"xor\" here, got \"and\"");
  return pen;
}

static int line(lua_State *L) {
  Args args = {L, "line", 0};
  Args options = arg_options(args, 6, "pen");
  Canvas *canvas = arg_canvas(args, 1, "self");
  Point from = arg_point(args, 2);
  Point to = arg_point(args, 4);
  canvas_line(canvas, from, to, shape_pen(options));
  return push_self(L);
}

static int rect(lua_State *L) {
  Args args = {L, "rect", 0};
  Args options = arg_options(args, 6, "fill|pen");
  Canvas *canvas = arg_canvas(args, 1, "self");
  Rect area = arg_rect(args, 2);
  bool filled = option_boolean(options, "fill", false);
  Pen pen = shape_pen(options);
  if (filled)
    canvas_fill(canvas, area, pen);
  else
    canvas_outline(canvas, area, pen);
  return push_self(L);
}

static int circle(lua_State *L) {
  Args args = {L, "circle", 0};
  Args options = arg_options(args, 5, "fill|pen");
  Canvas *canvas = arg_canvas(args, 1, "self");
  Point centre = arg_point(args, 2);
  int radius = arg_coordinate(args, 4, "radius");
  Pen pen = shape_pen(options);
  bool filled = option_boolean(options, "fill", false);
  canvas_circle(canvas, centre, radius, filled, pen);
  return push_self(L);
}

static int arg_list(Args args, int index, const char *name) {
  if (!lua_istable(args.L, index)) raise_bad(args.L, args.method, name, "a list", index);
  if (lua_rawlen(args.L, index) > MOST_POINTS)
    raise_as(args.L, args.method, ERR_LIMIT, "%s must have at most %d entries", name, MOST_POINTS);
  return (int)lua_rawlen(args.L, index);
}

static int draw_path(Args args, const Buf *points, bool closed, bool filled, Pen pen) {
  Error err;
  if (!buf_ok(points, &err)) raise_error(args.L, args.method, &err);
  Canvas *canvas = arg_canvas(args, 1, "self");
  const Point *path = (const Point *)(void *)points->data;
  int count = (int)(points->size / sizeof *path);
  if (!canvas_path(canvas, path, count, closed, filled, pen, &err))
    raise_error(args.L, args.method, &err);
  return push_self(args.L);
}

/* Adds the point at `entry` of the list at index 2, and returns how many entries it took. */
static int add_corner(Args args, int entry, Buf *points) {
  lua_State *L = args.L;
  int top = lua_gettop(L);
  bool paired = lua_rawgeti(L, 2, entry) == LUA_TTABLE;
  if (paired) {
    lua_rawgeti(L, top + 1, 1);
    lua_rawgeti(L, top + 1, 2);
  } else {
    lua_rawgeti(L, 2, entry + 1);
  }
  Point point = arg_point(args, lua_gettop(L) - 1);
  buf_add(points, &point, sizeof point);
  lua_settop(L, top);
  return paired ? 1 : 2;
}

/* The points are {{x, y}, ...} or {x, y, x, y, ...}. */
static int polygon(lua_State *L) {
  Args args = {L, "polygon", 0};
  Args options = arg_options(args, 3, "fill|pen|open");
  int count = arg_list(args, 2, "points");
  Buf *points = push_scratch(L);
  int entry = 1;
  while (entry <= count) entry += add_corner(args, entry, points);
  Pen pen = shape_pen(options);
  bool filled = option_boolean(options, "fill", false);
  bool closed = !option_boolean(options, "open", false);
  return draw_path(args, points, closed, filled, pen);
}

static double clamp_fraction(double value) {
  return fmax(0, fmin(value, 1));
}

/* bar(x, y, w, h, fraction [, options]) fills from the left, or from the bottom. */
static int bar(lua_State *L) {
  Args args = {L, "bar", 0};
  Args options = arg_options(args, 7, "vertical|frame|pen");
  Canvas *canvas = arg_canvas(args, 1, "self");
  Rect area = arg_rect(args, 2);
  double fraction = clamp_fraction(arg_number(args, 6, "fraction", -INFINITY, INFINITY));
  Pen pen = shape_pen(options);
  if (option_boolean(options, "frame", MIN(area.w, area.h) >= THINNEST_FRAMED)) {
    canvas_outline(canvas, area, pen);
    area = (Rect){area.x + BAR_INSET, area.y + BAR_INSET, area.w - 2 * BAR_INSET,
                  area.h - 2 * BAR_INSET};
  }
  Rect lit = area;
  if (option_boolean(options, "vertical", false)) {
    lit.h = (int)lround(area.h * fraction);
    lit.y = area.y + area.h - lit.h;
  } else {
    lit.w = (int)lround(area.w * fraction);
  }
  canvas_fill(canvas, lit, pen);
  return push_self(L);
}

static double sparkline_value(Args args, int index) {
  lua_rawgeti(args.L, SPARKLINE_VALUES, index + 1);
  double value = arg_number(args, lua_gettop(args.L), "a value", -LARGEST_VALUE, LARGEST_VALUE);
  lua_pop(args.L, 1);
  return value;
}

typedef struct {
  double low, high;
} Range;

/* The values at the bottom and the top: the least and the greatest, unless the options say. */
static Range sparkline_range(Args args, Args options, int count) {
  Range range = {INFINITY, -INFINITY};
  for (int i = 0; i < count; i++) {
    double value = sparkline_value(args, i);
    range.low = fmin(range.low, value);
    range.high = fmax(range.high, value);
  }
  if (push_option(options, "min"))
    range.low = arg_number(args, -1, "min", -LARGEST_VALUE, LARGEST_VALUE);
  if (push_option(options, "max"))
    range.high = arg_number(args, -1, "max", -LARGEST_VALUE, LARGEST_VALUE);
  return range;
}

/* From 0 at the bottom to 1 at the top. With no range to spread over, the line is in the middle. */
static double level_in(Range range, double value) {
  if (range.high <= range.low) return 0.5;
  return clamp_fraction((value - range.low) / (range.high - range.low));
}

/* sparkline(x, y, w, h, values [, options]) */
static int sparkline(lua_State *L) {
  Args args = {L, "sparkline", 0};
  Args options = arg_options(args, 7, "min|max|fill|pen");
  Rect area = arg_rect(args, 2);
  int count = arg_list(args, SPARKLINE_VALUES, "values");
  Range range = sparkline_range(args, options, count);
  bool filled = option_boolean(options, "fill", false);
  Buf *points = push_scratch(L);
  if (area.w < 1 || area.h < 1) count = 0;
  for (int i = 0; i < count; i++) {
    double level = level_in(range, sparkline_value(args, i));
    int across = (int)lround((double)i * (area.w - 1) / MAX(count - 1, 1));
    int down = (int)lround((1 - level) * (area.h - 1));
    Point point = {area.x + across, area.y + down};
    buf_add(points, &point, sizeof point);
  }
  if (filled && count) {
    int bottom = area.y + area.h - 1;
    Point corners[] = {{area.x + area.w - 1, bottom}, {area.x, bottom}};
    buf_add(points, corners, sizeof corners);
  }
  return draw_path(args, points, filled, filled, shape_pen(options));
}

/* qr(x, y, text [, options]) draws dark modules on a lit square, as scanners expect. */
static int qr(lua_State *L) {
  Args args = {L, "qr", 0};
  Args options = arg_options(args, 5, "scale|level|border|invert");
  Canvas *canvas = arg_canvas(args, 1, "self");
  Point at = arg_point(args, 2);
  size_t size;
  const char *text = arg_string(args, 4, "text", &size);
  int scale = (int)option_integer(options, "scale", 1, MOST_SCALE, 1);
  int border = (int)option_integer(options, "border", 0, 16, 2) * scale;
  bool inverted = option_boolean(options, "invert", false);
  int level = option_choice(options, "level", "L|M|Q|H", 0);
  Buf *dots = push_scratch(L);
  Canvas code;
  Error err;
  if (!canvas_qr(dots, text, size, level, &code, &err)) raise_error(L, args.method, &err);
  int side = code.width * scale + 2 * border;
  canvas_fill(canvas, (Rect){at.x, at.y, side, side}, inverted ? PEN_CLEAR : PEN_OR);
  canvas_blit_scaled(canvas, at.x + border, at.y + border, &code, (Point){scale, scale}, PEN_XOR);
  return push_self(L);
}

const luaL_Reg canvas_shape_methods[] = {
    {"line", line}, {"rect", rect},           {"circle", circle}, {"polygon", polygon},
    {"bar", bar},   {"sparkline", sparkline}, {"qr", qr},         {0}};
