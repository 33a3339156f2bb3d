/* A display's listeners, and the end of each operation, which is when they are called.
 * The display must be at index 1. */
#ifndef VFD_LUA_LISTENERS_H
#define VFD_LUA_LISTENERS_H

#include "lua/handle.h"

/* The method `listen`. */
int set_listener(lua_State *L);
/* For a Clock: whether Ctrl-C is waiting to be answered. */
bool is_interrupted(void *context);
/* Ends an operation: tells the listeners, raises if it failed, and pushes the display. */
int finish(Args args, Handle *handle, bool ok, const Error *err);
/* Waits out an emulated module's action, showing it to the watcher. */
void settle(Args args, Handle *handle);
/* Sleeps, showing the watcher each change of a moving picture. */
void sleep_watched(Args args, Handle *handle, Micros until);
/* The watcher gets the display, and for how long the picture is about to be held, or NOT_HELD. */
void notify_watcher(lua_State *L, Micros held);
enum { NOT_HELD = -1 };

/* Calls the progress listener. Its error is kept for `finish`. */
void report_progress(void *handle);

#endif
