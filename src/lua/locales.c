#include "lua/locales.h"

#include "lua/args.h"
#include "lua/objects.h"

#include <locale.h>
#include <time.h>
#include <wchar.h>

enum { LONGEST_CODE = 7, LONGEST_RESULT = 256, LARGEST_OFFSET = 26 * 3600 };

static const char LOCALE_TYPE[] = "vfd.locale";

/* locale(name): the locale of exactly that name, or nil if the system has none. */
static int open_locale(lua_State *L) {
  const char *name = arg_name((Args){L, "locale", 0}, 1, "name");
  locale_t *locale = push_object(L, LOCALE_TYPE, sizeof(locale_t), 0);
  *locale = newlocale(LC_TIME_MASK | LC_CTYPE_MASK, name, (locale_t)0);
  if (!*locale) lua_pushnil(L);
  return 1;
}

static int close_locale(lua_State *L) {
  locale_t *locale = luaL_checkudata(L, 1, LOCALE_TYPE);
  if (*locale) freelocale(*locale);
  *locale = (locale_t)0;
  return 0;
}

/* Arguments 3 to 5: a time, and the offset and abbreviation of its zone unless that is local. */
static struct tm arg_time(Args args) {
  time_t when = luaL_checkinteger(args.L, 3);
  struct tm parts;
  bool is_date;
  if (lua_isnoneornil(args.L, 4)) {
    is_date = localtime_r(&when, &parts);
  } else {
    long offset = (long)arg_integer(args, 4, "offset", -LARGEST_OFFSET, LARGEST_OFFSET);
    time_t shifted = when + offset;
    is_date = gmtime_r(&shifted, &parts);
    parts.tm_gmtoff = offset;
    parts.tm_zone = arg_name(args, 5, "abbreviation");
  }
  if (!is_date) luaL_error(args.L, "the time %I is too far away for a date", (LUAI_UACINT)when);
  return parts;
}

static int push_wide(lua_State *L, const wchar_t *characters, size_t count) {
  luaL_Buffer text;
  luaL_buffinit(L, &text);
  for (size_t i = 0; i < count; i++) {
    lua_pushfstring(L, "%U", (long)characters[i]);
    luaL_addvalue(&text);
  }
  luaL_pushresult(&text);
  return 1;
}

/* locale:date(code, time [, offset, abbreviation]): what one code of strftime stands for, in
 * UTF-8. Wide characters are Unicode whatever the locale's encoding. */
static int format_code(lua_State *L) {
  Args args = {L, "date", 0};
  const locale_t *locale = luaL_checkudata(L, 1, LOCALE_TYPE);
  size_t size;
  const char *code = arg_string(args, 2, "code", &size);
  luaL_argcheck(L, *locale, 1, "the locale is closed");
  luaL_argcheck(L, size <= LONGEST_CODE, 2, "too long for one code");
  struct tm parts = arg_time(args);

  wchar_t wide_code[LONGEST_CODE + 1] = {0};
  for (size_t i = 0; i < size; i++) wide_code[i] = (unsigned char)code[i];
  wchar_t result[LONGEST_RESULT];
  locale_t before = uselocale(*locale); /* for this thread alone */
  size_t count = wcsftime(result, LONGEST_RESULT, wide_code, &parts);
  uselocale(before);
  return push_wide(L, result, count);
}

void open_locales(lua_State *L) {
  static const luaL_Reg metamethods[] = {{"__gc", close_locale}, {0}};
  static const luaL_Reg methods[] = {{"date", format_code}, {0}};
  static const luaL_Reg functions[] = {{"locale", open_locale}, {0}};
  define_type(L, LOCALE_TYPE, metamethods, methods);
  lua_pop(L, 1);
  luaL_setfuncs(L, functions, 0);
}
