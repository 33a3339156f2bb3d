#include "display/background.h"

#include "display/writer.h"

#include <signal.h>
#include <stdlib.h>

#define LONGEST_NAP (50 * MILLISECOND) /* of the writer, which no signal wakes */

struct Background {
  Mailbox mailbox;
  pthread_t thread;
  Micros frame_cost; /* of writing the whole glass */
};

static bool is_abandoned(void *mailbox) {
  return ((Mailbox *)mailbox)->abandoned;
}

static void give_writer_the_clock(Mailbox *m) {
  m->display.clock.interrupted = is_abandoned;
  m->display.clock.context = m;
  m->display.clock.longest_nap = LONGEST_NAP;
}

/* So that the program sees a long write go out. */
static void on_progress(void *mailbox) {
  Mailbox *m = mailbox;
  pthread_mutex_lock(&m->lock);
  Micros before = MAX(m->idle_at, system_now());
  mailbox_publish(m);
  m->in_hand = MAX(m->in_hand - MAX(m->idle_at - before, 0), 0);
  pthread_mutex_unlock(&m->lock);
}

/* Signals must reach the program's thread, whose sleeps they cut short. */
static bool start_thread(Background *b, Error *err) {
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  int failure = pthread_create(&b->thread, NULL, writer_run, &b->mailbox);
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  return !failure || FAIL(err, ERR_MEMORY, "cannot start the display's thread");
}

static bool open_checker(Display *checker, const Display *real, Error *err) {
  DisplayOptions options = real->options;
  options.reconnect = options.logging = false;
  if (!display_open(checker, "file:/dev/null", &options, err)) return false;
  checker->stream->cost = real->stream->cost;
  checker->stream->journalled = real->stream->journalled;
  checker->options.link.flow = real->options.link.flow;
  return true;
}

static bool start(Background *b, Display *checker, const char *device,
                  const DisplayOptions *options, Error *err) {
  Mailbox *m = &b->mailbox;
  if (!mailbox_start(m, err)) return false;
  if (!display_open(&m->display, device, options, err)) return false;
  if (!open_checker(checker, &m->display, err)) return false;
  const Stream *s = m->display.stream;
  b->frame_cost = stream_price(s, COMMAND_TEXT, (int)picture_size(s->model), 0);
  m->logging = options->logging;
  m->display.hurried = true;
  m->display.progress = on_progress;
  m->display.context = m;
  give_writer_the_clock(m);
  mailbox_publish(m);
  return start_thread(b, err);
}

static bool release(Background *b, Error *err) {
  b->mailbox.display.progress = NULL;
  bool ok = display_close(&b->mailbox.display, err);
  mailbox_free(&b->mailbox);
  free(b);
  return ok;
}

Background *background_open(Display *checker, const char *device, const DisplayOptions *options,
                            Error *err) {
  Background *b = allocate(sizeof *b, err);
  if (!b || start(b, checker, device, options, err)) return b;
  Error ignored;
  display_close(checker, &ignored);
  release(b, &ignored);
  return NULL;
}

bool background_close(Background *b, Error *err) {
  Mailbox *m = &b->mailbox;
  pthread_mutex_lock(&m->lock);
  m->stopping = true;
  m->abandoned = true;
  mailbox_wake_writer(m);
  pthread_mutex_unlock(&m->lock);
  pthread_join(b->thread, NULL);
  return release(b, err);
}

void background_abandon(Background *b) {
  Mailbox *m = &b->mailbox;
  pthread_mutex_lock(&m->lock);
  m->abandoned = true;
  queue_clear(&m->jobs);
  m->borrow_wanted = true;
  while (m->working) pthread_cond_wait(&m->changed, &m->lock);
  m->abandoned = m->borrow_wanted = false;
  mailbox_drop_work(m);
  mailbox_publish(m);
  mailbox_wake_writer(m);
  pthread_mutex_unlock(&m->lock);
}

bool background_check(Background *b, Error *err) {
  pthread_mutex_lock(&b->mailbox.lock);
  bool ok = mailbox_check(&b->mailbox, err);
  pthread_mutex_unlock(&b->mailbox.lock);
  return ok;
}

