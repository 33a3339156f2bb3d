#include "display/mailbox.h"

#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

bool mailbox_start(Mailbox *m, Error *err) {
  pthread_condattr_t attributes;
  pthread_condattr_init(&attributes);
  pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
  pthread_cond_init(&m->changed, &attributes);
  pthread_condattr_destroy(&attributes);
  pthread_mutex_init(&m->lock, NULL);
  m->input_fd = -1;
  m->wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
  m->ready_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
  if (m->wake_fd >= 0 && m->ready_fd >= 0) return true;
  return FAIL_ERRNO(err, "make", "a descriptor for the display");
}

void mailbox_free(Mailbox *m) {
  queue_clear(&m->jobs);
  queue_clear(&m->preloads);
  buf_free(&m->events);
  buf_free(&m->log);
  if (m->wake_fd >= 0) close(m->wake_fd);
  if (m->ready_fd >= 0) close(m->ready_fd);
  pthread_cond_destroy(&m->changed);
  pthread_mutex_destroy(&m->lock);
}

void mailbox_wake_writer(Mailbox *m) {
  eventfd_write(m->wake_fd, 1);
}

void mailbox_publish(Mailbox *m) {
  Display *d = &m->display;
  m->stats = display_stats(d);
  m->painting = m->painter.painting;
  m->refreshing = m->painter.refreshing;
  bool paced = d->link && link_is_real(d->link);
  m->wire_free_at = paced ? pacer_wire_free_at(&d->pacer) : 0;
  m->idle_at = paced ? pacer_idle_at(&d->pacer) : 0;
  if (m->glass_in_hand) m->glass_idle_at = m->idle_at;
  m->input_fd = d->troubled ? -1 : display_input_fd(d);
  m->speaks_in_time = display_speaks_in_time(d);
  if (m->logging) buf_add(&m->log, d->log.data, d->log.size);
  buf_clear(&d->log);
  d->options.logging = true; /* the program may ask for the log at any moment */
  pthread_cond_broadcast(&m->changed);
}

static void silence_if_empty(Mailbox *m) {
  eventfd_t count;
  if (!m->events.size) eventfd_read(m->ready_fd, &count);
}

void mailbox_add_event(Mailbox *m, const Event *event) {
  if (m->events.size == MOST_EVENTS * sizeof *event) buf_drop(&m->events, sizeof *event);
  buf_add(&m->events, event, sizeof *event);
  eventfd_write(m->ready_fd, 1);
}

bool mailbox_take_event(Mailbox *m, Event *event) {
  if (!m->events.size) return false;
  memcpy(event, m->events.data, sizeof *event);
  buf_drop(&m->events, sizeof *event);
  if (m->fault.code == ERR_NONE) silence_if_empty(m);
  return true;
}

void mailbox_drop_work(Mailbox *m) {
  queue_clear(&m->jobs);
  queue_clear(&m->preloads);
  m->refresh_wanted = false;
  m->painter.painting = m->painter.refreshing = false;
  m->in_hand = 0;
}

void mailbox_fail(Mailbox *m, const Error *err) {
  const Display *d = &m->display;
  mailbox_drop_work(m);
  if (err->code == ERR_INTERRUPTED) return; /* which the program asked for */
  m->fault = *err;
  m->fault_told = false;
  m->fault_lasts = d->ruined || (!d->link && !d->options.reconnect);
  eventfd_write(m->ready_fd, 1);
}

bool mailbox_check(Mailbox *m, Error *err) {
  if (m->fault.code == ERR_NONE) return true;
  *err = m->fault;
  m->fault_told = true;
  if (!m->fault_lasts) m->fault.code = ERR_NONE;
  silence_if_empty(m);
  return false;
}
