#include "lua/args.h"

#include "lua/errors.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define LONGEST_WAIT (366 * 24 * 3600) /* seconds: a year */

lua_Integer arg_integer(Args a, int index, const char *name, lua_Integer min, lua_Integer max) {
  int whole = 0;
  lua_Integer value = 0;
  if (lua_type(a.L, index) == LUA_TNUMBER) value = lua_tointegerx(a.L, index, &whole);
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
  for (const char *c = choices; *c; c++)
    if (*c == '|') param.max++;
  return param;
}

static int find_choice(lua_State *L, int index, const Param *param) {
  if (lua_type(L, index) != LUA_TSTRING) return -1;
  size_t size;
  const char *given = lua_tolstring(L, index, &size);
  char name[24];
  for (int i = 0; param_choice(param, i, name); i++)
    if (strlen(name) == size && strcmp(name, given) == 0) return i;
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
  if (lua_type(a.L, index) == LUA_TSTRING) {
    const Module *module = module_find(arg_name(a, index, "model"));
    if (module) return module;
  }
  char wanted[200] = "";
  for (int i = 0; i < module_count(); i++) {
    size_t at = strlen(wanted);
    const char *separator = list_separator(i, i + 1 == module_count());
    snprintf(wanted + at, sizeof wanted - at, "%s\"%s\"", separator, module_at(i)->model->name);
  }
  raise_bad(a.L, a.method, "model", wanted, index);
}

Args arg_options(Args a, int index, const char *keys) {
  a.table = lua_isnoneornil(a.L, index) ? 0 : index;
  if (!a.table) return a;
  if (!lua_istable(a.L, index)) raise_bad(a.L, a.method, "options", "a table", index);
  lua_pushnil(a.L);
  while (lua_next(a.L, index)) {
    arg_choice(a, lua_gettop(a.L) - 1, "an option's name", keys);
    lua_pop(a.L, 1);
  }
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
