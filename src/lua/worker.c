#include "lua/worker.h"

#include "core/program_output.h"
#include "core/worker.h"
#include "lua/args.h"
#include "lua/errors.h"
#include "lua/objects.h"
#include "lua/scratch.h"

#include <sys/wait.h>

#define WORKER "vfd.worker"
enum { MOST_WORDS = 256 };

static bool call_work(void *context, Buf *result) {
  lua_State *L = context;
  size_t size;
  lua_pushvalue(L, 1);
  if (lua_pcall(L, 0, 1, 0) != LUA_OK || lua_type(L, -1) != LUA_TSTRING) return false;
  const char *bytes = lua_tolstring(L, -1, &size);
  buf_add(result, bytes, size);
  return true;
}

/* worker(work, seconds [, spares_children]): calls `work`, which returns a string, in a copy of
 * this process. */
static int new_worker(lua_State *L) {
  luaL_checktype(L, 1, LUA_TFUNCTION);
  WorkerPlan plan = {.work = call_work, .context = L, .spares_children = lua_toboolean(L, 3)};
  plan.limit = arg_seconds((Args){L, "worker", 0}, 2, "seconds");
  Worker *worker = push_object(L, WORKER, sizeof *worker, 0);
  Error err;
  if (!worker_start(worker, &plan, &err)) raise_error(L, NULL, &err);
  return 1;
}

/* worker:wait(seconds): "running", "late", "died", or "done"; and the result. */
static int wait_for_worker(lua_State *L) {
  static const char *const names[] = {[WORKER_DIED] = "died",
                                      [WORKER_DONE] = "done",
                                      [WORKER_LATE] = "late",
                                      [WORKER_RUNNING] = "running"};
  Worker *worker = luaL_checkudata(L, 1, WORKER);
  Micros patience = arg_seconds((Args){L, "wait", 0}, 2, "seconds");
  Buf *result = push_scratch(L);
  lua_pushstring(L, names[worker_wait(worker, patience, result)]);
  return 1 + push_bytes(L, result);
}

static int close_worker(lua_State *L) {
  worker_close(luaL_checkudata(L, 1, WORKER));
  return 0;
}

/* program_output(folder, input, most_bytes, program, ...): its output, its complaints, and its exit
 * status, or the negative of the signal that ended it. */
static int output_of_program(lua_State *L) {
  enum { FIRST_WORD = 4 };
  Args args = {L, NULL, 0};
  char *words[MOST_WORDS + 1] = {0};
  int count = lua_gettop(L) - FIRST_WORD + 1;
  luaL_argcheck(L, count >= 1 && count <= MOST_WORDS, FIRST_WORD, "too few or too many words");
  for (int i = 0; i < count; i++) words[i] = (char *)arg_name(args, FIRST_WORD + i, "word");
  Invocation call = {.words = words};
  call.folder = arg_name(args, 1, "folder");
  call.input = arg_name(args, 2, "input");
  call.most_bytes = (size_t)arg_integer(args, 3, "limit", 0, LIMIT_FILE_BYTES);
  Buf *output = push_scratch(L);
  Buf *complaints = push_scratch(L);
  int status = 0;
  Error err;
  if (!program_output(&call, output, complaints, &status, &err)) raise_error(L, NULL, &err);
  push_bytes(L, output);
  push_bytes(L, complaints);
  lua_pushinteger(L, WIFSIGNALED(status) ? -WTERMSIG(status) : WEXITSTATUS(status));
  return 3;
}

void open_workers(lua_State *L) {
  static const luaL_Reg metamethods[] = {{"__gc", close_worker}, {0}};
  static const luaL_Reg methods[] = {{"wait", wait_for_worker}, {"close", close_worker}, {0}};
  static const luaL_Reg functions[] = {
      {"worker", new_worker}, {"program_output", output_of_program}, {0}};
  define_type(L, WORKER, metamethods, methods);
  lua_pop(L, 1);
  luaL_setfuncs(L, functions, 0);
}
