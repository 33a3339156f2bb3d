#include "cli/page.h"

#include "cli/lualib.h"

#include <string.h>

/* page_file(name): its bytes, or nothing. */
static int page_file(lua_State *L) {
  const char *name = luaL_checkstring(L, 1);
  for (const LuaFile *file = page_files; file->module; file++) {
    if (strcmp(file->module, name) != 0) continue;
    lua_pushlstring(L, (const char *)file->source, file->size);
    return 1;
  }
  return 0;
}

void open_page(lua_State *L) {
  static const luaL_Reg functions[] = {{"page_file", page_file}, {0}};
  luaL_setfuncs(L, functions, 0);
}
