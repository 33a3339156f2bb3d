/* The thread that sends a display's queued jobs, watches its device, and never touches Lua.
 *
 * Jobs go in order, and a picture goes in short turns, after any of which a newer one takes its
 * place. Preloads and refreshes get only the time that those leave. */
#ifndef VFD_DISPLAY_WRITER_H
#define VFD_DISPLAY_WRITER_H

#include "display/mailbox.h"

/* For pthread_create. It returns once the mailbox is `stopping`. */
void *writer_run(void *mailbox);
/* Moves what the module has said to the mailbox. The caller holds the display, and not the lock. */
bool writer_collect_events(Mailbox *m, Error *err);

#endif
