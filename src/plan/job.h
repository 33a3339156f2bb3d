/* One checked call on a display, as data, so that it can be done at once or queued. */
#ifndef VFD_PLAN_JOB_H
#define VFD_PLAN_JOB_H

#include "plan/label.h"

typedef enum {
  JOB_CALL, /* a row that has no reply */
  JOB_RAW,
  JOB_TEXT,
  JOB_LABEL,
  JOB_CLEAR,
  JOB_RESET,
  JOB_BRIGHTNESS,
  JOB_SHOW,
  JOB_REDRAW,
  JOB_PRELOAD,
} JobKind;

/* It does not own `data`, which is a call's data, raw bytes, UTF-8 text or a picture. */
typedef struct {
  JobKind kind;
  const uint8_t *data;
  size_t size;
  Call call;
  bool exact;
  double percent;
  Label label;
} Job;

static inline Job job_of_call(const Call *call, bool exact) {
  return (Job){
      .kind = JOB_CALL, .data = call->data, .size = call->size, .call = *call, .exact = exact};
}
static inline bool job_wears(const Job *job) {
  return job->kind == JOB_CALL && job->call.command->flags & WEARS;
}

/* Adds the job's commands to the stream. Only text and labels can fail, and then add none. A reset
 * is just its row: the wait and the greeting after it are the display's. */
bool job_apply(const Job *job, Stream *s, Error *err);

#endif
