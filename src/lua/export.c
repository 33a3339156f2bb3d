#include "lua/export.h"

#include "core/file.h"
#include "gfx/export.h"
#include "lua/args.h"
#include "lua/canvas.h"
#include "lua/errors.h"
#include "lua/objects.h"
#include "lua/scratch.h"

/* canvas:save(path [, options]) */
static int save(lua_State *L) {
  Args a = {L, "save", 0}, options = arg_options(a, 3, "scale|brightness|format");
  const Canvas *c = arg_canvas(a, 1, "self");
  const char *path = arg_name(a, 2, "path");
  Look look = {(int)option_integer(options, "scale", 1, 16, 1),
               (int)option_integer(options, "brightness", 0, 100, 100)};
  static const char *const extensions[] = {".png", ".gif", ".pbm", ".txt"};
  int format = 0;
  while (format < COUNT(extensions) && !path_ends(path, extensions[format])) format++;
  format = option_choice(options, "format", "png|gif|pbm|txt", format);
  if (format == COUNT(extensions))
    raise_bad(L, a.method, "path", "a name that ends in .png, .gif, .pbm or .txt", 2);
  Buf *file = push_scratch(L);
  Error err;
  if (format >= 2) (format == 2 ? export_pbm : export_txt)(c, file);
  bool ok = format == 0   ? export_png(c, look, file, &err)
            : format == 1 ? export_gif(&(Frame){c, look.brightness, 100}, 1, look.scale, file, &err)
                          : buf_ok(file, &err);
  if (!ok || !file_write(path, file->data, file->size, &err)) raise_error(L, a.method, &err);
  return push_self(L);
}

/* gif(frames, scale): a GIF file's bytes. Each frame is {canvas=, brightness=, hundredths=}. */
static int gif(lua_State *L) {
  Args a = {L, "gif", 0};
  luaL_checktype(L, 1, LUA_TTABLE);
  int scale = (int)arg_integer(a, 2, "scale", 1, 16), count = (int)lua_rawlen(L, 1);
  luaL_argcheck(L, count > 0, 1, "no frames");
  Buf *file = push_scratch(L);
  Frame *frames = lua_newuserdatauv(L, (size_t)count * sizeof *frames, 0);
  for (int i = 0, top = lua_gettop(L); i < count; i++, lua_settop(L, top)) {
    luaL_argcheck(L, lua_rawgeti(L, 1, i + 1) == LUA_TTABLE, 1, "a frame is no table");
    lua_getfield(L, top + 1, "canvas");
    lua_getfield(L, top + 1, "brightness");
    lua_getfield(L, top + 1, "hundredths");
    frames[i] = (Frame){arg_canvas(a, top + 2, "a frame"),
                        (int)arg_integer(a, top + 3, "brightness", 0, 100),
                        (int)arg_integer(a, top + 4, "a delay", 0, INT32_MAX)};
    luaL_argcheck(L, rect_equal(canvas_bounds(frames[i].canvas), canvas_bounds(frames[0].canvas)),
                  1, "frames differ in size");
  }
  Error err;
  if (!export_gif(frames, count, scale, file, &err)) raise_error(L, NULL, &err);
  return push_bytes(L, file);
}

/* blocks(canvas, "half" | "braille" | "squeezed"): rows of text for a terminal. */
static int blocks(lua_State *L) {
  Args a = {L, "blocks", 0};
  const Canvas *c = arg_canvas(a, 1, "canvas");
  int kind = arg_choice(a, 2, "kind", "half|braille|squeezed");
  Buf *text = push_scratch(L);
  export_blocks(c, kind > 0, kind == 2, text);
  return push_bytes(L, text);
}

/* glow(percent): red, green and blue of a lit dot. */
static int glow(lua_State *L) {
  uint8_t rgb[GLASS_COLOURS][3];
  glass_colours((Look){2, (int)arg_integer((Args){L, "glow", 0}, 1, "percent", 0, 100)}, rgb);
  for (int i = 0; i < 3; i++) lua_pushinteger(L, rgb[GLASS_LIT][i]);
  return 3;
}

const luaL_Reg canvas_file_methods[] = {{"save", save}, {0}};

void open_export(lua_State *L) {
  static const luaL_Reg functions[] = {{"gif", gif}, {"blocks", blocks}, {"glow", glow}, {0}};
  luaL_setfuncs(L, functions, 0);
}
