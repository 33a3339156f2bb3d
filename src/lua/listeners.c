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

static void deliver_log(lua_State *L, Handle *h) {
  if (!h->display.log.size) return;
  Buf *log = push_scratch(L);
  *log = h->display.log;
  h->display.log = (Buf){0};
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

int finish(Args a, Handle *h, bool ok, const Error *err) {
  if (h->progress_failed) {
    h->progress_failed = false;
    lua_getiuservalue(a.L, 1, FAILURE);
    lua_error(a.L);
  }
  deliver_log(a.L, h);
  if (!ok) raise_error(a.L, a.method, err);
  notify_watcher(a.L, NOT_HELD);
  return push_self(a.L);
}

void sleep_watched(Args a, Handle *h, Micros until) {
  Error err;
  bool watched = push_extra(a.L, "watch") == LUA_TFUNCTION;
  lua_pop(a.L, 1);
  do {
    Display *d = live_display(a, h);
    const Emu *mirror = display_mirror(d);
    Micros now = clock_now(&d->clock);
    Micros next = until;
    if (watched && mirror->type->moving(mirror)) next = MIN(until, now + WATCH_SLICE);
    notify_watcher(a.L, MAX(next - now, 0));
    if (!display_sleep_until(live_display(a, h), next, &err)) finish(a, h, false, &err);
  } while (clock_now(&h->display.clock) < until);
}

void settle(Args a, Handle *h) {
  Display *d = live_display(a, h);
  Micros until = d->stream->mirror->blocked_until;
  if (display_is_emulated(d) && until > clock_now(&d->clock)) sleep_watched(a, h, until);
  live_display(a, h); /* the watcher may have closed it */
}

/* Both lua and vfdlua answer Ctrl-C by setting this kind of hook. */
bool is_interrupted(void *handle) {
  lua_State *main = ((Handle *)handle)->main;
  int events = LUA_MASKCALL | LUA_MASKCOUNT;
  return lua_gethookcount(main) == 1 && (lua_gethookmask(main) & events) == events;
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
  if (!L || h->progress_failed || is_interrupted(h) || !lua_checkstack(L, 4)) return;
  h->sending = true;
  lua_pushcfunction(L, call_progress);
  lua_pushvalue(L, 1);
  h->progress_failed = lua_pcall(L, 1, 0, 0) != LUA_OK;
  if (h->progress_failed) lua_setiuservalue(L, 1, FAILURE);
  h->sending = false;
}

/* listen("watch" | "tap" | "progress", function or nil): returns the one that was set before. */
int set_listener(lua_State *L) {
  Args a = {L, "listen", 0};
  Handle *h = arg_display(a, NULL);
  int kind = arg_choice(a, 2, "kind", "watch|tap|progress");
  lua_settop(L, 3);
  bool on = !lua_isnil(L, 3);
  if (on && !lua_isfunction(L, 3)) raise_bad(L, a.method, "listener", "a function or nil", 3);
  const char *key = lua_tostring(L, 2);
  push_extra(L, key);
  int previous = lua_gettop(L);
  lua_getiuservalue(L, 1, EXTRAS);
  lua_pushvalue(L, 3);
  lua_setfield(L, -2, key);
  if (kind == PROGRESS) h->display.progress = on ? report_progress : NULL;
  if (kind == TAP) {
    h->display.options.logging = on;
    deliver_log(L, h); /* the greeting */
  }
  lua_pushvalue(L, previous);
  return 1;
}
