/* What follows the path in a device string: which GPIO lines go to which of the module's pins. */
#ifndef VFD_LINK_WIRING_H
#define VFD_LINK_WIRING_H

#include "modules/module.h"

#include <limits.h>

enum { DATA_PINS = 8, UNWIRED = -1 };
typedef enum { PIN_DATA, PIN_WRITE = DATA_PINS, PIN_BUSY, PIN_READ, PIN_RESET, PIN_IRQ, PINS } Pin;

typedef struct {
  char path[PATH_MAX], chip[PATH_MAX];
  int lines[PINS];
} Wiring;

/* Splits "PATH,KEY=VALUE,...". It is all a path where the interface has no settings, or where a
 * file has that very name. */
bool wiring_parse(Wiring *wiring, const char *text, unsigned interface, Error *err);

static inline bool wiring_has(const Wiring *wiring, Pin pin) {
  return wiring->lines[pin] != UNWIRED;
}

#endif
