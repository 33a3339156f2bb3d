#include "lua/protocol.h"

#include "lua/args.h"
#include "lua/call_push.h"
#include "lua/call_read.h"
#include "lua/errors.h"
#include "lua/objects.h"
#include "lua/scratch.h"
#include "lua/shared.h"

/* encode(model, name, ...) */
static int encode(lua_State *L) {
  Args args = {L, "encode", 0};
  CallContext context = {.model = arg_module(args, 1)->model, .wire = {.unknown = true}};
  const char *name = arg_name(args, 2, "name");
  int id = model_command(context.model, name);
  if (id < 0) raise_as(L, name, ERR_UNSUPPORTED, "the %s has no such command", context.model->part);
  Call call = read_call(L, 3, id, &context);
  Buf *bytes = push_scratch(L);
  call_encode(&call, bytes);
  return push_bytes(L, bytes);
}

/* fit_text(model, s [, strict]): the text as the module would show it, on one line. */
static int fit_text(lua_State *L) {
  Args args = {L, "text", 0};
  size_t size;
  const Model *model = arg_module(args, 1)->model;
  const char *text = arg_string(args, 2, "s", &size);
  bool strict = lua_toboolean(L, 3);
  Buf *codes = push_scratch(L);
  Buf *shown = push_scratch(L);
  Converters *converters = &shared_of(L)->converters;
  Error err;
  if (!text_encode(model, converters, &(WireState){0}, text, size, strict, codes, &err))
    raise_error(L, args.method, &err);
  text_decode(model, converters, &(WireState){0}, codes->data, codes->size, shown);
  return push_bytes(L, shown);
}

static void push_param(lua_State *L, const Command *command, int index) {
  static const char *const types[] = {
      [PARAM_INTEGER] = "integer",   [PARAM_BOOLEAN] = "boolean", [PARAM_CHOICE] = "choice",
      [PARAM_NUMBERED] = "numbered", [PARAM_SECONDS] = "seconds", [PARAM_DATA] = "data",
      [PARAM_TEXT] = "text",         [PARAM_MESSAGE] = "message", [PARAM_GLYPHS] = "glyphs"};
  const Param *param = &command->params[index];
  char text[300];
  lua_newtable(L);
  set_string(L, "name", param->name);
  set_string(L, "type", types[param->kind]);
  param_describe(param, text, sizeof text);
  set_string(L, "range", text);
  set_boolean(L, "optional", param->optional);
  set_boolean(L, "in_table", command->table_from && index + 1 >= command->table_from);
  set_integer(L, "min", param->min);
  set_integer(L, "max", param->max);
  set_integer(L, "step", MAX(param->step, 1));
  if (!param->names) return;
  lua_newtable(L);
  for (int i = 0; param_choice(param, i, text); i++) {
    push_choice(L, param, i);
    lua_rawseti(L, -2, i + 1);
  }
  lua_setfield(L, -2, "choices");
}

static void push_command(lua_State *L, const Model *model, const Command *command, Buf *bytes) {
  lua_newtable(L);
  set_string(L, "name", command->name);
  set_string(L, "help", command->help);
  set_string(L, "section", command->section);
  set_boolean(L, "replies", command->flags & REPLIES);
  set_boolean(L, "wears", command->flags & WEARS);
  set_boolean(L, "in_macro", !(command->flags & (NO_MACRO | WEARS | REPLIES)));
  set_boolean(L, "quiet", command->flags & QUIET);
  set_boolean(L, "reads_clock", command->flags & NOW_DEFAULT);
  Micros busy = MAX(emu_command_busy(model, command), model->byte_busy);
  set_number(L, "busy", (double)busy / SECOND);
  buf_clear(bytes);
  command_describe(command, bytes);
  push_bytes(L, bytes);
  lua_setfield(L, -2, "bytes");
  lua_newtable(L);
  for (int i = 0; i < param_count(command); i++) {
    push_param(L, command, i);
    lua_rawseti(L, -2, i + 1);
  }
  lua_setfield(L, -2, "params");
}

/* commands(model): a list, in the datasheet's order. */
static int commands(lua_State *L) {
  const Model *model = arg_module((Args){L, "commands", 0}, 1)->model;
  Buf *bytes = push_scratch(L);
  lua_newtable(L);
  for (int id = 0; id < model->count; id++) {
    push_command(L, model, &model->commands[id], bytes);
    lua_rawseti(L, -2, id + 1);
  }
  return 1;
}

/* Sets field `key` to a list of the names, which end in NULL, whose bit is set in `mask`. */
static void set_names(lua_State *L, const char *key, const char *const *names, unsigned mask) {
  lua_newtable(L);
  int count = 0;
  for (int bit = 0; names[bit]; bit++) {
    if (!(mask & (1U << bit))) continue;
    count++;
    lua_pushstring(L, names[bit]);
    lua_rawseti(L, -2, count);
  }
  lua_setfield(L, -2, key);
}

static bool can_reply(const Model *model) {
  for (int id = 0; id < model->count; id++)
    if (model->commands[id].flags & REPLIES) return true;
  return false;
}

/* A list of its USB IDs, each as "vendor:product". */
static void push_usb_ids(lua_State *L, const Module *module) {
  lua_newtable(L);
  for (int i = 0; i < MOST_PRODUCTS && module->hid.products[i]; i++) {
    char id[16];
    snprintf(id, sizeof id, "%04x:%04x", module->hid.vendor, module->hid.products[i]);
    lua_pushstring(L, id);
    lua_rawseti(L, -2, i + 1);
  }
}

static void push_model(lua_State *L, const Module *module) {
  static const char *const interfaces[] = {"serial", "hid", "i2c", "spi", "parallel", NULL};
  static const char *const parities[] = {"none", "even", "odd", NULL};
  const Model *model = module->model;
  lua_newtable(L);
  set_string(L, "name", model->name);
  set_string(L, "part", model->part);
  set_string(L, "maker", model->maker);
  set_integer(L, "width", model->width);
  set_integer(L, "height", model->height);
  set_integer(L, "baud", model->bauds[0]);
  set_names(L, "interfaces", interfaces, model->interfaces);
  unsigned up_to_last = (2U << model->last_parity) - 1;
  set_names(L, "parities", parities, up_to_last);
  lua_newtable(L);
  for (int i = 0; model->bauds[i]; i++) {
    lua_pushinteger(L, model->bauds[i]);
    lua_rawseti(L, -2, i + 1);
  }
  lua_setfield(L, -2, "bauds");
  push_usb_ids(L, module);
  lua_setfield(L, -2, "usb");
  lua_newtable(L);
  set_boolean(L, "graphics", model->graphic);
  set_boolean(L, "macros", module->has_macros);
  set_boolean(L, "flash", module->flash.sectors > 0);
  set_boolean(L, "power", model_command(model, "power") >= 0);
  set_boolean(L, "replies", can_reply(model));
  lua_setfield(L, -2, "capabilities");
}

void open_protocol(lua_State *L) {
  static const luaL_Reg functions[] = {
      {"encode", encode}, {"commands", commands}, {"fit_text", fit_text}, {0}};
  luaL_setfuncs(L, functions, 0);
  lua_newtable(L);
  for (int i = 0; i < module_count(); i++) {
    push_model(L, module_at(i));
    lua_rawseti(L, -2, i + 1);
  }
  lua_setfield(L, -2, "models");
}
