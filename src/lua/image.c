#include "lua/image.h"

#include "core/file.h"
#include "gfx/image.h"
#include "lua/args.h"
#include "lua/canvas.h"
#include "lua/errors.h"
#include "lua/objects.h"
#include "lua/scratch.h"

#define IMAGE "vfd.image"

static int image_gc(lua_State *L) {
  image_free(lua_touserdata(L, 1));
  return 0;
}

static Dither option_dither(Args options) {
  if (!push_option(options, "dither")) return DITHER_NONE;
  if (lua_isboolean(options.L, -1))
    return lua_toboolean(options.L, -1) ? DITHER_DIFFUSED : DITHER_NONE;
  return (Dither)option_choice(options, "dither", "none|diffused|ordered", DITHER_NONE);
}

/* Whoever gives one of the options that "auto" would choose has chosen for themselves. */
static bool is_automatic(Args options) {
  enum { PLAIN, AUTO };
  if (option_choice(options, "mode", "plain|auto", PLAIN) != AUTO) return false;
  return !push_option(options, "invert") && !push_option(options, "dither") &&
         !push_option(options, "threshold");
}

static const Image *push_image(Args args, bool first_frame_only) {
  const char *path = arg_name(args, 1, "path");
  Args given = arg_options(args, 2, "width|height|enlarge|dither|threshold|invert|mode");
  ImageOptions options = {.first_frame_only = first_frame_only};
  options.width = (int)option_integer(given, "width", 1, LIMIT_CANVAS_SIDE, 0);
  options.height = (int)option_integer(given, "height", 1, LIMIT_CANVAS_SIDE, 0);
  options.shrink_only = !option_boolean(given, "enlarge", true);
  options.invert = option_boolean(given, "invert", false);
  options.threshold = (int)option_integer(given, "threshold", 1, 255, 128);
  options.dither = option_dither(given);
  options.automatic = is_automatic(given);
  Buf *file = push_scratch(args.L);
  Image *image = push_object(args.L, IMAGE, sizeof *image, 0);
  lua_toclose(args.L, -1);
  Error err;
  if (!file_read(path, LIMIT_IMAGE_BYTES, file, &err)) raise_error(args.L, args.method, &err);
  if (!image_decode(file->data, file->size, &options, image, &err)) {
    (void)FAIL_IN(&err, path);
    raise_error(args.L, args.method, &err);
  }
  return image;
}

static int read_image(lua_State *L) {
  const Image *image = push_image((Args){L, "image", 0}, true);
  Canvas frame = image_frame(image, 0);
  push_canvas_copy(L, &frame);
  return 1;
}

/* animation(path [, options]): a list of {canvas=, seconds=} */
static int read_animation(lua_State *L) {
  const Image *image = push_image((Args){L, "animation", 0}, false);
  const int *milliseconds = (const int *)(void *)image->delays.data;
  lua_createtable(L, image->frames, 0);
  for (int i = 0; i < image->frames; i++) {
    Canvas frame = image_frame(image, i);
    lua_newtable(L);
    push_canvas_copy(L, &frame);
    lua_setfield(L, -2, "canvas");
    set_number(L, "seconds", milliseconds[i] / 1000.0);
    lua_rawseti(L, -2, i + 1);
  }
  return 1;
}

void open_images(lua_State *L) {
  static const luaL_Reg metamethods[] = {{"__gc", image_gc}, {"__close", image_gc}, {0}};
  static const luaL_Reg functions[] = {{"image", read_image}, {"animation", read_animation}, {0}};
  define_type(L, IMAGE, metamethods, NULL);
  lua_pop(L, 1);
  luaL_setfuncs(L, functions, 0);
}
