/* An HTTP server on the loopback address, by libmicrohttpd. It has no thread: the event loop waits
 * on its descriptor. A request is held until Lua answers it, however much later that is. */
#ifndef VFD_CLI_HTTP_H
#define VFD_CLI_HTTP_H

#include <lauxlib.h>

/* Adds `http` to the table on top of the stack. */
void open_http(lua_State *L);

#endif
