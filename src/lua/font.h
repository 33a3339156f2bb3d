/* Fonts, built in or from files. */
#ifndef VFD_LUA_FONT_H
#define VFD_LUA_FONT_H

#include "gfx/typeset.h"
#include "lua/args.h"

/* The option "font", which the stack keeps alive. One given by name is opened once for the state.
 */
const Font *option_font(Args options);

/* Adds font to the table on top of the stack. */
void open_fonts(lua_State *L);

#endif
