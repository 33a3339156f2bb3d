/* The flash layout of a compiled program. Equal images are stored once, and one that starts with
 * the end of the last shares that part. */
#ifndef VFD_MACRO_FLASH_LAYOUT_H
#define VFD_MACRO_FLASH_LAYOUT_H

#include "plan/stream.h"

enum { MOST_SECTORS = 16 };

/* Zeroed holds nothing, and has no room. */
typedef struct {
  FlashStore store;
  size_t sector_size;
  int count;
  int numbers[MOST_SECTORS]; /* of the sectors that it may use */
  Buf sectors[MOST_SECTORS];
  size_t refused; /* bytes that there was no room for */
} FlashLayout;

void flash_layout_start(FlashLayout *layout, size_t sector_size);
void flash_layout_free(FlashLayout *layout);

#endif
