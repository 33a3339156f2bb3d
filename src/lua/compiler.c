#include "lua/compiler.h"

#include "lua/errors.h"
#include "lua/objects.h"
#include "lua/questions.h"
#include "lua/recording.h"
#include "lua/scratch.h"
#include "macro/replay.h"

#define COMPILATION "vfd.compilation"

static int collect(lua_State *L) {
  Compilation *c = luaL_checkudata(L, 1, COMPILATION);
  program_free(&c->program);
  for (int sector = 0; sector < MOST_SECTORS; sector++) buf_free(&c->options.old_sectors[sector]);
  return 0;
}

static unsigned option_sectors(Args options) {
  lua_State *L = options.L;
  if (!push_option(options, "sectors")) return ~0U;
  int list = lua_gettop(L);
  luaL_checktype(L, list, LUA_TTABLE);
  unsigned sectors = 0;
  for (int i = 1; lua_rawgeti(L, list, i) != LUA_TNIL; i++)
    sectors |= 1U << arg_integer(options, lua_gettop(L), "a sector", 0, MOST_SECTORS - 1);
  lua_settop(L, list - 1);
  return sectors;
}

static void option_old_flash(Args options, Buf sectors[MOST_SECTORS]) {
  lua_State *L = options.L;
  if (!push_option(options, "old_flash")) return;
  int table = lua_gettop(L);
  luaL_checktype(L, table, LUA_TTABLE);
  for (int sector = 0; sector < MOST_SECTORS; sector++) {
    size_t size = 0;
    const char *bytes =
        lua_rawgeti(L, table, sector) == LUA_TSTRING ? lua_tolstring(L, -1, &size) : "";
    buf_add(&sectors[sector], bytes, size);
    lua_pop(L, 1);
  }
}

static void read_options(Args given, const Model *model, CompileOptions *options) {
  options->boot = option_boolean(given, "boot", false);
  options->optimise = option_boolean(given, "optimise", true);
  options->plain = option_boolean(given, "plain", false);
  options->strict = option_boolean(given, "strict", false);
  options->slot = (int)option_integer(given, "slot", 1, MOST_SLOTS - 1, 0);
  options->firmware = (int)option_integer(given, "firmware", 1, 3, 1);
  options->assumed = option_assume(given, model);
  options->sectors = option_sectors(given);
  option_old_flash(given, options->old_sectors);
}

/* Appends a new table to the list on top of the stack, and leaves it above that list. */
static void push_item(lua_State *L) {
  lua_newtable(L);
  lua_pushvalue(L, -1);
  lua_rawseti(L, -3, (lua_Integer)lua_rawlen(L, -3) + 1);
}

/* Gives the table on top of the stack a new table as a field, and leaves that above it. */
static void push_field(lua_State *L, const char *key) {
  lua_newtable(L);
  lua_pushvalue(L, -1);
  lua_setfield(L, -3, key);
}

static void set_charges(lua_State *L, const char *key, const Buf *list) {
  size_t count;
  const Charge *charges = charges_of(list, &count);
  push_field(L, key);
  for (size_t i = 0; i < count; i++) {
    push_item(L);
    set_integer(L, "line", charges[i].line);
    set_integer(L, "size", (lua_Integer)charges[i].size);
    lua_pop(L, 1);
  }
  lua_pop(L, 1);
}

static void push_body(lua_State *L, const Body *body) {
  lua_newtable(L);
  push_bytes(L, &body->bytes);
  lua_setfield(L, -2, "bytes");
  set_charges(L, "charges", &body->charges);
}

static void set_stores(lua_State *L, const Program *program) {
  push_field(L, "macros");
  for (int slot = 0; slot < MOST_SLOTS; slot++) {
    if (!program->filled[slot]) continue;
    push_body(L, &program->macros[slot]);
    lua_rawseti(L, -2, slot);
  }
  lua_pop(L, 1);
  push_field(L, "flash");
  for (int sector = 0; sector < MOST_SECTORS; sector++) {
    if (!program->sectors[sector].size && !program->sectors[sector].failed) continue;
    push_bytes(L, &program->sectors[sector]);
    lua_rawseti(L, -2, sector);
  }
  lua_pop(L, 1);
  set_charges(L, "flash_charges", &program->flash_charges);
}

