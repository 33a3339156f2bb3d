/* os.date and os.time again, since a 32-bit system's Lua may have a time_t that ends in 2038. */
#ifndef VFD_LUA_DATES_H
#define VFD_LUA_DATES_H

#include <lauxlib.h>

/* Adds `date` and `time` to the table on top of the stack. */
void open_dates(lua_State *L);

#endif
