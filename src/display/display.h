/* A display joins a stream to a link, and keeps it going through faults.
 *
 * Every operation is display_begin, then calls on `stream`, then display_commit, which sends what
 * they made. Nothing is left waiting between operations. */
#ifndef VFD_DISPLAY_DISPLAY_H
#define VFD_DISPLAY_DISPLAY_H

#include "display/recover.h"
#include "display/replies.h"
#include "plan/job.h"

bool display_open(Display *d, const char *device, const DisplayOptions *options, Error *err);
/* Finishes what is on its way and leaves the picture up. It is closed even if this fails. */
bool display_close(Display *d, Error *err);

/* `id` is the command about to be made, RAW_BYTES, or DRIVER_COMMANDS. */

bool display_begin(Display *d, int id, bool exact, Error *err);
bool display_commit(Display *d, Error *err);

/* One job, begun and committed. */
bool display_do(Display *d, const Job *job, Error *err);
/* One checked command that has a reply. */
bool display_request(Display *d, const Call *call, bool exact, Reply *reply, Error *err);
/* Waits until all has left the wire. */
bool display_flush(Display *d, Error *err);

typedef enum { HANDSHAKE_NONE, HANDSHAKE_UNPROVEN, HANDSHAKE_PROVEN } Handshake;

typedef struct {
  int64_t bytes, commands, reconnects;
  Flow flow;
  Handshake handshake;
  Leftover inherited;
  bool emulated, troubled, may_reconnect;
} DisplayStats;

DisplayStats display_stats(const Display *d);

typedef enum { CANNOT_ANSWER, SILENT, ANSWERED } Answer;
/* Asks the module for a reply. If none comes, ends with filler any drawing command that it may be
 * inside, and asks again. */
bool display_resync(Display *d, Answer *answer, Error *err);
/* Tries to make an unproven handshake line drop. The link's `proven` has the result. */
bool display_test_handshake(Display *d, Error *err);
/* Waits out the last command, and says how long it kept the module busy; -1 with no proven line. */
bool display_time_busy(Display *d, Micros *busy, Error *err);

#endif
