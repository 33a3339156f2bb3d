#include "lua/call_read.h"

#include "lua/args.h"
#include "lua/call_push.h"
#include "lua/errors.h"
#include "lua/scratch.h"
#include "lua/shared.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

/* No parameter goes this far, and checks on what is below it cannot overflow. */
#define LARGEST ((lua_Integer)1 << 40)
/* How far from a whole number of ticks a time may be, since few decimals are exact in binary. */
#define TICK_SLACK 1e-6
/* The epoch seconds at which the year 1 starts and the year 9999 ends. */
#define FIRST_TIME (-62135596800)
#define LAST_TIME 253402300799

typedef struct {
  Args args;
  const CallContext *context;
  Call call;
  Buf *data; /* for text, a message or glyphs */
} CallReader;

enum { KEYS_SIZE = 128 };

/* Adds to a list written "a|b|c". */
static void add_key(char keys[KEYS_SIZE], const char *key) {
  size_t at = strlen(keys);
  snprintf(keys + at, KEYS_SIZE - at, "%s%s", at ? "|" : "", key);
}

static _Noreturn void refuse(const CallReader *reading, const Param *param, int index) {
  char wanted[300];
  param_describe(param, wanted, sizeof wanted);
  if (param->kind == PARAM_INTEGER && !param->step)
    strncat(wanted, " (a whole number)", sizeof wanted - strlen(wanted) - 1);
  raise_bad(reading->args.L, reading->args.method, param->name, wanted, index);
}

static int64_t read_choice(const CallReader *reading, const Param *param, int index) {
  lua_State *L = reading->args.L;
  if (lua_isnone(L, index)) refuse(reading, param, index);
  for (int i = 0; i <= param->max; i++) {
    if (param->kind == PARAM_NUMBERED && lua_type(L, index) == LUA_TNUMBER)
      lua_pushinteger(L, param_code(param, i));
    else
      push_choice(L, param, i);
    bool same = lua_rawequal(L, index, -1);
    lua_pop(L, 1);
    if (same) return i;
  }
  refuse(reading, param, index);
}

static int64_t read_number(const CallReader *reading, const Param *param, int index) {
  if (lua_type(reading->args.L, index) != LUA_TNUMBER) refuse(reading, param, index);
  double value = lua_tonumber(reading->args.L, index);
  double slack = 0;
  if (param->kind == PARAM_SECONDS) {
    value *= param->step;
    slack = TICK_SLACK;
  }
  if (isnan(value) || fabs(value) > (double)LARGEST) refuse(reading, param, index);
  if (fabs(value - round(value)) > slack) refuse(reading, param, index);
  return llround(value);
}

static void add_text(CallReader *reading, const Param *param, int index) {
  const CallContext *context = reading->context;
  size_t size;
  const char *text = arg_string(reading->args, index, param->name, &size);
  Converters *converters = &shared_of(reading->args.L)->converters;
  Error err;
  if (!text_encode(context->model, converters, &context->wire, text, size, context->strict,
                   reading->data, &err))
    raise_error(reading->args.L, reading->args.method, &err);
}

/* Refuses a part of a message that is not exactly one of its controls. */
static _Noreturn void refuse_part(const CallReader *reading, const Param *param, int index) {
  char name[48];
  char wanted[200] = "text";
  snprintf(name, sizeof name, "a part of %s", param->name);
  for (const Control *control = param->controls; control->name; control++) {
    size_t at = strlen(wanted);
    snprintf(wanted + at, sizeof wanted - at, "%s{%s=%s}", list_separator(1, !control[1].name),
             control->name, control->argument ? "seconds" : "true");
  }
  raise_bad(reading->args.L, reading->args.method, name, wanted, index);
}

