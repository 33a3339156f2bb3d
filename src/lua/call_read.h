/* Reads a command's arguments from Lua into a Call, by what its table row says. */
#ifndef VFD_LUA_CALL_READ_H
#define VFD_LUA_CALL_READ_H

#include "link/link.h"

#include <lauxlib.h>

typedef struct {
  const Model *model;
  WireState wire;
  bool strict;
  const LinkSetup *link; /* for the defaults of "baud" and "parity", or NULL */
} CallContext;

/* Reads and checks the arguments from `first` to the top. The stack holds the call's data, which
 * lasts until the running C function ends. */
Call read_call(lua_State *L, int first, int id, const CallContext *context);

#endif
