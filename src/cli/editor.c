#include "cli/editor.h"

#include "lua/objects.h"

#ifdef HAVE_EDIT
#include "cli/results.h"
#include "core/library.h"

#include <histedit.h>
#include <locale.h>
#include <stdio.h>
#include <string.h>

/* clang-format off */
#define EDIT_FUNCTIONS(F) \
  F(el_end) F(el_get) F(el_gets) F(el_init) F(el_insertstr) F(el_line) F(el_push) F(el_set) \
  F(el_source) F(history) F(history_end) F(history_init)
/* clang-format on */
LIBRARY(edit, "libedit.so.2", "libedit2", EDIT_FUNCTIONS);

#define EDITOR "vfd.editor"
enum { HISTORY_SIZE = 1000, PROMPT_SIZE = 32 };
enum { HISTORY_PATH = 1 }; /* an editor's user value */

typedef struct {
  EditLine *line;
  History *history;
  lua_State *L; /* while reading: the completer is at index 3 */
  char prompt[PROMPT_SIZE];
} Editor;

static Editor *editor_of(EditLine *line) {
  Editor *editor;
  edit.el_get(line, EL_CLIENTDATA, &editor);
  return editor;
}

static char *give_prompt(EditLine *line) {
  return editor_of(line)->prompt;
}

/* The completer takes the line up to the cursor, and returns text to insert and a list to print. */
static unsigned char complete(EditLine *line, int key) {
  lua_State *L = editor_of(line)->L;
  const LineInfo *info = edit.el_line(line);
  int top = lua_gettop(L);
  (void)key;
  lua_pushvalue(L, 3);
  lua_pushlstring(L, info->buffer, (size_t)(info->cursor - info->buffer));
  bool ok = lua_pcall(L, 1, 2, 0) == LUA_OK;
  bool lists = ok && lua_isstring(L, -1);
  if (ok && lua_isstring(L, -2)) edit.el_insertstr(line, lua_tostring(L, -2));
  if (lists) printf("\n%s\n", lua_tostring(L, -1));
  lua_settop(L, top);
  return lists ? CC_REDISPLAY : CC_REFRESH;
}

/* editor:read(prompt, completer): a line, or nothing at the end of input. */
static int read_line(lua_State *L) {
  Editor *editor = luaL_checkudata(L, 1, EDITOR);
  int size;
  snprintf(editor->prompt, PROMPT_SIZE, "%s", luaL_checkstring(L, 2));
  editor->L = L;
  const char *text = edit.el_gets(editor->line, &size);
  if (!text || size <= 0) return 0;
  lua_pushlstring(L, text, strcspn(text, "\n"));
  return 1;
}

/* editor:type(keys): they come before any that the terminal has waiting. */
static int type_keys(lua_State *L) {
  Editor *editor = luaL_checkudata(L, 1, EDITOR);
  const char *keys = luaL_checkstring(L, 2);
  if (*keys) edit.el_push(editor->line, keys);
  return 0;
}

/* editor:remember(line): adds it to the history and saves that. */
static int remember(lua_State *L) {
  Editor *editor = luaL_checkudata(L, 1, EDITOR);
  HistEvent event;
  edit.history(editor->history, &event, H_ENTER, luaL_checkstring(L, 2));
  if (lua_getiuservalue(L, 1, HISTORY_PATH) == LUA_TSTRING)
    edit.history(editor->history, &event, H_SAVE, lua_tostring(L, -1));
  return 0;
}

static int editor_gc(lua_State *L) {
  Editor *editor = lua_touserdata(L, 1);
  if (editor->line) edit.el_end(editor->line);
  if (editor->history) edit.history_end(editor->history);
  *editor = (Editor){0};
  return 0;
}

static void set_up_history(Editor *editor, const char *path) {
  HistEvent event;
  edit.history(editor->history, &event, H_SETSIZE, HISTORY_SIZE);
  edit.history(editor->history, &event, H_SETUNIQUE, 1);
  if (path) edit.history(editor->history, &event, H_LOAD, path);
}

/* The user's .editrc is read last, so that it wins. */
static void set_up_line(Editor *editor) {
  edit.el_set(editor->line, EL_CLIENTDATA, editor);
  edit.el_set(editor->line, EL_PROMPT, give_prompt);
  edit.el_set(editor->line, EL_EDITOR, "emacs");
  edit.el_set(editor->line, EL_SIGNAL, 1);
  edit.el_set(editor->line, EL_HIST, edit.history, editor->history);
  edit.el_set(editor->line, EL_ADDFN, "complete", "Complete a name", complete);
  edit.el_set(editor->line, EL_BIND, "^I", "complete", NULL);
  edit.el_set(editor->line, EL_BIND, "^R", "em-inc-search-prev", NULL);
  edit.el_set(editor->line, EL_BIND, "^W", "ed-delete-prev-word", NULL);
  edit.el_source(editor->line, NULL);
}

/* editor([history_path]): nil and why, if libedit is not installed. */
static int new_editor(lua_State *L) {
  const char *path = luaL_optstring(L, 1, NULL);
  Error err;
  if (!library_load(&edit_library, "line editing", &err)) return push_refusal(L, err.message);
  lua_settop(L, 1);
  Editor *editor = push_object(L, EDITOR, sizeof *editor, 1);
  lua_pushvalue(L, 1);
  lua_setiuservalue(L, -2, HISTORY_PATH);
  /* Text for a display is UTF-8, and libedit drops what its locale cannot hold. */
  if (!setlocale(LC_CTYPE, "C.UTF-8")) setlocale(LC_CTYPE, "");
  editor->line = edit.el_init("vfdlua", stdin, stdout, stderr);
  editor->history = edit.history_init();
  if (!editor->line || !editor->history) return luaL_error(L, "not enough memory");
  set_up_history(editor, path);
  set_up_line(editor);
  return 1;
}

void open_editor(lua_State *L) {
  static const luaL_Reg metamethods[] = {{"__gc", editor_gc}, {0}};
  static const luaL_Reg methods[] = {
      {"read", read_line}, {"type", type_keys}, {"remember", remember}, {0}};
  static const luaL_Reg functions[] = {{"editor", new_editor}, {0}};
  define_type(L, EDITOR, metamethods, methods);
  lua_pop(L, 1);
  luaL_setfuncs(L, functions, 0);
}
#else
void open_editor(lua_State *L) {
  (void)L;
}
#endif
