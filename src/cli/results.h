/* What vfd.host's functions return. A call that the system refuses gives nil and a message. */
#ifndef VFD_CLI_RESULTS_H
#define VFD_CLI_RESULTS_H

#include <lauxlib.h>

/* Returns nil and errno's message. */
int push_failure(lua_State *L);
/* Returns a descriptor, or the failure if it is negative. */
int push_descriptor(lua_State *L, int fd);

#endif
