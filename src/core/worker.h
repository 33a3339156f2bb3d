/* Work that is done in a copy of this process, so that it can neither stall nor outlive it.
 * A keeper process watches the time, and ends the worker with all that the worker started. */
#ifndef VFD_CORE_WORKER_H
#define VFD_CORE_WORKER_H

#include "core/buf.h"
#include "core/clock.h"

#include <sys/types.h>

typedef enum { WORKER_DIED, WORKER_DONE, WORKER_LATE, WORKER_RUNNING } WorkerState;

/* A zeroed worker is closed. */
typedef struct {
  pid_t keeper; /* 0 once it has ended */
  int report;   /* a file in memory: a WorkerState in one byte, then the result */
  bool open;
} Worker;

typedef struct {
  /* Runs in the worker, where every descriptor but standard output and error is /dev/null. */
  bool (*work)(void *context, Buf *result);
  void *context;
  Micros limit;
  bool spares_children; /* those of a worker that finishes in time are left running */
} WorkerPlan;

bool worker_start(Worker *worker, const WorkerPlan *plan, Error *err);
/* Waits for at most `patience`. With WORKER_DONE, the result has been appended to `result`. */
WorkerState worker_wait(Worker *worker, Micros patience, Buf *result);
/* Ends the work, if it is still going on. */
void worker_close(Worker *worker);

#endif
