/* What every file uses: the standard types, a few helpers, and the limits on input. */
#ifndef VFD_CORE_BASE_H
#define VFD_CORE_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define VFD_VERSION "0.2.0"

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define PRINTF(at) __attribute__((format(printf, at, (at) + 1)))

/* Input past one of these is refused before memory is set aside for it. */
enum {
  LIMIT_CANVAS_SIDE = 32768,
  LIMIT_CANVAS_DOTS = 1 << 26,
  LIMIT_IMAGE_BYTES = 32 << 20,
  LIMIT_IMAGE_PIXELS = 32 << 20,
  LIMIT_IMAGE_FRAMES = 2000,
  LIMIT_ANIMATION_PIXELS = 256 << 20,
  LIMIT_FONT_BYTES = 64 << 20,
  LIMIT_FONT_SIZE = 256,
  LIMIT_TEXT_BYTES = 1 << 20,
  LIMIT_FILE_BYTES = 16 << 20,
};

static inline int64_t clamp(int64_t value, int64_t low, int64_t high) {
  return MAX(low, MIN(value, high));
}

static inline uint32_t read_le(const uint8_t *bytes, int size) {
  uint32_t value = 0;
  for (int i = size - 1; i >= 0; i--) value = value << 8 | bytes[i];
  return value;
}

static inline uint32_t read_be(const uint8_t *bytes, int size) {
  uint32_t value = 0;
  for (int i = 0; i < size; i++) value = value << 8 | bytes[i];
  return value;
}

/* Folds `word` into a running hash. Good for lookups; a hit still needs comparing. */
static inline uint64_t hash_mix(uint64_t hash, uint64_t word) {
  hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
  return hash ^ hash >> 29;
}

#endif
