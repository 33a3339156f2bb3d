/* The bytes of one macro or stream as they are made, with the line of source that each is for. */
#ifndef VFD_MACRO_BODY_H
#define VFD_MACRO_BODY_H

#include "macro/recording.h"

/* So many bytes, for one line. */
typedef struct {
  int line;
  size_t size;
} Charge;

/* Appends to a Buf of them. */
void charge(Buf *charges, int line, size_t size);
static inline const Charge *charges_of(const Buf *charges, size_t *count) {
  *count = charges->size / sizeof(Charge);
  return (const Charge *)(const void *)charges->data;
}

/* Zeroed is empty. */
typedef struct {
  Buf bytes;
  Buf charges; /* for the bytes, in their order */
} Body;

/* Moves what is pending on the stream to the body. */
void body_take(Body *body, Stream *s, int line);
/* Appends a command that the stream's mirror is not to see. */
void body_add(Body *body, const Call *call, int line);
bool body_ok(const Body *body, Error *err);
void body_free(Body *body);

/* Does an operation on a stream, once the mirror's clock has reached the operation's time. */
bool op_apply(const Op *op, Stream *s, Error *err);

#endif
