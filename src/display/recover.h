/* Getting a display back after a timeout, an unplug, a power cut or a suspend. */
#ifndef VFD_DISPLAY_RECOVER_H
#define VFD_DISPLAY_RECOVER_H

#include "display/connection.h"

/* Notices a lost device, a suspend or a module without power.  It puts nothing right. */
void display_notice_loss(Display *d);
/* Notices a lost device, and tries once to bring it back. False while it is away. */
bool display_check(Display *d, Error *err);
/* The same, but keeps trying until the timeout. */
bool display_ensure(Display *d, Error *err);
/* Takes note of the failed link operation in `err`. True if the display has since been put right.
 */
bool display_recover(Display *d, Error *err);
/* Sleeps, meanwhile bringing back a display that may reconnect. */
bool display_sleep_until(Display *d, Micros time, Error *err);

#endif
