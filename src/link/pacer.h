/* Pacing. The pacer keeps the timing model of the wire and the module, writes as many bytes at once
 * as cannot overrun it, and sleeps between such batches.
 *
 * The sheets' busy times are kept even with a handshake, because a USB adapter sends a few more
 * bytes after the line drops. The handshake replaces only the long guesses, and only once it has
 * been seen to drop: many ports show a line as high whatever is wired to it. */
#ifndef VFD_LINK_PACER_H
#define VFD_LINK_PACER_H

#include "link/link.h"

typedef struct {
  Clock *clock;
  Timing timing;
  Micros last_busy, last_guess; /* of the last byte */
  Micros quickest_write;
  Micros declared_until; /* timeouts count from here */
  Buf batch;
  Buf unconfirmed; /* the timed bytes of commands that a lost link may have cut short */
  Micros confirmed_after;
  bool cut_storage; /* the last failure came inside a command that writes flash or EEPROM */
  int64_t bytes;
  void (*sent)(void *context, const uint8_t *bytes, size_t size); /* optional: after each batch */
  void *context;
} Pacer;

/* If the user interrupts, it stops at the end of a command. */
bool pacer_send(Pacer *p, Link *link, const TimedByte *bytes, size_t count, Error *err);
/* Waits until the last byte has left the wire. */
bool pacer_drain(Pacer *p, Link *link, Error *err);
/* When the last byte should have left the wire. */
Micros pacer_wire_free_at(const Pacer *p);
/* When the module should be done with all that was sent. */
Micros pacer_idle_at(const Pacer *p);
/* Writes a few harmless bytes at once, and watches the handshake line for as long as they should
 * keep the module busy. */
bool pacer_test_line(Pacer *p, Link *link, const TimedByte *bytes, size_t count, Error *err);
/* Waits for the handshake line, and says for how long after the last byte it was down: 0 if that
 * was too short to tell. */
bool pacer_time_busy(Pacer *p, Link *link, Micros *busy, Error *err);
/* Sends nothing before `time`. */
void pacer_hold(Pacer *p, Micros time);
/* The link was seen to be up just now. */
void pacer_confirm(Pacer *p);
/* How much filler completes any command that may have been cut. */
size_t pacer_padding(const Pacer *p, const Model *model, const WireState *wire);
void pacer_free(Pacer *p);

#endif
