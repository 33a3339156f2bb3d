/* What the Lua bindings share.
 *
 * Any call into Lua may raise an error or run a finaliser. So memory is held by userdata, never by
 * C locals, and an object's state is read only after the last such call. */
#ifndef VFD_LUA_BINDING_H
#define VFD_LUA_BINDING_H

#include "display/display.h"
#include "macro/flash_layout.h"

#include <lauxlib.h>
#include <lua.h>

LUAMOD_API __attribute__((visibility("default"))) int luaopen_vfd_core(lua_State *L);

/* errors.c: errors are tables with `code` and `message`, placed at the script's line. */
_Noreturn void raise_error(lua_State *L, const char *method, const Error *err);
_Noreturn void raise_as(lua_State *L, const char *method, ErrorCode code, const char *format, ...)
    PRINTF(4);
/* "METHOD: NAME must be WANTED, got VALUE". */
_Noreturn void raise_bad(lua_State *L, const char *method, const char *name, const char *wanted,
                         int index);
/* "METHOD: takes MOST arguments, got COUNT". */
_Noreturn void raise_too_many(lua_State *L, const char *method, int most, int count);

/* objects.c */
/* Pushes an empty buffer that is freed when the running C function ends. */
Buf *push_scratch(lua_State *L);
int push_bytes(lua_State *L, const Buf *buf);
/* Pushes zeroed userdata with the named metatable. */
void *push_object(lua_State *L, const char *type, size_t size, int user_values);
/* Leaves the metatable on the stack; `methods` may be NULL. */
void define_type(lua_State *L, const char *type, const luaL_Reg *metamethods,
                 const luaL_Reg *methods);
/* Returns 1, for a method that chains. */
int push_self(lua_State *L);
void set_integer(lua_State *L, const char *key, lua_Integer value);
void set_number(lua_State *L, const char *key, lua_Number value);
void set_string(lua_State *L, const char *key, const char *value);
void set_boolean(lua_State *L, const char *key, bool value);

/* args.c: a method's arguments, or with `table` the fields of an options table, which may be
 * absent. */
typedef struct {
  lua_State *L;
  const char *method;
  int table;
} Args;

lua_Integer arg_integer(Args a, int index, const char *name, lua_Integer min, lua_Integer max);
lua_Number arg_number(Args a, int index, const char *name, lua_Number min, lua_Number max);
const char *arg_string(Args a, int index, const char *name, size_t *size);
/* A string with no zero byte in it. */
const char *arg_name(Args a, int index, const char *name);
bool arg_boolean(Args a, int index, const char *name);
/* The index of one of `choices`, written "a|b|c". */
int arg_choice(Args a, int index, const char *name, const char *choices);
Micros arg_seconds(Args a, int index, const char *name);
const Module *arg_module(Args a, int index);

/* Refuses a key that is not among `keys`, written "a|b|c". */
Args arg_options(Args a, int index, const char *keys);
/* Pushes the field and returns true, or returns false if it is nil. */
bool push_option(Args a, const char *key);
lua_Integer option_integer(Args a, const char *key, lua_Integer min, lua_Integer max,
                           lua_Integer fallback);
bool option_boolean(Args a, const char *key, bool fallback);
int option_choice(Args a, const char *key, const char *choices, int fallback);

/* call_read.c and call_push.c: a command's arguments, to and from Lua. */
typedef struct {
  const Model *model;
  WireState wire;
  bool strict;
  const LinkSetup *link; /* for the defaults of "baud" and "parity", or NULL */
} CallContext;

/* Reads and checks the arguments from `first` to the top. */
Call read_call(lua_State *L, int first, int id, const CallContext *context);
/* Pushes a list of a decoded call's arguments. */
void push_call_args(lua_State *L, const Model *model, const WireState *wire, const Call *call);

/* Pushes a choice as Lua gives it: a number if it reads as one, and else its name. */
void push_choice(lua_State *L, const Param *p, int value);

/* One for each Lua state. */
typedef struct {
  Converters converters;
  Fallback fallback;
} Shared;
Shared *shared_of(lua_State *L);

/* canvas.c */
Canvas *push_canvas(lua_State *L, const char *method, lua_Integer width, lua_Integer height);
Canvas *push_canvas_copy(lua_State *L, const Canvas *source);
Canvas *arg_canvas(Args a, int index, const char *name);
int arg_coordinate(Args a, int index, const char *name);
Pen option_pen(Args options, Pen fallback);
extern const luaL_Reg canvas_shape_methods[], canvas_text_methods[], canvas_file_methods[];

/* display.c */
typedef struct {
  Display display;
  const Module *module;
  const Model *model;
  FlashLayout layout;
  lua_State *main, *caller;
  bool sending; /* a progress function is running, in the middle of a command */
  bool progress_failed;
} Handle;

/* A display's user values: the table that it shares with its twin, and a listener's error. */
enum { EXTRAS = 1, FAILURE };

/* The display or its `native` at index 1, or NULL. */
Handle *test_display(lua_State *L, bool *native);
Handle *arg_display(Args a, bool *native);
/* The display, unless it has been closed. */
Display *live_display(Args a, Handle *h);
/* Pushes a field of the EXTRAS of the display at index 1, and returns its type. */
int push_extra(lua_State *L, const char *key);

/* listeners.c */
int set_listener(lua_State *L);
bool is_interrupted(void *handle);
/* Ends an operation: tells the listeners, raises if it failed, and pushes the display. */
int finish(Args a, Handle *h, bool ok, const Error *err);
/* Waits out an emulated module's action, showing it to the watcher. */
void settle(Args a, Handle *h);
void sleep_watched(Args a, Handle *h, Micros until);
void notify_watcher(lua_State *L, Micros held);

/* display_methods.c and emulator.c */
extern const luaL_Reg display_methods[], screen_methods[];
int call_command(lua_State *L);

/* Each adds its functions to the table on top of the stack. */
void open_scratch(lua_State *L);
void open_errors(lua_State *L);
void open_protocol(lua_State *L);
void open_decoder(lua_State *L);
void open_canvas(lua_State *L);
void open_fonts(lua_State *L);
void open_images(lua_State *L);
void open_display(lua_State *L);
void open_emulator(lua_State *L);
void open_programs(lua_State *L);
void open_system(lua_State *L);
void open_budget(lua_State *L);

#endif