/* The one control that the table at `index` asks for. Its argument, if it has one, is pushed. */
static const Control *read_control(const CallReader *reading, const Param *param, int index) {
  if (!lua_istable(reading->args.L, index)) refuse_part(reading, param, index);
  char keys[KEYS_SIZE] = "";
  for (const Control *control = param->controls; control->name; control++)
    add_key(keys, control->name);
  Args part = arg_options(reading->args, index, keys);
  const Control *chosen = NULL;
  for (const Control *control = param->controls; control->name; control++) {
    bool given = control->argument ? push_option(part, control->name)
                                   : option_boolean(part, control->name, false);
    if (given && chosen) refuse_part(reading, param, index);
    if (given) chosen = control;
  }
  if (!chosen) refuse_part(reading, param, index);
  return chosen;
}

static void add_message_part(CallReader *reading, const Param *param, int index) {
  if (lua_type(reading->args.L, index) == LUA_TSTRING) {
    add_text(reading, param, index);
    return;
  }
  const Control *control = read_control(reading, param, index);
  buf_byte(reading->data, control->code);
  const Param *argument = control->argument;
  if (!argument) return;
  int64_t ticks = read_number(reading, argument, index + 1);
  if (ticks < argument->min || ticks > argument->max) refuse(reading, argument, index + 1);
  buf_byte(reading->data, (int)ticks);
}

static void add_message(CallReader *reading, const Param *param, int index) {
  lua_State *L = reading->args.L;
  if (!lua_istable(L, index)) {
    add_text(reading, param, index);
    return;
  }
  int top = lua_gettop(L);
  for (int i = 1; lua_rawgeti(L, index, i) != LUA_TNIL; i++) {
    add_message_part(reading, param, top + 1);
    lua_settop(L, top);
  }
  lua_settop(L, top);
}

static void add_glyphs(CallReader *reading, const Param *param, int first, int last) {
  for (int i = first; i <= last; i++) {
    size_t size;
    const char *columns = arg_string(reading->args, i, param->name, &size);
    if (size == 0 || size > UINT8_MAX || !strchr((const char *)param->widths, (int)size)) {
      char widths[32];
      param_describe_widths(param, widths, sizeof widths);
      raise_as(reading->args.L, reading->args.method, ERR_ARGUMENT,
               "%s must be %s bytes for each glyph, got %zu", param->name, widths, size);
    }
    buf_byte(reading->data, (int)size);
    buf_add(reading->data, columns, size);
  }
}

/* Glyphs take every argument from `index` to `last`. */
static int64_t read_value(CallReader *reading, const Param *param, int index, int last) {
  if (param->optional && lua_isnil(reading->args.L, index)) return param->fallback;
  switch (param->kind) {
  case PARAM_BOOLEAN: return arg_boolean(reading->args, index, param->name);
  case PARAM_CHOICE:
  case PARAM_NUMBERED: return read_choice(reading, param, index);
  case PARAM_INTEGER:
  case PARAM_SECONDS: return read_number(reading, param, index);
  case PARAM_DATA:
    if (lua_type(reading->args.L, index) != LUA_TSTRING) refuse(reading, param, index);
    reading->call.data =
        (const uint8_t *)lua_tolstring(reading->args.L, index, &reading->call.size);
    return (int64_t)reading->call.size;
  case PARAM_TEXT: add_text(reading, param, index); break;
  case PARAM_MESSAGE: add_message(reading, param, index); break;
  case PARAM_GLYPHS: add_glyphs(reading, param, index, last); break;
  }
  if (reading->data->failed)
    raise_as(reading->args.L, reading->args.method, ERR_MEMORY, "not enough memory");
  reading->call.data = reading->data->data;
  reading->call.size = reading->data->size;
  if (param->kind == PARAM_GLYPHS) return MAX(last - index + 1, 0);
  return (int64_t)reading->call.size;
}

/* Fills the date and time parameters, by their names, from epoch seconds or from now. */
static void read_time(CallReader *reading, int from, int index) {
  time_t when = time(NULL);
  if (!lua_isnil(reading->args.L, index))
    when = (time_t)arg_integer(reading->args, index, "time", FIRST_TIME, LAST_TIME);
  struct tm local;
  tzset();
  localtime_r(&when, &local);
  const struct {
    const char *name;
    int value;
  } fields[] = {{"year", local.tm_year + 1900}, {"month", local.tm_mon + 1},
                {"day", local.tm_mday},         {"weekday", local.tm_wday},
                {"hour", local.tm_hour},        {"min", local.tm_min},
                {"minute", local.tm_min},       {"sec", MIN(local.tm_sec, 59)}};
  for (int i = from; i < param_count(reading->call.command); i++) {
    const char *name = reading->call.command->params[i].name;
    for (int j = 0; j < COUNT(fields); j++)
      if (strcmp(fields[j].name, name) == 0) reading->call.v[i] = fields[j].value;
  }
}

