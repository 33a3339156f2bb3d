#include "lua/display_methods.h"

#include "lua/args.h"
#include "lua/canvas.h"
#include "lua/display_commands.h"
#include "lua/errors.h"
#include "lua/handle.h"
#include "lua/listeners.h"
#include "lua/objects.h"
#include "lua/scratch.h"
#include "lua/shared.h"

#include <string.h>

/* On `native`, a method that is also a row of the table is just that row. Returns its id, or -1. */
static int native_row(Args a) {
  bool native;
  const Handle *h = arg_display(a, &native);
  return native ? model_command(h->model, a.method) : -1;
}

static void check_count(Args a, int most) {
  if (lua_gettop(a.L) > most + 1 && !lua_isnil(a.L, most + 2))
    raise_too_many(a.L, a.method, most, lua_gettop(a.L) - 1);
}

static Stream *begin(Args a, Handle *h) {
  Error err;
  settle(a, h);
  if (!display_begin(&h->display, DRIVER_COMMANDS, false, &err)) finish(a, h, false, &err);
  return h->display.stream;
}

static int commit(Args a, Handle *h) {
  Error err;
  bool ok = display_commit(&h->display, &err);
  return finish(a, h, ok, &err);
}

static int clear(lua_State *L) {
  Args a = {L, "clear", 0};
  Handle *h = arg_display(a, NULL);
  int id = native_row(a);
  if (id >= 0) return run_command(L, h, id, true);
  check_count(a, 0);
  Stream *stream = begin(a, h);
  stream->driver->clear(stream);
  return commit(a, h);
}

static void require_row(Args a, const Handle *h, const char *name) {
  if (model_command(h->model, name) < 0)
    raise_as(a.L, a.method, ERR_UNSUPPORTED, "the %s has no %s command", h->model->part, name);
}

static int reset(lua_State *L) {
  Args a = {L, "reset", 0};
  Handle *h = arg_display(a, NULL);
  int id = native_row(a);
  if (id >= 0) return run_command(L, h, id, true);
  check_count(a, 0);
  require_row(a, h, "reset");
  Error err;
  settle(a, h);
  bool ok = display_reset(&h->display, &err);
  return finish(a, h, ok, &err);
}

static int text(lua_State *L) {
  Args a = {L, "text", 0};
  Handle *h = arg_display(a, NULL);
  int id = native_row(a);
  if (id >= 0) return run_command(L, h, id, true);
  size_t size;
  const char *s = arg_string(a, 2, "s", &size);
  check_count(a, 1);
  Stream *stream = begin(a, h);
  Error err;
  if (stream_text(stream, s, size, &err)) return commit(a, h);
  Error ignored;
  display_commit(&h->display, &ignored); /* any filler that beginning called for */
  return finish(a, h, false, &err);
}

static int brightness(lua_State *L) {
  Args a = {L, "brightness", 0};
  Handle *h = arg_display(a, NULL);
  double percent = arg_number(a, 2, "percent", 0, 100);
  check_count(a, 1);
  require_row(a, h, "dimming");
  Stream *stream = begin(a, h);
  stream_brightness(stream, percent);
  return commit(a, h);
}

static int canvas(lua_State *L) {
  Args a = {L, "canvas", 0};
  const Model *model = arg_display(a, NULL)->model;
  if (!model->graphic)
    raise_as(L, a.method, ERR_UNSUPPORTED,
             "the %s shows only characters: use show{\"row one\", \"row two\"}", model->part);
  push_canvas(L, a.method, model->width, model->height);
  return 1;
}

/* Adds the codes of one row of the list at index 2, padded with spaces. Rows count from 1. */
static void add_row(Args a, const Handle *h, int row, Buf *cells) {
  lua_State *L = a.L;
  size_t width = (size_t)h->model->width;
  size_t start = (size_t)(row - 1) * width;
  size_t size = 0;
  const char *line = "";
  if (lua_rawgeti(L, 2, row) != LUA_TNIL) line = arg_string(a, lua_gettop(L), "a row", &size);
  Converters *converters = &shared_of(L)->converters;
  Error err;
  if (!text_encode(h->model, converters, &(WireState){0}, line, size, h->display.options.strict,
                   cells, &err))
    raise_error(L, a.method, &err);
  if (cells->size > start + width)
    raise_as(L, a.method, ERR_ARGUMENT, "row %d must be 0 to %zu characters, got %zu", row, width,
             cells->size - start);
  while (cells->size < start + width && !cells->failed) buf_byte(cells, ' ');
  lua_pop(L, 1);
}

/* Each cell's code, from a list of rows. */
static const uint8_t *arg_rows(Args a, const Handle *h) {
  lua_State *L = a.L;
  const Model *model = h->model;
  if (!lua_istable(L, 2))
    raise_bad(L, a.method, "rows", "a list of strings, since this module shows only characters", 2);
  if (lua_rawlen(L, 2) > (size_t)model->height)
    raise_as(L, a.method, ERR_ARGUMENT, "rows must have 0 to %d entries, got %d", model->height,
             (int)lua_rawlen(L, 2));
  Buf *cells = push_scratch(L);
  for (int row = 1; row <= model->height; row++) add_row(a, h, row, cells);
  Error err;
  if (!buf_ok(cells, &err)) raise_error(L, a.method, &err);
  return cells->data;
}

