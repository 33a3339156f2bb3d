/* Fonts, and text on a canvas. */
#include "lua/binding.h"

#include "gfx/typeset.h"

#include <string.h>

#define FONT "vfd.font"
#define LAYOUT "vfd.layout"
#define OPEN_FONTS "vfd.fonts"
#define TEXT_OPTIONS "font|size|width|height|wrap|fit|align|valign|pen"

typedef struct {
  FontKind kind;
  Face *face;
  int size;
} Font;

static int font_free(lua_State *L) {
  Font *font = luaL_checkudata(L, 1, FONT);
  face_close(font->face);
  *font = (Font){FONT_5X7, NULL, 8};
  return 0;
}

static Font *push_font(lua_State *L, const char *method, const char *name) {
  static const struct {
    const char *name;
    FontKind kind;
    int size;
  } built_in[] = {{"5x7", FONT_5X7, 8},
                  {"10x14", FONT_5X7, 16},
                  {"mini", FONT_MINI, 6},
                  {"cells", FONT_CELLS, 1}};
  Font *font = push_object(L, FONT, sizeof *font, 0);
  for (int i = 0; i < COUNT(built_in); i++)
    if (strcmp(name, built_in[i].name) == 0)
      return *font = (Font){built_in[i].kind, NULL, built_in[i].size}, font;
  Error err;
  if (!(font->face = face_open(name, &err))) raise_error(L, method, &err);
  font->kind = FONT_FILE;
  font->size = face_native_size(font->face) ? face_native_size(font->face) : 16;
  return font;
}

/* font(name_or_path [, size]) */
static int new_font(lua_State *L) {
  Args a = {L, "font", 0};
  int size = lua_isnoneornil(L, 2) ? 0 : (int)arg_integer(a, 2, "size", 1, LIMIT_FONT_SIZE);
  Font *font = push_font(L, a.method, arg_name(a, 1, "name"));
  if (size) font->size = size;
  return 1;
}

/* Leaves the font on the stack. One given by name is opened once for the Lua state. */
static const Font *option_font(Args options) {
  static const Font plain = {FONT_5X7, NULL, 8};
  lua_State *L = options.L;
  if (!push_option(options, "font")) return &plain;
  if (luaL_testudata(L, -1, FONT)) return lua_touserdata(L, -1);
  const char *name = arg_name(options, lua_gettop(L), "font");
  luaL_getsubtable(L, LUA_REGISTRYINDEX, OPEN_FONTS);
  if (lua_getfield(L, -1, name) != LUA_TNIL) return lua_touserdata(L, -1);
  const Font *font = push_font(L, options.method, name);
  lua_setfield(L, -3, name);
  return font;
}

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

static const Layout *push_layout(Args options, int index) {
  lua_State *L = options.L;
  size_t size;
  if (lua_type(L, index) == LUA_TNUMBER) lua_tostring(L, index);
  const char *text = arg_string(options, index, "s", &size);
  Style style = {.fallback = &shared_of(L)->fallback,
                 .width = option_size(options, "width"),
                 .height = option_size(options, "height")};
  style.wrap = option_boolean(options, "wrap", false);
  style.fit = option_boolean(options, "fit", false);
  int align = option_choice(options, "align", "left|center|right|centre", ALIGN_START);
  style.align = align > ALIGN_END ? ALIGN_CENTRE : (Align)align;
  style.valign = (Align)option_choice(options, "valign", "top|middle|bottom", ALIGN_START);
  style.size = (int)option_integer(options, "size", 1, LIMIT_FONT_SIZE,
                                   style.fit ? MIN(style.height, LIMIT_FONT_SIZE) : 0);
  const Font *font = option_font(options);
  Layout *layout = push_object(L, LAYOUT, sizeof *layout, 0);
  lua_toclose(L, -1);
  style.kind = font->kind;
  style.face = font->face;
  if (!style.size) style.size = font->size;
  Error err;
  if (!layout_text(layout, text, size, &style, &err)) raise_error(L, options.method, &err);
  return layout;
}

/* canvas:text(x, y, s [, options]) */
static int text(lua_State *L) {
  Args a = {L, "text", 0}, options = arg_options(a, 5, TEXT_OPTIONS);
  Canvas *c = arg_canvas(a, 1, "self");
  int x = arg_coordinate(a, 2, "x"), y = arg_coordinate(a, 3, "y");
  Pen pen = option_pen(options, PEN_OR);
  layout_draw(push_layout(options, 4), c, (Point){x, y}, pen);
  return push_self(L);
}

/* measure(s [, options]): width, height, and {size=, fits=, lines={...}} */
static int measure(lua_State *L) {
  const Layout *layout = push_layout(arg_options((Args){L, "measure", 0}, 2, TEXT_OPTIONS), 1);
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

void open_fonts(lua_State *L) {
  define_type(L, FONT, (const luaL_Reg[]){{"__gc", font_free}, {0}}, NULL);
  define_type(L, LAYOUT, (const luaL_Reg[]){{"__gc", layout_gc}, {"__close", layout_gc}, {0}},
              NULL);
  lua_pop(L, 2);
  luaL_setfuncs(L, (const luaL_Reg[]){{"font", new_font}, {"measure", measure}, {0}}, 0);
}
