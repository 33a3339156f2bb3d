#include "lua/module.h"

#include "lua/budget.h"
#include "lua/canvas_text.h"
#include "lua/canvas_type.h"
#include "lua/dates.h"
#include "lua/decoder.h"
#include "lua/display.h"
#include "lua/emulator.h"
#include "lua/errors.h"
#include "lua/export.h"
#include "lua/font.h"
#include "lua/image.h"
#include "lua/json.h"
#include "lua/locales.h"
#include "lua/objects.h"
#include "lua/program.h"
#include "lua/protocol.h"
#include "lua/questions.h"
#include "lua/scratch.h"
#include "lua/shared.h"
#include "lua/system.h"
#include "lua/worker.h"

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
#ifdef HAVE_WEBP
  set_boolean(L, "webp", true);
#endif
#ifdef HAVE_SVG
  set_boolean(L, "svg", true);
#endif
#ifdef HAVE_FREETYPE
  set_boolean(L, "freetype", true);
#endif
#if defined HAVE_FREETYPE && defined HAVE_FONTCONFIG
  set_boolean(L, "fontconfig", true);
#endif
#if defined HAVE_FREETYPE && defined HAVE_HARFBUZZ && defined HAVE_FRIBIDI && defined HAVE_UTF8PROC
  set_boolean(L, "shaping", true);
#endif
#ifdef HAVE_UNIBREAK
  set_boolean(L, "unibreak", true);
#endif
#ifdef HAVE_QRENCODE
  set_boolean(L, "qrencode", true);
#endif
#ifdef HAVE_JANSSON
  set_boolean(L, "jansson", true);
#endif
#ifdef HAVE_GPIOD
  set_boolean(L, "gpiod", true);
#endif
}

int luaopen_vfd_core(lua_State *L) {
  open_shared(L);
  lua_newtable(L);
  set_string(L, "version", VFD_VERSION);
  set_integer(L, "text_limit", LIMIT_TEXT_BYTES);
  push_features(L);
  lua_setfield(L, -2, "features");
  open_scratch(L);
  open_errors(L);
  open_protocol(L);
  open_questions(L);
  open_decoder(L);
  open_canvas(L);
  open_fonts(L);
  open_text(L);
  open_images(L);
  open_export(L);
  open_display(L);
  open_emulator(L);
  open_programs(L);
  open_system(L);
  open_dates(L);
  open_locales(L);
  open_budget(L);
  open_workers(L);
  open_json(L);
  return 1;
}
