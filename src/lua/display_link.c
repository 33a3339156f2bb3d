#include "lua/display_link.h"

#include "lua/display_commands.h"
#include "lua/errors.h"
#include "lua/listeners.h"
#include "lua/objects.h"
#include "lua/operations.h"

#include <poll.h>

static const char *const handshakes[] = {
    [HANDSHAKE_NONE] = "none", [HANDSHAKE_UNPROVEN] = "unproven", [HANDSHAKE_PROVEN] = "proven"};

static int push_seconds(lua_State *L, Micros time) {
  lua_pushnumber(L, (double)time / SECOND);
  return 1;
}

static int flush(lua_State *L) {
  Args args = {L, "flush", 0};
  Handle *handle = arg_display(args, NULL);
  Error err;
  bool ok = display_flush(borrow(args, handle, AWAIT_ALL), &err);
  give_back(handle);
  finish(args, handle, ok, &err);
  notify_watcher(L, 0);
  return 1;
}

/* The time counts from when the last byte has left. A display that may reconnect waits all the same
 * while its device is away. */
static int wait(lua_State *L) {
  Args args = {L, "wait", 0};
  Handle *handle = arg_display(args, NULL);
  Micros length = arg_seconds(args, 2, "seconds");
  Display *display = borrow(args, handle, AWAIT_GLASS);
  Error err;
  bool ok = display->options.reconnect || display_flush(display, &err);
  Micros on_the_wire = MAX(pacer_wire_free_at(&display->pacer) - display_now(display), 0);
  give_back(handle);
  if (!ok) finish(args, handle, false, &err);
  sleep_watched(args, handle, display_now(&handle->display) + on_the_wire + length);
  return finish(args, handle, true, &err);
}

static int backlog(lua_State *L) {
  enum { ALL, GLASS };
  Args args = {L, "backlog", 0};
  Handle *handle = arg_display(args, NULL);
  int part = lua_isnoneornil(L, 2) ? ALL : arg_choice(args, 2, "part", "all|glass");
  if (handle->background)
    return push_seconds(L, background_backlog(handle->background, part == GLASS));
  const Display *display = &handle->display;
  return push_seconds(L, MAX(pacer_idle_at(&display->pacer) - display_now(display), 0));
}

/* These two leave the event's type NULL if there is none. */
static bool poll_device(Display *display, Micros patience, Event *event, Error *err) {
  bool found = false;
  display->hurried = patience == 0;
  bool ok = display_poll(display, patience, &event->reply, &found, err);
  display->hurried = false;
  event->is_reply = true;
  if (found) event->type = display->stream->driver->event_name(display->stream);
  return ok;
}

static bool poll_writer(Handle *handle, Micros patience, Event *event, Error *err) {
  Micros deadline = system_now() + patience;
  while (!background_take_event(handle->background, event)) {
    if (!background_check(handle->background, err)) return false;
    if (system_now() >= deadline) break;
    link_wait(background_fd(handle->background), POLLIN, deadline - system_now());
    if (clock_interrupted(&handle->display.clock)) return FAIL(err, ERR_INTERRUPTED, "interrupted");
  }
  return true;
}

static int poll_event(lua_State *L) {
  Args args = {L, "poll", 0};
  Handle *handle = arg_display(args, NULL);
  Micros patience = lua_isnoneornil(L, 2) ? 0 : arg_seconds(args, 2, "timeout");
  Event event = {0};
  Error err;
  bool ok = handle->background ? poll_writer(handle, patience, &event, &err)
                               : poll_device(&handle->display, patience, &event, &err);
  doorbell_answer(&handle->doorbell);
  finish(args, handle, ok, &err);
  if (!event.type) {
    lua_pushnil(L);
    return 1;
  }
  lua_newtable(L);
  set_string(L, "type", event.type);
  if (event.is_reply)
    push_reply(L, handle->model, &event.reply);
  else
    lua_pushstring(L, event.text[0] ? event.text : NULL);
  lua_setfield(L, -2, "value");
  return 1;
}

