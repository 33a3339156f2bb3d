/* A signal never stops the program where it stands, which could leave half a command on the wire.
 * It sets a hook, which displays notice between commands, or goes down a pipe to an event loop. */
#ifndef VFD_CLI_SIGNALS_H
#define VFD_CLI_SIGNALS_H

#include <lauxlib.h>

/* SIGINT raises an error in Lua. SIGTERM and SIGHUP go on raising until Lua has unwound. */
void signals_start(lua_State *L);
/* Before Lua closes. Returns the signal that is ending the program, or 0. */
int signals_stop(void);

/* Adds signal_pipe to the table on top of the stack. */
void open_signals(lua_State *L);

#endif
