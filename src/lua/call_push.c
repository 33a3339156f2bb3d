#include "lua/call_push.h"

#include "lua/objects.h"
#include "lua/scratch.h"
#include "lua/shared.h"

void push_choice(lua_State *L, const Param *param, int value) {
  char name[24];
  param_choice(param, value, name);
  if (!choice_is_number(name) || !lua_stringtonumber(L, name)) lua_pushstring(L, name);
}

static void push_text(lua_State *L, const Model *model, const WireState *wire, const uint8_t *bytes,
                      size_t size) {
  Buf *text = push_object(L, SCRATCH_TYPE, sizeof(Buf), 0);
  text_decode(model, &shared_of(L)->converters, wire, bytes, size, text);
  push_bytes(L, text);
  buf_free(text);
  lua_remove(L, -2);
}

/* Pushes the control at `bytes` as a table, and returns how many bytes it took. */
static size_t push_control(lua_State *L, const Param *param, const uint8_t *bytes, size_t size) {
  const Control *control = param->controls;
  while (control[1].name && control->code != bytes[0]) control++;
  lua_newtable(L);
  if (!control->argument) {
    set_boolean(L, control->name, true);
    return 1;
  }
  int ticks = size > 1 ? bytes[1] : 0;
  set_number(L, control->name, (double)ticks / control->argument->step);
  return MIN(size, 2);
}

static size_t text_size(const uint8_t *bytes, size_t size) {
  size_t count = 0;
  while (count < size && bytes[count] >= ' ') count++;
  return count;
}

/* A string if it is all text, and else a list. */
static void push_message(lua_State *L, const Model *model, const WireState *wire,
                         const Param *param, const Call *call) {
  if (call->size && text_size(call->data, call->size) == call->size) {
    push_text(L, model, wire, call->data, call->size);
    return;
  }
  lua_newtable(L);
  size_t at = 0;
  for (lua_Integer part = 1; at < call->size; part++) {
    size_t size = text_size(call->data + at, call->size - at);
    if (size)
      push_text(L, model, wire, call->data + at, size);
    else
      size = push_control(L, param, call->data + at, call->size - at);
    lua_rawseti(L, -2, part);
    at += size;
  }
}

static void push_value(lua_State *L, const Model *model, const WireState *wire, const Call *call,
                       int arg) {
  const Param *param = &call->command->params[arg];
  int64_t value = call->v[arg];
  switch (param->kind) {
  case PARAM_BOOLEAN: lua_pushboolean(L, (int)value); break;
  case PARAM_CHOICE: push_choice(L, param, (int)value); break;
  case PARAM_NUMBERED: lua_pushinteger(L, param_code(param, value)); break;
  case PARAM_SECONDS: lua_pushnumber(L, (double)value / param->step); break;
  case PARAM_DATA: lua_pushlstring(L, (const char *)call->data, call->size); break;
  case PARAM_TEXT: push_text(L, model, wire, call->data, call->size); break;
  case PARAM_MESSAGE: push_message(L, model, wire, param, call); break;
  default: lua_pushinteger(L, value);
  }
}

/* Each glyph is an argument of its own, from `position` on in the list on top of the stack. */
static void add_glyphs(lua_State *L, const Call *call, lua_Integer position) {
  size_t at = 0;
  while (at < call->size) {
    size_t width = call->data[at];
    lua_pushlstring(L, (const char *)call->data + at + 1, width);
    lua_rawseti(L, -2, position);
    position++;
    at += 1 + width;
  }
}

void push_call_args(lua_State *L, const Model *model, const WireState *wire, const Call *call) {
  const Command *command = call->command;
  lua_newtable(L);
  for (int i = 0; i < param_count(command); i++) {
    int position = i + 1;
    if (position == command->table_from) lua_newtable(L);
    if (command->params[i].kind == PARAM_GLYPHS) {
      add_glyphs(L, call, position);
      continue;
    }
    push_value(L, model, wire, call, i);
    if (command->table_from && position >= command->table_from)
      lua_setfield(L, -2, command->params[i].name);
    else
      lua_rawseti(L, -2, position);
  }
  if (command->table_from) lua_rawseti(L, -2, command->table_from);
}
