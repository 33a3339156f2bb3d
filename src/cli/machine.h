/* Facts about files and the user, and the time of day. */
#ifndef VFD_CLI_MACHINE_H
#define VFD_CLI_MACHINE_H

#include <lauxlib.h>

/* Adds its functions to the table on top of the stack. */
void open_machine(lua_State *L);

#endif
