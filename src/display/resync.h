/* Getting a module back to the start of a command, when it may be anywhere inside one. Filler
 * bypasses the mirror, which either saw the cut command whole or never saw it. */
#ifndef VFD_DISPLAY_RESYNC_H
#define VFD_DISPLAY_RESYNC_H

#include "display/connection.h"

/* By the reset line, which must be wired. The two below use it too, where it is. */
bool resync_by_reset(Display *d, Error *err);
/* After this display's own link was cut, when the pacer knows what was on its way. */
bool resync_own(Display *d, Error *err);
/* After another program left the module so. A module that can reply is asked as the filler goes,
 * which ends that early; `answered` says whether it ever did. */
bool resync_inherited(Display *d, Leftover leftover, bool *answered, Error *err);
/* Whether the module answers now. False too if it cannot over this link. */
bool resync_probe(Display *d, bool *answered, Error *err);
bool resync_can_probe(const Display *d);

#endif
