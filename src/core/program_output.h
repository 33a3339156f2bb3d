/* Runs another program, with no shell between, and takes what it prints. */
#ifndef VFD_CORE_PROGRAM_OUTPUT_H
#define VFD_CORE_PROGRAM_OUTPUT_H

#include "core/buf.h"

typedef struct {
  char *const *words; /* the program, which is looked for on PATH, its arguments, and NULL */
  const char *folder; /* where it runs */
  const char *input;
  size_t most_bytes; /* of output; more is ERR_LIMIT */
} Invocation;

/* Waits for the program however long it takes, and leaves it running after a failure, so it belongs
 * in a worker. `complaints` gets the start of its standard error, and `status` what waitpid gave.
 */
bool program_output(const Invocation *call, Buf *output, Buf *complaints, int *status, Error *err);

#endif
