#include "lua/display_methods.h"

#include "lua/args.h"
#include "lua/canvas.h"
#include "lua/display_commands.h"
#include "lua/errors.h"
#include "lua/handle.h"
#include "lua/listeners.h"
#include "lua/objects.h"
#include "lua/operations.h"
#include "lua/scratch.h"
#include "lua/shared.h"

#include <string.h>

/* On `native`, a method that is also a row of the table is just that row. Returns its id, or -1. */
static int native_row(Args args) {
  bool native;
  const Handle *handle = arg_display(args, &native);
  return native ? model_command(handle->model, args.method) : -1;
}

static void check_count(Args args, int most) {
  if (lua_gettop(args.L) > most + 1 && !lua_isnil(args.L, most + 2))
    raise_too_many(args.L, args.method, most, lua_gettop(args.L) - 1);
}

static int clear(lua_State *L) {
  Args args = {L, "clear", 0};
  Handle *handle = arg_display(args, NULL);
  int id = native_row(args);
  if (id >= 0) return run_command(L, handle, id, true);
  check_count(args, 0);
  return perform(args, handle, &(Job){.kind = JOB_CLEAR});
}

static void require_row(Args args, const Handle *handle, const char *name) {
  if (model_command(handle->model, name) < 0)
    raise_as(args.L, args.method, ERR_UNSUPPORTED, "the %s has no %s command", handle->model->part,
             name);
}

static int reset(lua_State *L) {
  Args args = {L, "reset", 0};
  Handle *handle = arg_display(args, NULL);
  int id = native_row(args);
  if (id >= 0) return run_command(L, handle, id, true);
  check_count(args, 0);
  require_row(args, handle, "reset");
  return perform(args, handle, &(Job){.kind = JOB_RESET});
}

static void require_upright(Args args, const Handle *handle) {
  if (handle->upside_down)
    raise_as(args.L, args.method, ERR_UNSUPPORTED,
             "the module's own font cannot be rotated: draw the text on a canvas and show that");
}

static int text(lua_State *L) {
  Args args = {L, "text", 0};
  Handle *handle = arg_display(args, NULL);
  int id = native_row(args);
  if (id >= 0) return run_command(L, handle, id, true);
  size_t size;
  const char *s = arg_string(args, 2, "s", &size);
  check_count(args, 1);
  require_upright(args, handle);
  return perform(args, handle, &(Job){.kind = JOB_TEXT, .data = (const uint8_t *)s, .size = size});
}

static int option_size(Args options) {
  return (int)option_integer(options, "size", 1, INT16_MAX, DEFAULT_LABEL_SIZE);
}

static int label(lua_State *L) {
  Args args = {L, "label", 0};
  Handle *handle = arg_display(args, NULL);
  const Model *model = handle->model;
  Job job = {.kind = JOB_LABEL};
  job.label.x = (int)arg_integer(args, 2, "x", 0, model->width - 1);
  job.label.y = (int)arg_integer(args, 3, "y", 0, model->height - 1);
  job.data = (const uint8_t *)arg_string(args, 4, "s", &job.size);
  check_count(args, 4);
  lua_settop(L, 5);
  Args options = arg_options(args, 5, "size|width|align");
  job.label.size = option_size(options);
  job.label.width = (int)option_integer(options, "width", 1, model->width, 0);
  job.label.align = (LabelAlign)option_choice(options, "align", "left|center|right", LABEL_LEFT);
  require_upright(args, handle);
  return perform(args, handle, &job);
}

static int measure_label(lua_State *L) {
  Args args = {L, "measure_label", 0};
  Handle *handle = arg_display(args, NULL);
  size_t size;
  const char *s = arg_string(args, 2, "s", &size);
  lua_settop(L, 3);
  int font_size = option_size(arg_options(args, 3, "size"));
  Point extent;
  Error err;
  if (!label_measure(live_display(args, handle)->stream, font_size, s, size, &extent, &err))
    raise_error(L, args.method, &err);
  lua_pushinteger(L, extent.x);
  lua_pushinteger(L, extent.y);
  return 2;
}

static int brightness(lua_State *L) {
  Args args = {L, "brightness", 0};
  Handle *handle = arg_display(args, NULL);
  double percent = arg_number(args, 2, "percent", 0, 100);
  check_count(args, 1);
  require_row(args, handle, "dimming");
  return perform(args, handle, &(Job){.kind = JOB_BRIGHTNESS, .percent = percent});
}

static int canvas(lua_State *L) {
  Args args = {L, "canvas", 0};
  const Model *model = arg_display(args, NULL)->model;
  if (!model->graphic)
    raise_as(L, args.method, ERR_UNSUPPORTED,
             "the %s shows only characters: use show{\"row one\", \"row two\"}", model->part);
  push_canvas(L, args.method, model->width, model->height);
  return 1;
}

