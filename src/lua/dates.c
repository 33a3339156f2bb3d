#include "lua/dates.h"

#include "lua/objects.h"

#include <limits.h>
#include <string.h>
#include <time.h>

enum { BASE_YEAR = 1900, NOON = 12, REQUIRED = -1, LONGEST_CONVERSION = 256 };

static void set_fields(lua_State *L, const struct tm *parts) {
  set_integer(L, "year", (lua_Integer)parts->tm_year + BASE_YEAR);
  set_integer(L, "month", parts->tm_mon + 1);
  set_integer(L, "day", parts->tm_mday);
  set_integer(L, "hour", parts->tm_hour);
  set_integer(L, "min", parts->tm_min);
  set_integer(L, "sec", parts->tm_sec);
  set_integer(L, "yday", parts->tm_yday + 1);
  set_integer(L, "wday", parts->tm_wday + 1);
  set_boolean(L, "isdst", parts->tm_isdst > 0);
}

/* The size of the conversion at a '%', or 0 if C99 has no such one. */
static size_t conversion_size(const char *at) {
  const char *letters = "aAbBcCdDeFgGhHIjmMnprRStTuUVwWxXyYzZ%";
  if (at[1] == 'E') letters = "cCxXyY";
  if (at[1] == 'O') letters = "deHImMSuUVwWy";
  size_t last = at[1] == 'E' || at[1] == 'O' ? 2 : 1;
  return at[last] && strchr(letters, at[last]) ? last + 1 : 0;
}

static void push_formatted(lua_State *L, const char *at, const char *end, const struct tm *parts) {
  luaL_Buffer text;
  luaL_buffinit(L, &text);
  while (at < end) {
    if (*at != '%') {
      luaL_addchar(&text, *at++);
      continue;
    }
    size_t size = conversion_size(at);
    if (!size) luaL_argerror(L, 1, lua_pushfstring(L, "invalid conversion specifier '%s'", at));
    char conversion[sizeof "%Ex"] = {0};
    memcpy(conversion, at, size);
    char *room = luaL_prepbuffsize(&text, LONGEST_CONVERSION);
    luaL_addsize(&text, strftime(room, LONGEST_CONVERSION, conversion, parts));
    at += size;
  }
  luaL_pushresult(&text);
}

static int format_date(lua_State *L) {
  size_t size;
  const char *format = luaL_optlstring(L, 1, "%c", &size);
  const char *end = format + size;
  time_t when = luaL_optinteger(L, 2, time(NULL));
  bool is_utc = *format == '!';
  if (is_utc) format++;
  struct tm parts;
  if (!(is_utc ? gmtime_r(&when, &parts) : localtime_r(&when, &parts)))
    return luaL_error(L, "the time %I is too far away for a date", (LUAI_UACINT)when);
  if (strcmp(format, "*t") == 0) {
    lua_newtable(L);
    set_fields(L, &parts);
  } else {
    push_formatted(L, format, end, &parts);
  }
  return 1;
}

/* A field of the first argument, counted from `base`. */
static int read_field(lua_State *L, const char *key, int base, int fallback) {
  bool is_absent = lua_getfield(L, 1, key) == LUA_TNIL;
  int is_integer;
  lua_Integer value = lua_tointegerx(L, -1, &is_integer);
  lua_pop(L, 1);
  if (is_absent && fallback != REQUIRED) return fallback;
  if (is_absent) return luaL_error(L, "the date has no %s", key);
  if (!is_integer || value < -INT_MAX / 2 || value > INT_MAX / 2)
    return luaL_error(L, "the date's %s must be a whole number from %d to %d", key, -INT_MAX / 2,
                      INT_MAX / 2);
  return (int)value - base;
}

static int make_time(lua_State *L) {
  if (lua_isnoneornil(L, 1)) {
    lua_pushinteger(L, time(NULL));
    return 1;
  }
  luaL_checktype(L, 1, LUA_TTABLE);
  struct tm parts = {0};
  parts.tm_year = read_field(L, "year", BASE_YEAR, REQUIRED);
  parts.tm_mon = read_field(L, "month", 1, REQUIRED);
  parts.tm_mday = read_field(L, "day", 0, REQUIRED);
  parts.tm_hour = read_field(L, "hour", 0, NOON);
  parts.tm_min = read_field(L, "min", 0, 0);
  parts.tm_sec = read_field(L, "sec", 0, 0);
  parts.tm_isdst = lua_getfield(L, 1, "isdst") == LUA_TNIL ? -1 : lua_toboolean(L, -1);
  time_t when = mktime(&parts); /* read_field's range keeps it from failing */
  lua_settop(L, 1);
  set_fields(L, &parts);
  lua_pushinteger(L, when);
  return 1;
}

void open_dates(lua_State *L) {
  static const luaL_Reg functions[] = {{"date", format_date}, {"time", make_time}, {0}};
  luaL_setfuncs(L, functions, 0);
}
