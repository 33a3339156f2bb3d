#include "lua/program.h"

#include "lua/args.h"
#include "lua/compiler.h"
#include "lua/errors.h"
#include "lua/recording.h"
#include "lua/scratch.h"
#include "macro/container.h"

/* From the {kind, number, data} on top of the stack, where it leaves those three. */
static Section read_section(Args args) {
  int entry = lua_gettop(args.L);
  for (int field = 1; field <= 3; field++) lua_rawgeti(args.L, entry, field);
  Section section;
  section.kind = (uint8_t)arg_name(args, entry + 1, "kind")[0];
  section.number = (uint8_t)arg_integer(args, entry + 2, "number", 0, UINT8_MAX);
  section.data = (const uint8_t *)arg_string(args, entry + 3, "data", &section.size);
  return section;
}

static void push_section(lua_State *L, const Section *section) {
  lua_createtable(L, 3, 0);
  lua_pushlstring(L, (const char *)&section->kind, 1);
  lua_rawseti(L, -2, 1);
  lua_pushinteger(L, section->number);
  lua_rawseti(L, -2, 2);
  lua_pushlstring(L, (const char *)section->data, section->size);
  lua_rawseti(L, -2, 3);
}

/* pack(model, {{kind, number, data}, ...}) */
static int pack(lua_State *L) {
  Args args = {L, "pack", 0};
  const Model *model = arg_module(args, 1)->model;
  luaL_checktype(L, 2, LUA_TTABLE);
  Buf *file = push_scratch(L);
  container_begin(file, model);
  int top = lua_gettop(L);
  for (int i = 1; lua_rawgeti(L, 2, i) == LUA_TTABLE; i++) {
    Section section = read_section(args);
    container_add(file, &section);
    lua_settop(L, top);
  }
  container_end(file);
  return push_bytes(L, file);
}

/* unpack(bytes): the model, and the sections as `pack` takes them. */
static int unpack(lua_State *L) {
  size_t size;
  const char *bytes = arg_string((Args){L, "unpack", 0}, 1, "bytes", &size);
  Container container;
  Error err;
  if (!container_open(&container, (const uint8_t *)bytes, size, &err)) raise_error(L, NULL, &err);
  const Module *module = module_find(container.model);
  if (!module)
    raise_as(L, NULL, ERR_FORMAT, "the program is for a model that this vfdlua does not know");
  lua_pushstring(L, module->model->name);
  lua_newtable(L);
  Section section;
  for (int i = 1; container_next(&container, &section); i++) {
    push_section(L, &section);
    lua_rawseti(L, -2, i);
  }
  return 2;
}

void open_programs(lua_State *L) {
  static const luaL_Reg functions[] = {{"pack", pack}, {"unpack", unpack}, {0}};
  open_recording(L);
  open_compiler(L);
  luaL_setfuncs(L, functions, 0);
}
