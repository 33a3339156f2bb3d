/* Errors are tables with `code` and `message`, placed at the script's line. A message starts with
 * `method`, unless that is NULL. */
#ifndef VFD_LUA_ERRORS_H
#define VFD_LUA_ERRORS_H

#include "core/error.h"

#include <lauxlib.h>

#define ERROR_TYPE "vfd.error"

_Noreturn void raise_error(lua_State *L, const char *method, const Error *err);
_Noreturn void raise_as(lua_State *L, const char *method, ErrorCode code, const char *format, ...)
    PRINTF(4);
/* "METHOD: NAME must be WANTED, got VALUE". */
_Noreturn void raise_bad(lua_State *L, const char *method, const char *name, const char *wanted,
                         int index);
/* "METHOD: takes MOST arguments, got COUNT". */
_Noreturn void raise_too_many(lua_State *L, const char *method, int most, int count);

/* Adds make_error, where and set_library to the table on top of the stack. */
void open_errors(lua_State *L);

#endif
