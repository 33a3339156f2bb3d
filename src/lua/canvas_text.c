#include "lua/canvas_text.h"

#include "gfx/typeset.h"
#include "lua/args.h"
#include "lua/canvas.h"
#include "lua/errors.h"
#include "lua/font.h"
#include "lua/objects.h"
#include "lua/scratch.h"
#include "lua/shared.h"

#define LAYOUT "vfd.layout"
#define TEXT_OPTIONS "font|size|width|height|wrap|fit|align|valign|pen|strict"

enum { SMALLEST_OVERHANGING = 8 }; /* the smaller faces fill their lines */

static int layout_gc(lua_State *L) {
  layout_free(lua_touserdata(L, 1));
  return 0;
}

static int option_size(Args options, const char *key) {
  if (!push_option(options, key)) return 0;
  int size = arg_coordinate(options, lua_gettop(options.L), key);
  lua_pop(options.L, 1);
  return MAX(size, 1);
}

static Align option_align(Args options) {
  enum { CENTRE = ALIGN_END + 1 }; /* the other spelling */
  int align = option_choice(options, "align", "left|center|right|centre", ALIGN_START);
  return align == CENTRE ? ALIGN_CENTRE : (Align)align;
}

static void option_wrap(Args options, Style *style) {
  if (!push_option(options, "wrap")) return;
  lua_State *L = options.L;
  style->even = lua_type(L, -1) == LUA_TSTRING;
  if (style->even) arg_choice(options, lua_gettop(L), "wrap", "even");
  style->wrap = style->even || arg_boolean(options, lua_gettop(L), "wrap");
  lua_pop(L, 1);
}

/* Where fitting starts. The digits and capitals of "sign" fill a box that is lower than their line.
 */
static int largest_size(const Style *style) {
  bool may_overhang = style->font.kind == FONT_SIGN && style->height >= SMALLEST_OVERHANGING;
  int height = MIN(style->height, LIMIT_FONT_SIZE);
  return may_overhang ? MIN(height * 7 / 5, LIMIT_FONT_SIZE) : height;
}

/* Leaves the style's font on the stack. */
static Style option_style(Args options) {
  Style style = {.fallback = &shared_of(options.L)->fallback};
  style.width = option_size(options, "width");
  style.height = option_size(options, "height");
  option_wrap(options, &style);
  style.strict = option_boolean(options, "strict", false);
  style.fit = option_boolean(options, "fit", false);
  style.align = option_align(options);
  style.valign = (Align)option_choice(options, "valign", "top|middle|bottom", ALIGN_START);
  int size = (int)option_integer(options, "size", 1, LIMIT_FONT_SIZE, 0);
  style.font = *option_font(options);
  if (!size && style.fit) size = largest_size(&style);
  if (size) style.font.size = size;
  return style;
}

/* Lays out the text at `index`, which may be a number. */
static const Layout *push_layout(Args options, int index) {
  lua_State *L = options.L;
  if (lua_type(L, index) == LUA_TNUMBER) lua_tostring(L, index);
  size_t size;
  const char *text = arg_string(options, index, "s", &size);
  /* Making it may run a finaliser, so it comes before the font is read. */
  Layout *layout = push_object(L, LAYOUT, sizeof *layout, 0);
  lua_toclose(L, -1);
  Style style = option_style(options);
  Error err;
  if (!layout_text(layout, text, size, &style, &err)) raise_error(L, options.method, &err);
  return layout;
}

/* canvas:text(x, y, s [, options]) */
static int text(lua_State *L) {
  Args args = {L, "text", 0};
  Args options = arg_options(args, 5, TEXT_OPTIONS);
  Canvas *canvas = arg_canvas(args, 1, "self");
  Point at = arg_point(args, 2);
  Pen pen = option_pen(options, PEN_OR);
  const Layout *layout = push_layout(options, 4);
  layout_draw(layout, canvas, at, pen);
  return push_self(L);
}

static void push_runes(lua_State *L, Buf *scratch, const Rune *runes, size_t start, size_t end) {
  buf_clear(scratch);
  for (size_t i = start; i < end; i++) utf8_add(scratch, runes[i]);
  push_bytes(L, scratch);
}

static void push_lines(lua_State *L, Buf *scratch, const Layout *layout) {
  size_t count;
  const Line *lines = layout_lines(layout, &count);
  lua_newtable(L);
  for (size_t i = 0; i < count; i++) {
    push_runes(L, scratch, runes_of(&layout->runes), lines[i].start, lines[i].end);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
}

static void push_standins(lua_State *L, Buf *scratch, const Layout *layout) {
  const Rune *runes = runes_of(&layout->replaced);
  lua_newtable(L);
  size_t start = 0;
  for (size_t end = 0; end < runes_count(&layout->replaced); end++) {
    if (runes[end]) continue;
    push_runes(L, scratch, runes, start, start + 1);
    push_runes(L, scratch, runes, start + 1, end);
    lua_rawset(L, -3);
    start = end + 1;
  }
}

/* measure(s [, options]): width, height, and a table of how it is laid out */
static int measure(lua_State *L) {
  Args options = arg_options((Args){L, "measure", 0}, 2, TEXT_OPTIONS);
  const Layout *layout = push_layout(options, 1);
  Buf *scratch = push_scratch(L);
  lua_pushinteger(L, layout->width);
  lua_pushinteger(L, layout->height);
  lua_newtable(L);
  set_integer(L, "size", layout->style.font.size);
  set_integer(L, "line_height", layout->extent.ascent + layout->extent.descent);
  if (layout->style.height) set_integer(L, "rows", layout_rows(layout));
  set_boolean(L, "fits", layout_fits(layout));
  set_boolean(L, "clipped", layout_is_clipped(layout));
  set_string(L, "direction", layout->is_rtl ? "rtl" : "ltr");
  push_lines(L, scratch, layout);
  lua_setfield(L, -2, "lines");
  push_standins(L, scratch, layout);
  lua_setfield(L, -2, "standins");
  return 3;
}

static int measure_method(lua_State *L) {
  arg_canvas((Args){L, "measure", 0}, 1, "self");
  lua_remove(L, 1);
  return measure(L);
}

const luaL_Reg canvas_text_methods[] = {{"text", text}, {"measure", measure_method}, {0}};

void open_text(lua_State *L) {
  static const luaL_Reg metamethods[] = {{"__gc", layout_gc}, {"__close", layout_gc}, {0}};
  static const luaL_Reg functions[] = {{"measure", measure}, {0}};
  define_type(L, LAYOUT, metamethods, NULL);
  lua_pop(L, 1);
  luaL_setfuncs(L, functions, 0);
}
