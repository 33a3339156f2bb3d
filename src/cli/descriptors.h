/* File descriptors, as plain integers, and pseudo-terminals. */
#ifndef VFD_CLI_DESCRIPTORS_H
#define VFD_CLI_DESCRIPTORS_H

#include <lauxlib.h>

/* Adds its functions to the table on top of the stack. */
void open_descriptors(lua_State *L);

#endif