static void set_images(lua_State *L, const Buf *images) {
  push_field(L, "images");
  for (size_t at = 0; at < images->size; at += sizeof(PlacedImage)) {
    const PlacedImage *placed = (const PlacedImage *)(const void *)(images->data + at);
    const NamedImage *image = &placed->image;
    push_item(L);
    set_string(L, "name", placed_name(placed));
    set_integer(L, "address", (lua_Integer)placed->address);
    set_integer(L, "width", image->width);
    set_integer(L, "height", image->height);
    set_integer(L, "line", image->line);
    lua_pushlstring(L, (const char *)image->bits, canvas_size(image->width, image->height));
    lua_setfield(L, -2, "bytes");
    lua_pop(L, 1);
  }
  lua_pop(L, 1);
}

static void set_warnings(lua_State *L, const Buf *warnings) {
  push_field(L, "warnings");
  for (size_t at = 0; at < warnings->size; at += sizeof(Warning)) {
    const Warning *warning = (const Warning *)(const void *)(warnings->data + at);
    push_item(L);
    set_integer(L, "line", warning->line);
    set_string(L, "text", warning->text);
    lua_pop(L, 1);
  }
  lua_pop(L, 1);
}

static void set_stream(lua_State *L, const Program *program) {
  push_body(L, &program->stream);
  set_number(L, "seconds", (double)program->length / SECOND);
  push_field(L, "waits");
  for (size_t at = 0; at < program->waits.size; at += sizeof(HostWait)) {
    const HostWait *wait = (const HostWait *)(const void *)(program->waits.data + at);
    push_item(L);
    set_integer(L, "offset", (lua_Integer)wait->offset);
    set_integer(L, "ms", wait->ms);
    lua_pop(L, 1);
  }
  lua_pop(L, 1);
  lua_setfield(L, -2, "stream");
}

static void set_fault(lua_State *L, const Compilation *c) {
  push_field(L, "fault");
  set_string(L, "code", error_name(c->error.code));
  set_string(L, "message", c->error.message);
  set_integer(L, "line", c->error_line);
  lua_pop(L, 1);
}

/* compile(recording, options): a vfd.Compiled, which has a `fault` if it failed. */
static int compile(lua_State *L) {
  static const BackEnd no_back_end = {0};
  Args args = {L, "compile", 0};
  Recorder *recorder = arg_recorder(args);
  const Module *module = recorder->module;
  const BackEnd *back_end = module->back_end ? module->back_end : &no_back_end;
  Args given = arg_options(
      args, 2, "boot|slot|sectors|optimise|stream|plain|strict|firmware|assume|old_flash");
  bool as_stream = option_boolean(given, "stream", false);
  if (!as_stream && !back_end->compile)
    raise_as(L, args.method, ERR_UNSUPPORTED, "the %s stores no programs", module->model->part);
  Compilation *c = push_object(L, COMPILATION, sizeof *c, 0);
  lua_toclose(L, -1);
  c->driver = module->driver;
  c->model = module->model;
  c->recording = &recorder->recording;
  read_options(given, c->model, &c->options);
  bool ok = as_stream ? compile_replay(c, back_end) : back_end->compile(c);
  lua_newtable(L);
  set_stores(L, &c->program);
  set_images(L, &c->program.images);
  set_warnings(L, &c->program.warnings);
  if (as_stream) set_stream(L, &c->program);
  if (!ok) set_fault(L, c);
  return 1;
}

void open_compiler(lua_State *L) {
  static const luaL_Reg metamethods[] = {{"__gc", collect}, {"__close", collect}, {0}};
  define_type(L, COMPILATION, metamethods, NULL);
  lua_pop(L, 1);
  luaL_setfuncs(L, (const luaL_Reg[]){{"compile", compile}, {0}}, 0);
}
