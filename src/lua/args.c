#include "lua/args.h"

#include "lua/errors.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define LONGEST_WAIT (366 * 24 * 3600)

lua_Integer arg_integer(Args a, int index, const char *name, lua_Integer min, lua_Integer max) {
  int whole = 0;
  lua_Integer value = lua_type(a.L, index) == LUA_TNUMBER ? lua_tointegerx(a.L, index, &whole) : 0;
  if (whole && value >= min && value <= max) return value;
  char wanted[80];
  snprintf(wanted, sizeof wanted, "a whole number from %lld to %lld", (long long)min,
           (long long)max);
  raise_bad(a.L, a.method, name, wanted, index);
}

lua_Number arg_number(Args a, int index, const char *name, lua_Number min, lua_Number max) {
  lua_Number value = lua_type(a.L, index) == LUA_TNUMBER ? lua_tonumber(a.L, index) : NAN;
  if (value >= min && value <= max) return value;
  char wanted[80] = "a number";
  if (isfinite(max)) snprintf(wanted, sizeof wanted, "%.10g to %.10g", min, max);
  raise_bad(a.L, a.method, name, wanted, index);
}

const char *arg_string(Args a, int index, const char *name, size_t *size) {
  if (lua_type(a.L, index) != LUA_TSTRING) raise_bad(a.L, a.method, name, "a string", index);
  return lua_tolstring(a.L, index, size);
}

const char *arg_name(Args a, int index, const char *name) {
  size_t size;
  const char *text = arg_string(a, index, name, &size);
  if (strlen(text) != size) raise_bad(a.L, a.method, name, "a string with no zero byte", index);
  return text;
}

bool arg_boolean(Args a, int index, const char *name) {
  if (!lua_isboolean(a.L, index)) raise_bad(a.L, a.method, name, "true or false", index);
  return lua_toboolean(a.L, index);
}

static Param as_param(const char *choices) {
  Param param = {.kind = PARAM_CHOICE, .names = choices};
  for (const char *c = choices; *c; c++) param.max += *c == '|';
  return param;
}

static int find_choice(lua_State *L, int index, const Param *param) {
  char name[24];
  for (int i = 0; lua_type(L, index) == LUA_TSTRING && param_choice(param, i, name); i++)
    if (strlen(name) == lua_rawlen(L, index) && strcmp(name, lua_tostring(L, index)) == 0) return i;
  return -1;
}

int arg_choice(Args a, int index, const char *name, const char *choices) {
  Param param = as_param(choices);
  int found = find_choice(a.L, index, &param);
  if (found >= 0) return found;
  char wanted[300];
  param_describe(&param, wanted, sizeof wanted);
  raise_bad(a.L, a.method, name, wanted, index);
}

Micros arg_seconds(Args a, int index, const char *name) {
  return llround(arg_number(a, index, name, 0, LONGEST_WAIT) * SECOND);
}

const Module *arg_module(Args a, int index) {
  const Module *module =
      lua_type(a.L, index) == LUA_TSTRING ? module_find(arg_name(a, index, "model")) : NULL;
  if (module) return module;
  char wanted[200] = "";
  for (int i = 0, at = 0; i < module_count(); i++)
    at += snprintf(wanted + at, sizeof wanted - (size_t)at, "%s\"%s\"",
                   list_separator(i, i + 1 == module_count()), module_at(i)->model->name);
  raise_bad(a.L, a.method, "model", wanted, index);
}

Args arg_options(Args a, int index, const char *keys) {
  a.table = lua_isnoneornil(a.L, index) ? 0 : index;
  if (!a.table) return a;
  if (!lua_istable(a.L, index)) raise_bad(a.L, a.method, "options", "a table", index);
  for (lua_pushnil(a.L); lua_next(a.L, index); lua_pop(a.L, 1))
    arg_choice(a, lua_gettop(a.L) - 1, "an option's name", keys);
  return a;
}

bool push_option(Args a, const char *key) {
  if (!a.table) return false;
  if (lua_getfield(a.L, a.table, key) != LUA_TNIL) return true;
  lua_pop(a.L, 1);
  return false;
}

lua_Integer option_integer(Args a, const char *key, lua_Integer min, lua_Integer max,
                           lua_Integer fallback) {
  if (!push_option(a, key)) return fallback;
  lua_Integer value = arg_integer(a, -1, key, min, max);
  lua_pop(a.L, 1);
  return value;
}

bool option_boolean(Args a, const char *key, bool fallback) {
  if (!push_option(a, key)) return fallback;
  bool value = arg_boolean(a, -1, key);
  lua_pop(a.L, 1);
  return value;
}

int option_choice(Args a, const char *key, const char *choices, int fallback) {
  if (!push_option(a, key)) return fallback;
  int value = arg_choice(a, -1, key, choices);
  lua_pop(a.L, 1);
  return value;
}
