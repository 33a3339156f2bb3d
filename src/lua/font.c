#include "lua/font.h"

#include "lua/args.h"
#include "lua/errors.h"
#include "lua/objects.h"

#include <string.h>

#define FONT "vfd.font"
#define OPEN_FONTS "vfd.fonts"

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

const Font *option_font(Args options) {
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

void open_fonts(lua_State *L) {
  define_type(L, FONT, (const luaL_Reg[]){{"__gc", font_free}, {0}}, NULL);
  lua_pop(L, 1);
  luaL_setfuncs(L, (const luaL_Reg[]){{"font", new_font}, {0}}, 0);
}
