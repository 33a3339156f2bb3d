/* What vfd.host's functions return. A call that the system refuses gives nil and a message. */
#ifndef VFD_CLI_RESULTS_H
#define VFD_CLI_RESULTS_H

#include <lauxlib.h>

/* Returns nil and errno's message. */
int push_failure(lua_State *L);
/* Closes `fd`, and returns the failure that came before. */
int close_and_fail(lua_State *L, int fd);
/* Returns nil and `reason`. */
int push_refusal(lua_State *L, const char *reason);
/* Returns a descriptor, or the failure if it is negative. */
int push_descriptor(lua_State *L, int fd);

#endif
