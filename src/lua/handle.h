/* A display as userdata, and how its methods find it at index 1.
 *
 * Its `native` twin holds only a pointer to it. The two share a table of extras, which holds each
 * of them, the device's name and the functions that listen. */
#ifndef VFD_LUA_HANDLE_H
#define VFD_LUA_HANDLE_H

#include "display/background.h"
#include "display/doorbell.h"
#include "lua/args.h"

#define DISPLAY "vfd.display"
#define NATIVE "vfd.native"

typedef struct {
  Display display;        /* with `background`, only the checker */
  Background *background; /* or NULL */
  Doorbell doorbell;      /* without it */
  const Module *module;
  const Model *model;
  bool upside_down;      /* pictures are turned before they are shown */
  lua_State *main;       /* the thread that Ctrl-C hooks */
  lua_State *caller;     /* the thread that is running a method */
  bool sending;          /* a progress function is running, in the middle of a command */
  bool reports_progress; /* while it waits for the background */
  bool progress_failed;  /* its error waits in FAILURE */
} Handle;

/* A display's user values: the table that it shares with its twin, and a listener's error. */
enum { EXTRAS = 1, FAILURE, USER_VALUES = FAILURE };

/* Pushes a closed display, with its twin and their extras. */
Handle *push_handle(lua_State *L, const Module *module, const char *device);
/* The display or its `native` at index 1, or NULL. `native` is optional, and says which. */
Handle *test_display(lua_State *L, bool *native);
/* The same, but it raises unless there is a live display. */
Handle *arg_display(Args args, bool *native);
/* The display, or an error if it is closed or in a command. Ask again after Lua code has run. */
Display *live_display(Args args, Handle *handle);
/* Pushes a field of the EXTRAS of the display at index 1, and returns its type. */
int push_extra(lua_State *L, const char *key);

/* Of the display that has the device. It must be open. */
DisplayStats handle_stats(Handle *handle);

#endif
