#include "cli/machine.h"

#include "cli/results.h"
#include "core/base.h"
#include "lua/objects.h"

#include <grp.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

/* stat(path [, of_link]): {type=, stamp=, gid=, mode=, usable=}. `stamp` changes when the file
 * does. */
static int stat_path(lua_State *L) {
  const char *path = luaL_checkstring(L, 1);
  struct stat s;
  if ((lua_toboolean(L, 2) ? lstat : stat)(path, &s) != 0) return push_failure(L);
  lua_newtable(L);
  set_string(L, "type",
             S_ISREG(s.st_mode)    ? "file"
             : S_ISLNK(s.st_mode)  ? "link"
             : S_ISSOCK(s.st_mode) ? "socket"
             : S_ISCHR(s.st_mode)  ? "device"
                                   : "other");
  set_integer(L, "stamp",
              (lua_Integer)hash_mix(hash_mix(s.st_ino, (uint64_t)s.st_size),
                                    (uint64_t)s.st_ctim.tv_sec * 1000000000U +
                                        (uint64_t)s.st_ctim.tv_nsec));
  set_integer(L, "gid", s.st_gid);
  set_integer(L, "mode", s.st_mode & 0777);
  set_boolean(L, "usable", access(path, R_OK | W_OK) == 0);
  return 1;
}

/* group(gid): its name, and whether this process is in it. */
static int group(lua_State *L) {
  gid_t gid = (gid_t)luaL_checkinteger(L, 1);
  const struct group *entry = getgrgid(gid);
  lua_pushstring(L, entry ? entry->gr_name : lua_tostring(L, 1));
  lua_pushboolean(L, getegid() == gid || group_member(gid));
  return 2;
}

static int real_path(lua_State *L) {
  char path[PATH_MAX];
  return realpath(luaL_checkstring(L, 1), path) ? (lua_pushstring(L, path), 1) : push_failure(L);
}

static int make_link(lua_State *L) {
  const char *target = luaL_checkstring(L, 1);
  return push_descriptor(L, symlink(target, luaL_checkstring(L, 2)));
}

static int wall_time(lua_State *L) {
  struct timespec now;
  clock_gettime(CLOCK_REALTIME, &now);
  lua_pushnumber(L, (double)now.tv_sec + (double)now.tv_nsec / 1e9);
  return 1;
}

void open_machine(lua_State *L) {
  luaL_setfuncs(L,
                (const luaL_Reg[]){{"stat", stat_path},
                                   {"group", group},
                                   {"realpath", real_path},
                                   {"symlink", make_link},
                                   {"wall_time", wall_time},
                                   {0}},
                0);
}
