#include "macro/flash_layout.h"

#include <string.h>

/* The longest start of `bytes` that `sector` ends with. */
static size_t overlap(const Buf *sector, const uint8_t *bytes, size_t size) {
  size_t shared = MIN(size, sector->size);
  while (shared && memcmp(sector->data + sector->size - shared, bytes, shared) != 0) shared--;
  return shared;
}

static bool place(FlashStore *store, const uint8_t *bytes, size_t size, bool add,
                  FlashAddress *where) {
  FlashLayout *layout = (FlashLayout *)store;
  int best = -1;
  size_t shared = 0;
  for (int i = 0; i < layout->count; i++) {
    const Buf *sector = &layout->sectors[i];
    const uint8_t *found =
        sector->size && !store->naive ? memmem(sector->data, sector->size, bytes, size) : NULL;
    if (found)
      return *where = (FlashAddress){layout->numbers[i], (int)(found - sector->data)}, true;
    size_t its = add && !store->naive ? overlap(sector, bytes, size) : 0;
    if (sector->size + size - its <= layout->sector_size && (best < 0 || its > shared + size / 2))
      best = i, shared = its;
  }
  if (add && best < 0) layout->refused += size;
  if (!add || best < 0) return false;
  Buf *sector = &layout->sectors[best];
  *where = (FlashAddress){layout->numbers[best], (int)(sector->size - shared)};
  buf_add(sector, bytes + shared, size - shared);
  return !sector->failed;
}

void flash_layout_start(FlashLayout *layout, size_t sector_size) {
  *layout = (FlashLayout){.store = {place, 1, false}, .sector_size = sector_size};
}

void flash_layout_free(FlashLayout *layout) {
  for (int i = 0; i < MOST_SECTORS; i++) buf_free(&layout->sectors[i]);
}
