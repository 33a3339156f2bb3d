#include "display/writer.h"

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/eventfd.h>

/* The link time of a turn. Raising it saves commands' headers, and delays an urgent picture. */
#define TURN (60 * MILLISECOND)
/* A turn is planned this long before the wire falls idle, so that it has the newest picture. */
#define LEAD (8 * MILLISECOND)
/* Less idle time than this would go mostly on a header. */
#define SHORTEST_IDLE_TURN (14 * MILLISECOND)
/* Pictures further apart than this are not taken to have a rhythm. */
#define LONGEST_RHYTHM (2 * SECOND)
/* Any picture may be the first of an animation. The second would come this soon after it was shown,
 * or, from a program that waits for each frame to arrive, this soon after that. */
#define NEXT_FRAME_WAIT (45 * MILLISECOND)
#define ARRIVAL_WAIT (10 * MILLISECOND)
#define RETRY_INTERVAL (200 * MILLISECOND)
#define EMULATOR_INTERVAL (20 * MILLISECOND)
#define NEVER INT64_MAX

typedef enum { DO_NOTHING, DO_WATCH, DO_JOB, DO_PAINT, DO_REFRESH, DO_PRELOAD } Duty;

typedef struct {
  Duty duty;
  Micros wake_at; /* with DO_NOTHING */
  int budget;
  QueuedJob *entry; /* taken from `jobs`; or the first of `preloads`, which stays there */
  bool starts_refresh, preloaded;
} Task;

typedef struct {
  Mailbox *mailbox;
  bool input_seen;
  Micros watched_at;
  bool away; /* the mailbox's, for use without the lock */
} Writer;

/* The idle time until the next picture is expected, or when to ask again. */
static Task idle_task(const Mailbox *m, Duty duty, Micros now) {
  Micros quiet_at = MAX(m->last_show_at + NEXT_FRAME_WAIT, m->glass_idle_at + ARRIVAL_WAIT);
  if (m->show_interval > 0 && now < quiet_at) return (Task){.wake_at = quiet_at};
  Micros expected = m->last_show_at + m->show_interval;
  Micros given_up = expected + m->show_interval;
  Micros budget = TURN;
  if (m->show_interval < LONGEST_RHYTHM && now < given_up)
    budget = MIN(TURN, expected - MAX(now, m->idle_at));
  if (budget < SHORTEST_IDLE_TURN) return (Task){.wake_at = given_up};
  return (Task){.duty = duty, .budget = (int)budget};
}

static Task take_job(Mailbox *m) {
  QueuedJob *entry = queue_take(&m->jobs);
  m->in_hand += entry->cost;
  return (Task){.duty = DO_JOB, .budget = TURN, .entry = entry};
}

static Task sending_task(Mailbox *m, Micros now) {
  const QueuedJob *next = m->jobs.first;
  bool takes_job = next && (!m->painting || queue_overtakes(&m->jobs));
  bool refreshes = m->refresh_wanted || m->refreshing;
  bool has_idle_work = (refreshes || m->preloads.first) && !m->borrow_wanted;
  if (takes_job && next->job.kind != JOB_SHOW) return take_job(m);
  if (!takes_job && !m->painting && !has_idle_work) return (Task){.wake_at = NEVER};
  if (now < m->wire_free_at - LEAD && !m->away) return (Task){.wake_at = m->wire_free_at - LEAD};
  if (takes_job) return take_job(m);
  if (m->painting) return (Task){.duty = DO_PAINT, .budget = TURN};
  Task task = idle_task(m, refreshes ? DO_REFRESH : DO_PRELOAD, now);
  if (task.duty == DO_PRELOAD) task.entry = m->preloads.first;
  if (task.duty == DO_REFRESH) {
    task.starts_refresh = m->refresh_wanted;
    m->refreshing = true;
    m->refresh_wanted = false;
  }
  return task;
}

