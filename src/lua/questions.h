/* A model's open questions as Lua data, and the option that settles them. */
#ifndef VFD_LUA_QUESTIONS_H
#define VFD_LUA_QUESTIONS_H

#include "lua/args.h"

/* The option `assume`: a list of readings' names, or one name. */
Assumptions option_assume(Args options, const Model *model);
/* Adds its functions to the table on top of the stack. */
void open_questions(lua_State *L);

#endif
