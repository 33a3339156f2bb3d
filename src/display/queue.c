#include "display/queue.h"

#include <stdlib.h>
#include <string.h>

QueuedJob *queued_job_new(const Job *job, Error *err) {
  QueuedJob *entry = allocate(sizeof *entry + job->size, err);
  if (!entry) return NULL;
  if (job->size) memcpy(entry->data, job->data, job->size);
  entry->job = *job;
  entry->job.data = entry->job.call.data = entry->data;
  return entry;
}

bool queue_has_room(const Queue *queue, const Job *job, Error *err) {
  if (queue->count < MOST_QUEUED_JOBS && queue->bytes + job->size <= MOST_QUEUED_BYTES) return true;
  return FAIL(err, ERR_LIMIT,
              "the queue is full: it holds %d calls and %d MiB, and has %.1f s of link time in it "
              "(call flush, or go by backlog)",
              MOST_QUEUED_JOBS, MOST_QUEUED_BYTES >> 20, (double)queue->cost / SECOND);
}

/* `before` is the entry before it, or NULL. */
static void unlink_entry(Queue *queue, QueuedJob *before, QueuedJob *entry) {
  if (before)
    before->next = entry->next;
  else
    queue->first = entry->next;
  if (queue->last == entry) queue->last = before;
  queue->count--;
  queue->bytes -= entry->job.size;
  queue->cost -= entry->cost;
}

/* Drops the last picture, if only passable jobs follow it, and returns what it would have cost. */
static Micros drop_outdated_picture(Queue *queue) {
  QueuedJob *outdated = NULL;
  QueuedJob *before_outdated = NULL;
  QueuedJob *before = NULL;
  for (QueuedJob *entry = queue->first; entry; entry = entry->next) {
    if (entry->job.kind == JOB_SHOW) {
      outdated = entry;
      before_outdated = before;
    } else if (!entry->passable) {
      outdated = NULL;
    }
    before = entry;
  }
  if (!outdated) return 0;
  Micros cost = outdated->cost;
  unlink_entry(queue, before_outdated, outdated);
  free(outdated);
  return cost;
}

void queue_add(Queue *queue, QueuedJob *entry, Micros most_cost) {
  if (entry->job.kind == JOB_SHOW) {
    Micros both = entry->cost + drop_outdated_picture(queue);
    entry->cost = MAX(entry->cost, MIN(both, most_cost));
  }
  if (queue->last)
    queue->last->next = entry;
  else
    queue->first = entry;
  queue->last = entry;
  queue->count++;
  queue->bytes += entry->job.size;
  queue->cost += entry->cost;
}

QueuedJob *queue_take(Queue *queue) {
  QueuedJob *entry = queue->first;
  if (entry) unlink_entry(queue, NULL, entry);
  return entry;
}

bool queue_overtakes(const Queue *queue) {
  const QueuedJob *entry = queue->first;
  while (entry && entry->passable) entry = entry->next;
  return entry && entry->job.kind == JOB_SHOW;
}

bool queue_holds(const Queue *queue, const uint8_t *data, size_t size) {
  for (const QueuedJob *entry = queue->first; entry; entry = entry->next)
    if (entry->job.size == size && memcmp(entry->data, data, size) == 0) return true;
  return false;
}

void queue_clear(Queue *queue) {
  while (queue->first) free(queue_take(queue));
}
