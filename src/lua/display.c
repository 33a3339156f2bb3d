/* The display type: opening, closing, its `native` twin, and its listeners.
 *
 * The two share a table that holds each of them and the functions that listen. */
#include "lua/binding.h"

#include <stdio.h>
#include <string.h>

#define DISPLAY "vfd.display"
#define NATIVE "vfd.native"
enum { EXTRAS = 1, FAILURE }; /* user values */
#define WATCH_SLICE (20 * MILLISECOND)

Handle *test_display(lua_State *L, bool *native) {
  Handle **twin = luaL_testudata(L, 1, NATIVE);
  if (native) *native = twin;
  return twin ? *twin : luaL_testudata(L, 1, DISPLAY);
}

Display *live_display(Args a, Handle *h) {
  if (h->sending) raise_as(a.L, a.method, ERR_STATE, "the display is in the middle of a command");
  if (!h->display.stream) raise_as(a.L, a.method, ERR_CLOSED, "the display is closed");
  h->caller = a.L;
  return &h->display;
}

Handle *arg_display(Args a, bool *native) {
  Handle *h = test_display(a.L, native);
  if (!h) raise_bad(a.L, a.method, "self", "a display (call methods with ':')", 1);
  live_display(a, h);
  return h;
}

/* Pushes a field of the table that the display at index 1 shares with its twin. */
static int push_extra(lua_State *L, const char *key) {
  lua_getiuservalue(L, 1, EXTRAS);
  int type = lua_getfield(L, -1, key);
  lua_remove(L, -2);
  return type;
}

/* The watcher gets the display, and for how long the picture is about to be held, if it is. */
void notify_watcher(lua_State *L, Micros held) {
  if (push_extra(L, "watch") != LUA_TFUNCTION) {
    lua_pop(L, 1);
    return;
  }
  push_extra(L, "display");
  if (held >= 0) lua_pushnumber(L, (double)held / SECOND);
  lua_call(L, held >= 0 ? 2 : 1, 0);
}

static void deliver_log(lua_State *L, Handle *h) {
  if (!h->display.log.size) return;
  Buf *log = push_scratch(L);
  *log = h->display.log;
  h->display.log = (Buf){0};
  for (size_t at = 0; !log->failed && at < log->size && push_extra(L, "tap") == LUA_TFUNCTION;) {
    LogEntry entry;
    memcpy(&entry, log->data + at, sizeof entry);
    lua_pushlstring(L, (const char *)log->data + at + sizeof entry, entry.size);
    lua_pushboolean(L, entry.received);
    lua_pushnumber(L, (double)entry.time / SECOND);
    lua_call(L, 3, 0);
    at += sizeof entry + entry.size;
  }
  if (log->failed) raise_as(L, NULL, ERR_MEMORY, "not enough memory");
}

int finish(Args a, Handle *h, bool ok, const Error *err) {
  if (h->progress_failed) {
    h->progress_failed = false;
    lua_getiuservalue(a.L, 1, FAILURE);
    lua_error(a.L);
  }
  deliver_log(a.L, h);
  if (!ok) raise_error(a.L, a.method, err);
  notify_watcher(a.L, -1);
  lua_pushvalue(a.L, 1);
  return 1;
}

void sleep_watched(Args a, Handle *h, Micros until) {
  Error err;
  bool watched = push_extra(a.L, "watch") == LUA_TFUNCTION;
  lua_pop(a.L, 1);
  do {
    Display *d = live_display(a, h);
    const Emu *mirror = display_mirror(d);
    Micros now = clock_now(&d->clock),
           next = watched && mirror->type->moving(mirror) ? MIN(until, now + WATCH_SLICE) : until;
    notify_watcher(a.L, MAX(next - now, 0));
    if (!display_sleep_until(live_display(a, h), next, &err)) finish(a, h, false, &err);
  } while (clock_now(&h->display.clock) < until);
}

