/* A program that is killed leaves its module in the middle of a command, which then swallows the
 * next program's bytes. So while a device is open, a small file says how it would be left.
 *
 * The file is named after the device, in /run/lock or else /tmp. Whoever may write the device may
 * write it. Where none can be kept, these functions do nothing. */
#ifndef VFD_LINK_JOURNAL_H
#define VFD_LINK_JOURNAL_H

#include "link/link.h"

/* Zeroed, the module is ready for a command. */
typedef struct {
  bool unfinished;   /* it is inside a command, or in a mode that must be undone */
  bool storage;      /* which writes flash or EEPROM */
  size_t longest;    /* the bytes of the longest command that it may be inside */
  Micros busy_until; /* on the system's monotonic clock */
} Leftover;

/* How the program that wrote an entry had opened the device. */
typedef struct {
  char model[24];
  int32_t baud, parity;
} JournalOwner;

/* Zeroed is closed. */
typedef struct {
  bool is_open;
  int fd;
  char path[300];
  int64_t born; /* tells a pseudo-terminal from an earlier one of the same name */
  JournalOwner owner;
} Journal;

/* The link's lock guards the file. Returns how the last program left the module. An unfinished
 * entry for another model or baud rate is left as it is, for a program that can act on it. */
Leftover journal_open(Journal *journal, const Link *link);
void journal_write(Journal *journal, Leftover leftover);
/* With `keep`, the last entry stays for the next program. */
void journal_close(Journal *journal, bool keep);

/* Whether a device was left unfinished, and by what kind of display. It does not open the device.
 */
bool journal_peek(const char *device, JournalOwner *owner, Leftover *leftover);

#endif
