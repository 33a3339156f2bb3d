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
  Args a;
  const CallContext *context;
  Call call;
  Buf *data; /* for text, a message or glyphs */
} Reading;

enum { KEYS_SIZE = 128 };

/* Adds to a list written "a|b|c". */
static void add_key(char keys[KEYS_SIZE], const char *key) {
  size_t at = strlen(keys);
  snprintf(keys + at, KEYS_SIZE - at, "%s%s", at ? "|" : "", key);
}

static _Noreturn void refuse(const Reading *r, const Param *p, int index) {
  char wanted[300];
  param_describe(p, wanted, sizeof wanted);
  if (p->kind == PARAM_INTEGER && !p->step)
    strncat(wanted, " (a whole number)", sizeof wanted - strlen(wanted) - 1);
  raise_bad(r->a.L, r->a.method, p->name, wanted, index);
}

static int64_t read_choice(const Reading *r, const Param *p, int index) {
  lua_State *L = r->a.L;
  if (lua_isnone(L, index)) refuse(r, p, index);
  for (int i = 0; i <= p->max; i++) {
    if (p->kind == PARAM_NUMBERED && lua_type(L, index) == LUA_TNUMBER)
      lua_pushinteger(L, param_code(p, i));
    else
      push_choice(L, p, i);
    bool same = lua_rawequal(L, index, -1);
    lua_pop(L, 1);
    if (same) return i;
  }
  refuse(r, p, index);
}

static int64_t read_number(const Reading *r, const Param *p, int index) {
  if (lua_type(r->a.L, index) != LUA_TNUMBER) refuse(r, p, index);
  double value = lua_tonumber(r->a.L, index);
  double slack = 0;
  if (p->kind == PARAM_SECONDS) {
    value *= p->step;
    slack = TICK_SLACK;
  }
  if (isnan(value) || fabs(value) > (double)LARGEST) refuse(r, p, index);
  if (fabs(value - round(value)) > slack) refuse(r, p, index);
  return llround(value);
}

static void add_text(Reading *r, const Param *p, int index) {
  const CallContext *context = r->context;
  size_t size;
  const char *text = arg_string(r->a, index, p->name, &size);
  Converters *converters = &shared_of(r->a.L)->converters;
  Error err;
  if (!text_encode(context->model, converters, &context->wire, text, size, context->strict, r->data,
                   &err))
    raise_error(r->a.L, r->a.method, &err);
}

/* Refuses a part of a message that is not exactly one of its controls. */
static _Noreturn void refuse_part(const Reading *r, const Param *p, int index) {
  char name[48];
  char wanted[200] = "text";
  snprintf(name, sizeof name, "a part of %s", p->name);
  for (const Control *control = p->controls; control->name; control++) {
    size_t at = strlen(wanted);
    snprintf(wanted + at, sizeof wanted - at, "%s{%s=%s}", list_separator(1, !control[1].name),
             control->name, control->argument ? "seconds" : "true");
  }
  raise_bad(r->a.L, r->a.method, name, wanted, index);
}

/* The one control that the table at `index` asks for. Its argument, if it has one, is pushed. */
static const Control *read_control(const Reading *r, const Param *p, int index) {
  if (!lua_istable(r->a.L, index)) refuse_part(r, p, index);
  char keys[KEYS_SIZE] = "";
  for (const Control *control = p->controls; control->name; control++) add_key(keys, control->name);
  Args part = arg_options(r->a, index, keys);
  const Control *chosen = NULL;
  for (const Control *control = p->controls; control->name; control++) {
    bool given = control->argument ? push_option(part, control->name)
                                   : option_boolean(part, control->name, false);
    if (given && chosen) refuse_part(r, p, index);
    if (given) chosen = control;
  }
  if (!chosen) refuse_part(r, p, index);
  return chosen;
}

static void add_message_part(Reading *r, const Param *p, int index) {
  if (lua_type(r->a.L, index) == LUA_TSTRING) {
    add_text(r, p, index);
    return;
  }
  const Control *control = read_control(r, p, index);
  buf_byte(r->data, control->code);
  const Param *argument = control->argument;
  if (!argument) return;
  int64_t ticks = read_number(r, argument, index + 1);
  if (ticks < argument->min || ticks > argument->max) refuse(r, argument, index + 1);
  buf_byte(r->data, (int)ticks);
}

static void add_message(Reading *r, const Param *p, int index) {
  lua_State *L = r->a.L;
  if (!lua_istable(L, index)) {
    add_text(r, p, index);
    return;
  }
  int top = lua_gettop(L);
  for (int i = 1; lua_rawgeti(L, index, i) != LUA_TNIL; i++) {
    add_message_part(r, p, top + 1);
    lua_settop(L, top);
  }
  lua_settop(L, top);
}

