/* The streaming decoder: bytes in, one at a time, and commands out. Text comes a character at a
 * time. It keeps the WireState that it is given up to date. */
#ifndef VFD_PROTOCOL_DECODE_H
#define VFD_PROTOCOL_DECODE_H

#include "protocol/command.h"

typedef enum {
  DECODE_MORE,
  DECODE_CALL,    /* `call` is set; its data lasts until the next byte */
  DECODE_FAULTY,  /* the same, for a whole command with an argument that `fault` objects to */
  DECODE_INVALID, /* the bytes since the last result make no command; `fault` says why */
} Decoded;

typedef struct {
  const Model *model;
  WireState *wire;
  Call call;
  Error fault;
  const Command *sole; /* the command being read, once no other could match */
  size_t size, need;   /* bytes held, and how many are worth parsing again */
  size_t data_at;      /* where `sole`'s data starts, or 0 */
  Escape escape;
  uint8_t bytes[MAX_COMMAND_BYTES];
} Decoder;

void decoder_start(Decoder *d, const Model *model, WireState *wire);
Decoded decoder_feed(Decoder *d, uint8_t byte);
static inline bool decoder_idle(const Decoder *d) {
  return d->size == 0 && d->escape.seen == 0;
}

#endif
