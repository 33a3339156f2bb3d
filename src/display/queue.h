/* Jobs that wait for the link, in order. A picture that has not started gives way to a newer one.
 */
#ifndef VFD_DISPLAY_QUEUE_H
#define VFD_DISPLAY_QUEUE_H

#include "plan/job.h"

enum { MOST_QUEUED_JOBS = 4096, MOST_QUEUED_BYTES = 4 << 20 };

typedef struct QueuedJob {
  struct QueuedJob *next;
  Job job;     /* whose data is `data` */
  Micros cost; /* in link time */
  /* A picture before it serves no purpose once there is one after it. */
  bool passable;
  uint8_t data[];
} QueuedJob;

/* Zeroed is empty. */
typedef struct {
  QueuedJob *first, *last;
  int count;
  size_t bytes;
  Micros cost;
} Queue;

/* A copy of the job, for `free`; or NULL. */
QueuedJob *queued_job_new(const Job *job, Error *err);
bool queue_has_room(const Queue *queue, const Job *job, Error *err);
/* The queue then owns it. A picture that replaces another costs no more than `most_cost`. */
void queue_add(Queue *queue, QueuedJob *entry, Micros most_cost);
/* The caller then owns it. NULL if there is none. */
QueuedJob *queue_take(Queue *queue);
/* Whether a picture waits with only passable jobs before it. */
bool queue_overtakes(const Queue *queue);
/* Whether a job with the same data waits. */
bool queue_holds(const Queue *queue, const uint8_t *data, size_t size);
void queue_clear(Queue *queue);

#endif