static void add_glyphs(Reading *r, const Param *p, int first, int last) {
  for (int i = first; i <= last; i++) {
    size_t size;
    const char *columns = arg_string(r->a, i, p->name, &size);
    if (size == 0 || size > UINT8_MAX || !strchr((const char *)p->widths, (int)size)) {
      char widths[32];
      param_describe_widths(p, widths, sizeof widths);
      raise_as(r->a.L, r->a.method, ERR_ARGUMENT, "%s must be %s bytes for each glyph, got %zu",
               p->name, widths, size);
    }
    buf_byte(r->data, (int)size);
    buf_add(r->data, columns, size);
  }
}

/* Glyphs take every argument from `index` to `last`. */
static int64_t read_value(Reading *r, const Param *p, int index, int last) {
  if (p->optional && lua_isnil(r->a.L, index)) return p->fallback;
  switch (p->kind) {
  case PARAM_BOOLEAN: return arg_boolean(r->a, index, p->name);
  case PARAM_CHOICE:
  case PARAM_NUMBERED: return read_choice(r, p, index);
  case PARAM_INTEGER:
  case PARAM_SECONDS: return read_number(r, p, index);
  case PARAM_DATA:
    if (lua_type(r->a.L, index) != LUA_TSTRING) refuse(r, p, index);
    r->call.data = (const uint8_t *)lua_tolstring(r->a.L, index, &r->call.size);
    return (int64_t)r->call.size;
  case PARAM_TEXT: add_text(r, p, index); break;
  case PARAM_MESSAGE: add_message(r, p, index); break;
  case PARAM_GLYPHS: add_glyphs(r, p, index, last); break;
  }
  if (r->data->failed) raise_as(r->a.L, r->a.method, ERR_MEMORY, "not enough memory");
  r->call.data = r->data->data;
  r->call.size = r->data->size;
  if (p->kind == PARAM_GLYPHS) return MAX(last - index + 1, 0);
  return (int64_t)r->call.size;
}

/* Fills the date and time parameters, by their names, from epoch seconds or from now. */
static void read_time(Reading *r, int from, int index) {
  time_t when = time(NULL);
  if (!lua_isnil(r->a.L, index))
    when = (time_t)arg_integer(r->a, index, "time", FIRST_TIME, LAST_TIME);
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
  for (int i = from; i < param_count(r->call.command); i++) {
    const char *name = r->call.command->params[i].name;
    for (int j = 0; j < COUNT(fields); j++)
      if (strcmp(fields[j].name, name) == 0) r->call.v[i] = fields[j].value;
  }
}

/* On a display, a command's "baud" and "parity" are the link's own unless it is told otherwise. */
static void push_link_default(const Reading *r, const Param *p) {
  const LinkSetup *link = r->context->link;
  if (link && strcmp(p->name, "baud") == 0)
    lua_pushinteger(r->a.L, link->baud);
  else if (link && strcmp(p->name, "parity") == 0)
    push_choice(r->a.L, p, (int)link->parity);
  else
    lua_pushnil(r->a.L);
}

static void read_table(Reading *r, int from, int index) {
  const Command *command = r->call.command;
  lua_State *L = r->a.L;
  Args table = {L, r->a.method, index};
  char keys[KEYS_SIZE] = "";
  for (int i = from; i < param_count(command); i++) add_key(keys, command->params[i].name);
  /* A date may come from os.date, which adds keys of its own. */
  if (!(command->flags & NOW_DEFAULT)) table = arg_options(r->a, index, keys);
  for (int i = from; i < param_count(command); i++) {
    const Param *p = &command->params[i];
    if (!push_option(table, p->name)) push_link_default(r, p);
    r->call.v[i] = read_value(r, p, lua_gettop(L), 0);
    lua_pop(L, 1);
  }
}

/* How many parameters Lua passes one by one, before any table. */
static int listed_count(const Command *command) {
  return command->table_from ? command->table_from - 1 : param_count(command);
}

static void read_listed(Reading *r, int first, int last) {
  const Command *command = r->call.command;
  for (int i = 0; i < listed_count(command); i++)
    r->call.v[i] = read_value(r, &command->params[i], first + i, last);
}

/* Where a date defaults to now, the clock stands in for the table, or for the whole list if the
 * command has no table. */
static void read_arguments(Reading *r, int first, int last) {
  const Command *command = r->call.command;
  int listed = listed_count(command);
  bool dated = command->flags & NOW_DEFAULT;
  if (command->table_from) {
    int table = first + listed;
    read_listed(r, first, last);
    if (dated && !lua_istable(r->a.L, table))
      read_time(r, listed, table);
    else
      read_table(r, listed, table);
  } else if (dated && last < first) {
    read_time(r, 0, first + listed - 1);
  } else {
    read_listed(r, first, last);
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
  Reading r = {.a = {L, command->name, 0},
               .context = context,
               .call = call_new(context->model, id),
               .data = &unused};
  if (last_kind(command) > PARAM_DATA) r.data = push_scratch(L);
  read_arguments(&r, first, last);
  Error err;
  if (!call_check(&r.call, &context->wire, &err)) raise_error(L, command->name, &err);
  return r.call;
}
