/* Gives a decoded Call's arguments to Lua, as its method would take them. */
#include "lua/binding.h"

#include "modules/m202md12ba/commands.h"

void push_choice(lua_State *L, const Param *p, int value) {
  char name[24];
  param_choice(p, value, name);
  if (!choice_is_number(name) || !lua_stringtonumber(L, name)) lua_pushstring(L, name);
}

static void push_text(lua_State *L, const Model *model, const WireState *wire, const uint8_t *bytes,
                      size_t size) {
  Buf *text = push_object(L, "vfd.scratch", sizeof(Buf), 0);
  text_decode(model, &shared_of(L)->converters, wire, bytes, size, text);
  push_bytes(L, text);
  buf_free(text);
  lua_remove(L, -2);
}

static void push_message(lua_State *L, const Model *model, const WireState *wire,
                         const Call *call) {
  lua_newtable(L);
  lua_Integer parts = 0;
  for (size_t at = 0, end; at < call->size; at = end) {
    for (end = at; end < call->size && call->data[end] >= ' ';) end++;
    if (end > at) {
      push_text(L, model, wire, call->data + at, end - at);
      if (end - at == call->size) {
        lua_remove(L, -2);
        return;
      }
    } else if (call->data[end++] == M2_WIPE) {
      lua_newtable(L);
      set_boolean(L, "clear", true);
    } else {
      lua_newtable(L);
      set_number(L, "pause", end < call->size ? call->data[end++] / 10.0 : 0);
    }
    lua_rawseti(L, -2, ++parts);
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
  case PARAM_MESSAGE: push_message(L, model, wire, call); break;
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
