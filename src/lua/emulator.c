#include "lua/emulator.h"

#include "lua/args.h"
#include "lua/canvas.h"
#include "lua/errors.h"
#include "lua/handle.h"
#include "lua/objects.h"
#include "lua/operations.h"
#include "lua/questions.h"
#include "lua/scratch.h"

#define EMULATOR "vfd.emulator"

static Emu *arg_emu(Args args) {
  if (test_display(args.L, NULL)) return display_mirror(&arg_display(args, NULL)->display);
  Emu **emu = luaL_testudata(args.L, 1, EMULATOR);
  if (!emu)
    raise_bad(args.L, args.method, "self", "a display or an emulator (call methods with ':')", 1);
  if (!*emu) raise_as(args.L, args.method, ERR_CLOSED, "the emulator is closed");
  return *emu;
}

/* For what only an emulator can be made to do. */
static Emu *arg_emulated(Args args) {
  Emu *emu = arg_emu(args);
  Handle *handle = test_display(args.L, NULL);
  if (handle && !handle_stats(handle).emulated)
    raise_as(args.L, args.method, ERR_UNSUPPORTED, "only the emulator can do this");
  return emu;
}

static int screen(lua_State *L) {
  Args args = {L, "screen", 0};
  Point size = arg_emu(args)->type->dots;
  Canvas *canvas = push_canvas(L, args.method, size.x, size.y);
  emu_render(arg_emu(args), canvas); /* asked for again, since a finaliser may have closed it */
  return 1;
}

static int push_lines(lua_State *L, const Buf *text) {
  if (text->failed) raise_as(L, NULL, ERR_MEMORY, "not enough memory");
  lua_newtable(L);
  size_t start = 0;
  lua_Integer count = 0;
  for (size_t end = 0; end < text->size; end++) {
    if (text->data[end] != '\n') continue;
    lua_pushlstring(L, (const char *)text->data + start, end - start);
    count++;
    lua_rawseti(L, -2, count);
    start = end + 1;
  }
  return 1;
}

static int lines(lua_State *L) {
  Buf *text = push_scratch(L);
  emu_lines(arg_emu((Args){L, "lines", 0}), text);
  return push_lines(L, text);
}

/* Takes the list, so that the next call has only what is new. */
static int diagnostics(lua_State *L) {
  Buf *text = push_scratch(L);
  Emu *emu = arg_emu((Args){L, "diagnostics", 0});
  *text = emu->diagnostics;
  emu->diagnostics = (Buf){0};
  emu->diagnostic_count = 0;
  return push_lines(L, text);
}

/* The percent brightness, and whether the picture will change by itself. */
static int glass(lua_State *L) {
  const Emu *emu = arg_emu((Args){L, "glass", 0});
  lua_pushinteger(L, emu_brightness(emu));
  lua_pushboolean(L, emu->type->moving(emu));
  return 2;
}

static int power_cycle(lua_State *L) {
  Args args = {L, "power_cycle", 0};
  Emu *emu = arg_emulated(args);
  Handle *handle = test_display(L, NULL);
  if (handle && handle->background) {
    Display *display = borrow(args, handle, AWAIT_ALL);
    emu_power_cycle(display_mirror(display));
    stream_power_cycled(display->stream);
    give_back(handle);
  }
  emu_power_cycle(emu);
  if (handle) stream_power_cycled(handle->display.stream);
  if (handle) doorbell_update(&handle->doorbell, &handle->display);
  return push_self(L);
}

static int give_input(Args args, bool key) {
  int value = (int)arg_integer(args, 2, key ? "code" : "levels", 0, 255);
  Emu *emu = arg_emulated(args);
  if (!emu->type->input)
    raise_as(args.L, args.method, ERR_UNSUPPORTED, "the %s has no port", emu->model->part);
  Handle *handle = test_display(args.L, NULL);
  if (handle) emu = display_mirror(borrow(args, handle, AWAIT_GLASS));
  emu->type->input(emu, key, value);
  if (handle) {
    give_back(handle);
    doorbell_update(&handle->doorbell, &handle->display);
  }
  return push_self(args.L);
}

static int press_key(lua_State *L) {
  return give_input((Args){L, "press_key", 0}, true);
}

static int drive_port(lua_State *L) {
  return give_input((Args){L, "drive_port", 0}, false);
}

const luaL_Reg screen_methods[] = {{"screen", screen},           {"lines", lines},
                                   {"diagnostics", diagnostics}, {"glass", glass},
                                   {"power_cycle", power_cycle}, {"press_key", press_key},
                                   {"drive_port", drive_port},   {0}};

