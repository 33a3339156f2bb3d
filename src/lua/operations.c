#include "lua/operations.h"

#include "lua/listeners.h"
#include "lua/recording.h"

#define WAIT_SLICE (50 * MILLISECOND) /* between looks for Ctrl-C, and reports of progress */

int perform(Args args, Handle *handle, const Job *job) {
  Error err;
  settle(args, handle);
  bool ok = handle->background ? background_do(handle->background, &handle->display, job, &err)
                               : display_do(&handle->display, job, &err);
  if (ok) record_job(args, job);
  return finish(args, handle, ok, &err);
}

Display *try_to_borrow(Handle *handle, Await await, Error *err) {
  Background *background = handle->background;
  if (!background) return &handle->display;
  const Clock *clock = &handle->display.clock;
  for (;;) {
    Display *display = background_borrow(background, await, WAIT_SLICE, clock);
    if (handle->reports_progress) report_progress(handle);
    bool ok = background_check(background, err);
    if (ok && display) return display;
    if (display) background_give_back(background);
    if (!ok) return NULL;
    if (clock_interrupted(clock)) {
      background_abandon(background);
      error_set(err, ERR_INTERRUPTED, "interrupted");
      return NULL;
    }
  }
}

Display *borrow(Args args, Handle *handle, Await await) {
  Error err;
  live_display(args, handle);
  Display *display = try_to_borrow(handle, await, &err);
  if (!display) finish(args, handle, false, &err);
  return display;
}

void give_back(Handle *handle) {
  if (handle->background) background_give_back(handle->background);
}
