#include "modules/gp1212a02a/compiler.h"

#include <string.h>

/* A column fits a word, whose bytes are its bands in the order of memory. */
static uint64_t column_at(const uint8_t *picture, int x) {
  uint64_t column = 0;
  if (picture) memcpy(&column, &picture[x * BANDS], sizeof column);
  return column;
}

Region gp1212_difference(const uint8_t *a, const uint8_t *b, Region within) {
  uint8_t bands[BANDS] = {0};
  memset(bands + within.y, UINT8_MAX, (size_t)within.h);
  uint64_t mask = column_at(bands, 0);
  uint64_t changes = 0;
  int left = WIDTH;
  int right = 0;
  for (int x = within.x; x < within.x + within.w; x++) {
    uint64_t change = (column_at(a, x) ^ column_at(b, x)) & mask;
    if (!change) continue;
    changes |= change;
    left = MIN(left, x);
    right = x + 1;
  }
  if (!changes) return (Region){0};
  memcpy(bands, &changes, sizeof bands);
  unsigned set = 0;
  for (int band = 0; band < BANDS; band++) set |= bands[band] ? 1U << band : 0;
  return (Region){left, first_band(set), right - left, last_band(set) + 1 - first_band(set)};
}

Region gp1212_region_union(Region a, Region b) {
  if (a.w == 0) return b;
  if (b.w == 0) return a;
  int left = MIN(a.x, b.x);
  int top = MIN(a.y, b.y);
  return (Region){left, top, MAX(a.x + a.w, b.x + b.w) - left, MAX(a.y + a.h, b.y + b.h) - top};
}

void gp1212_regions_around(Region whole, Region hole, Region parts[4]) {
  Halves at_top = cut_at_band(whole, hole.y);
  Halves at_bottom = cut_at_band(at_top.second, hole.y + hole.h);
  parts[0] = at_top.first;
  parts[1] = at_bottom.second;
  parts[2] = cut_at_column(at_bottom.first, hole.x).first;
  parts[3] = cut_at_column(at_bottom.first, hole.x + hole.w).second;
}