/* On a display, a command's "baud" and "parity" are the link's own unless it is told otherwise. */
static void push_link_default(const CallReader *reading, const Param *param) {
  const LinkSetup *link = reading->context->link;
  if (link && strcmp(param->name, "baud") == 0)
    lua_pushinteger(reading->args.L, link->baud);
  else if (link && strcmp(param->name, "parity") == 0)
    push_choice(reading->args.L, param, (int)link->parity);
  else
    lua_pushnil(reading->args.L);
}

static void read_table(CallReader *reading, int from, int index) {
  const Command *command = reading->call.command;
  lua_State *L = reading->args.L;
  Args table = {L, reading->args.method, index};
  char keys[KEYS_SIZE] = "";
  for (int i = from; i < param_count(command); i++) add_key(keys, command->params[i].name);
  /* A date may come from os.date, which adds keys of its own. */
  if (!(command->flags & NOW_DEFAULT)) table = arg_options(reading->args, index, keys);
  for (int i = from; i < param_count(command); i++) {
    const Param *param = &command->params[i];
    if (!push_option(table, param->name)) push_link_default(reading, param);
    reading->call.v[i] = read_value(reading, param, lua_gettop(L), 0);
    lua_pop(L, 1);
  }
}

/* How many parameters Lua passes one by one, before any table. */
static int listed_count(const Command *command) {
  return command->table_from ? command->table_from - 1 : param_count(command);
}

static void read_listed(CallReader *reading, int first, int last) {
  const Command *command = reading->call.command;
  for (int i = 0; i < listed_count(command); i++)
    reading->call.v[i] = read_value(reading, &command->params[i], first + i, last);
}

/* Where a date defaults to now, the clock stands in for the table, or for the whole list if the
 * command has no table. */
static void read_arguments(CallReader *reading, int first, int last) {
  const Command *command = reading->call.command;
  int listed = listed_count(command);
  bool dated = command->flags & NOW_DEFAULT;
  if (command->table_from) {
    int table = first + listed;
    read_listed(reading, first, last);
    if (dated && !lua_istable(reading->args.L, table))
      read_time(reading, listed, table);
    else
      read_table(reading, listed, table);
  } else if (dated && last < first) {
    read_time(reading, 0, first + listed - 1);
  } else {
    read_listed(reading, first, last);
  }
}

/* Only the last parameter can carry bytes. */
static ParamKind last_kind(const Command *command) {
  int count = param_count(command);
  return count ? command->params[count - 1].kind : PARAM_INTEGER;
}

Call read_call(lua_State *L, int first, int id, const CallContext *context) {
  const Command *command = &context->model->commands[id];
  int most = command->table_from ? command->table_from : param_count(command);
  int last = lua_gettop(L);
  while (last >= first && lua_isnil(L, last)) last--;
  int given = last - first + 1;
  if (given > most && last_kind(command) != PARAM_GLYPHS)
    raise_too_many(L, command->name, most, given);

  /* Absent arguments become nil, so that nothing pushed later is taken for one. */
  luaL_checkstack(L, LUA_MINSTACK, NULL);
  lua_settop(L, MAX(lua_gettop(L), first + most - 1));

  Buf unused = {0};
  CallReader reading = {.args = {L, command->name, 0},
                        .context = context,
                        .call = call_new(context->model, id),
                        .data = &unused};
  if (last_kind(command) > PARAM_DATA) reading.data = push_scratch(L);
  read_arguments(&reading, first, last);
  Error err;
  if (!call_check(&reading.call, &context->wire, &err)) raise_error(L, command->name, &err);
  return reading.call;
}
