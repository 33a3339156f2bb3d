/* Image files, read into canvases. */
#ifndef VFD_LUA_IMAGE_H
#define VFD_LUA_IMAGE_H

#include <lauxlib.h>

/* Adds image and animation to the table on top of the stack. */
void open_images(lua_State *L);

#endif
