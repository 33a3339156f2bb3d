#include "lua/decoder.h"

#include "lua/args.h"
#include "lua/call_push.h"
#include "lua/call_read.h"
#include "lua/errors.h"
#include "lua/objects.h"
#include "lua/scratch.h"

#define DECODER "vfd.decoder"

enum { LONGEST_RUN = 4096 }; /* bytes of text in one entry */

typedef struct {
  Decoder decoder;
  WireState wire;
  Buf held;          /* the bytes of the entry being built, as they came */
  Buf text;          /* the characters of a run of text */
  size_t text_bytes; /* how many of `held` those are */
  lua_Integer offset;
} Reader;

static Reader *to_reader(lua_State *L) {
  return luaL_checkudata(L, 1, DECODER);
}

/* (reader, id, args): the bytes that those arguments give as a native command. */
static int encodes_back(lua_State *L) {
  const Reader *reader = lua_touserdata(L, 1);
  int id = (int)lua_tointeger(L, 2);
  int count = (int)lua_rawlen(L, 3);
  luaL_checkstack(L, count, NULL);
  for (int i = 1; i <= count; i++) lua_rawgeti(L, 3, i);
  CallContext context = {.model = reader->decoder.model, .wire = reader->wire};
  Call call = read_call(L, 4, id, &context);
  Buf *bytes = push_scratch(L);
  call_encode(&call, bytes);
  return push_bytes(L, bytes);
}

/* Whether the arguments on top of the stack encode to just the bytes below them. */
static bool is_exact(lua_State *L, Reader *reader, int id) {
  int arguments = lua_gettop(L);
  int bytes = arguments - 1;
  lua_pushcfunction(L, encodes_back);
  lua_pushlightuserdata(L, reader);
  lua_pushinteger(L, id);
  lua_pushvalue(L, arguments);
  bool encoded = lua_pcall(L, 3, 1, 0) == LUA_OK;
  bool exact = encoded && lua_rawequal(L, -1, bytes);
  lua_pop(L, 1);
  return exact;
}

/* Appends an entry for the first `size` held bytes to the list on top of the stack. */
static void add_entry(lua_State *L, Reader *reader, size_t size, const Call *call,
                      const char *fault) {
  lua_createtable(L, 0, 6);
  int entry = lua_gettop(L);
  set_string(L, "name", call ? call->command->name : "raw");
  set_string(L, "error", fault);
  set_integer(L, "offset", reader->offset);
  lua_pushlstring(L, (const char *)reader->held.data, size);
  if (call) {
    push_call_args(L, reader->decoder.model, &reader->wire, call);
    lua_pushboolean(L, is_exact(L, reader, call->id));
    lua_setfield(L, entry, "exact");
  } else {
    lua_createtable(L, 1, 0);
    lua_pushvalue(L, entry + 1);
    lua_rawseti(L, -2, 1);
  }
  lua_setfield(L, entry, "args");
  lua_setfield(L, entry, "bytes");
  lua_rawseti(L, -2, (lua_Integer)lua_rawlen(L, -2) + 1);
  buf_drop(&reader->held, size);
  reader->offset += (lua_Integer)size;
}

static void end_text(lua_State *L, Reader *reader, const WireState *wire) {
  if (!reader->text.size) return;
  WireState now = reader->wire;
  Call call = call_new(reader->decoder.model, COMMAND_TEXT);
  call.data = reader->text.data;
  call.size = reader->text.size;
  reader->wire = *wire; /* as it was before the command that ended the text */
  add_entry(L, reader, reader->text_bytes, &call, NULL);
  reader->wire = now;
  buf_clear(&reader->text);
}

/* Characters gather into a run of text, which anything else ends. */
static void feed_byte(lua_State *L, Reader *reader, uint8_t byte) {
  WireState before = reader->wire;
  Decoded decoded = decoder_feed(&reader->decoder, byte);
  const Call *call = &reader->decoder.call;
  bool is_char = decoded == DECODE_CALL && call->id == COMMAND_TEXT;
  buf_byte(&reader->held, byte);
  if (is_char) {
    buf_add(&reader->text, call->data, call->size);
    reader->text_bytes = reader->held.size;
  }
  if (reader->held.failed || reader->text.failed)
    raise_as(L, "decode", ERR_MEMORY, "not enough memory");
  if (decoded == DECODE_MORE) return;
  if (is_char) {
    if (reader->text.size >= LONGEST_RUN) end_text(L, reader, &before);
    return;
  }
  end_text(L, reader, &before);
  if (decoded == DECODE_CALL)
    add_entry(L, reader, reader->held.size, call, NULL);
  else
    add_entry(L, reader, reader->held.size, NULL, reader->decoder.fault.message);
}

/* decoder:feed(bytes [, last]): the entries that these bytes complete. */
static int feed(lua_State *L) {
  Reader *reader = to_reader(L);
  size_t size;
  const uint8_t *bytes = (const uint8_t *)arg_string((Args){L, "decode", 0}, 2, "bytes", &size);
  bool last = lua_toboolean(L, 3);
  lua_newtable(L);
  for (size_t i = 0; i < size; i++) feed_byte(L, reader, bytes[i]);
  end_text(L, reader, &reader->wire);
  if (last && reader->held.size) {
    add_entry(L, reader, reader->held.size, NULL, "the bytes end in the middle of a command");
    decoder_start(&reader->decoder, reader->decoder.model, &reader->wire);
  }
  return 1;
}

static int reader_free(lua_State *L) {
  Reader *reader = to_reader(L);
  buf_free(&reader->held);
  buf_free(&reader->text);
  lua_pushnil(L);
  lua_setmetatable(L, 1); /* another finaliser may still hold it, and must not fill it again */
  return 0;
}

static int new_decoder(lua_State *L) {
  const Model *model = arg_module((Args){L, "decode", 0}, 1)->model;
  Reader *reader = push_object(L, DECODER, sizeof *reader, 0);
  decoder_start(&reader->decoder, model, &reader->wire);
  return 1;
}

void open_decoder(lua_State *L) {
  static const luaL_Reg metamethods[] = {{"__gc", reader_free}, {0}};
  static const luaL_Reg methods[] = {{"feed", feed}, {0}};
  static const luaL_Reg functions[] = {{"decoder", new_decoder}, {0}};
  define_type(L, DECODER, metamethods, methods);
  lua_pop(L, 1);
  luaL_setfuncs(L, functions, 0);
}
