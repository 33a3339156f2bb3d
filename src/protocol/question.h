/* What neither a module's datasheet nor a known driver settles. A module declares each question
 * once. Its emulator has a switch for each one with readings, `assume` settles those, and
 * docs/unconfirmed.md and the self-test come from the same list. */
#ifndef VFD_PROTOCOL_QUESTION_H
#define VFD_PROTOCOL_QUESTION_H

#include "core/base.h"

enum { MOST_QUESTIONS = 32, MOST_READINGS = 4 };

/* One way that a real module may behave. */
typedef struct {
  const char *name; /* for `assume`; programs keep it, so it never changes */
  const char *meaning;
} Reading;

typedef struct {
  const char *name; /* that its experiment has in Lua */
  const char *topic;
  const char *handling; /* what vfdlua does while it is open */
  /* None, if no byte stream could depend on it. An emulator follows the first unless told. */
  Reading readings[MOST_READINGS];
} Question;

/* By a question's index. Zeroed, all are open. */
typedef struct {
  bool settled[MOST_QUESTIONS];
  uint8_t reading[MOST_QUESTIONS];
} Assumptions;

static inline int reading_count(const Question *question) {
  int count = 0;
  while (count < MOST_READINGS && question->readings[count].name) count++;
  return count;
}

#endif
