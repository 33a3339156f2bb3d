#include "lua/display_commands.h"

#include "lua/args.h"
#include "lua/call_read.h"
#include "lua/errors.h"
#include "lua/handle.h"
#include "lua/listeners.h"

/* A command with a hazard takes {force=true}, or just true. */
static bool arg_forced(Args a) {
  if (lua_isboolean(a.L, 2)) return lua_toboolean(a.L, 2);
  Args options = arg_options(a, 2, "force");
  return option_boolean(options, "force", false);
}

static void check_hazard(Args a, Handle *h, const Command *command) {
  bool forced = arg_forced(a);
  const Link *link = live_display(a, h)->link;
  lua_settop(a.L, 1);
  if (forced || !link || link->handshake) return;
  raise_as(a.L, a.method, ERR_STATE,
           "%s, and %s has no working busy line: wire %s to CTS, or force it (%s{force=true}, or "
           "--force)",
           command->hazard, link->name, h->module->serial.busy_pin, command->name);
}

int push_reply(lua_State *L, const Model *model, const Reply *reply) {
  if (model->framed_replies)
    lua_pushstring(L, reply->text);
  else
    lua_pushinteger(L, reply->value);
  return 1;
}

int run_command(lua_State *L, Handle *h, int id, bool native) {
  const Command *command = &h->model->commands[id];
  Args a = {L, command->name, 0};
  if (command->hazard) check_hazard(a, h, command);
  settle(a, h);
  const Display *d = &h->display;
  LinkSetup link = d->options.link;
  CallContext context = {.model = h->model,
                         .wire = stream_wire(d->stream, native),
                         .strict = d->options.strict,
                         .link = &link};
  Call call = read_call(L, 2, id, &context);
  Reply reply;
  Error err;
  bool ok = display_call(live_display(a, h), &call, native, &reply, &err);
  finish(a, h, ok, &err);
  if (command->flags & REPLIES) push_reply(L, h->model, &reply);
  return 1;
}

int call_command(lua_State *L) {
  const Model *model = lua_touserdata(L, lua_upvalueindex(1));
  int id = (int)lua_tointeger(L, lua_upvalueindex(2));
  Args a = {L, model->commands[id].name, 0};
  bool native;
  Handle *h = arg_display(a, &native);
  if (h->model != model)
    raise_as(L, a.method, ERR_ARGUMENT, "this method is the %s's, not the %s's", model->part,
             h->model->part);
  return run_command(L, h, id, native);
}
