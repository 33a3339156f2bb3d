/* A growing byte buffer. Zeroed is empty. When memory runs out it stops growing and sets `failed`,
 * so a caller adds freely and checks once, with buf_ok. */
#ifndef VFD_CORE_BUF_H
#define VFD_CORE_BUF_H

#include "core/error.h"

typedef struct {
  uint8_t *data;
  size_t size, capacity;
  bool failed;
} Buf;

/* Zeroed memory for `free`, or NULL with an error. */
void *allocate(size_t size, Error *err);

/* Appends `size` unset bytes and returns them, or NULL. */
void *buf_extend(Buf *buf, size_t size);
void buf_add(Buf *buf, const void *bytes, size_t size);
void buf_byte(Buf *buf, int byte);
/* Appends `value` in `size` bytes, low first. */
void buf_le(Buf *buf, uint32_t value, int size);
/* Appends at most 255 characters, and no terminator. */
void buf_printf(Buf *buf, const char *format, ...) PRINTF(2);
/* Removes the first `size` bytes. */
void buf_drop(Buf *buf, size_t size);
/* Empties it and forgets a failure, but keeps its memory. */
void buf_clear(Buf *buf);
bool buf_ok(const Buf *buf, Error *err);
void buf_free(Buf *buf);

#endif
