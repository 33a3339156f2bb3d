#include "lua/program.h"

#include "lua/args.h"
#include "lua/errors.h"
#include "lua/handle.h"
#include "lua/scratch.h"
#include "macro/container.h"

/* allow_flash(display, sectors, naive): lets its planner put images in those flash sectors. */
static int allow_flash(lua_State *L) {
  Args args = {L, "allow_flash", 0};
  Handle *handle = arg_display(args, NULL);
  luaL_checktype(L, 2, LUA_TTABLE);
  bool naive = lua_toboolean(L, 3);
  flash_layout_free(&handle->layout);
  flash_layout_start(&handle->layout, handle->module->flash.sector_size);
  int sectors = handle->module->flash.sectors;
  for (int i = 0; i < MIN(sectors, MOST_SECTORS); i++) {
    if (lua_rawgeti(L, 2, i + 1) == LUA_TNIL) break;
    handle->layout.numbers[i] = (int)arg_integer(args, lua_gettop(L), "a sector", 1, sectors);
    handle->layout.count++;
    lua_pop(L, 1);
  }
  handle->layout.store.naive = naive;
  handle->display.stream->flash = &handle->layout.store;
  return 0;
}

/* expect_uses(display, uses): how often the program shows the next frame. */
static int expect_uses(lua_State *L) {
  Args args = {L, "expect_uses", 0};
  Handle *handle = arg_display(args, NULL);
  handle->layout.store.uses = (int)arg_integer(args, 2, "uses", 1, INT32_MAX);
  return 0;
}

/* forget_picture(display): the next frame is planned as if nothing were known of the screen. */
static int forget_picture(lua_State *L) {
  Handle *handle = arg_display((Args){L, "forget_picture", 0}, NULL);
  handle->display.stream->picture_known = false;
  return 0;
}

/* farewell(display): the bytes that must end a macro, as they would a program. */
static int farewell(lua_State *L) {
  Buf *bytes = push_scratch(L);
  Stream *stream = arg_display((Args){L, "farewell", 0}, NULL)->display.stream;
  stream_farewell(stream);
  Buf *pending = &stream->pending;
  for (size_t i = 0; i < timed_count(pending); i++) buf_byte(bytes, timed_bytes(pending)[i].byte);
  buf_clear(pending);
  return push_bytes(L, bytes);
}

/* place_in_flash(display, bytes): the sector and address, or nothing if there is no room. */
static int place_in_flash(lua_State *L) {
  Args args = {L, "place_in_flash", 0};
  FlashStore *store = &arg_display(args, NULL)->layout.store;
  size_t size;
  const char *bytes = arg_string(args, 2, "bytes", &size);
  if (!size || !store->place) return 0;
  FlashAddress where;
  if (!store->place(store, (const uint8_t *)bytes, size, true, &where)) return 0;
  lua_pushinteger(L, where.sector);
  lua_pushinteger(L, where.address);
  return 2;
}

/* flash_contents(display): sector number to contents, and the bytes that found no room. */
static int flash_contents(lua_State *L) {
  const FlashLayout *layout = &arg_display((Args){L, "flash_contents", 0}, NULL)->layout;
  lua_newtable(L);
  for (int i = 0; i < layout->count; i++) {
    if (!layout->sectors[i].size && !layout->sectors[i].failed) continue;
    push_bytes(L, &layout->sectors[i]);
    lua_rawseti(L, -2, layout->numbers[i]);
  }
  lua_pushinteger(L, (lua_Integer)layout->refused);
  return 2;
}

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
  static const luaL_Reg functions[] = {{"allow_flash", allow_flash},
                                       {"expect_uses", expect_uses},
                                       {"forget_picture", forget_picture},
                                       {"farewell", farewell},
                                       {"place_in_flash", place_in_flash},
                                       {"flash_contents", flash_contents},
                                       {"pack", pack},
                                       {"unpack", unpack},
                                       {0}};
  luaL_setfuncs(L, functions, 0);
}
