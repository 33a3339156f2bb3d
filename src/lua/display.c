#include "lua/display.h"

#include "lua/args.h"
#include "lua/display_commands.h"
#include "lua/display_link.h"
#include "lua/display_methods.h"
#include "lua/emulator.h"
#include "lua/errors.h"
#include "lua/handle.h"
#include "lua/listeners.h"
#include "lua/objects.h"
#include "lua/operations.h"
#include "lua/questions.h"

#include <stdio.h>
#include <string.h>

/* Sends what is queued first, unless the user interrupts. */
static bool close_writer(Handle *handle, Error *err) {
  handle->reports_progress = false;
  bool lost_work = !background_fault_was_told(handle->background);
  bool sent = try_to_borrow(handle, AWAIT_GLASS, err);
  if (sent) give_back(handle);
  Error later;
  bool closed = background_close(handle->background, sent ? err : &later);
  handle->background = NULL;
  return sent ? closed : !lost_work;
}

/* It is closed even if this fails. */
static bool close_all(Handle *handle, Error *err) {
  handle->display.progress = NULL;
  doorbell_close(&handle->doorbell);
  if (!handle->background) return display_close(&handle->display, err);
  Error ignored;
  bool ok = close_writer(handle, err);
  display_close(&handle->display, &ignored);
  return ok;
}

static int close_display(lua_State *L) {
  Args args = {L, "close", 0};
  Handle *handle = test_display(L, NULL);
  if (!handle || handle->sending)
    handle = arg_display(args, NULL); /* which raises the fitting error */
  if (!handle->display.stream) return 0;
  settle(args, handle);
  notify_watcher(L, 0);
  Error err;
  if (!close_all(handle, &err)) raise_error(L, args.method, &err);
  return 0;
}

static int collect_display(lua_State *L) {
  Handle *handle = luaL_checkudata(L, 1, DISPLAY);
  Error ignored;
  if (handle->sending) return 0;
  close_all(handle, &ignored);
  return 0;
}

/* The upvalue holds each model's methods, by name. */
static int index_display(lua_State *L) {
  const Handle *handle = test_display(L, NULL);
  if (!handle || lua_type(L, 2) != LUA_TSTRING) return 0;
  const char *key = lua_tostring(L, 2);
  if (strcmp(key, "native") == 0 || strcmp(key, "device") == 0) {
    push_extra(L, key);
  } else if (strcmp(key, "background") == 0) {
    lua_pushboolean(L, handle->background != NULL);
  } else if (strcmp(key, "strict") == 0) {
    lua_pushboolean(L, handle->display.options.strict);
  } else if (strcmp(key, "rotate") == 0) {
    lua_pushinteger(L, handle->upside_down ? 180 : 0);
  } else if (strcmp(key, "model") == 0) {
    lua_pushstring(L, handle->model->name);
  } else if (strcmp(key, "width") == 0) {
    lua_pushinteger(L, handle->model->width);
  } else if (strcmp(key, "height") == 0) {
    lua_pushinteger(L, handle->model->height);
  } else {
    lua_getfield(L, lua_upvalueindex(1), handle->model->name);
    lua_getfield(L, -1, key);
  }
  return 1;
}

static int display_tostring(lua_State *L) {
  const Handle *handle = test_display(L, NULL);
  luaL_argexpected(L, handle, 1, "display");
  push_extra(L, "device");
  lua_pushfstring(L, "%s on %s%s", handle->model->part, lua_tostring(L, -1),
                  handle->display.stream ? "" : " (closed)");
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

static bool option_upside_down(Args options, const Model *model) {
  enum { HALF_TURN = 180 };
  lua_State *L = options.L;
  if (!push_option(options, "rotate")) return false;
  lua_Number degrees = lua_type(L, -1) == LUA_TNUMBER ? lua_tonumber(L, -1) : -1;
  if (degrees != 0 && degrees != HALF_TURN)
    raise_bad(L, options.method, "rotate", "0 or 180", lua_gettop(L));
  if (degrees != 0 && !model->graphic)
    raise_as(L, options.method, ERR_UNSUPPORTED,
             "the %s shows only characters, which cannot be rotated", model->part);
  return degrees == HALF_TURN;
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

static DisplayOptions read_options(Args args, const Module *module) {
  enum { REAL, VIRTUAL };
  Args given = arg_options(
      args, 3,
      "baud|parity|flow|timeout|reconnect|firmware|plain|strict|clock|assume|background|rotate");
  DisplayOptions options = {.link = option_link(given, module), .logging = true};
  options.firmware = (int)option_integer(given, "firmware", 1, 3, 1);
  options.assumed = option_assume(given, module->model);
  options.reconnect = option_boolean(given, "reconnect", false);
  options.plain = option_boolean(given, "plain", false);
  options.strict = option_boolean(given, "strict", false);
  options.virtual_time = option_choice(given, "clock", "real|virtual", REAL) == VIRTUAL;
  return options;
}

/* open(model, device, options). It logs until a tap is set or removed. */
static int open_new(lua_State *L) {
  Args args = {L, NULL, 0};
  lua_settop(L, 3);
  const Module *module = arg_module(args, 1);
  const char *device = arg_name(args, 2, "device");
  DisplayOptions options = read_options(args, module);
  /* In virtual time nothing takes any, so there is nothing for a thread to do. */
  Args given = {L, NULL, lua_istable(L, 3) ? 3 : 0};
  bool background = option_boolean(given, "background", false) && !options.virtual_time;

  bool upside_down = option_upside_down(given, module->model);
  Handle *handle = push_handle(L, module, device);
  handle->upside_down = upside_down;
  handle->display.clock = (Clock){.interrupted = is_interrupted, .context = handle};
  handle->display.context = handle;
  Error err;
  if (background) {
    handle->background = background_open(&handle->display, device, &options, &err);
    if (!handle->background) raise_error(L, NULL, &err);
  } else if (!display_open(&handle->display, device, &options, &err)) {
    raise_error(L, NULL, &err);
  }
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
  luaL_setfuncs(L, link_methods, 0);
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
