#include "cli/machine.h"

#include "cli/results.h"
#include "core/base.h"
#include "lua/objects.h"

#include <grp.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *file_type(mode_t mode) {
  if (S_ISREG(mode)) return "file";
  if (S_ISLNK(mode)) return "link";
  if (S_ISSOCK(mode)) return "socket";
  if (S_ISCHR(mode)) return "device";
  return "other";
}

/* A number that changes when the file does. */
static uint64_t file_stamp(const struct stat *status) {
  uint64_t changed =
      (uint64_t)status->st_ctim.tv_sec * 1000000000U + (uint64_t)status->st_ctim.tv_nsec;
  uint64_t stamp = hash_mix(status->st_ino, (uint64_t)status->st_size);
  return hash_mix(stamp, changed);
}

/* stat(path [, of_link]): {type=, stamp=, gid=, mode=, usable=} */
static int stat_path(lua_State *L) {
  const char *path = luaL_checkstring(L, 1);
  bool of_link = lua_toboolean(L, 2);
  struct stat status;
  int result = of_link ? lstat(path, &status) : stat(path, &status);
  if (result != 0) return push_failure(L);
  lua_newtable(L);
  set_string(L, "type", file_type(status.st_mode));
  set_integer(L, "stamp", (lua_Integer)file_stamp(&status));
  set_integer(L, "gid", status.st_gid);
  set_integer(L, "mode", status.st_mode & 0777);
  set_boolean(L, "usable", access(path, R_OK | W_OK) == 0);
  return 1;
}

static bool is_in_group(gid_t gid) {
  int count = getgroups(0, NULL);
  gid_t *groups = count > 0 ? calloc((size_t)count, sizeof *groups) : NULL;
  if (!groups) return false;
  count = getgroups(count, groups);
  bool found = false;
  for (int i = 0; i < count; i++) found = found || groups[i] == gid;
  free(groups);
  return found;
}

/* group(gid): its name, and whether this process is in it. */
static int group(lua_State *L) {
  gid_t gid = (gid_t)luaL_checkinteger(L, 1);
  const struct group *entry = getgrgid(gid);
  lua_pushstring(L, entry ? entry->gr_name : lua_tostring(L, 1));
  lua_pushboolean(L, getegid() == gid || is_in_group(gid));
  return 2;
}

static int real_path(lua_State *L) {
  char path[PATH_MAX];
  if (!realpath(luaL_checkstring(L, 1), path)) return push_failure(L);
  lua_pushstring(L, path);
  return 1;
}

/* symlink(target, path): 0 if it was made. */
static int make_link(lua_State *L) {
  const char *target = luaL_checkstring(L, 1);
  const char *path = luaL_checkstring(L, 2);
  if (symlink(target, path) != 0) return push_failure(L);
  lua_pushinteger(L, 0);
  return 1;
}

void open_machine(lua_State *L) {
  static const luaL_Reg functions[] = {
      {"stat", stat_path}, {"group", group}, {"realpath", real_path}, {"symlink", make_link}, {0}};
  luaL_setfuncs(L, functions, 0);
}
