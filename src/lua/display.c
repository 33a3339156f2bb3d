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
  if (!h || h->sending) h = arg_display(a, NULL);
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
  const char *key = h && lua_type(L, 2) == LUA_TSTRING ? lua_tostring(L, 2) : "";
  if (!*key) return 0;
  if (strcmp(key, "native") == 0) return push_extra(L, key), 1;
  if (strcmp(key, "model") == 0) return lua_pushstring(L, h->model->name), 1;
  if (strcmp(key, "device") == 0) return push_extra(L, key), 1;
  if (strcmp(key, "width") == 0) return lua_pushinteger(L, h->model->width), 1;
  if (strcmp(key, "height") == 0) return lua_pushinteger(L, h->model->height), 1;
  lua_getfield(L, lua_upvalueindex(1), h->model->name);
  lua_getfield(L, -1, key);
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
  if (!push_option(options, "baud")) return model->bauds[0];
  char wanted[80] = "";
  for (int i = 0, at = 0; model->bauds[i]; i++) {
    if (lua_type(options.L, -1) == LUA_TNUMBER && lua_tonumber(options.L, -1) == model->bauds[i])
      return model->bauds[i];
    at += snprintf(wanted + at, sizeof wanted - (size_t)at, "%s%d",
                   list_separator(i, !model->bauds[i + 1]), model->bauds[i]);
  }
  raise_bad(options.L, options.method, "baud", wanted, lua_gettop(options.L));
}

static DisplayOptions read_options(Args a, const Module *module) {
  const Model *model = module->model;
  static const char *const parities[] = {"none", "none|even", "none|even|odd"};
  Args o = arg_options(a, 3, "baud|parity|flow|timeout|reconnect|firmware|plain|strict|clock");
  DisplayOptions options = {.link = {module, option_baud(o, model), .timeout = DEFAULT_TIMEOUT},
                            .logging = true};
  options.link.parity =
      (Parity)option_choice(o, "parity", parities[model->last_parity], PARITY_NONE);
  options.link.flow = (Flow)option_choice(o, "flow", "auto|none|cts|dsr", FLOW_AUTO);
  if (push_option(o, "timeout"))
    options.link.timeout =
        (Micros)(arg_number(a, lua_gettop(a.L), "timeout", 0.001, 86400) * SECOND);
  options.firmware = (int)option_integer(o, "firmware", 1, 3, 1);
  options.reconnect = option_boolean(o, "reconnect", false);
  options.plain = option_boolean(o, "plain", false);
  options.strict = option_boolean(o, "strict", false);
  options.virtual_time = option_choice(o, "clock", "real|virtual", 0);
  return options;
}

/* open(model, device, options [, {in_macro=, fresh=}]). It logs until a tap is set or removed. */
static int open_new(lua_State *L) {
  Args a = {L, NULL, 0};
  lua_settop(L, 4);
  const Module *module = arg_module(a, 1);
  const Model *model = module->model;
  const char *device = arg_name(a, 2, "device");
  DisplayOptions options = read_options(a, module);
  Args recording = arg_options(a, 4, "in_macro|fresh");
  options.in_macro = option_boolean(recording, "in_macro", false);
  options.fresh = option_boolean(recording, "fresh", false);

  Handle *h = push_object(L, DISPLAY, sizeof *h, FAILURE);
  int display = lua_gettop(L);
  h->module = module;
  h->model = model;
  lua_rawgeti(L, LUA_REGISTRYINDEX, LUA_RIDX_MAINTHREAD);
  h->main = lua_tothread(L, -1);
  *(Handle **)push_object(L, NATIVE, sizeof(Handle *), FAILURE) = h;
  lua_newtable(L);
  set_string(L, "device", device);
  for (int i = 0; i < 2; i++) {
    lua_pushvalue(L, display + 2 * i);
    lua_setfield(L, -2, i ? "native" : "display");
    lua_pushvalue(L, -1);
    lua_setiuservalue(L, display + 2 * i, EXTRAS);
  }
  h->display.clock = (Clock){.interrupted = is_interrupted, .context = h};
  h->display.context = h;
  Error err;
  if (!display_open(&h->display, device, &options, &err)) raise_error(L, NULL, &err);
  lua_pushvalue(L, display);
  return 1;
}

static void push_methods(lua_State *L, const Model *model) {
  lua_newtable(L);
  for (int id = 0; id < model->count; id++) {
    lua_pushlightuserdata(L, (void *)model);
    lua_pushinteger(L, id);
    lua_pushcclosure(L, call_command, 2);
    lua_setfield(L, -2, model->commands[id].name);
  }
  luaL_setfuncs(L, display_methods, 0);
  luaL_setfuncs(L, screen_methods, 0);
  luaL_setfuncs(L, (const luaL_Reg[]){{"close", close_display}, {"listen", set_listener}, {0}}, 0);
}

void open_display(lua_State *L) {
  static const luaL_Reg both[] = {
      {"__close", close_display}, {"__tostring", display_tostring}, {0}};
  lua_newtable(L);
  for (int i = 0; i < module_count(); i++) {
    push_methods(L, module_at(i)->model);
    lua_setfield(L, -2, module_at(i)->model->name);
  }
  for (int i = 0; i < 2; i++) {
    define_type(L, i ? NATIVE : DISPLAY, both, NULL);
    if (!i) luaL_setfuncs(L, (const luaL_Reg[]){{"__gc", collect_display}, {0}}, 0);
    lua_pushvalue(L, -2);
    lua_pushcclosure(L, index_display, 1);
    lua_setfield(L, -2, "__index");
    lua_pop(L, 1);
  }
  lua_setfield(L, -2, "methods");
  luaL_setfuncs(L, (const luaL_Reg[]){{"open", open_new}, {0}}, 0);
}
