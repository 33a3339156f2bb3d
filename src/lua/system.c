#include "lua/system.h"

#include "core/file.h"
#include "link/journal.h"
#include "lua/args.h"
#include "lua/errors.h"
#include "lua/objects.h"
#include "lua/scratch.h"
#include "text/document.h"

#include <time.h>

static int read_file(lua_State *L) {
  Args args = {L, NULL, 0};
  const char *path = arg_name(args, 1, "path");
  size_t limit = LIMIT_FILE_BYTES;
  if (!lua_isnoneornil(L, 2)) limit = (size_t)arg_integer(args, 2, "limit", 0, LIMIT_FILE_BYTES);
  Buf *bytes = push_scratch(L);
  Error err;
  if (!file_read(path, limit, bytes, &err)) raise_error(L, NULL, &err);
  return push_bytes(L, bytes);
}

static int write_file(lua_State *L) {
  Args args = {L, NULL, 0};
  size_t size;
  const char *path = arg_name(args, 1, "path");
  const char *bytes = arg_string(args, 2, "bytes", &size);
  Error err;
  if (!file_write(path, bytes, size, &err)) raise_error(L, NULL, &err);
  return 0;
}

static int is_special(lua_State *L) {
  lua_pushboolean(L, file_is_special(arg_name((Args){L, NULL, 0}, 1, "path")));
  return 1;
}

/* decode_text(bytes, name [, encoding]): UTF-8 with plain line ends. `name` is for errors. */
static int decode_text(lua_State *L) {
  Args args = {L, NULL, 0};
  size_t size;
  const char *bytes = arg_string(args, 1, "bytes", &size);
  const char *name = arg_name(args, 2, "name");
  const char *encoding = lua_isnoneornil(L, 3) ? NULL : arg_name(args, 3, "encoding");
  Buf *text = push_scratch(L);
  Error err;
  if (!document_decode((const uint8_t *)bytes, size, encoding, text, &err))
    raise_error(L, name, &err);
  return push_bytes(L, text);
}

/* The libraries' lists are freed by C, so each entry is only copied here, as zero-ended fields. */
static void add_attached(void *list, const Attached *found) {
  const char *fields[] = {found->device, found->kind, found->description,
                          found->model ? found->model->name : ""};
  for (int i = 0; i < COUNT(fields); i++) buf_printf(list, "%.250s%c", fields[i], 0);
  buf_le(list, (uint32_t)found->vendor, 2);
  buf_le(list, (uint32_t)found->product, 2);
}

/* For string.unpack with "<zzzzI2I2". */
static int attached(lua_State *L) {
  Buf *list = push_scratch(L);
  hid_list(add_attached, list);
  serial_list(add_attached, list);
  return push_bytes(L, list);
}

/* holder(path): the name of the program that has the device open, or nil. */
static int holder(lua_State *L) {
  const char *path = arg_name((Args){L, NULL, 0}, 1, "path");
  char name[64];
  if (link_holder(path, name, sizeof name))
    lua_pushstring(L, name);
  else
    lua_pushnil(L);
  return 1;
}

/* leftover(path): {model=, baud=, parity=, storage=} if a program left its module unfinished. */
static int leftover(lua_State *L) {
  static const char *const parities[] = {"none", "even", "odd"};
  JournalOwner owner;
  Leftover left;
  if (!journal_peek(arg_name((Args){L, NULL, 0}, 1, "path"), &owner, &left)) return 0;
  lua_newtable(L);
  set_string(L, "model", owner.model);
  set_integer(L, "baud", owner.baud);
  set_string(L, "parity", parities[clamp(owner.parity, PARITY_NONE, PARITY_ODD)]);
  set_boolean(L, "storage", left.storage);
  return 1;
}

static int now(lua_State *L) {
  lua_pushnumber(L, (double)clock_now(&(Clock){0}) / SECOND);
  return 1;
}

static int wall_time(lua_State *L) {
  struct timespec now;
  clock_gettime(CLOCK_REALTIME, &now);
  lua_pushnumber(L, (double)now.tv_sec + (double)now.tv_nsec / 1e9);
  return 1;
}

void open_system(lua_State *L) {
  static const luaL_Reg functions[] = {{"read_file", read_file},   {"write_file", write_file},
                                       {"is_special", is_special}, {"decode_text", decode_text},
                                       {"attached", attached},     {"holder", holder},
                                       {"leftover", leftover},     {"now", now},
                                       {"wall_time", wall_time},   {0}};
  luaL_setfuncs(L, functions, 0);
}
