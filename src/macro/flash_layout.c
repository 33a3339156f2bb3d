#include "macro/flash_layout.h"

#include <string.h>

/* A picture is found by a key: a few bytes that lie side by side in one of its bands. */
enum {
  KEY_COLUMNS = 4,
  BUCKETS = 1 << 16,
  MOST_KEYS_TRIED = 256,   /* in seeking a picture's rarest */
  MOST_MARKS_TRIED = 2048, /* of those that have that key */
};

/* A place in flash that has a bucket's key. */
typedef struct {
  int32_t next; /* counting from 1 */
  uint16_t address;
  uint8_t sector, stride;
} Mark;

typedef struct {
  int32_t first, count;
} Bucket;

static Bucket *bucket_of(const FlashLayout *layout, const uint8_t *bytes, int stride) {
  uint64_t key = 1;
  for (int i = 0; i < KEY_COLUMNS; i++) key = key << 8 | bytes[(ptrdiff_t)i * stride];
  return (Bucket *)(void *)layout->buckets.data + (hash_mix(0, key) >> 32) % BUCKETS;
}

static const Mark *mark_at(const FlashLayout *layout, int32_t number) {
  return (const Mark *)(const void *)layout->marks.data + number - 1;
}

/* Notes the keys of a sector from `start` on, as an image of that stride. */
static void add_marks(FlashLayout *layout, int number, size_t start, int stride) {
  if (layout->buckets.size == 0) {
    void *buckets = buf_extend(&layout->buckets, BUCKETS * sizeof(Bucket));
    if (!buckets) return;
    memset(buckets, 0, layout->buckets.size);
  }
  const Buf *sector = &layout->sectors[number];
  size_t reach = (size_t)stride * (KEY_COLUMNS - 1);
  for (size_t at = start - MIN(start, reach); at + reach < sector->size; at++) {
    Bucket *bucket = bucket_of(layout, sector->data + at, stride);
    Mark *mark = buf_extend(&layout->marks, sizeof *mark);
    if (!mark) return;
    *mark = (Mark){bucket->first, (uint16_t)at, (uint8_t)number, (uint8_t)stride};
    bucket->first = (int32_t)(layout->marks.size / sizeof *mark);
    bucket->count++;
  }
}

static bool holds(const FlashLayout *layout, FlashImage image, Patch patch) {
  const Buf *sector = &layout->sectors[image.start.sector];
  int end = image.start.address + (patch.columns - 1) * image.stride + patch.bands;
  if (image.stride < patch.bands || image.start.address < 0 || (size_t)end > sector->size)
    return false;
  const uint8_t *stored = sector->data + image.start.address;
  for (int x = 0; x < patch.columns; x++)
    for (int band = 0; band < patch.bands; band++)
      if (stored[x * image.stride + band] != patch.bytes[x * patch.stride + band]) return false;
  return true;
}

/* The bucket with the fewest marks among the patch's keys, and where in the patch that key is. */
static const Bucket *rarest_key(const FlashLayout *layout, Patch patch, Point *at) {
  const Bucket *rarest = NULL;
  int step = 1 + patch.columns * patch.bands / MOST_KEYS_TRIED;
  for (int x = 0; x + KEY_COLUMNS <= patch.columns; x += step)
    for (int band = 0; band < patch.bands; band++) {
      const Bucket *bucket = bucket_of(layout, &patch.bytes[x * patch.stride + band], patch.stride);
      if (rarest && bucket->count >= rarest->count) continue;
      rarest = bucket;
      *at = (Point){x, band};
      if (bucket->count == 0) return bucket;
    }
  return rarest;
}

bool flash_layout_find(const FlashLayout *layout, Patch patch, FlashImage *image) {
  Point key = {0};
  const Bucket *bucket = layout->buckets.size ? rarest_key(layout, patch, &key) : NULL;
  int32_t number = bucket ? bucket->first : 0;
  for (int tries = 0; number > 0 && tries < MOST_MARKS_TRIED; tries++) {
    const Mark *mark = mark_at(layout, number);
    int address = mark->address - key.x * mark->stride - key.y;
    *image = (FlashImage){{mark->sector, address}, mark->stride};
    if (holds(layout, *image, patch)) return true;
    number = mark->next;
  }
  return false;
}

static bool find_bytes(const FlashLayout *layout, const uint8_t *bytes, size_t size,
                       FlashAddress *where) {
  for (int number = 0; number < MOST_SECTORS; number++) {
    const Buf *sector = &layout->sectors[number];
    const uint8_t *found = sector->size ? memmem(sector->data, sector->size, bytes, size) : NULL;
    if (!found) continue;
    *where = (FlashAddress){number, (int)(found - sector->data)};
    return true;
  }
  return false;
}

