#include "lua/call_push.h"

#include "lua/objects.h"
#include "lua/scratch.h"
#include "lua/shared.h"

void push_choice(lua_State *L, const Param *p, int value) {
  char name[24];
  param_choice(p, value, name);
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
static size_t push_control(lua_State *L, const Param *p, const uint8_t *bytes, size_t size) {
  const Control *control = p->controls;
  while (control[1].name && control->code != bytes[0]) control++;
  lua_newtable(L);
  if (!control->argument) {
    set_boolean(L, control->name, true);
    return 1;
  }
  set_number(L, control->name, size > 1 ? (double)bytes[1] / control->argument->step : 0);
  return MIN(size, 2);
}

static size_t text_size(const uint8_t *bytes, size_t size) {
  size_t count = 0;
  while (count < size && bytes[count] >= ' ') count++;
  return count;
}

/* A string if it is all text, and else a list. */
static void push_message(lua_State *L, const Model *model, const WireState *wire, const Param *p,
                         const Call *call) {
  if (call->size && text_size(call->data, call->size) == call->size) {
    push_text(L, model, wire, call->data, call->size);
    return;
  }
  lua_newtable(L);
  lua_Integer parts = 0;
  for (size_t at = 0; at < call->size;) {
    size_t size = text_size(call->data + at, call->size - at);
    if (size)
      push_text(L, model, wire, call->data + at, size);
    else
      size = push_control(L, p, call->data + at, call->size - at);
    lua_rawseti(L, -2, ++parts);
    at += size;
  }
}

static void push_value(lua_State *L, const Model *model, const WireState *wire, const Call *call,
                       int arg) {
  const Param *p = &call->command->params[arg];
  switch (p->kind) {
  case PARAM_BOOLEAN: lua_pushboolean(L, (int)call->v[arg]); break;
  case PARAM_CHOICE: push_choice(L, p, (int)call->v[arg]); break;
  case PARAM_NUMBERED: lua_pushinteger(L, param_code(p, call->v[arg])); break;
  case PARAM_SECONDS: lua_pushnumber(L, (double)call->v[arg] / p->step); break;
  case PARAM_DATA: lua_pushlstring(L, (const char *)call->data, call->size); break;
  case PARAM_TEXT: push_text(L, model, wire, call->data, call->size); break;
  case PARAM_MESSAGE: push_message(L, model, wire, p, call); break;
  default: lua_pushinteger(L, call->v[arg]);
  }
}

void push_call_args(lua_State *L, const Model *model, const WireState *wire, const Call *call) {
  const Command *command = call->command;
  lua_newtable(L);
  for (int i = 0; i < param_count(command); i++) {
    if (i + 1 == command->table_from) lua_newtable(L);
    if (command->params[i].kind == PARAM_GLYPHS) {
      for (size_t at = 0, n = 1; at < call->size; at += 1 + call->data[at]) {
        lua_pushlstring(L, (const char *)call->data + at + 1, call->data[at]);
        lua_rawseti(L, -2, i + (lua_Integer)n++);
      }
      continue;
    }
    push_value(L, model, wire, call, i);
    if (command->table_from && i + 1 >= command->table_from)
      lua_setfield(L, -2, command->params[i].name);
    else
      lua_rawseti(L, -2, i + 1);
  }
  if (command->table_from) lua_rawseti(L, -2, command->table_from);
}
