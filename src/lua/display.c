#include "lua/display.h"

#include "lua/args.h"
#include "lua/display_commands.h"
#include "lua/display_methods.h"
#include "lua/emulator.h"
#include "lua/errors.h"
#include "lua/handle.h"
#include "lua/listeners.h"
#include "lua/objects.h"

#include <stdio.h>
#include <string.h>

static int close_display(lua_State *L) {
  Args a = {L, "close", 0};
  Handle *h = test_display(L, NULL);
  if (!h || h->sending) h = arg_display(a, NULL); /* which raises the fitting error */
  if (!h->display.stream) return 0;
  settle(a, h);
  notify_watcher(L, 0);
  Error err;
  h->display.progress = NULL;
  if (!display_close(&h->display, &err)) raise_error(L, a.method, &err);
  return 0;
}

static int collect_display(lua_State *L) {
  Handle *h = luaL_checkudata(L, 1, DISPLAY);
  Error ignored;
  if (h->sending) return 0;
  h->display.progress = NULL;
  display_close(&h->display, &ignored);
  flash_layout_free(&h->layout);
  return 0;
}

/* The upvalue holds each model's methods, by name. */
static int index_display(lua_State *L) {
  const Handle *h = test_display(L, NULL);
  if (!h || lua_type(L, 2) != LUA_TSTRING) return 0;
  const char *key = lua_tostring(L, 2);
  if (strcmp(key, "native") == 0 || strcmp(key, "device") == 0) {
    push_extra(L, key);
  } else if (strcmp(key, "model") == 0) {
    lua_pushstring(L, h->model->name);
  } else if (strcmp(key, "width") == 0) {
    lua_pushinteger(L, h->model->width);
  } else if (strcmp(key, "height") == 0) {
    lua_pushinteger(L, h->model->height);
  } else {
    lua_getfield(L, lua_upvalueindex(1), h->model->name);
    lua_getfield(L, -1, key);
  }
  return 1;
}

static int display_tostring(lua_State *L) {
  const Handle *h = test_display(L, NULL);
  luaL_argexpected(L, h, 1, "display");
  push_extra(L, "device");
  lua_pushfstring(L, "%s on %s%s", h->model->part, lua_tostring(L, -1),
                  h->display.stream ? "" : " (closed)");
  return 1;
}

static int option_baud(Args options, const Model *model) {
  lua_State *L = options.L;
  if (!push_option(options, "baud")) return model->bauds[0];
  char wanted[80] = "";
  for (int i = 0; model->bauds[i]; i++) {
    int baud = model->bauds[i];
    if (lua_type(L, -1) == LUA_TNUMBER && lua_tonumber(L, -1) == baud) return baud;
    size_t at = strlen(wanted);
    snprintf(wanted + at, sizeof wanted - at, "%s%d", list_separator(i, !model->bauds[i + 1]),
             baud);
  }
  raise_bad(L, options.method, "baud", wanted, lua_gettop(L));
}

static Micros option_timeout(Args options) {
  if (!push_option(options, "timeout")) return DEFAULT_TIMEOUT;
  double seconds = arg_number(options, lua_gettop(options.L), "timeout", 0.001, 24 * 3600);
  return (Micros)(seconds * SECOND);
}

static LinkSetup option_link(Args options, const Module *module) {
  static const char *const parities_up_to[] = {
      [PARITY_NONE] = "none", [PARITY_EVEN] = "none|even", [PARITY_ODD] = "none|even|odd"};
  const char *parities = parities_up_to[module->model->last_parity];
  LinkSetup link = {.module = module};
  link.baud = option_baud(options, module->model);
  link.parity = (Parity)option_choice(options, "parity", parities, PARITY_NONE);
  link.flow = (Flow)option_choice(options, "flow", "auto|none|cts|dsr", FLOW_AUTO);
  link.timeout = option_timeout(options);
  return link;
}

static DisplayOptions read_options(Args a, const Module *module) {
  enum { REAL, VIRTUAL };
  Args o = arg_options(a, 3, "baud|parity|flow|timeout|reconnect|firmware|plain|strict|clock");
  DisplayOptions options = {.link = option_link(o, module), .logging = true};
  options.firmware = (int)option_integer(o, "firmware", 1, 3, 1);
  options.reconnect = option_boolean(o, "reconnect", false);
  options.plain = option_boolean(o, "plain", false);
  options.strict = option_boolean(o, "strict", false);
  options.virtual_time = option_choice(o, "clock", "real|virtual", REAL) == VIRTUAL;
  return options;
}

/* open(model, device, options [, {in_macro=, fresh=}]). It logs until a tap is set or removed. */
static int open_new(lua_State *L) {
  Args a = {L, NULL, 0};
  lua_settop(L, 4);
  const Module *module = arg_module(a, 1);
  const char *device = arg_name(a, 2, "device");
  DisplayOptions options = read_options(a, module);
  Args recording = arg_options(a, 4, "in_macro|fresh");
  options.in_macro = option_boolean(recording, "in_macro", false);
  options.fresh = option_boolean(recording, "fresh", false);

  Handle *h = push_handle(L, module, device);
  h->display.clock = (Clock){.interrupted = is_interrupted, .context = h};
  h->display.context = h;
  Error err;
  if (!display_open(&h->display, device, &options, &err)) raise_error(L, NULL, &err);
  return 1;
}

static void push_methods(lua_State *L, const Model *model) {
  static const luaL_Reg methods[] = {{"close", close_display}, {"listen", set_listener}, {0}};
  lua_newtable(L);
  for (int id = 0; id < model->count; id++) {
    lua_pushlightuserdata(L, (void *)model);
    lua_pushinteger(L, id);
    lua_pushcclosure(L, call_command, 2);
    lua_setfield(L, -2, model->commands[id].name);
  }
  luaL_setfuncs(L, display_methods, 0);
  luaL_setfuncs(L, screen_methods, 0);
  luaL_setfuncs(L, methods, 0);
}

/* Leaves the metatable on the stack. `methods` is the index of each model's methods, by name. */
static void define_display(lua_State *L, const char *type, int methods) {
  static const luaL_Reg metamethods[] = {
      {"__close", close_display}, {"__tostring", display_tostring}, {0}};
  define_type(L, type, metamethods, NULL);
  lua_pushvalue(L, methods);
  lua_pushcclosure(L, index_display, 1);
  lua_setfield(L, -2, "__index");
}

void open_display(lua_State *L) {
  lua_newtable(L);
  int methods = lua_gettop(L);
  for (int i = 0; i < module_count(); i++) {
    const Model *model = module_at(i)->model;
    push_methods(L, model);
    lua_setfield(L, methods, model->name);
  }
  define_display(L, NATIVE, methods);
  define_display(L, DISPLAY, methods);
  lua_pushcfunction(L, collect_display); /* the twin owns nothing */
  lua_setfield(L, -2, "__gc");
  lua_settop(L, methods);
  lua_setfield(L, -2, "methods");
  luaL_setfuncs(L, (const luaL_Reg[]){{"open", open_new}, {0}}, 0);
}
