/* Times in a language. A locale is an object, so that the process's own is never changed. */
#ifndef VFD_LUA_LOCALES_H
#define VFD_LUA_LOCALES_H

#include <lauxlib.h>

/* Adds `locale` to the table on top of the stack. */
void open_locales(lua_State *L);

#endif
