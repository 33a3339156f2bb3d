/* Files, attached devices, the clock, and running Lua code within a time limit. */
#include "lua/binding.h"

#include "core/file.h"
#include "text/document.h"

#include <time.h>

#define BUDGET "vfd.budget"

static int read_file(lua_State *L) {
  Args a = {L, NULL, 0};
  const char *path = arg_name(a, 1, "path");
  size_t limit = lua_isnoneornil(L, 2) ? LIMIT_FILE_BYTES
                                       : (size_t)arg_integer(a, 2, "limit", 0, LIMIT_FILE_BYTES);
  Buf *bytes = push_scratch(L);
  Error err;
  if (!file_read(path, limit, bytes, &err)) raise_error(L, NULL, &err);
  return push_bytes(L, bytes);
}

static int write_file(lua_State *L) {
  Args a = {L, NULL, 0};
  size_t size;
  const char *path = arg_name(a, 1, "path"), *bytes = arg_string(a, 2, "bytes", &size);
  Error err;
  if (!file_write(path, bytes, size, &err)) raise_error(L, NULL, &err);
  return 0;
}

/* decode_text(bytes, name [, encoding]): UTF-8 with plain line ends. `name` is for errors. */
static int decode_text(lua_State *L) {
  Args a = {L, NULL, 0};
  size_t size;
  const char *bytes = arg_string(a, 1, "bytes", &size), *name = arg_name(a, 2, "name");
  const char *encoding = lua_isnoneornil(L, 3) ? NULL : arg_name(a, 3, "encoding");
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

static int holder(lua_State *L) {
  char name[64];
  lua_pushstring(L, link_holder(arg_name((Args){L, NULL, 0}, 1, "path"), name, sizeof name) ? name
                                                                                            : NULL);
  return 1;
}

static int now(lua_State *L) {
  lua_pushnumber(L, (double)clock_now(&(Clock){0}) / SECOND);
  return 1;
}

typedef struct {
  double deadline; /* in processor time; 0 when nothing is limited */
  lua_Hook other;  /* a debugger's or a coverage tool's, which still gets its events */
} Budget;

static double processor_time(void) {
  struct timespec t;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &t);
  return (double)t.tv_sec + (double)t.tv_nsec / 1e9;
}

static Budget *budget_of(lua_State *L) {
  lua_getfield(L, LUA_REGISTRYINDEX, BUDGET);
  Budget *budget = lua_touserdata(L, -1);
  lua_pop(L, 1);
  return budget;
}

/* Once time is up it raises at every instruction, so that no pcall can hold it. */
static void check_budget(lua_State *L, lua_Debug *event) {
  const Budget *budget = budget_of(L);
  if (event->event != LUA_HOOKCOUNT && budget->other) budget->other(L, event);
  if (event->event != LUA_HOOKCOUNT || !budget->deadline || processor_time() < budget->deadline)
    return;
  lua_sethook(L, check_budget, LUA_MASKCOUNT, 1);
  raise_as(L, NULL, ERR_TIMEOUT, "it ran for too long");
}

/* within(seconds, f, ...): like pcall, with a limit on processor time. If that is why it failed, it
 * returns true after the error. */
static int within(lua_State *L) {
  Budget *budget = budget_of(L), outer = *budget;
  lua_Hook hook = lua_gethook(L);
  int mask = lua_gethookmask(L), count = lua_gethookcount(L);
  budget->deadline = processor_time() + luaL_checknumber(L, 1);
  luaL_checkany(L, 2);
  if (hook != check_budget) budget->other = hook;
  lua_sethook(L, check_budget, (mask & LUA_MASKLINE) | LUA_MASKCOUNT, 1000);
  bool ok = lua_pcall(L, lua_gettop(L) - 2, LUA_MULTRET, 0) == LUA_OK;
  bool late = !ok && processor_time() >= budget->deadline;
  budget->deadline = outer.deadline;
  if (lua_gethook(L) == check_budget) lua_sethook(L, hook, mask, count);
  luaL_checkstack(L, 2, NULL);
  if (late) lua_pushboolean(L, true);
  lua_pushboolean(L, ok);
  lua_replace(L, 1);
  return lua_gettop(L);
}

void open_system(lua_State *L) {
  *(Budget *)lua_newuserdatauv(L, sizeof(Budget), 0) = (Budget){0};
  lua_setfield(L, LUA_REGISTRYINDEX, BUDGET);
  luaL_setfuncs(L,
                (const luaL_Reg[]){{"read_file", read_file},
                                   {"write_file", write_file},
                                   {"decode_text", decode_text},
                                   {"attached", attached},
                                   {"holder", holder},
                                   {"now", now},
                                   {"within", within},
                                   {0}},
                0);
}
