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
#define TEXT_OPTIONS "font|size|width|height|wrap|fit|align|valign|pen"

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

/* Leaves the style's font on the stack. */
static Style option_style(Args options) {
  Style style = {.fallback = &shared_of(options.L)->fallback};
  style.width = option_size(options, "width");
  style.height = option_size(options, "height");
  style.wrap = option_boolean(options, "wrap", false);
  style.fit = option_boolean(options, "fit", false);
  style.align = option_align(options);
  style.valign = (Align)option_choice(options, "valign", "top|middle|bottom", ALIGN_START);
  style.size = (int)option_integer(options, "size", 1, LIMIT_FONT_SIZE, 0);
  const Font *font = option_font(options);
  style.kind = font->kind;
  style.face = font->face;
  if (!style.size && style.fit) style.size = MIN(style.height, LIMIT_FONT_SIZE);
  if (!style.size) style.size = font->size;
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

/* measure(s [, options]): width, height, and {size=, fits=, lines={...}} */
static int measure(lua_State *L) {
  Args options = arg_options((Args){L, "measure", 0}, 2, TEXT_OPTIONS);
  const Layout *layout = push_layout(options, 1);
  Buf *line = push_scratch(L);
  size_t count;
  const Line *lines = layout_lines(layout, &count);
  lua_pushinteger(L, layout->width);
  lua_pushinteger(L, layout->height);
  lua_newtable(L);
  set_integer(L, "size", layout->style.size);
  set_integer(L, "line_height", layout->extent.ascent + layout->extent.descent);
  set_boolean(L, "fits", layout_fits(layout));
  lua_newtable(L);
  for (size_t i = 0; i < count; i++) {
    buf_clear(line);
    for (size_t j = lines[i].start; j < lines[i].end; j++)
      utf8_add(line, runes_of(&layout->runes)[j]);
    push_bytes(L, line);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  lua_setfield(L, -2, "lines");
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