bool background_fault_was_told(Background *b) {
  pthread_mutex_lock(&b->mailbox.lock);
  bool told = b->mailbox.fault_lasts && b->mailbox.fault_told;
  pthread_mutex_unlock(&b->mailbox.lock);
  return told;
}

static Queue *queue_for(Mailbox *m, const Job *job) {
  return job->kind == JOB_PRELOAD ? &m->preloads : &m->jobs;
}

static bool admit(Mailbox *m, const Job *job, Error *err) {
  pthread_mutex_lock(&m->lock);
  bool ok = mailbox_check(m, err) && queue_has_room(queue_for(m, job), job, err);
  pthread_mutex_unlock(&m->lock);
  return ok;
}

/* A pause holds the picture before it up, and a native command may move or copy that. */
static bool is_passable(const Job *job, const Emu *after) {
  if (after->blocked_until > after->now) return false;
  if (job->kind == JOB_CALL) return job->call.command->flags & QUIET;
  bool writes = job->kind == JOB_TEXT || job->kind == JOB_LABEL;
  return writes || job->kind == JOB_BRIGHTNESS || job->kind == JOB_CLEAR;
}

static void enqueue(Background *b, QueuedJob *entry) {
  Mailbox *m = &b->mailbox;
  const Job *job = &entry->job;
  pthread_mutex_lock(&m->lock);
  if (job->kind == JOB_SHOW) {
    Micros now = system_now();
    m->show_interval = now - m->last_show_at;
    m->last_show_at = now;
  }
  bool repeated = job->kind == JOB_PRELOAD && queue_holds(&m->preloads, job->data, job->size);
  /* After a fault, nothing may follow the jobs that it dropped until the program has been told. */
  if (repeated || m->fault.code != ERR_NONE)
    free(entry);
  else
    queue_add(queue_for(m, job), entry, b->frame_cost);
  mailbox_wake_writer(m);
  pthread_mutex_unlock(&m->lock);
}

bool background_do(Background *b, Display *checker, const Job *job, Error *err) {
  if (!admit(&b->mailbox, job, err)) return false;
  QueuedJob *entry = queued_job_new(job, err);
  if (!entry) return false;
  Micros link_time = checker->link_time;
  if (!display_do(checker, job, err)) {
    free(entry);
    return false;
  }
  entry->cost = checker->link_time - link_time;
  entry->passable = is_passable(job, checker->stream->mirror);
  enqueue(b, entry);
  return true;
}

bool background_refresh(Background *b, Display *checker, Error *err) {
  Mailbox *m = &b->mailbox;
  if (!background_check(b, err)) return false;
  if (!display_do(checker, &(Job){.kind = JOB_REDRAW}, err)) return false;
  pthread_mutex_lock(&m->lock);
  m->refresh_wanted = true;
  mailbox_wake_writer(m);
  pthread_mutex_unlock(&m->lock);
  return true;
}

static bool has_glass_work(const Mailbox *m) {
  return m->jobs.first || m->painting;
}

static bool has_idle_work(const Mailbox *m) {
  return m->preloads.first || m->refresh_wanted || m->refreshing;
}

static bool has_got_to(const Mailbox *m, Await await) {
  if (m->working) return false;
  if (await == AWAIT_TURN) return true;
  return !has_glass_work(m) && (await == AWAIT_GLASS || !has_idle_work(m));
}

Display *background_borrow(Background *b, Await await, Micros patience, const Clock *callers) {
  Mailbox *m = &b->mailbox;
  Micros deadline = system_now() + patience;
  struct timespec limit = {.tv_sec = deadline / SECOND, .tv_nsec = deadline % SECOND * 1000};
  pthread_mutex_lock(&m->lock);
  m->borrow_wanted = await != AWAIT_ALL;
  /* No picture comes while the program waits here, so idle work need not leave room for one. */
  if (await == AWAIT_ALL && m->show_interval) {
    m->show_interval = 0;
    mailbox_wake_writer(m);
  }
  while (!has_got_to(m, await) && system_now() < deadline)
    pthread_cond_timedwait(&m->changed, &m->lock, &limit);
  bool borrowed = m->borrowed = has_got_to(m, await);
  if (m->borrow_wanted && !borrowed) mailbox_wake_writer(m);
  m->borrow_wanted = false;
  pthread_mutex_unlock(&m->lock);
  if (!borrowed) return NULL;
  m->display.clock.interrupted = callers->interrupted;
  m->display.clock.context = callers->context;
  return &m->display;
}

