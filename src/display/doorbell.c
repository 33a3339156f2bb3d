#include "display/doorbell.h"

#include <sys/epoll.h>
#include <sys/timerfd.h>
#include <unistd.h>

#define AT_ONCE ((Micros)-1)
#define RETRY_INTERVAL (200 * MILLISECOND)
#define EMULATOR_INTERVAL (20 * MILLISECOND)

/* Adding one twice fails harmlessly, and one that is closed leaves the set by itself. */
static void watch(const Doorbell *bell, int fd) {
  struct epoll_event wanted = {.events = EPOLLIN};
  if (fd >= 0) epoll_ctl(bell->fd, EPOLL_CTL_ADD, fd, &wanted);
}

bool doorbell_open(Doorbell *bell, Error *err) {
  if (bell->is_open) return true;
  bell->fd = epoll_create1(EPOLL_CLOEXEC);
  bell->timer_fd = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK);
  bell->is_open = true;
  if (bell->fd >= 0 && bell->timer_fd >= 0) {
    watch(bell, bell->timer_fd);
    return true;
  }
  error_from_errno(err, "make", "a descriptor for the display");
  doorbell_close(bell);
  return false;
}

/* How soon it must ring, whatever the link's descriptor says; 0 for never. */
static Micros ring_in(const Display *d) {
  if (d->events.size || (display_is_emulated(d) && d->stream->mirror->replies.size)) return AT_ONCE;
  if (d->troubled && d->options.reconnect && !d->ruined) return RETRY_INTERVAL;
  return display_speaks_in_time(d) ? EMULATOR_INTERVAL : 0;
}

void doorbell_update(Doorbell *bell, const Display *d) {
  if (!bell->is_open || !d->stream) return;
  watch(bell, display_input_fd(d));
  Micros delay = ring_in(d);
  if (delay > 0 && bell->timed) return;
  bell->timed = delay > 0;
  struct itimerspec timer = {.it_value = {.tv_nsec = delay == AT_ONCE ? 1 : delay * 1000}};
  timerfd_settime(bell->timer_fd, delay == AT_ONCE ? TFD_TIMER_ABSTIME : 0, &timer, NULL);
  /* Even a time that is past takes the kernel a moment. */
  if (delay == AT_ONCE) link_wait(bell->timer_fd, EPOLLIN, SECOND);
}

void doorbell_close(Doorbell *bell) {
  if (!bell->is_open) return;
  if (bell->fd >= 0) close(bell->fd);
  if (bell->timer_fd >= 0) close(bell->timer_fd);
  bell->is_open = false;
}
