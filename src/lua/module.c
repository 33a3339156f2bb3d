/* vfd.core, the C half of the library. It serves lualib/vfd, which is the public face. */
#include "lua/binding.h"

#define SHARED "vfd.shared"

Shared *shared_of(lua_State *L) {
  lua_getfield(L, LUA_REGISTRYINDEX, SHARED);
  Shared *shared = lua_touserdata(L, -1);
  lua_pop(L, 1);
  return shared;
}

static int shared_free(lua_State *L) {
  Shared *shared = lua_touserdata(L, 1);
  converters_close(&shared->converters);
  fallback_close(&shared->fallback);
  shared->fallback.tried = true; /* another finaliser may still draw */
  return 0;
}

static void push_features(lua_State *L) {
  lua_newtable(L);
#ifdef HAVE_PNG
  set_boolean(L, "png", true);
#endif
#ifdef HAVE_JPEG
  set_boolean(L, "jpeg", true);
#endif
#ifdef HAVE_GIF
  set_boolean(L, "gif", true);
#endif
#ifdef HAVE_FREETYPE
  set_boolean(L, "freetype", true);
#endif
#if defined HAVE_FREETYPE && defined HAVE_FONTCONFIG
  set_boolean(L, "fontconfig", true);
#endif
#ifdef HAVE_QRENCODE
  set_boolean(L, "qrencode", true);
#endif
#ifdef HAVE_GPIOD
  set_boolean(L, "gpiod", true);
#endif
}

int luaopen_vfd_core(lua_State *L) {
  if (!shared_of(L)) {
    define_type(L, SHARED ".type", (const luaL_Reg[]){{"__gc", shared_free}, {0}}, NULL);
    push_object(L, SHARED ".type", sizeof(Shared), 0);
    lua_setfield(L, LUA_REGISTRYINDEX, SHARED);
  }
  lua_newtable(L);
  set_string(L, "version", VFD_VERSION);
  set_integer(L, "text_limit", LIMIT_TEXT_BYTES);
  push_features(L);
  lua_setfield(L, -2, "features");
  open_scratch(L);
  open_errors(L);
  open_protocol(L);
  open_decoder(L);
  open_canvas(L);
  open_fonts(L);
  open_images(L);
  open_display(L);
  open_emulator(L);
  open_programs(L);
  open_system(L);
  open_budget(L);
  return 1;
}
