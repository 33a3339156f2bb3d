/* What others need to know of serial ports. */
#ifndef VFD_LINK_SERIAL_H
#define VFD_LINK_SERIAL_H

#include "core/base.h"

#include <sys/stat.h>

bool is_pseudo_terminal(const struct stat *info);

#endif