/* Adds the codes of one row of the list at index 2, padded with spaces. Rows count from 1. */
static void add_row(Args args, const Handle *handle, int row, Buf *cells) {
  lua_State *L = args.L;
  size_t width = (size_t)handle->model->width;
  size_t start = (size_t)(row - 1) * width;
  size_t size = 0;
  const char *line = "";
  if (lua_rawgeti(L, 2, row) != LUA_TNIL) line = arg_string(args, lua_gettop(L), "a row", &size);
  Converters *converters = &shared_of(L)->converters;
  Error err;
  if (!text_encode(handle->model, converters, &(WireState){0}, line, size,
                   handle->display.options.strict, cells, &err))
    raise_error(L, args.method, &err);
  if (cells->size > start + width)
    raise_as(L, args.method, ERR_ARGUMENT, "row %d must be 0 to %zu characters, got %zu", row,
             width, cells->size - start);
  while (cells->size < start + width && !cells->failed) buf_byte(cells, ' ');
  lua_pop(L, 1);
}

/* Each cell's code, from a list of rows. */
static const uint8_t *arg_rows(Args args, const Handle *handle) {
  lua_State *L = args.L;
  const Model *model = handle->model;
  if (!lua_istable(L, 2))
    raise_bad(L, args.method, "rows", "a list of strings, since this module shows only characters",
              2);
  if (lua_rawlen(L, 2) > (size_t)model->height)
    raise_as(L, args.method, ERR_ARGUMENT, "rows must have 0 to %d entries, got %d", model->height,
             (int)lua_rawlen(L, 2));
  Buf *cells = push_scratch(L);
  for (int row = 1; row <= model->height; row++) add_row(args, handle, row, cells);
  Error err;
  if (!buf_ok(cells, &err)) raise_error(L, args.method, &err);
  return cells->data;
}

/* A canvas that is the size of the screen. */
static const Canvas *arg_dots(Args args, const Model *model) {
  const Canvas *picture = arg_canvas(args, 2, "canvas");
  if (picture->width != model->width || picture->height != model->height)
    raise_as(args.L, args.method, ERR_ARGUMENT,
             "canvas must be %d by %d dots, got %d by %d (blit it onto display:canvas())",
             model->width, model->height, picture->width, picture->height);
  return picture;
}

static const uint8_t *arg_picture(Args args, const Handle *handle) {
  if (!handle->model->graphic) return arg_rows(args, handle);
  const Canvas *dots = arg_dots(args, handle->model);
  return handle->upside_down ? push_turned(args.L, dots)->bits : dots->bits;
}

static int show(lua_State *L) {
  Args args = {L, "show", 0};
  Handle *handle = arg_display(args, NULL);
  const uint8_t *picture = arg_picture(args, handle);
  return perform(args, handle,
                 &(Job){.kind = JOB_SHOW, .data = picture, .size = picture_size(handle->model)});
}

static int preload(lua_State *L) {
  Args args = {L, "preload", 0};
  Handle *handle = arg_display(args, NULL);
  Job job = {
      .kind = JOB_PRELOAD, .data = arg_picture(args, handle), .size = picture_size(handle->model)};
  bool has_room = stream_preload(live_display(args, handle)->stream, job.data, 0) != WORK_DECLINED;
  if (has_room) perform(args, handle, &job);
  lua_pushboolean(L, has_room);
  return 1;
}

static int preloaded(lua_State *L) {
  Args args = {L, "preloaded", 0};
  Handle *handle = arg_display(args, NULL);
  const uint8_t *picture = arg_picture(args, handle);
  bool planned = stream_preload(live_display(args, handle)->stream, picture, 0) == WORK_DONE;
  Background *background = handle->background;
  bool on_its_way =
      background && background_preloading(background, picture, picture_size(handle->model));
  lua_pushboolean(L, planned && !on_its_way);
  return 1;
}

static int redraw(lua_State *L) {
  Args args = {L, "redraw", 0};
  Handle *handle = arg_display(args, NULL);
  return perform(args, handle, &(Job){.kind = JOB_REDRAW});
}

static int refresh(lua_State *L) {
  Args args = {L, "refresh", 0};
  Handle *handle = arg_display(args, NULL);
  if (!handle->background) return perform(args, handle, &(Job){.kind = JOB_REDRAW});
  Error err;
  bool ok = background_refresh(handle->background, &handle->display, &err);
  return finish(args, handle, ok, &err);
}

static int raw(lua_State *L) {
  Args args = {L, "raw", 0};
  Handle *handle = arg_display(args, NULL);
  size_t size;
  const char *bytes = arg_string(args, 2, "bytes", &size);
  if (size > LIMIT_TEXT_BYTES)
    raise_as(L, args.method, ERR_LIMIT, "bytes must be at most %d long, got %zu", LIMIT_TEXT_BYTES,
             size);
  return perform(args, handle,
                 &(Job){.kind = JOB_RAW, .data = (const uint8_t *)bytes, .size = size});
}

const luaL_Reg display_methods[] = {{"clear", clear},
                                    {"reset", reset},
                                    {"text", text},
                                    {"brightness", brightness},
                                    {"canvas", canvas},
                                    {"show", show},
                                    {"preload", preload},
                                    {"preloaded", preloaded},
                                    {"redraw", redraw},
                                    {"refresh", refresh},
                                    {"raw", raw},
                                    {"label", label},
                                    {"measure_label", measure_label},
                                    {0}};
