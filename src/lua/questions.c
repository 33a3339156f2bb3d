#include "lua/questions.h"

#include "lua/errors.h"
#include "lua/objects.h"

static void assume_top(Args options, const Model *model, Assumptions *assumed) {
  Error err;
  const char *name = arg_name(options, lua_gettop(options.L), "each of assume");
  if (!model_assume(model, name, assumed, &err)) raise_error(options.L, options.method, &err);
}

Assumptions option_assume(Args options, const Model *model) {
  lua_State *L = options.L;
  Assumptions assumed = {0};
  if (!push_option(options, "assume")) return assumed;
  int list = lua_gettop(L);
  if (lua_type(L, list) == LUA_TSTRING) {
    assume_top(options, model, &assumed);
  } else if (lua_istable(L, list)) {
    for (lua_pushnil(L); lua_next(L, list); lua_pop(L, 1)) assume_top(options, model, &assumed);
  } else {
    raise_bad(L, options.method, "assume", "a list of readings' names", list);
  }
  lua_pop(L, 1);
  return assumed;
}

static void push_question(lua_State *L, const Question *question) {
  lua_newtable(L);
  set_string(L, "name", question->name);
  set_string(L, "topic", question->topic);
  set_string(L, "handling", question->handling);
  lua_newtable(L);
  for (int i = 0; i < reading_count(question); i++) {
    lua_newtable(L);
    set_string(L, "name", question->readings[i].name);
    set_string(L, "meaning", question->readings[i].meaning);
    lua_rawseti(L, -2, i + 1);
  }
  lua_setfield(L, -2, "readings");
}

/* questions(model): a list. */
static int questions(lua_State *L) {
  const Model *model = arg_module((Args){L, "questions", 0}, 1)->model;
  lua_newtable(L);
  for (int i = 0; i < model->question_count; i++) {
    push_question(L, &model->questions[i]);
    lua_rawseti(L, -2, i + 1);
  }
  return 1;
}

void open_questions(lua_State *L) {
  luaL_setfuncs(L, (const luaL_Reg[]){{"questions", questions}, {0}}, 0);
}
