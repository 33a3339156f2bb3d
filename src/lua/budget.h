/* Running Lua code within a limit on processor time. */
#ifndef VFD_LUA_BUDGET_H
#define VFD_LUA_BUDGET_H

#include <lauxlib.h>

/* Adds within to the table on top of the stack. */
void open_budget(lua_State *L);

#endif
