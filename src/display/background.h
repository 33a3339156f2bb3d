/* A display whose calls return at once: the program's side of a writer thread.
 *
 * The program keeps a second display, the checker, which has no device. A job is done there first,
 * which finds its mistakes at once and tells what the glass will show; then it is queued. Only one
 * thread may call these. */
#ifndef VFD_DISPLAY_BACKGROUND_H
#define VFD_DISPLAY_BACKGROUND_H

#include "display/mailbox.h"

typedef struct Background Background;

/* Opens the device, and `checker` with it. */
Background *background_open(Display *checker, const char *device, const DisplayOptions *options,
                            Error *err);
/* Drops what is still queued, and frees it even if this fails. The checker stays open. */
bool background_close(Background *b, Error *err);

bool background_do(Background *b, Display *checker, const Job *job, Error *err);
bool background_refresh(Background *b, Display *checker, Error *err);

typedef enum {
  AWAIT_TURN,  /* only until the writer is between two tasks */
  AWAIT_GLASS, /* until all but preloads and refreshes have gone */
  AWAIT_ALL,
} Await;

/* The display itself, once the writer has got that far; or NULL after `patience`. It must be given
 * back before any other call. */
Display *background_borrow(Background *b, Await await, Micros patience, const Clock *callers);
void background_give_back(Background *b);
/* Drops all that is queued, and waits for the end of the command that is going out. */
void background_abandon(Background *b);
/* False, with the error, if the writer met one. It is told once, unless the device is lost for
 * good. */
bool background_check(Background *b, Error *err);

/* Whether the device is lost for good, and background_check has said so. */
bool background_fault_was_told(Background *b);

/* These never wait for the link. */
bool background_take_event(Background *b, Event *event);
int background_fd(const Background *b);
Micros background_backlog(Background *b, bool glass_only);
bool background_preloading(Background *b, const uint8_t *picture, size_t size);
bool background_connected(Background *b, Error *why);
DisplayStats background_stats(Background *b);
void background_set_logging(Background *b, bool on);
/* Swaps the log for `log`, which is empty. */
void background_take_log(Background *b, Buf *log);

#endif
