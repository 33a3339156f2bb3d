#include "lua/budget.h"

#include "lua/errors.h"

#include <time.h>

#define BUDGET "vfd.budget"

/* Instructions between looks at the clock. Raising it costs less, and stops a runaway later. */
enum { CHECK_EVERY = 1000 };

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
  if (event->event != LUA_HOOKCOUNT) {
    if (budget->other) budget->other(L, event);
    return;
  }
  if (!budget->deadline || processor_time() < budget->deadline) return;
  lua_sethook(L, check_budget, LUA_MASKCOUNT, 1);
  raise_as(L, NULL, ERR_TIMEOUT, "it ran for too long");
}

/* within(seconds, f, ...): like pcall, with a limit on processor time. If that is why it failed, it
 * returns true after the error. */
static int within(lua_State *L) {
  Budget *budget = budget_of(L);
  double outer_deadline = budget->deadline;
  lua_Hook hook = lua_gethook(L);
  int mask = lua_gethookmask(L);
  int count = lua_gethookcount(L);
  budget->deadline = processor_time() + luaL_checknumber(L, 1);
  luaL_checkany(L, 2);
  if (hook != check_budget) budget->other = hook;
  lua_sethook(L, check_budget, (mask & LUA_MASKLINE) | LUA_MASKCOUNT, CHECK_EVERY);
  bool ok = lua_pcall(L, lua_gettop(L) - 2, LUA_MULTRET, 0) == LUA_OK;
  bool late = !ok && processor_time() >= budget->deadline;
  budget->deadline = outer_deadline;
  if (lua_gethook(L) == check_budget) lua_sethook(L, hook, mask, count);
  luaL_checkstack(L, 2, NULL);
  if (late) lua_pushboolean(L, true);
  lua_pushboolean(L, ok);
  lua_replace(L, 1);
  return lua_gettop(L);
}

void open_budget(lua_State *L) {
  static const luaL_Reg functions[] = {{"within", within}, {0}};
  Budget *budget = lua_newuserdatauv(L, sizeof *budget, 0);
  *budget = (Budget){0};
  lua_setfield(L, LUA_REGISTRYINDEX, BUDGET);
  luaL_setfuncs(L, functions, 0);
}
