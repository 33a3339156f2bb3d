/* Checked arguments and options. Nothing is coerced: "3" is not a number, nor 0 a boolean.
 * Each function raises an error that names the method and the argument. */
#ifndef VFD_LUA_ARGS_H
#define VFD_LUA_ARGS_H

#include "modules/module.h"

#include <lauxlib.h>

/* A method's arguments, or the fields of an options table. */
typedef struct {
  lua_State *L;
  const char *method;
  int table; /* the options' index on the stack, or 0 if there are none */
} Args;

lua_Integer arg_integer(Args args, int index, const char *name, lua_Integer min, lua_Integer max);
lua_Number arg_number(Args args, int index, const char *name, lua_Number min, lua_Number max);
const char *arg_string(Args args, int index, const char *name, size_t *size);
/* A string with no zero byte in it. */
const char *arg_name(Args args, int index, const char *name);
bool arg_boolean(Args args, int index, const char *name);
/* The index of one of `choices`, written "a|b|c". */
int arg_choice(Args args, int index, const char *name, const char *choices);
Micros arg_seconds(Args args, int index, const char *name);
const Module *arg_module(Args args, int index);

/* Refuses a key that is not among `keys`, written "a|b|c". */
Args arg_options(Args args, int index, const char *keys);
/* Pushes the field and returns true, or returns false if it is nil. */
bool push_option(Args args, const char *key);
lua_Integer option_integer(Args args, const char *key, lua_Integer min, lua_Integer max,
                           lua_Integer fallback);
bool option_boolean(Args args, const char *key, bool fallback);
int option_choice(Args args, const char *key, const char *choices, int fallback);

#endif
