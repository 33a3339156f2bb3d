/* Gives a decoded Call's arguments to Lua, as its method would take them. */
#ifndef VFD_LUA_CALL_PUSH_H
#define VFD_LUA_CALL_PUSH_H

#include "protocol/command.h"

#include <lauxlib.h>

/* Pushes a list of a decoded call's arguments. */
void push_call_args(lua_State *L, const Model *model, const WireState *wire, const Call *call);

/* Pushes a choice as Lua gives it: a number if it reads as one, and else its name. */
void push_choice(lua_State *L, const Param *param, int value);

#endif
