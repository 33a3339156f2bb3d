#include "lua/recording.h"

#include "lua/canvas.h"
#include "lua/errors.h"
#include "lua/handle.h"
#include "lua/objects.h"

#include <string.h>

#define RECORDING "vfd.recording"

Recorder *arg_recorder(Args args) {
  return luaL_checkudata(args.L, 1, RECORDING);
}

/* A slot's number, or nil for the top level. */
static Ops *arg_track(Args args, int index) {
  Recording *recording = &arg_recorder(args)->recording;
  if (lua_isnil(args.L, index)) return &recording->tracks[TOP_LEVEL];
  return &recording->tracks[arg_integer(args, index, "slot", 0, MOST_SLOTS - 1)];
}

static int arg_line(Args args, int index) {
  return (int)arg_integer(args, index, "line", NO_LINE, INT32_MAX);
}

/* From a line's number and a method's name. */
static Op arg_op(Args args, int index) {
  const Model *model = arg_recorder(args)->module->model;
  int row = model_command(model, arg_name(args, index + 1, "name"));
  return (Op){.line = arg_line(args, index), .row = row < 0 ? NO_ROW : row};
}

static void add(Args args, Recorder *recorder, Ops *track, Op op) {
  Error err;
  if (!recording_add(&recorder->recording, track, op, &err)) raise_error(args.L, args.method, &err);
}

/* expect(slot, line, name, display): keeps that display's next job. With no arguments, none. */
static int expect(lua_State *L) {
  Args args = {L, "expect", 0};
  Recorder *recorder = arg_recorder(args);
  recorder->awaiting = NULL;
  if (lua_gettop(L) == 1) return 0;
  luaL_checkudata(L, 5, DISPLAY);
  recorder->next = arg_op(args, 3);
  recorder->awaiting = arg_track(args, 2);
  lua_getiuservalue(L, 5, EXTRAS);
  lua_pushvalue(L, 1);
  lua_setfield(L, -2, "recording");
  return 0;
}

void record_job(Args args, const Job *job) {
  push_extra(args.L, "recording");
  Recorder *recorder = luaL_testudata(args.L, -1, RECORDING);
  lua_pop(args.L, 1);
  if (!recorder || !recorder->awaiting) return;
  Op op = recorder->next;
  op.job = *job;
  add(args, recorder, recorder->awaiting, op);
}

/* raw(slot, line, name, bytes): the bytes of one command. */
static int raw(lua_State *L) {
  Args args = {L, "raw", 0};
  Op op = arg_op(args, 3);
  op.job.kind = JOB_RAW;
  op.job.data = (const uint8_t *)arg_string(args, 5, "bytes", &op.job.size);
  add(args, arg_recorder(args), arg_track(args, 2), op);
  return 0;
}

/* wait(slot, line, seconds) */
static int wait(lua_State *L) {
  Args args = {L, "wait", 0};
  ops_wait(arg_track(args, 2), arg_seconds(args, 4, "seconds"), arg_line(args, 3));
  return 0;
}

/* declare(slot): it is filled, even if with nothing. */
static int declare(lua_State *L) {
  Args args = {L, "declare", 0};
  arg_recorder(args)->recording.declared[arg_integer(args, 2, "slot", 0, MOST_SLOTS - 1)] = true;
  return 0;
}

/* count(slot): of its operations. */
static int count(lua_State *L) {
  lua_pushinteger(L, ops_count(arg_track((Args){L, "count", 0}, 2)));
  return 1;
}

static const uint8_t *keep(Args args, const void *bytes, size_t size, int *datum) {
  const uint8_t *kept = recording_keep(&arg_recorder(args)->recording, bytes, size, datum);
  if (!kept) raise_as(args.L, args.method, ERR_MEMORY, "not enough memory");
  return kept;
}

/* image(name, canvas, line, optional) */
static int image(lua_State *L) {
  Args args = {L, "image", 0};
  const char *name = arg_name(args, 2, "name");
  const Canvas *canvas = arg_canvas(args, 3, "canvas");
  int datum;
  NamedImage named = {.width = canvas->width, .height = canvas->height};
  named.line = arg_line(args, 4);
  named.optional = lua_toboolean(L, 5);
  named.name = (const char *)keep(args, name, strlen(name), &datum);
  named.bits = keep(args, canvas->bits, canvas_size(canvas->width, canvas->height), &datum);
  Buf *images = &arg_recorder(args)->recording.images;
  buf_add(images, &named, sizeof named);
  if (images->failed) raise_as(L, args.method, ERR_MEMORY, "not enough memory");
  return 0;
}

/* erase(slot, index, canvas): takes those dots out of a show, if it has them all, and says so. */
static int erase(lua_State *L) {
  Args args = {L, "erase", 0};
  const Ops *track = arg_track(args, 2);
  Op *op = ops_at(track, (int)arg_integer(args, 3, "index", 1, ops_count(track)) - 1);
  const Canvas *dots = arg_canvas(args, 4, "canvas");
  uint8_t picture[MOST_SCREEN_BYTES];
  size_t size = canvas_size(dots->width, dots->height);
  bool has_all = op_shows(op) && op->job.size == size && size <= sizeof picture;
  for (size_t i = 0; has_all && i < size; i++) {
    has_all = (op->job.data[i] & dots->bits[i]) == dots->bits[i];
    picture[i] = op->job.data[i] & ~dots->bits[i];
  }
  if (has_all) op->job.data = keep(args, picture, size, &op->datum);
  lua_pushboolean(L, has_all);
  return 1;
}

static int collect(lua_State *L) {
  recording_free(&arg_recorder((Args){L, NULL, 0})->recording);
  return 0;
}

/* recording(model) */
static int new_recording(lua_State *L) {
  const Module *module = arg_module((Args){L, "recording", 0}, 1);
  Recorder *recorder = push_object(L, RECORDING, sizeof *recorder, 0);
  recorder->module = module;
  return 1;
}

void open_recording(lua_State *L) {
  static const luaL_Reg metamethods[] = {{"__gc", collect}, {"__close", collect}, {0}};
  static const luaL_Reg methods[] = {
      {"expect", expect}, {"raw", raw},     {"wait", wait},   {"declare", declare},
      {"count", count},   {"image", image}, {"erase", erase}, {0}};
  define_type(L, RECORDING, metamethods, methods);
  lua_pop(L, 1);
  luaL_setfuncs(L, (const luaL_Reg[]){{"recording", new_recording}, {0}}, 0);
}
