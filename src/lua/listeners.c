#include "lua/listeners.h"

#include "lua/args.h"
#include "lua/errors.h"
#include "lua/handle.h"
#include "lua/objects.h"
#include "lua/scratch.h"

#include <string.h>

/* How often a watcher sees a moving picture. Raising it makes recordings smaller and jerkier. */
#define WATCH_SLICE (20 * MILLISECOND)

enum { WATCH, TAP, PROGRESS }; /* as `listen` names them */

void notify_watcher(lua_State *L, Micros held) {
  if (push_extra(L, "watch") != LUA_TFUNCTION) {
    lua_pop(L, 1);
    return;
  }
  push_extra(L, "display");
  if (held == NOT_HELD) {
    lua_call(L, 1, 0);
    return;
  }
  lua_pushnumber(L, (double)held / SECOND);
  lua_call(L, 2, 0);
}

static void deliver_log(lua_State *L, Handle *handle) {
  if (!handle->display.log.size && !handle->background) return;
  Buf *log = push_scratch(L);
  *log = handle->display.log;
  handle->display.log = (Buf){0};
  if (handle->background) background_take_log(handle->background, log);
  if (log->failed) raise_as(L, NULL, ERR_MEMORY, "not enough memory");
  size_t at = 0;
  while (at < log->size) {
    if (push_extra(L, "tap") != LUA_TFUNCTION) break; /* a tap may remove itself */
    LogEntry entry;
    memcpy(&entry, log->data + at, sizeof entry);
    lua_pushlstring(L, (const char *)log->data + at + sizeof entry, entry.size);
    lua_pushboolean(L, entry.received);
    lua_pushnumber(L, (double)entry.time / SECOND);
    lua_call(L, 3, 0);
    at += sizeof entry + entry.size;
  }
}

int finish(Args args, Handle *handle, bool ok, const Error *err) {
  doorbell_update(&handle->doorbell, &handle->display);
  if (handle->progress_failed) {
    handle->progress_failed = false;
    lua_getiuservalue(args.L, 1, FAILURE);
    lua_error(args.L);
  }
  deliver_log(args.L, handle);
  if (!ok) raise_error(args.L, args.method, err);
  notify_watcher(args.L, NOT_HELD);
  return push_self(args.L);
}

void sleep_watched(Args args, Handle *handle, Micros until) {
  Error err;
  bool watched = push_extra(args.L, "watch") == LUA_TFUNCTION;
  lua_pop(args.L, 1);
  do {
    Display *display = live_display(args, handle);
    const Emu *mirror = display_mirror(display);
    Micros now = clock_now(&display->clock);
    Micros next = until;
    if (watched && mirror->type->moving(mirror)) next = MIN(until, now + WATCH_SLICE);
    notify_watcher(args.L, MAX(next - now, 0));
    if (!display_sleep_until(live_display(args, handle), next, &err))
      finish(args, handle, false, &err);
  } while (clock_now(&handle->display.clock) < until);
}

void settle(Args args, Handle *handle) {
  Display *display = live_display(args, handle);
  Micros until = display->stream->mirror->blocked_until;
  if (display_is_emulated(display) && until > clock_now(&display->clock))
    sleep_watched(args, handle, until);
  live_display(args, handle); /* the watcher may have closed it */
}

/* Both lua and vfdlua answer Ctrl-C by setting this kind of hook. */
bool is_interrupted(void *context) {
  lua_State *main = ((Handle *)context)->main;
  int events = LUA_MASKCALL | LUA_MASKCOUNT;
  return lua_gethookcount(main) == 1 && (lua_gethookmask(main) & events) == events;
}

static int call_progress(lua_State *L) {
  push_extra(L, "progress");
  lua_pushinteger(L, handle_stats(test_display(L, NULL)).bytes);
  lua_call(L, 1, 0);
  return 0;
}

/* No error may leave the middle of a command, so one from the listener is kept for `finish`. */
void report_progress(void *context) {
  Handle *handle = context;
  lua_State *L = handle->caller;
  if (!L || handle->progress_failed || is_interrupted(handle) || !lua_checkstack(L, 4)) return;
  handle->sending = true;
  lua_pushcfunction(L, call_progress);
  lua_pushvalue(L, 1);
  handle->progress_failed = lua_pcall(L, 1, 0, 0) != LUA_OK;
  if (handle->progress_failed) lua_setiuservalue(L, 1, FAILURE);
  handle->sending = false;
}

/* listen("watch" | "tap" | "progress", function or nil): returns the one that was set before. */
int set_listener(lua_State *L) {
  Args args = {L, "listen", 0};
  Handle *handle = arg_display(args, NULL);
  int kind = arg_choice(args, 2, "kind", "watch|tap|progress");
  lua_settop(L, 3);
  bool on = !lua_isnil(L, 3);
  if (on && !lua_isfunction(L, 3)) raise_bad(L, args.method, "listener", "a function or nil", 3);
  const char *key = lua_tostring(L, 2);
  push_extra(L, key);
  int previous = lua_gettop(L);
  lua_getiuservalue(L, 1, EXTRAS);
  lua_pushvalue(L, 3);
  lua_setfield(L, -2, key);
  if (kind == PROGRESS && handle->background) handle->reports_progress = on;
  if (kind == PROGRESS && !handle->background)
    handle->display.progress = on ? report_progress : NULL;
  if (kind == TAP) {
    if (handle->background)
      background_set_logging(handle->background, on);
    else
      handle->display.options.logging = on;
    deliver_log(L, handle); /* the greeting */
  }
  lua_pushvalue(L, previous);
  return 1;
}
