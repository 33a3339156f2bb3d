/* The methods that are rows of a model's command table. */
#ifndef VFD_LUA_DISPLAY_COMMANDS_H
#define VFD_LUA_DISPLAY_COMMANDS_H

#include "lua/handle.h"

/* The method for a row. Its upvalues are the model and the row's index. */
int call_command(lua_State *L);
/* Sends row `id` with the arguments from index 2. Pushes the reply or the display, and returns 1.
 */
int run_command(lua_State *L, Handle *handle, int id, bool native);
/* Pushes a string if the model frames its replies, and else a number. Returns 1. */
int push_reply(lua_State *L, const Model *model, const Reply *reply);

#endif
