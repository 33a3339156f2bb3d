/* Object types, and filling tables. Userdata holds all memory here; module.h says why. */
#ifndef VFD_LUA_OBJECTS_H
#define VFD_LUA_OBJECTS_H

#include "core/base.h"

#include <lauxlib.h>

/* Pushes zeroed userdata with the named metatable. */
void *push_object(lua_State *L, const char *type, size_t size, int user_values);
/* Leaves the metatable on the stack; `methods` may be NULL. */
void define_type(lua_State *L, const char *type, const luaL_Reg *metamethods,
                 const luaL_Reg *methods);
/* Returns 1, for a method that chains. */
int push_self(lua_State *L);

/* Each sets a field of the table on top of the stack. */
void set_integer(lua_State *L, const char *key, lua_Integer value);
void set_number(lua_State *L, const char *key, lua_Number value);
void set_string(lua_State *L, const char *key, const char *value);
void set_boolean(lua_State *L, const char *key, bool value);

#endif
