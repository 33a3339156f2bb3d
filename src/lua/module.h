/* vfd.core, the C half of the library. It serves lualib/vfd, which is the public face.
 *
 * One rule holds in all of this folder. Any call into Lua may raise an error or run a finaliser. So
 * memory is held by userdata, never by C locals, and an object's state is read only after the last
 * such call.
 *
 * objects, errors, scratch, shared and args serve every file. canvas.h and handle.h find a canvas
 * and a display among the arguments, other files give them methods, and canvas_type.c and display.c
 * gather those methods into types. */
#ifndef VFD_LUA_MODULE_H
#define VFD_LUA_MODULE_H

#include <lauxlib.h>

LUAMOD_API __attribute__((visibility("default"))) int luaopen_vfd_core(lua_State *L);

#endif
