/* The M202MD12BA's driver. */
#ifndef VFD_M202MD12BA_DRIVER_H
#define VFD_M202MD12BA_DRIVER_H

#include "modules/m202md12ba/emulator.h"
#include "plan/stream.h"

extern const Driver m202md12ba_driver;

#endif
