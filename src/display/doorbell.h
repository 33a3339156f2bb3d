/* One descriptor for the life of a display that has no writer thread. It is readable while `poll`
 * has anything to give, and now and then while the device is away, so that `poll` can try it. */
#ifndef VFD_DISPLAY_DOORBELL_H
#define VFD_DISPLAY_DOORBELL_H

#include "display/connection.h"

/* Zeroed is closed. */
typedef struct {
  bool is_open;
  int fd; /* an epoll set of the link's descriptor and the timer */
  int timer_fd;
  bool timed; /* the timer is set for later; other calls must not keep putting that off */
} Doorbell;

/* It does nothing if it is open. */
bool doorbell_open(Doorbell *bell, Error *err);
/* Call it after anything that may have changed the display. */
void doorbell_update(Doorbell *bell, const Display *d);
/* `poll` has looked, so the next update starts afresh. */
static inline void doorbell_answer(Doorbell *bell) {
  bell->timed = false;
}
void doorbell_close(Doorbell *bell);

#endif
