#include "lua/args.h"

#include "lua/errors.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define LONGEST_WAIT (366 * 24 * 3600) /* seconds: a year */

lua_Integer arg_integer(Args args, int index, const char *name, lua_Integer min, lua_Integer max) {
  int whole = 0;
  lua_Integer value = 0;
  if (lua_type(args.L, index) == LUA_TNUMBER) value = lua_tointegerx(args.L, index, &whole);
  if (whole && value >= min && value <= max) return value;
  char wanted[80];
  snprintf(wanted, sizeof wanted, "a whole number from %lld to %lld", (long long)min,
           (long long)max);
  raise_bad(args.L, args.method, name, wanted, index);
}

lua_Number arg_number(Args args, int index, const char *name, lua_Number min, lua_Number max) {
  lua_Number value = lua_type(args.L, index) == LUA_TNUMBER ? lua_tonumber(args.L, index) : NAN;
  if (value >= min && value <= max) return value;
  char wanted[80] = "a number";
  if (isfinite(max)) snprintf(wanted, sizeof wanted, "%.10g to %.10g", min, max);
  raise_bad(args.L, args.method, name, wanted, index);
}

const char *arg_string(Args args, int index, const char *name, size_t *size) {
  if (lua_type(args.L, index) != LUA_TSTRING)
    raise_bad(args.L, args.method, name, "a string", index);
  return lua_tolstring(args.L, index, size);
}

const char *arg_name(Args args, int index, const char *name) {
  size_t size;
  const char *text = arg_string(args, index, name, &size);
  if (strlen(text) != size)
    raise_bad(args.L, args.method, name, "a string with no zero byte", index);
  return text;
}

bool arg_boolean(Args args, int index, const char *name) {
  if (!lua_isboolean(args.L, index)) raise_bad(args.L, args.method, name, "true or false", index);
  return lua_toboolean(args.L, index);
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

int arg_choice(Args args, int index, const char *name, const char *choices) {
  Param param = as_param(choices);
  int found = find_choice(args.L, index, &param);
  if (found >= 0) return found;
  char wanted[300];
  param_describe(&param, wanted, sizeof wanted);
  raise_bad(args.L, args.method, name, wanted, index);
}

Micros arg_seconds(Args args, int index, const char *name) {
  return llround(arg_number(args, index, name, 0, LONGEST_WAIT) * SECOND);
}

const Module *arg_module(Args args, int index) {
  if (lua_type(args.L, index) == LUA_TSTRING) {
    const Module *module = module_find(arg_name(args, index, "model"));
    if (module) return module;
  }
  char wanted[200] = "";
  for (int i = 0; i < module_count(); i++) {
    size_t at = strlen(wanted);
    const char *separator = list_separator(i, i + 1 == module_count());
    snprintf(wanted + at, sizeof wanted - at, "%s\"%s\"", separator, module_at(i)->model->name);
  }
  raise_bad(args.L, args.method, "model", wanted, index);
}

Args arg_options(Args args, int index, const char *keys) {
  args.table = lua_isnoneornil(args.L, index) ? 0 : index;
  if (!args.table) return args;
  if (!lua_istable(args.L, index)) raise_bad(args.L, args.method, "options", "a table", index);
  lua_pushnil(args.L);
  while (lua_next(args.L, index)) {
    arg_choice(args, lua_gettop(args.L) - 1, "an option's name", keys);
    lua_pop(args.L, 1);
  }
  return args;
}

bool push_option(Args args, const char *key) {
  if (!args.table) return false;
  if (lua_getfield(args.L, args.table, key) != LUA_TNIL) return true;
  lua_pop(args.L, 1);
  return false;
}

lua_Integer option_integer(Args args, const char *key, lua_Integer min, lua_Integer max,
                           lua_Integer fallback) {
  if (!push_option(args, key)) return fallback;
  lua_Integer value = arg_integer(args, -1, key, min, max);
  lua_pop(args.L, 1);
  return value;
}

bool option_boolean(Args args, const char *key, bool fallback) {
  if (!push_option(args, key)) return fallback;
  bool value = arg_boolean(args, -1, key);
  lua_pop(args.L, 1);
  return value;
}

int option_choice(Args args, const char *key, const char *choices, int fallback) {
  if (!push_option(args, key)) return fallback;
  int value = arg_choice(args, -1, key, choices);
  lua_pop(args.L, 1);
  return value;
}
