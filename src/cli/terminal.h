/* The user's terminal: its size, and keys as they are pressed. */
#ifndef VFD_CLI_TERMINAL_H
#define VFD_CLI_TERMINAL_H

#include <lauxlib.h>

/* Adds its functions to the table on top of the stack. */
void open_terminal(lua_State *L);

#endif
