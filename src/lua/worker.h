/* core.worker and core.program_output: work in other processes. */
#ifndef VFD_LUA_WORKER_H
#define VFD_LUA_WORKER_H

#include <lauxlib.h>

void open_workers(lua_State *L);

#endif