/* When the device must be looked at though its descriptor has said nothing. */
static Micros next_watch(const Writer *w) {
  const Mailbox *m = w->mailbox;
  if (m->fault_lasts) return NEVER;
  if (w->input_seen) return 0;
  if (m->stats.troubled && m->stats.may_reconnect) return w->watched_at + RETRY_INTERVAL;
  return m->speaks_in_time ? w->watched_at + EMULATOR_INTERVAL : NEVER;
}

static Task choose_task(const Writer *w) {
  Mailbox *m = w->mailbox;
  Micros now = system_now();
  if (m->borrowed || m->abandoned) return (Task){.wake_at = NEVER};
  if (now >= next_watch(w)) return (Task){.duty = DO_WATCH};
  Task task = sending_task(m, now);
  task.wake_at = MIN(task.wake_at, next_watch(w));
  return task;
}

bool writer_collect_events(Mailbox *m, Error *err) {
  Display *d = &m->display;
  if (d->troubled || (display_input_fd(d) < 0 && !display_is_emulated(d))) return true;
  for (int i = 0; i < MOST_EVENTS; i++) {
    Event event = {.is_reply = true};
    bool found = false;
    if (!display_poll(d, 0, &event.reply, &found, err)) return false;
    if (!found) break;
    event.type = d->stream->driver->event_name(d->stream);
    pthread_mutex_lock(&m->lock);
    mailbox_add_event(m, &event);
    pthread_mutex_unlock(&m->lock);
  }
  return true;
}

static void aim(Mailbox *m, const Job *job) {
  painter_aim(&m->painter, m->display.stream, job->data);
}

static bool send_job(Mailbox *m, const Job *job, Error *err) {
  bool quiet =
      job->kind == JOB_BRIGHTNESS || (job->kind == JOB_CALL && job->call.command->flags & QUIET);
  if (!quiet) painter_lose_track(&m->painter);
  return display_do(&m->display, job, err);
}

static bool send_turn(Mailbox *m, Task *task, Error *err) {
  Display *d = &m->display;
  Painter *painter = &m->painter;
  if (!display_begin(d, DRIVER_COMMANDS, false, err)) return false;
  if (task->duty == DO_PRELOAD)
    task->preloaded = stream_preload(d->stream, task->entry->data, task->budget) != WORK_GOES_ON;
  else if (task->starts_refresh)
    painter_start_refresh(painter, d->stream);
  else if (task->duty == DO_REFRESH)
    painter_refresh_turn(painter, d->stream, task->budget);
  else
    painter_turn(painter, d->stream, task->budget);
  return display_commit(d, err);
}

static bool send_task(Mailbox *m, Task *task, Error *err) {
  if (task->duty == DO_WATCH) return writer_collect_events(m, err);
  if (task->duty != DO_JOB) return send_turn(m, task, err);
  const Job *job = &task->entry->job;
  if (job->kind != JOB_SHOW) return send_job(m, job, err);
  aim(m, job);
  return send_turn(m, task, err);
}

/* While the device is away only the mirror is told, and all that it holds is sent on the return. */
static void tell_mirror(Mailbox *m, Task *task, bool applied) {
  Display *d = &m->display;
  Error ignored; /* the job has passed its checks */
  display_mirror(d);
  if (task->duty == DO_JOB && !applied) {
    const Job *job = &task->entry->job;
    if (job->kind == JOB_SHOW)
      aim(m, job);
    else
      job_apply(job, d->stream, &ignored);
  }
  if (m->painter.painting) painter_finish(&m->painter, d->stream);
  m->painter.refreshing = false;
  task->preloaded = true;
  buf_clear(&d->stream->pending);
}

/* Whether a failure is only an outage, which the program need not hear of as an error. */
static bool is_outage(const Display *d, const Task *task) {
  bool wears = task->duty == DO_JOB && job_wears(&task->entry->job);
  return d->options.reconnect && d->troubled && !d->ruined && !wears;
}