/* The longest start of `bytes` that `sector` ends with. */
static size_t overlap(const Buf *sector, const uint8_t *bytes, size_t size) {
  size_t shared = MIN(size, sector->size);
  while (shared && memcmp(sector->data + sector->size - shared, bytes, shared) != 0) shared--;
  return shared;
}

/* The first sector with room, so that few are used, unless a later one is cheaper by over half of
 * the image. Adding to a kept sector means writing all of it again. Returns -1 if none has room. */
static int choose_sector(const FlashLayout *layout, const uint8_t *bytes, size_t size,
                         size_t *shared) {
  int best = -1;
  size_t least = 0;
  for (int number = 0; number < MOST_SECTORS; number++) {
    const Buf *sector = &layout->sectors[number];
    size_t common = layout->store.naive ? 0 : overlap(sector, bytes, size);
    bool has_room = sector->size + size - common <= layout->sector_size;
    if (!(layout->allowed & 1U << number) || !has_room) continue;
    size_t cost = size - common + (layout->kept & 1U << number ? sector->size : 0);
    if (best >= 0 && cost + size / 2 >= least) continue;
    best = number;
    least = cost;
    *shared = common;
  }
  return best;
}

static bool append(FlashLayout *layout, const uint8_t *bytes, size_t size, FlashAddress *where) {
  size_t shared = 0;
  int number = choose_sector(layout, bytes, size, &shared);
  if (number < 0) {
    layout->refused += size;
    return false;
  }
  Buf *sector = &layout->sectors[number];
  *where = (FlashAddress){number, (int)(sector->size - shared)};
  buf_add(sector, bytes + shared, size - shared);
  layout->added += size - shared;
  layout->kept &= ~(1U << number);
  return !sector->failed;
}

static bool place_bytes(FlashStore *store, const uint8_t *bytes, size_t size, bool add,
                        FlashAddress *where) {
  FlashLayout *layout = (FlashLayout *)store;
  if (!store->naive && find_bytes(layout, bytes, size, where)) return true;
  return add && append(layout, bytes, size, where);
}

static bool place_packed(FlashLayout *layout, const Buf *packed, int bands, FlashImage *image) {
  image->stride = bands;
  if (find_bytes(layout, packed->data, packed->size, &image->start)) return true;
  size_t added_before = layout->added;
  if (!append(layout, packed->data, packed->size, &image->start)) return false;
  int number = image->start.sector;
  add_marks(layout, number, layout->sectors[number].size - (layout->added - added_before), bands);
  return true;
}

bool flash_layout_place(FlashLayout *layout, Patch patch, FlashImage *image) {
  if (flash_layout_find(layout, patch, image)) return true;
  Buf packed = {0};
  for (int x = 0; x < patch.columns; x++)
    buf_add(&packed, &patch.bytes[x * patch.stride], (size_t)patch.bands);
  layout->marks.failed |= packed.failed;
  bool placed = packed.data && !packed.failed && place_packed(layout, &packed, patch.bands, image);
  buf_free(&packed);
  return placed;
}

void flash_layout_start(FlashLayout *layout, size_t sector_size, unsigned allowed) {
  *layout = (FlashLayout){
      .store = {.place = place_bytes, .uses = 1}, .sector_size = sector_size, .allowed = allowed};
}

/* Nothing says how tall its images are, so it is marked for every height. */
void flash_layout_keep(FlashLayout *layout, int sector, const Buf *contents) {
  buf_add(&layout->sectors[sector], contents->data, contents->size);
  layout->kept |= 1U << sector;
  for (int stride = 1; stride <= MOST_BANDS; stride++) add_marks(layout, sector, 0, stride);
}

size_t flash_layout_cost(const FlashLayout *layout) {
  size_t cost = 0;
  for (int number = 0; number < MOST_SECTORS; number++)
    if (!(layout->kept & 1U << number)) cost += layout->sectors[number].size;
  return cost;
}

bool flash_layout_ok(const FlashLayout *layout, Error *err) {
  for (int number = 0; number < MOST_SECTORS; number++)
    if (!buf_ok(&layout->sectors[number], err)) return false;
  return buf_ok(&layout->buckets, err) && buf_ok(&layout->marks, err);
}

void flash_layout_free(FlashLayout *layout) {
  for (int number = 0; number < MOST_SECTORS; number++) buf_free(&layout->sectors[number]);
  buf_free(&layout->buckets);
  buf_free(&layout->marks);
}
