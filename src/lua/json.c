#include "lua/json.h"

#include "lua/args.h"
#include "lua/errors.h"
#include "lua/objects.h"

#ifdef HAVE_JANSSON
#include "core/library.h"

#include <jansson.h>

/* clang-format off */
#define JANSSON_FUNCTIONS(F) \
  F(json_array_get) F(json_array_size) F(json_delete) F(json_integer_value) F(json_loadb) \
  F(json_object_iter) F(json_object_iter_key) F(json_object_iter_next) F(json_object_iter_value) \
  F(json_real_value) F(json_string_value)
/* clang-format on */
LIBRARY(jansson, "libjansson.so.4", "libjansson4", JANSSON_FUNCTIONS);

#define DOCUMENT "vfd.json"

static void push_node(lua_State *L, json_t *node);

/* NOLINTNEXTLINE(misc-no-recursion): Jansson limits the depth. */
static void push_items(lua_State *L, const json_t *array) {
  lua_newtable(L);
  for (size_t i = 0; i < jansson.json_array_size(array); i++) {
    push_node(L, jansson.json_array_get(array, i));
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
}

/* NOLINTNEXTLINE(misc-no-recursion): Jansson limits the depth. */
static void push_members(lua_State *L, json_t *object) {
  lua_Integer count = 0;
  lua_newtable(L);
  lua_newtable(L);
  for (void *at = jansson.json_object_iter(object); at;
       at = jansson.json_object_iter_next(object, at)) {
    count++;
    lua_pushstring(L, jansson.json_object_iter_key(at));
    lua_rawseti(L, -2, count);
    push_node(L, jansson.json_object_iter_value(at));
    lua_rawseti(L, -3, count);
  }
  lua_setfield(L, -2, "names");
}

/* NOLINTNEXTLINE(misc-no-recursion): Jansson limits the depth. */
static void push_node(lua_State *L, json_t *node) {
  luaL_checkstack(L, 4, NULL);
  switch (json_typeof(node)) {
  case JSON_OBJECT: push_members(L, node); break;
  case JSON_ARRAY: push_items(L, node); break;
  case JSON_STRING: lua_pushstring(L, jansson.json_string_value(node)); break;
  case JSON_INTEGER: lua_pushinteger(L, jansson.json_integer_value(node)); break;
  case JSON_REAL: lua_pushnumber(L, jansson.json_real_value(node)); break;
  case JSON_TRUE: lua_pushliteral(L, "true"); break;
  case JSON_FALSE: lua_pushliteral(L, "false"); break;
  case JSON_NULL: lua_pushboolean(L, false); break;
  }
}

static int free_document(lua_State *L) {
  json_t **document = lua_touserdata(L, 1);
  if (*document) jansson.json_delete(*document);
  *document = NULL;
  return 0;
}

/* parse_json(text): a vfd.Json, which vfd.live.field describes. */
static int parse_json(lua_State *L) {
  size_t size;
  const char *text = arg_string((Args){L, NULL, 0}, 1, "text", &size);
  Error err;
  if (!library_load(&jansson_library, "JSON", &err)) raise_error(L, NULL, &err);
  json_t **document = push_object(L, DOCUMENT, sizeof(json_t *), 0);
  lua_toclose(L, -1);
  json_error_t fault;
  *document = jansson.json_loadb(text, size, JSON_DECODE_ANY, &fault);
  /* One whole number that is too large must not hide the other fields. */
  if (!*document && json_error_code(&fault) == json_error_numeric_overflow)
    *document = jansson.json_loadb(text, size, JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL, &fault);
  if (!*document) {
    error_set(&err, ERR_FORMAT, "it is not JSON: line %d: %s", fault.line, fault.text);
    raise_error(L, NULL, &err);
  }
  push_node(L, *document);
  return 1;
}

static void define_document(lua_State *L) {
  static const luaL_Reg metamethods[] = {{"__gc", free_document}, {"__close", free_document}, {0}};
  define_type(L, DOCUMENT, metamethods, NULL);
  lua_pop(L, 1);
}
#else
static int parse_json(lua_State *L) {
  Error err;
  (void)FAIL_WITHOUT(&err, "JSON", "libjansson-dev");
  raise_error(L, NULL, &err);
}

static void define_document(lua_State *L) {
  (void)L;
}
#endif

void open_json(lua_State *L) {
  static const luaL_Reg functions[] = {{"parse_json", parse_json}, {0}};
  define_document(L);
  luaL_setfuncs(L, functions, 0);
}
