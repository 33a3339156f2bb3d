#include "core/buf.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *allocate(size_t size, Error *err) {
  void *memory = calloc(1, size);
  if (!memory) error_set(err, ERR_MEMORY, "not enough memory");
  return memory;
}

void *buf_extend(Buf *buf, size_t size) {
  if (buf->failed) return NULL;
  if (!buf->data || size > buf->capacity - buf->size) {
    size_t capacity = MAX(buf->size + size, MAX(buf->capacity * 2, 64));
    uint8_t *data = realloc(buf->data, capacity);
    buf->failed = !data;
    if (!data) return NULL;
    buf->data = data;
    buf->capacity = capacity;
  }
  buf->size += size;
  return buf->data + buf->size - size;
}

void buf_add(Buf *buf, const void *bytes, size_t size) {
  void *room = buf_extend(buf, size);
  if (room && size) memcpy(room, bytes, size);
}

void buf_byte(Buf *buf, int byte) {
  uint8_t *room = buf_extend(buf, 1);
  if (room) *room = (uint8_t)byte;
}

void buf_le(Buf *buf, uint32_t value, int size) {
  for (int i = 0; i < size; i++) buf_byte(buf, (uint8_t)(value >> 8 * i));
}

void buf_printf(Buf *buf, const char *format, ...) {
  char text[256];
  va_list args;
  va_start(args, format);
  int size = vsnprintf(text, sizeof text, format, args);
  va_end(args);
  buf_add(buf, text, (size_t)clamp(size, 0, sizeof text - 1));
}

void buf_drop(Buf *buf, size_t size) {
  buf->size -= size;
  if (buf->size) memmove(buf->data, buf->data + size, buf->size);
}

void buf_clear(Buf *buf) {
  buf->size = 0;
  buf->failed = false;
}

bool buf_ok(const Buf *buf, Error *err) {
  if (buf->failed) return FAIL_MEMORY(err);
  return true;
}

void buf_free(Buf *buf) {
  free(buf->data);
  *buf = (Buf){0};
}
