/* The GU126x32F's driver. It keeps hex mode off, so that 60h is a byte like any other. The planner
 * borrows the program's write mode and cursor, and the driver gives each back only when a command
 * needs it, so that one frame after another pays for neither. */
#ifndef VFD_GU126X32F_DRIVER_H
#define VFD_GU126X32F_DRIVER_H

#include "modules/gu126x32f/emulator.h"
#include "plan/stream.h"

extern const Driver gu126x32f_driver;

#endif