/* An idle writer that has missed nothing is left asleep. */
void background_give_back(Background *b) {
  Mailbox *m = &b->mailbox;
  Display *d = &m->display;
  Error ignored; /* the writer will meet it again */
  give_writer_the_clock(m);
  if (d->events.size || display_is_emulated(d)) writer_collect_events(m, &ignored);
  pthread_mutex_lock(&m->lock);
  int input_fd = m->input_fd;
  if (d->troubled || d->reconnects != m->stats.reconnects || !d->stream->picture_known)
    painter_lose_track(&m->painter);
  m->borrowed = false;
  mailbox_publish(m);
  bool has_work = has_glass_work(m) || has_idle_work(m) || d->troubled || m->speaks_in_time;
  if (has_work || m->writer_is_deaf || m->input_fd != input_fd) mailbox_wake_writer(m);
  pthread_mutex_unlock(&m->lock);
}

bool background_take_event(Background *b, Event *event) {
  pthread_mutex_lock(&b->mailbox.lock);
  bool found = mailbox_take_event(&b->mailbox, event);
  pthread_mutex_unlock(&b->mailbox.lock);
  return found;
}

int background_fd(const Background *b) {
  return b->mailbox.ready_fd;
}

/* It is 0 only once all has gone. */
Micros background_backlog(Background *b, bool glass_only) {
  Mailbox *m = &b->mailbox;
  pthread_mutex_lock(&m->lock);
  Micros backlog = m->jobs.cost + m->in_hand;
  bool unfinished = has_glass_work(m) || m->glass_in_hand;
  backlog += MAX((glass_only ? m->glass_idle_at : m->idle_at) - system_now(), 0);
  if (!glass_only) {
    backlog += m->preloads.cost + (m->refresh_wanted || m->refreshing ? b->frame_cost : 0);
    if (has_idle_work(m)) unfinished = true;
  }
  pthread_mutex_unlock(&m->lock);
  return unfinished ? MAX(backlog, MILLISECOND) : backlog;
}

bool background_preloading(Background *b, const uint8_t *picture, size_t size) {
  pthread_mutex_lock(&b->mailbox.lock);
  bool found = queue_holds(&b->mailbox.preloads, picture, size);
  pthread_mutex_unlock(&b->mailbox.lock);
  return found;
}

/* A suspend, or a module that lost its power, shows on no descriptor. */
bool background_connected(Background *b, Error *why) {
  Mailbox *m = &b->mailbox;
  Display *idle = background_borrow(b, AWAIT_TURN, 0, &(Clock){0});
  if (idle) {
    display_notice_loss(idle);
    background_give_back(b);
  }
  pthread_mutex_lock(&m->lock);
  bool connected = !m->away;
  *why = m->lost;
  pthread_mutex_unlock(&m->lock);
  return connected;
}

DisplayStats background_stats(Background *b) {
  pthread_mutex_lock(&b->mailbox.lock);
  DisplayStats stats = b->mailbox.stats;
  pthread_mutex_unlock(&b->mailbox.lock);
  return stats;
}

void background_set_logging(Background *b, bool on) {
  pthread_mutex_lock(&b->mailbox.lock);
  b->mailbox.logging = on;
  pthread_mutex_unlock(&b->mailbox.lock);
}

void background_take_log(Background *b, Buf *log) {
  pthread_mutex_lock(&b->mailbox.lock);
  *log = b->mailbox.log;
  b->mailbox.log = (Buf){0};
  pthread_mutex_unlock(&b->mailbox.lock);
}
