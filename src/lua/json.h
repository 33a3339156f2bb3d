/* core.parse_json, by Jansson. */
#ifndef VFD_LUA_JSON_H
#define VFD_LUA_JSON_H

#include <lauxlib.h>

void open_json(lua_State *L);

#endif
