/* The flash linker. It keeps true that what is stored never moves or changes, and that no picture
 * is stored if it can be found: by itself, or as a part of a larger one. A picture that starts with
 * the end of a sector shares that part. */
#ifndef VFD_MACRO_FLASH_LAYOUT_H
#define VFD_MACRO_FLASH_LAYOUT_H

#include "plan/stream.h"

enum { MOST_SECTORS = 16, MOST_BANDS = 8 };

/* A picture of bytes, column by column. */
typedef struct {
  const uint8_t *bytes;
  int columns, bands;
  int stride; /* from one column to the next */
} Patch;

typedef struct {
  FlashAddress start;
  int stride;
} FlashImage;

/* Zeroed holds nothing, and has no room. Sectors go by their numbers. */
typedef struct {
  FlashStore store; /* for a planner */
  size_t sector_size;
  unsigned allowed; /* a bit for each sector */
  unsigned kept;    /* those that the module holds already, just as they are here */
  Buf sectors[MOST_SECTORS];
  size_t added;   /* bytes */
  size_t refused; /* and those that there was no room for */
  Buf buckets, marks;
} FlashLayout;

void flash_layout_start(FlashLayout *layout, size_t sector_size, unsigned allowed);
/* Starts a sector with what the module holds there. */
void flash_layout_keep(FlashLayout *layout, int sector, const Buf *contents);
bool flash_layout_find(const FlashLayout *layout, Patch patch, FlashImage *image);
/* Finds it or stores it. False if there is no room. */
bool flash_layout_place(FlashLayout *layout, Patch patch, FlashImage *image);
/* The bytes that an upload must write. */
size_t flash_layout_cost(const FlashLayout *layout);
bool flash_layout_ok(const FlashLayout *layout, Error *err);
void flash_layout_free(FlashLayout *layout);

#endif
