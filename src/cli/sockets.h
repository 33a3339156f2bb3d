/* Sockets: the control socket, systemd's notifications, and TCP servers. None of them blocks. */
#ifndef VFD_CLI_SOCKETS_H
#define VFD_CLI_SOCKETS_H

#include <lauxlib.h>

/* Adds its functions to the table on top of the stack. */
void open_sockets(lua_State *L);

#endif
