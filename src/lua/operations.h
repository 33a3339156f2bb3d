/* The two ways in which a method reaches the module, whether or not the display has a writer
 * thread: by a job, or by waiting its turn and using the display itself. */
#ifndef VFD_LUA_OPERATIONS_H
#define VFD_LUA_OPERATIONS_H

#include "lua/handle.h"

/* Does or queues a checked job, and returns as a method that chains. */
int perform(Args args, Handle *handle, const Job *job);
/* The display that has the device. Nothing may raise until it is given back. It raises for a fault
 * that the writer met. */
Display *borrow(Args args, Handle *handle, Await await);
/* The same, but it returns NULL with the error. */
Display *try_to_borrow(Handle *handle, Await await, Error *err);
void give_back(Handle *handle);

#endif