void settle(Args a, Handle *h) {
  Display *d = live_display(a, h);
  Micros until = d->stream->mirror->blocked_until;
  if (display_is_emulated(d) && until > clock_now(&d->clock)) sleep_watched(a, h, until);
  live_display(a, h);
}

/* Both lua and vfdlua answer Ctrl-C by setting this kind of hook. */
static bool interrupted(void *handle) {
  lua_State *main = ((Handle *)handle)->main;
  return lua_gethookcount(main) == 1 && lua_gethookmask(main) & LUA_MASKCALL &&
         lua_gethookmask(main) & LUA_MASKCOUNT;
}

static int call_progress(lua_State *L) {
  push_extra(L, "progress");
  lua_pushinteger(L, test_display(L, NULL)->display.pacer.bytes);
  lua_call(L, 1, 0);
  return 0;
}

/* No error may leave the middle of a command, so one from the listener is kept for `finish`. */
static void report_progress(void *handle) {
  Handle *h = handle;
  lua_State *L = h->caller;
  if (!L || h->progress_failed || interrupted(h) || !lua_checkstack(L, 4)) return;
  h->sending = true;
  lua_pushcfunction(L, call_progress);
  lua_pushvalue(L, 1);
  h->progress_failed = lua_pcall(L, 1, 0, 0) != LUA_OK;
  if (h->progress_failed) lua_setiuservalue(L, 1, FAILURE);
  h->sending = false;
}

/* listen("watch" | "tap" | "progress", function or nil): returns the one that was set before. */
static int listen(lua_State *L) {
  Args a = {L, "listen", 0};
  Handle *h = arg_display(a, NULL);
  int kind = arg_choice(a, 2, "kind", "watch|tap|progress");
  lua_settop(L, 3);
  bool on = !lua_isnil(L, 3);
  if (on && !lua_isfunction(L, 3)) raise_bad(L, a.method, "listener", "a function or nil", 3);
  push_extra(L, lua_tostring(L, 2));
  lua_getiuservalue(L, 1, EXTRAS);
  lua_pushvalue(L, 3);
  lua_setfield(L, -2, lua_tostring(L, 2));
  if (kind == 1) h->display.options.logging = on;
  if (kind == 2) h->display.progress = on ? report_progress : NULL;
  if (kind == 1) deliver_log(L, h); /* the greeting */
  lua_pushvalue(L, 4);
  return 1;
}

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
                   !i                    ? ""
                   : model->bauds[i + 1] ? ", "
                                         : " or ",
                   model->bauds[i]);
  }
  raise_bad(options.L, options.method, "baud", wanted, lua_gettop(options.L));
}

static DisplayOptions read_options(Args a, const Model *model) {
  static const char *const parities[] = {"none", "none|even", "none|even|odd"};
  Args o = arg_options(a, 3, "baud|parity|flow|timeout|reconnect|firmware|plain|strict|clock");
  DisplayOptions options = {.link = {model, option_baud(o, model), .timeout = DEFAULT_TIMEOUT},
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
  const Model *model = arg_model(a, 1);
  const char *device = arg_name(a, 2, "device");
  DisplayOptions options = read_options(a, model);
  Args recording = arg_options(a, 4, "in_macro|fresh");
  options.in_macro = option_boolean(recording, "in_macro", false);
  options.fresh = option_boolean(recording, "fresh", false);

  Handle *h = push_object(L, DISPLAY, sizeof *h, FAILURE);
  int display = lua_gettop(L);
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
  h->display.clock = (Clock){.interrupted = interrupted, .context = h};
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
  luaL_setfuncs(L, (const luaL_Reg[]){{"close", close_display}, {"listen", listen}, {0}}, 0);
}

void open_display(lua_State *L) {
  static const luaL_Reg both[] = {
      {"__close", close_display}, {"__tostring", display_tostring}, {0}};
  lua_newtable(L);
  for (int i = 0; i < model_count; i++) {
    push_methods(L, models[i]);
    lua_setfield(L, -2, models[i]->name);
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
