/* vfd.host: what the sub-commands need from the operating system. It exists only in vfdlua, because
 * signals and the terminal belong to the whole process. A call that the system refuses returns nil
 * and a message. */
#ifndef VFD_CLI_HOST_H
#define VFD_CLI_HOST_H

#include "lua/binding.h"

/* Each adds its functions to the table on top of the stack. */
void open_signals(lua_State *L);
void open_descriptors(lua_State *L);
void open_sockets(lua_State *L);
void open_machine(lua_State *L);
void open_editor(lua_State *L);
void open_mqtt(lua_State *L);

/* SIGINT raises an error in Lua. SIGTERM and SIGHUP go on raising until Lua has unwound. */
void signals_start(lua_State *L);
/* Before Lua closes. Returns the signal that is ending the program, or 0. */
int signals_stop(void);

/* Returns nil and errno's message. */
int push_failure(lua_State *L);
/* Returns a descriptor, or the failure if it is negative. */
int push_descriptor(lua_State *L, int fd);

#endif
