#include "lua/display_commands.h"

#include "lua/args.h"
#include "lua/call_read.h"
#include "lua/errors.h"
#include "lua/handle.h"
#include "lua/listeners.h"
#include "lua/operations.h"

/* A command with a hazard takes {force=true}, or just true. */
static bool arg_forced(Args args) {
  if (lua_isboolean(args.L, 2)) return lua_toboolean(args.L, 2);
  Args options = arg_options(args, 2, "force");
  return option_boolean(options, "force", false);
}

/* Fails unless the handshake line is proven, or can be. */
static bool require_proof(Display *display, const Command *command, Error *err) {
  if (!display_test_handshake(display, err)) return false;
  const Link *link = display->link;
  if (link->proven) return true;
  const char *evidence = link->handshake ? " (it stayed ready while the module was busy)" : "";
  bool serial = link->type == &serial_link;
  const char *pin = serial ? link->setup.module->serial.busy_pin : "it";
  return FAIL(err, ERR_STATE, "%s, and %s has no working busy line%s: check that %s is wired%s",
              command->hazard, link->name, evidence, pin, serial ? " to CTS" : "");
}

static void check_hazard(Args args, Handle *handle, const Command *command) {
  bool forced = arg_forced(args);
  lua_settop(args.L, 1);
  if (forced) return;
  Error err;
  bool ok = require_proof(borrow(args, handle, AWAIT_GLASS), command, &err);
  give_back(handle);
  if (!ok) finish(args, handle, false, &err);
}

int push_reply(lua_State *L, const Model *model, const Reply *reply) {
  if (model->framed_replies)
    lua_pushstring(L, reply->text);
  else
    lua_pushinteger(L, reply->value);
  return 1;
}

int run_command(lua_State *L, Handle *handle, int id, bool native) {
  const Command *command = &handle->model->commands[id];
  Args args = {L, command->name, 0};
  if (command->hazard) check_hazard(args, handle, command);
  settle(args, handle);
  const Display *display = &handle->display;
  LinkSetup link = display->options.link;
  CallContext context = {.model = handle->model,
                         .wire = stream_wire(display->stream, native),
                         .strict = display->options.strict,
                         .link = &link};
  Call call = read_call(L, 2, id, &context);
  if (!(command->flags & REPLIES)) {
    Job job = job_of_call(&call, native);
    return perform(args, handle, &job);
  }
  Reply reply;
  Error err;
  bool ok = display_request(borrow(args, handle, AWAIT_GLASS), &call, native, &reply, &err);
  give_back(handle);
  finish(args, handle, ok, &err);
  return push_reply(L, handle->model, &reply);
}

int call_command(lua_State *L) {
  const Model *model = lua_touserdata(L, lua_upvalueindex(1));
  int id = (int)lua_tointeger(L, lua_upvalueindex(2));
  Args args = {L, model->commands[id].name, 0};
  bool native;
  Handle *handle = arg_display(args, &native);
  if (handle->model != model)
    raise_as(L, args.method, ERR_ARGUMENT, "this method is the %s's, not the %s's", model->part,
             handle->model->part);
  return run_command(L, handle, id, native);
}
