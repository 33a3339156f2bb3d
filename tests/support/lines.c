/* Records which lines of lualib run, in a file under $VFD_LINES. LUA_INIT loads it. */
#include <lauxlib.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { SLOTS = 1 << 22 };

static unsigned char seen[SLOTS];
static FILE *out;

static void note_line(lua_State *L, lua_Debug *ar) {
  lua_getinfo(L, "S", ar);
  const char *name = ar->source[0] == '@' ? strstr(ar->source, "lualib/") : NULL;
  if (!name) return;
  size_t hash = 0;
  for (const char *c = name; *c; c++) hash = hash * 31 + (unsigned char)*c;
  hash = (hash * 1009 + (size_t)ar->currentline) % SLOTS;
  if (!seen[hash]) fprintf(out, "%s:%d\n", name, ar->currentline);
  seen[hash] = 1;
}

int count_lines(lua_State *L) {
  char path[4096];
  snprintf(path, sizeof path, "%s/%d", getenv("VFD_LINES"), (int)getpid());
  out = fopen(path, "a");
  if (!out) return 0;
  setvbuf(out, NULL, _IOLBF, 0);
  lua_sethook(L, note_line, LUA_MASKLINE, 0);
  return 0;
}
