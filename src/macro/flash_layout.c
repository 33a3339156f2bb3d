#include "macro/flash_layout.h"

#include <string.h>

/* The longest start of `bytes` that `sector` ends with. */
static size_t overlap(const Buf *sector, const uint8_t *bytes, size_t size) {
  size_t shared = MIN(size, sector->size);
  while (shared && memcmp(sector->data + sector->size - shared, bytes, shared) != 0) shared--;
  return shared;
}

static bool find_stored(const FlashLayout *layout, const uint8_t *bytes, size_t size,
                        FlashAddress *where) {
  for (int i = 0; i < layout->count; i++) {
    const Buf *sector = &layout->sectors[i];
    if (!sector->size) continue;
    const uint8_t *found = memmem(sector->data, sector->size, bytes, size);
    if (!found) continue;
    *where = (FlashAddress){layout->numbers[i], (int)(found - sector->data)};
    return true;
  }
  return false;
}

/* The first sector with room, so that few are used, unless a later one shares more by over half of
 * the image. Returns its index, or -1, and sets how many bytes it has already. */
static int choose_sector(const FlashLayout *layout, const uint8_t *bytes, size_t size,
                         size_t *shared) {
  int best = -1;
  *shared = 0;
  for (int i = 0; i < layout->count; i++) {
    const Buf *sector = &layout->sectors[i];
    size_t common = layout->store.naive ? 0 : overlap(sector, bytes, size);
    if (sector->size + size - common > layout->sector_size) continue;
    if (best < 0 || common > *shared + size / 2) {
      best = i;
      *shared = common;
    }
  }
  return best;
}

static bool place(FlashStore *store, const uint8_t *bytes, size_t size, bool add,
                  FlashAddress *where) {
  FlashLayout *layout = (FlashLayout *)store;
  if (!store->naive && find_stored(layout, bytes, size, where)) return true;
  if (!add) return false;
  size_t shared;
  int index = choose_sector(layout, bytes, size, &shared);
  if (index < 0) {
    layout->refused += size;
    return false;
  }
  Buf *sector = &layout->sectors[index];
  *where = (FlashAddress){layout->numbers[index], (int)(sector->size - shared)};
  buf_add(sector, bytes + shared, size - shared);
  return !sector->failed;
}

void flash_layout_start(FlashLayout *layout, size_t sector_size) {
  *layout = (FlashLayout){.store = {.place = place, .uses = 1}, .sector_size = sector_size};
}

void flash_layout_free(FlashLayout *layout) {
  for (int i = 0; i < MOST_SECTORS; i++) buf_free(&layout->sectors[i]);
}
