/* Line editing, history and completion, through libedit. Without it there is no host.editor. */
#ifndef VFD_CLI_EDITOR_H
#define VFD_CLI_EDITOR_H

#include <lauxlib.h>

/* Adds its functions to the table on top of the stack. */
void open_editor(lua_State *L);

#endif