/* Without a writer, a link that only writes has nothing to wait for. */
static int fd(lua_State *L) {
  Args args = {L, "fd", 0};
  Handle *handle = arg_display(args, NULL);
  const Display *display = &handle->display;
  Error err;
  if (handle->background) {
    lua_pushinteger(L, background_fd(handle->background));
  } else if (display->link && display_input_fd(display) < 0 && !display_is_emulated(display)) {
    lua_pushnil(L);
  } else {
    if (!doorbell_open(&handle->doorbell, &err)) raise_error(L, args.method, &err);
    doorbell_update(&handle->doorbell, display);
    lua_pushinteger(L, handle->doorbell.fd);
  }
  return 1;
}

/* true, or false and why not. */
static int connected(lua_State *L) {
  Args args = {L, "connected", 0};
  Handle *handle = arg_display(args, NULL);
  Error err;
  bool ok = handle->background ? background_connected(handle->background, &err)
                               : display_check(&handle->display, &err);
  finish(args, handle, true, &err);
  lua_pushboolean(L, ok);
  if (ok) return 1;
  lua_pushstring(L, err.message);
  return 2;
}

static int test_handshake(lua_State *L) {
  Args args = {L, "test_handshake", 0};
  Handle *handle = arg_display(args, NULL);
  Error err;
  bool ok = display_test_handshake(borrow(args, handle, AWAIT_GLASS), &err);
  give_back(handle);
  Handshake handshake = handle_stats(handle).handshake;
  finish(args, handle, ok, &err);
  lua_pushstring(L, handshakes[handshake]);
  return 1;
}

static int busy_time(lua_State *L) {
  Args args = {L, "busy_time", 0};
  Handle *handle = arg_display(args, NULL);
  Error err;
  Micros busy;
  bool ok = display_time_busy(borrow(args, handle, AWAIT_GLASS), &busy, &err);
  give_back(handle);
  finish(args, handle, ok, &err);
  if (busy >= 0) return push_seconds(L, busy);
  lua_pushnil(L);
  return 1;
}

static int resync(lua_State *L) {
  Args args = {L, "resync", 0};
  Handle *handle = arg_display(args, NULL);
  Error err;
  Answer answer;
  settle(args, handle);
  bool ok = display_resync(borrow(args, handle, AWAIT_GLASS), &answer, &err);
  give_back(handle);
  finish(args, handle, ok, &err);
  if (answer == CANNOT_ANSWER)
    lua_pushnil(L);
  else
    lua_pushboolean(L, answer == ANSWERED);
  return 1;
}

static int stats(lua_State *L) {
  static const char *const flows[] = {
      [FLOW_AUTO] = "none", [FLOW_NONE] = "none", [FLOW_CTS] = "cts", [FLOW_DSR] = "dsr"};
  DisplayStats stats = handle_stats(arg_display((Args){L, "stats", 0}, NULL));
  lua_newtable(L);
  set_integer(L, "bytes", stats.bytes);
  set_integer(L, "commands", stats.commands);
  set_integer(L, "reconnects", stats.reconnects);
  set_string(L, "flow", flows[stats.flow]);
  set_string(L, "handshake", handshakes[stats.handshake]);
  if (stats.inherited.unfinished)
    set_string(L, "interrupted", stats.inherited.storage ? "storage" : "command");
  return 1;
}

/* The checker's clock skips the waits that the writer has yet to make. */
static int time_open(lua_State *L) {
  const Handle *handle = arg_display((Args){L, "time", 0}, NULL);
  Micros now = handle->background ? system_now() : display_now(&handle->display);
  return push_seconds(L, now - handle->display.opened_at);
}

const luaL_Reg link_methods[] = {{"flush", flush},
                                 {"wait", wait},
                                 {"backlog", backlog},
                                 {"poll", poll_event},
                                 {"fd", fd},
                                 {"connected", connected},
                                 {"stats", stats},
                                 {"time", time_open},
                                 {"resync", resync},
                                 {"busy_time", busy_time},
                                 {"test_handshake", test_handshake},
                                 {0}};
