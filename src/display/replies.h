/* What modules send: replies, and unasked key presses, port changes and the end of a macro. */
#ifndef VFD_DISPLAY_REPLIES_H
#define VFD_DISPLAY_REPLIES_H

#include "display/connection.h"

enum { MOST_EVENTS = 256, LONGEST_REPLY = 31 };

/* What a module said: a byte, or the text between 02h and 03h. */
typedef struct {
  int value;
  char text[LONGEST_REPLY + 1];
} Reply;

/* Sets `found` if something unasked has come within `patience`. */
bool display_poll(Display *d, Micros patience, Reply *event, bool *found, Error *err);
/* Sends a checked command that has a reply, and waits for that. */
bool display_ask(Display *d, const Call *call, bool exact, Reply *reply, Error *err);

#endif
