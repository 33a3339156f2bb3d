/* The preview's page, built into the interpreter from lualib/vfd/preview/page/. */
#ifndef VFD_CLI_PAGE_H
#define VFD_CLI_PAGE_H

#include <lauxlib.h>

/* Adds page_file to the table on top of the stack. */
void open_page(lua_State *L);

#endif