/* The dots of a canvas that is the size of the screen. */
static const uint8_t *arg_dots(Args a, const Model *model) {
  const Canvas *picture = arg_canvas(a, 2, "canvas");
  if (picture->width != model->width || picture->height != model->height)
    raise_as(a.L, a.method, ERR_ARGUMENT,
             "canvas must be %d by %d dots, got %d by %d (blit it onto display:canvas())",
             model->width, model->height, picture->width, picture->height);
  return picture->bits;
}

static int show(lua_State *L) {
  Args a = {L, "show", 0};
  Handle *h = arg_display(a, NULL);
  const uint8_t *picture = h->model->graphic ? arg_dots(a, h->model) : arg_rows(a, h);
  Stream *stream = begin(a, h);
  stream_show(stream, picture);
  return commit(a, h);
}

static int redraw(lua_State *L) {
  Args a = {L, "redraw", 0};
  Handle *h = arg_display(a, NULL);
  Stream *stream = begin(a, h);
  stream_restore(stream);
  return commit(a, h);
}

static int raw(lua_State *L) {
  Args a = {L, "raw", 0};
  Handle *h = arg_display(a, NULL);
  size_t size;
  const char *bytes = arg_string(a, 2, "bytes", &size);
  if (size > LIMIT_TEXT_BYTES)
    raise_as(L, a.method, ERR_LIMIT, "bytes must be at most %d long, got %zu", LIMIT_TEXT_BYTES,
             size);
  Error err;
  settle(a, h);
  bool ok = display_raw(&h->display, (const uint8_t *)bytes, size, &err);
  return finish(a, h, ok, &err);
}

static int flush(lua_State *L) {
  Args a = {L, "flush", 0};
  Handle *h = arg_display(a, NULL);
  Error err;
  bool ok = display_flush(&h->display, &err);
  finish(a, h, ok, &err);
  notify_watcher(L, 0);
  return 1;
}

/* The time counts from when the last byte has left. A display that may reconnect waits all the same
 * while its device is away. */
static int wait(lua_State *L) {
  Args a = {L, "wait", 0};
  Handle *h = arg_display(a, NULL);
  Micros length = arg_seconds(a, 2, "seconds");
  Display *d = &h->display;
  Error err;
  if (!d->options.reconnect && !display_flush(d, &err)) finish(a, h, false, &err);
  Micros now = clock_now(&d->clock);
  Micros arrived = d->pacer.timing.arrived / 1000; /* from nanoseconds */
  Micros start = MAX(now, arrived);
  sleep_watched(a, h, start + length);
  return finish(a, h, true, &err);
}

static int poll(lua_State *L) {
  Args a = {L, "poll", 0};
  Handle *h = arg_display(a, NULL);
  Micros patience = lua_isnoneornil(L, 2) ? 0 : arg_seconds(a, 2, "timeout");
  Reply event;
  Error err;
  bool found = false;
  bool ok = display_poll(&h->display, patience, &event, &found, &err);
  const char *name = found ? h->display.stream->driver->event_name(h->display.stream) : NULL;
  finish(a, h, ok, &err);
  if (!found) {
    lua_pushnil(L);
    return 1;
  }
  lua_newtable(L);
  set_string(L, "type", name);
  push_reply(L, h->model, &event);
  lua_setfield(L, -2, "value");
  return 1;
}

static int fd(lua_State *L) {
  const Link *link = arg_display((Args){L, "fd", 0}, NULL)->display.link;
  if (link && link->type->read && link->fd >= 0)
    lua_pushinteger(L, link->fd);
  else
    lua_pushnil(L);
  return 1;
}

/* true, or false and why not. */
static int connected(lua_State *L) {
  Args a = {L, "connected", 0};
  Handle *h = arg_display(a, NULL);
  Error err;
  bool ok = display_check(&h->display, &err);
  finish(a, h, true, &err);
  lua_pushboolean(L, ok);
  if (ok) return 1;
  lua_pushstring(L, err.message);
  return 2;
}

static int stats(lua_State *L) {
  static const char *const flows[] = {
      [FLOW_AUTO] = "none", [FLOW_NONE] = "none", [FLOW_CTS] = "cts", [FLOW_DSR] = "dsr"};
  Args a = {L, "stats", 0};
  Handle *h = arg_display(a, NULL);
  lua_createtable(L, 0, 4);
  const Display *d = live_display(a, h);
  int64_t commands = d->stream->commands;
  set_integer(L, "bytes", d->pacer.bytes);
  set_integer(L, "commands", commands);
  set_integer(L, "reconnects", d->reconnects);
  set_string(L, "flow", flows[d->options.link.flow]);
  return 1;
}

static int time_open(lua_State *L) {
  const Display *d = &arg_display((Args){L, "time", 0}, NULL)->display;
  lua_pushnumber(L, (double)(clock_now(&d->clock) - d->opened_at) / SECOND);
  return 1;
}

const luaL_Reg display_methods[] = {
    {"clear", clear},         {"reset", reset}, {"text", text},      {"brightness", brightness},
    {"canvas", canvas},       {"show", show},   {"redraw", redraw},  {"raw", raw},
    {"flush", flush},         {"wait", wait},   {"poll", poll},      {"fd", fd},
    {"connected", connected}, {"stats", stats}, {"time", time_open}, {0}};
