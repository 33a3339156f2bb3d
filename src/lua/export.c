#include "lua/export.h"

#include "core/file.h"
#include "gfx/export.h"
#include "lua/args.h"
#include "lua/canvas.h"
#include "lua/errors.h"
#include "lua/objects.h"
#include "lua/scratch.h"

/* In the order of their names in `save` and `blocks`. */
typedef enum { FORMAT_PNG, FORMAT_GIF, FORMAT_PBM, FORMAT_TXT, FORMAT_UNKNOWN } Format;
enum { BLOCKS_HALF, BLOCKS_BRAILLE, BLOCKS_SQUEEZED };

enum { MOST_PIXELS_A_DOT = 16 };

static Format format_of(const char *path) {
  if (path_ends(path, ".png")) return FORMAT_PNG;
  if (path_ends(path, ".gif")) return FORMAT_GIF;
  if (path_ends(path, ".pbm")) return FORMAT_PBM;
  if (path_ends(path, ".txt")) return FORMAT_TXT;
  return FORMAT_UNKNOWN;
}

static bool export_as(Format format, const Canvas *canvas, Look look, Buf *file, Error *err) {
  if (format == FORMAT_PNG) return export_png(canvas, look, file, err);
  if (format == FORMAT_GIF) {
    Frame frame = {.canvas = canvas, .brightness = look.brightness, .hundredths = 100};
    return export_gif(&frame, 1, look.scale, file, err);
  }
  if (format == FORMAT_PBM)
    export_pbm(canvas, file);
  else
    export_txt(canvas, file);
  return buf_ok(file, err);
}

/* canvas:save(path [, options]) */
static int save(lua_State *L) {
  Args args = {L, "save", 0};
  Args options = arg_options(args, 3, "scale|brightness|format");
  const Canvas *canvas = arg_canvas(args, 1, "self");
  const char *path = arg_name(args, 2, "path");
  Look look;
  look.scale = (int)option_integer(options, "scale", 1, MOST_PIXELS_A_DOT, 1);
  look.brightness = (int)option_integer(options, "brightness", 0, 100, 100);
  Format format = (Format)option_choice(options, "format", "png|gif|pbm|txt", (int)format_of(path));
  if (format == FORMAT_UNKNOWN)
    raise_bad(L, args.method, "path", "a name that ends in .png, .gif, .pbm or .txt", 2);
  Buf *file = push_scratch(L);
  Error err;
  if (!export_as(format, canvas, look, file, &err)) raise_error(L, args.method, &err);
  if (!file_write(path, file->data, file->size, &err)) raise_error(L, args.method, &err);
  return push_self(L);
}

/* Entry `number` of the list at index 1, which keeps its canvas alive. */
static Frame read_frame(Args args, int number) {
  lua_State *L = args.L;
  int top = lua_gettop(L);
  int entry = top + 1;
  lua_rawgeti(L, 1, number);
  luaL_argcheck(L, lua_istable(L, entry), 1, "a frame is no table");
  lua_getfield(L, entry, "canvas");
  lua_getfield(L, entry, "brightness");
  lua_getfield(L, entry, "hundredths");
  Frame frame = {.canvas = arg_canvas(args, entry + 1, "a frame")};
  frame.brightness = (int)arg_integer(args, entry + 2, "brightness", 0, 100);
  frame.hundredths = (int)arg_integer(args, entry + 3, "a delay", 0, INT32_MAX);
  lua_settop(L, top);
  return frame;
}

/* gif(frames, scale): a GIF file's bytes. Each frame is {canvas=, brightness=, hundredths=}. */
static int gif(lua_State *L) {
  Args args = {L, "gif", 0};
  luaL_checktype(L, 1, LUA_TTABLE);
  int scale = (int)arg_integer(args, 2, "scale", 1, MOST_PIXELS_A_DOT);
  int count = (int)lua_rawlen(L, 1);
  luaL_argcheck(L, count > 0, 1, "no frames");
  Buf *file = push_scratch(L);
  Frame *frames = lua_newuserdatauv(L, (size_t)count * sizeof *frames, 0);
  for (int i = 0; i < count; i++) {
    frames[i] = read_frame(args, i + 1);
    bool same_size = rect_equal(canvas_bounds(frames[i].canvas), canvas_bounds(frames[0].canvas));
    luaL_argcheck(L, same_size, 1, "frames differ in size");
  }
  Error err;
  if (!export_gif(frames, count, scale, file, &err)) raise_error(L, NULL, &err);
  return push_bytes(L, file);
}

/* blocks(canvas, "half" | "braille" | "squeezed"): rows of text for a terminal. */
static int blocks(lua_State *L) {
  Args args = {L, "blocks", 0};
  const Canvas *canvas = arg_canvas(args, 1, "canvas");
  int kind = arg_choice(args, 2, "kind", "half|braille|squeezed");
  Buf *text = push_scratch(L);
  export_blocks(canvas, kind != BLOCKS_HALF, kind == BLOCKS_SQUEEZED, text);
  return push_bytes(L, text);
}

/* picture(canvas, "png" | "sixel", scale, percent): the glass in that format. */
static int picture(lua_State *L) {
  enum { PNG, SIXEL };
  Args args = {L, "picture", 0};
  const Canvas *canvas = arg_canvas(args, 1, "canvas");
  int format = arg_choice(args, 2, "format", "png|sixel");
  Look look;
  look.scale = (int)arg_integer(args, 3, "scale", 1, MOST_PIXELS_A_DOT);
  look.brightness = (int)arg_integer(args, 4, "percent", 0, 100);
  Buf *bytes = push_scratch(L);
  Error err;
  bool ok = format == SIXEL ? export_sixel(canvas, look, bytes, &err)
                            : export_png(canvas, look, bytes, &err);
  if (!ok) raise_error(L, NULL, &err);
  return push_bytes(L, bytes);
}

/* glow(percent): red, green and blue of a lit dot. */
static int glow(lua_State *L) {
  int percent = (int)arg_integer((Args){L, "glow", 0}, 1, "percent", 0, 100);
  Look glass = {.scale = 2, .brightness = percent}; /* at scale 1 a dot is plain white */
  uint8_t rgb[GLASS_COLOURS][3];
  glass_colours(glass, rgb);
  for (int i = 0; i < 3; i++) lua_pushinteger(L, rgb[GLASS_LIT][i]);
  return 3;
}

const luaL_Reg canvas_file_methods[] = {{"save", save}, {0}};

void open_export(lua_State *L) {
  static const luaL_Reg functions[] = {
      {"gif", gif}, {"blocks", blocks}, {"picture", picture}, {"glow", glow}, {0}};
  luaL_setfuncs(L, functions, 0);
}
