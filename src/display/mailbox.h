/* All that a program's thread and a display's writer share. Every field is guarded by `lock`.
 *
 * `display` and `painter` belong to the writer while `working`, and to the program while
 * `borrowed`; whoever holds them may use them unlocked. */
#ifndef VFD_DISPLAY_MAILBOX_H
#define VFD_DISPLAY_MAILBOX_H

#include "display/display.h"
#include "display/queue.h"
#include "plan/painter.h"

#include <pthread.h>
#include <stdatomic.h>

/* Something for `poll`. */
typedef struct {
  const char *type;
  bool is_reply; /* or else `text` says why the device is away, or is empty */
  Reply reply;
  char text[200];
} Event;

typedef struct {
  pthread_mutex_t lock;
  pthread_cond_t changed; /* for the program */
  int wake_fd;            /* an eventfd, for the writer */
  int ready_fd;           /* another, which is readable while `poll` has anything */
  Display display;
  Painter painter;
  bool working, borrowed;
  bool writer_is_deaf; /* it sleeps without watching the device, which was borrowed */

  /* From the program. */
  Queue jobs, preloads;
  bool refresh_wanted;
  bool borrow_wanted; /* so start no idle work */
  bool logging, stopping;
  atomic_bool abandoned; /* stop at the end of a command; read unlocked */
  Micros last_show_at, show_interval;

  /* From whoever last held the display. */
  DisplayStats stats;
  bool painting, refreshing;
  Micros wire_free_at, idle_at; /* on the system's clock */
  bool glass_in_hand;           /* the writer is sending a job or a picture, and not idle work */
  Micros glass_idle_at;         /* `idle_at` as that left it */
  Micros in_hand;      /* link time of the job or picture that has been taken from the queue */
  int input_fd;        /* to watch, or -1 */
  bool speaks_in_time; /* an emulator that may say something with no descriptor to show it */
  bool away;
  Error lost;  /* why it is */
  Error fault; /* for the next call; ERR_NONE if there is none */
  bool fault_lasts, fault_told;
  Buf events, log;
} Mailbox;

/* All but the first two need the lock. */
bool mailbox_start(Mailbox *m, Error *err);
/* After a failed start too. */
void mailbox_free(Mailbox *m);
void mailbox_wake_writer(Mailbox *m);
/* Copies out what the program may ask of the display, which the caller holds. */
void mailbox_publish(Mailbox *m);
void mailbox_add_event(Mailbox *m, const Event *event);
bool mailbox_take_event(Mailbox *m, Event *event);
/* The writer must not be working, unless it is the caller. */
void mailbox_drop_work(Mailbox *m);
/* Drops all that is queued, and keeps the error for the next call. */
void mailbox_fail(Mailbox *m, const Error *err);
/* False, with the error, if the writer met one. */
bool mailbox_check(Mailbox *m, Error *err);

static inline Micros system_now(void) {
  return clock_now(&(Clock){0});
}

#endif
