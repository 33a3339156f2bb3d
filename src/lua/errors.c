#include "lua/errors.h"

#include "lua/objects.h"
#include "text/unicode.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LIBRARY_KEY "vfd.library"

enum { LONGEST_QUOTE = 40 }; /* bytes of a bad string that a message repeats */

/* Whether the frame is neither C nor part of lualib. */
static bool is_script(const lua_Debug *frame, const char *library) {
  if (frame->currentline < 0) return false;
  return !library || strncmp(frame->source, library, strlen(library)) != 0;
}

/* Pushes "file:line" for the nearest function of the script, or nil. */
static void push_where(lua_State *L) {
  lua_getfield(L, LUA_REGISTRYINDEX, LIBRARY_KEY);
  const char *library = lua_tostring(L, -1);
  lua_Debug frame;
  for (int level = 0; lua_getstack(L, level, &frame); level++) {
    lua_getinfo(L, "Sl", &frame);
    if (!is_script(&frame, library)) continue;
    const char *file = frame.source[0] == '@' ? frame.source + 1 : frame.short_src;
    lua_pushfstring(L, "%s:%d", file, frame.currentline);
    lua_remove(L, -2);
    return;
  }
  lua_pop(L, 1);
  lua_pushnil(L);
}

static int where(lua_State *L) {
  push_where(L);
  return 1;
}

/* make_error(code, message) */
static int make_error(lua_State *L) {
  lua_createtable(L, 0, 3);
  set_string(L, "code", luaL_checkstring(L, 1));
  set_string(L, "message", luaL_checkstring(L, 2));
  push_where(L);
  lua_setfield(L, -2, "where");
  luaL_setmetatable(L, ERROR_TYPE);
  return 1;
}

static int error_tostring(lua_State *L) {
  bool placed = lua_getfield(L, 1, "where") == LUA_TSTRING;
  lua_pushstring(L, ": ");
  lua_getfield(L, 1, "message");
  if (placed) lua_concat(L, 3);
  return 1;
}

static int error_concat(lua_State *L) {
  luaL_tolstring(L, 1, NULL);
  luaL_tolstring(L, 2, NULL);
  lua_concat(L, 2);
  return 1;
}

static int nothing(lua_State *L) {
  (void)L;
  return 0;
}

void raise_error(lua_State *L, const char *method, const Error *err) {
  luaL_checkstack(L, 8, NULL);
  if (err->code == ERR_INTERRUPTED) { /* a call lets the interpreter's hook raise its own error */
    lua_pushcfunction(L, nothing);
    lua_call(L, 0, 0);
  }
  lua_pushcfunction(L, make_error);
  lua_pushstring(L, error_name(err->code));
  if (method)
    lua_pushfstring(L, "%s: %s", method, err->message);
  else
    lua_pushstring(L, err->message);
  lua_call(L, 2, 1);
  lua_error(L);
  abort(); /* lua_error does not return, but is not declared so */
}

void raise_as(lua_State *L, const char *method, ErrorCode code, const char *format, ...) {
  Error err;
  va_list args;
  va_start(args, format);
  vsnprintf(err.message, sizeof err.message, format, args);
  va_end(args);
  error_set(&err, code, "%s", err.message);
  raise_error(L, method, &err);
}

/* A value that is no string, as a message shows it. */
static const char *describe(lua_State *L, int index) {
  switch (lua_type(L, index)) {
  case LUA_TNONE:
  case LUA_TNIL: return "nil";
  case LUA_TBOOLEAN:
  case LUA_TNUMBER: return luaL_tolstring(L, index, NULL);
  default: return luaL_typename(L, index);
  }
}

void raise_bad(lua_State *L, const char *method, const char *name, const char *wanted, int index) {
  if (lua_type(L, index) != LUA_TSTRING)
    raise_as(L, method, ERR_ARGUMENT, "%s must be %s, got %s", name, wanted, describe(L, index));
  size_t size;
  const char *got = luaL_tolstring(L, index, &size);
  size_t shown = utf8_valid_size((const uint8_t *)got, MIN(size, LONGEST_QUOTE));
  raise_as(L, method, ERR_ARGUMENT, "%s must be %s, got \"%.*s%s\"", name, wanted, (int)shown, got,
           shown < size ? "..." : "");
}

void raise_too_many(lua_State *L, const char *method, int most, int count) {
  raise_as(L, method, ERR_ARGUMENT, "takes %d argument%s, got %d", most, most == 1 ? "" : "s",
           count);
}

/* set_library(prefix): errors are placed outside the chunks whose names start so. */
static int set_library(lua_State *L) {
  luaL_checkstring(L, 1);
  lua_settop(L, 1);
  lua_setfield(L, LUA_REGISTRYINDEX, LIBRARY_KEY);
  return 0;
}

void open_errors(lua_State *L) {
  static const luaL_Reg metamethods[] = {
      {"__tostring", error_tostring}, {"__concat", error_concat}, {0}};
  static const luaL_Reg functions[] = {
      {"make_error", make_error}, {"where", where}, {"set_library", set_library}, {0}};
  define_type(L, ERROR_TYPE, metamethods, NULL);
  lua_pop(L, 1);
  luaL_setfuncs(L, functions, 0);
}
