#include "plan/job.h"

#include <limits.h>

static void call(const Job *job, Stream *s) {
  Call call = job->call;
  call.data = job->data;
  stream_call(s, &call, job->exact);
}

static void reset(Stream *s) {
  Call call = call_new(s->model, model_command(s->model, "reset"));
  stream_call(s, &call, false);
}

static void preload(const Job *job, Stream *s) {
  enum { NO_HURRY = INT_MAX / 4 };
  while (stream_preload(s, job->data, NO_HURRY) == WORK_GOES_ON && !s->pending.failed) continue;
}

bool job_apply(const Job *job, Stream *s, Error *err) {
  switch (job->kind) {
  case JOB_CALL: call(job, s); break;
  case JOB_RAW: stream_raw(s, job->data, job->size); break;
  case JOB_TEXT: return stream_text(s, (const char *)job->data, job->size, err);
  case JOB_LABEL: return label_write(s, &job->label, (const char *)job->data, job->size, err);
  case JOB_CLEAR: stream_clear(s); break;
  case JOB_RESET: reset(s); break;
  case JOB_BRIGHTNESS: stream_brightness(s, job->percent); break;
  case JOB_SHOW: stream_show(s, job->data); break;
  case JOB_REDRAW: stream_restore(s); break;
  case JOB_PRELOAD: preload(job, s); break;
  }
  return true;
}
