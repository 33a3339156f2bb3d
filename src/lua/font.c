#include "lua/font.h"

#include "gfx/catalogue.h"
#include "lua/args.h"
#include "lua/errors.h"
#include "lua/objects.h"

#include <string.h>

#define FONT "vfd.font"
#define OPEN_FONTS "vfd.fonts"

enum { SCALABLE_SIZE = 16 }; /* for a font file that has no size of its own */

static const Font default_font = {.kind = FONT_5X7, .size = 8};

static const struct {
  const char *name;
  Font font;
} built_in[] = {
    {"5x7", {.kind = FONT_5X7, .size = 8}},
    {"10x14", {.kind = FONT_5X7, .size = 16}},
    {"mini", {.kind = FONT_MINI, .size = 6}},
    {"sign", {.kind = FONT_SIGN, .size = SCALABLE_SIZE}},
    {"cells", {.kind = FONT_CELLS, .size = 1}},
};

static int font_free(lua_State *L) {
  Font *font = luaL_checkudata(L, 1, FONT);
  face_close(font->face);
  *font = default_font; /* another finaliser may still draw with it */
  return 0;
}

static Font *push_font(lua_State *L, const char *method, const char *name) {
  Font *font = push_object(L, FONT, sizeof *font, 0);
  for (int i = 0; i < COUNT(built_in); i++) {
    if (strcmp(name, built_in[i].name) != 0) continue;
    *font = built_in[i].font;
    return font;
  }
  Error err;
  font->face = catalogue_open(name, &err);
  if (!font->face) raise_error(L, method, &err);
  font->kind = FONT_FILE;
  font->size = face_native_size(font->face);
  if (!font->size) font->size = SCALABLE_SIZE;
  return font;
}

/* font(name_or_path [, size]) */
static int new_font(lua_State *L) {
  Args args = {L, "font", 0};
  int size = lua_isnoneornil(L, 2) ? 0 : (int)arg_integer(args, 2, "size", 1, LIMIT_FONT_SIZE);
  Font *font = push_font(L, args.method, arg_name(args, 1, "name"));
  if (size) font->size = size;
  return 1;
}

const Font *option_font(Args options) {
  lua_State *L = options.L;
  if (!push_option(options, "font")) return &default_font;
  if (luaL_testudata(L, -1, FONT)) return lua_touserdata(L, -1);
  const char *name = arg_name(options, lua_gettop(L), "font");
  luaL_getsubtable(L, LUA_REGISTRYINDEX, OPEN_FONTS);
  if (lua_getfield(L, -1, name) != LUA_TNIL) return lua_touserdata(L, -1);
  const Font *font = push_font(L, options.method, name);
  lua_setfield(L, -3, name);
  return font;
}

void open_fonts(lua_State *L) {
  static const luaL_Reg metamethods[] = {{"__gc", font_free}, {0}};
  static const luaL_Reg functions[] = {{"font", new_font}, {0}};
  define_type(L, FONT, metamethods, NULL);
  lua_pop(L, 1);
  luaL_setfuncs(L, functions, 0);
}