/* A device that is known to be away is tried only by DO_WATCH. */
static bool carry_out(Writer *w, Task *task, Error *err) {
  Mailbox *m = w->mailbox;
  Display *d = &m->display;
  int64_t jobs_applied = d->jobs_applied;
  int64_t reconnects = d->reconnects;
  bool tries = !w->away || !d->options.reconnect || task->duty == DO_WATCH;
  *err = d->lost;
  bool ok = tries && display_check(d, err);
  if (d->reconnects != reconnects) painter_lose_track(&m->painter);
  reconnects = d->reconnects;
  ok = ok && send_task(m, task, err);
  if (!ok || d->reconnects != reconnects) painter_lose_track(&m->painter);
  if (ok || !is_outage(d, task)) return ok;
  tell_mirror(m, task, d->jobs_applied != jobs_applied);
  return true;
}

static void note_presence(Writer *w) {
  Mailbox *m = w->mailbox;
  const Display *d = &m->display;
  w->away = d->troubled;
  if (w->away) m->lost = d->lost;
  if (w->away == m->away) return;
  m->away = w->away;
  if (!d->options.reconnect) return;
  Event event = {.type = m->away ? "disconnected" : "connected"};
  if (m->away) snprintf(event.text, sizeof event.text, "%.199s", m->lost.message);
  mailbox_add_event(m, &event);
}

static void note_preload(Queue *preloads, const Task *task) {
  Micros spent = MIN(task->budget, task->entry->cost);
  task->entry->cost -= spent;
  preloads->cost -= spent;
  if (task->preloaded) free(queue_take(preloads));
}

static void do_task(Writer *w, Task *task) {
  Mailbox *m = w->mailbox;
  Error err;
  m->working = true;
  m->glass_in_hand = task->duty == DO_JOB || task->duty == DO_PAINT;
  pthread_mutex_unlock(&m->lock);
  bool ok = carry_out(w, task, &err);
  Micros left = painter_price_left(&m->painter, m->display.stream);
  pthread_mutex_lock(&m->lock);
  m->in_hand = left;
  if (task->duty == DO_JOB) free(task->entry);
  if (task->duty == DO_PRELOAD) note_preload(&m->preloads, task);
  if (task->duty == DO_WATCH) {
    w->input_seen = false;
    w->watched_at = system_now();
  }
  if (!ok) mailbox_fail(m, &err);
  note_presence(w);
  m->working = false;
  mailbox_publish(m);
  m->glass_in_hand = false;
}

static void doze(Writer *w, Micros until) {
  Mailbox *m = w->mailbox;
  bool listens = !m->borrowed && !m->fault_lasts;
  struct pollfd fds[] = {{.fd = m->wake_fd, .events = POLLIN},
                         {.fd = listens ? m->input_fd : -1, .events = POLLIN}};
  Micros wait = until == NEVER ? 0 : MAX(until - system_now(), 0);
  struct timespec limit = {.tv_sec = wait / SECOND, .tv_nsec = wait % SECOND * 1000};
  m->writer_is_deaf = m->borrowed;
  pthread_mutex_unlock(&m->lock);
  ppoll(fds, COUNT(fds), until == NEVER ? NULL : &limit, NULL);
  eventfd_t count;
  if (fds[0].revents) eventfd_read(m->wake_fd, &count);
  pthread_mutex_lock(&m->lock);
  if (fds[1].revents) w->input_seen = true;
}

void *writer_run(void *mailbox) {
  Mailbox *m = mailbox;
  Writer w = {.mailbox = m};
  pthread_mutex_lock(&m->lock);
  while (!m->stopping) {
    Task task = choose_task(&w);
    if (task.duty == DO_NOTHING)
      doze(&w, task.wake_at);
    else
      do_task(&w, &task);
    /* A link that is never idle is listened to all the same. */
    if (task.duty != DO_NOTHING && task.duty != DO_WATCH && m->input_fd >= 0 &&
        link_wait(m->input_fd, POLLIN, 0))
      w.input_seen = true;
  }
  pthread_mutex_unlock(&m->lock);
  return NULL;
}