/* feed(bytes [, earliest, latest]): returns what the module sends back. The times bound when the
 * bytes were written, in seconds on the emulator's clock. */
static int feed(lua_State *L) {
  Args args = {L, "feed", 0};
  size_t size = 0;
  const char *bytes = lua_isnoneornil(L, 2) ? "" : arg_string(args, 2, "bytes", &size);
  lua_settop(L, 4);
  Buf *replies = push_scratch(L);
  Emu *emu = arg_emu(args);
  Micros earliest = lua_isnil(L, 3) ? emu->now : arg_seconds(args, 3, "earliest");
  Micros latest = lua_isnil(L, 4) ? earliest : arg_seconds(args, 4, "latest");
  emu_receive(emu, (const uint8_t *)bytes, size, earliest, latest);
  *replies = emu->replies;
  emu->replies = (Buf){0};
  return push_bytes(L, replies);
}

static int wait(lua_State *L) {
  Args args = {L, "wait", 0};
  Emu *emu = arg_emu(args);
  emu_advance(emu, emu->now + arg_seconds(args, 2, "seconds"));
  return push_self(L);
}

/* The clock, when the wire and the module will be idle, and the count of overruns. */
static int timing(lua_State *L) {
  const Emu *emu = arg_emu((Args){L, "timing", 0});
  lua_pushnumber(L, (double)emu->now / SECOND);
  double wire_idle = (double)timing_finished(&emu->timing, 0) / 1e9;
  double module_idle = (double)emu->blocked_until / SECOND;
  lua_pushnumber(L, MAX(wire_idle, module_idle));
  lua_pushinteger(L, emu->timing.overruns);
  return 3;
}

/* busy_times(model, bytes, least): {offset=, seconds=} for each byte that keeps the module busy for
 * longer than `least`. The offset counts that byte. */
static int busy_times(lua_State *L) {
  Args args = {L, "busy_times", 0};
  const EmuType *type = arg_module(args, 1)->driver->emulator;
  size_t size;
  const uint8_t *bytes = (const uint8_t *)arg_string(args, 2, "bytes", &size);
  Micros least = arg_seconds(args, 3, "least");
  Emu **emu = push_object(L, EMULATOR, sizeof(Emu *), 0);
  Error err;
  *emu = emu_new(type, &(Assumptions){0}, &err);
  if (!*emu) raise_error(L, args.method, &err);
  (*emu)->known = 0; /* as in a display's mirror, since the module was not reset */
  lua_newtable(L);
  lua_Integer count = 0;
  for (size_t i = 0; i < size; i++) {
    Micros busy = emu_feed(*emu, bytes[i]).busy;
    if (busy <= least) continue;
    lua_createtable(L, 0, 2);
    set_integer(L, "offset", (lua_Integer)i + 1);
    set_number(L, "seconds", (double)busy / SECOND);
    count++;
    lua_rawseti(L, -2, count);
  }
  return 1;
}

static int emulator_gc(lua_State *L) {
  Emu **emu = luaL_checkudata(L, 1, EMULATOR);
  emu_free(*emu);
  *emu = NULL;
  return 0;
}

/* emulator(model [, {baud=, parity=, assume=}]): with a baud rate, it reports overruns. */
static int new_emulator(lua_State *L) {
  Args args = {L, "emulator", 0};
  Args options = arg_options(args, 2, "baud|parity|assume");
  const EmuType *type = arg_module(args, 1)->driver->emulator;
  int baud = (int)option_integer(options, "baud", 300, 1000000, 0);
  int parity = option_choice(options, "parity", "none|even|odd", PARITY_NONE);
  Assumptions assumed = option_assume(options, type->model);
  Emu **emu = push_object(L, EMULATOR, sizeof(Emu *), 0);
  Error err;
  *emu = emu_new(type, &assumed, &err);
  if (!*emu) raise_error(L, args.method, &err);
  if (baud) (*emu)->timing.byte_time = timing_byte(baud, parity);
  return 1;
}

void open_emulator(lua_State *L) {
  static const luaL_Reg metamethods[] = {{"__gc", emulator_gc}, {"__close", emulator_gc}, {0}};
  static const luaL_Reg methods[] = {{"feed", feed}, {"wait", wait}, {"timing", timing}, {0}};
  static const luaL_Reg functions[] = {{"emulator", new_emulator}, {"busy_times", busy_times}, {0}};
  define_type(L, EMULATOR, metamethods, methods);
  lua_getfield(L, -1, "__index");
  luaL_setfuncs(L, screen_methods, 0);
  lua_pop(L, 2);
  luaL_setfuncs(L, functions, 0);
}
