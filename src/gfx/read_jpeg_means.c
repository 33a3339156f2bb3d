#include "gfx/read_jpeg_means.h"

#ifdef HAVE_JPEG
#include <stdio.h>
#include <string.h>

#include <jerror.h>
#include <jpeglib.h>

/* libjpeg leaves this type to its memory manager. It works on a window of a few rows at a time. */
struct jvirt_barray_control {
  JDIMENSION width, height; /* in blocks */
  JCOEF *means;
  JBLOCKARRAY window;
  JDIMENSION first_row, rows, most_rows;
};

static jvirt_barray_ptr new_store(j_common_ptr jpeg, int pool, boolean zeroed, JDIMENSION width,
                                  JDIMENSION height, JDIMENSION most_rows) {
  (void)zeroed;
  size_t size = (size_t)width * height * sizeof(JCOEF);
  jvirt_barray_ptr store = jpeg->mem->alloc_small(jpeg, pool, sizeof *store);
  *store = (struct jvirt_barray_control){.width = width, .height = height, .most_rows = most_rows};
  store->means = jpeg->mem->alloc_large(jpeg, pool, size);
  memset(store->means, 0, size);
  store->window = jpeg->mem->alloc_barray(jpeg, pool, width, most_rows);
  return store;
}

static JCOEF *means_of(jvirt_barray_ptr store, JDIMENSION row) {
  return store->means + (size_t)(store->first_row + row) * store->width;
}

static JBLOCKARRAY move_window(j_common_ptr jpeg, jvirt_barray_ptr store, JDIMENSION first_row,
                               JDIMENSION rows, boolean writable) {
  (void)writable;
  if (rows > store->most_rows || first_row + rows > store->height)
    ERREXIT(jpeg, JERR_BAD_VIRTUAL_ACCESS);
  for (JDIMENSION y = 0; y < store->rows; y++)
    for (JDIMENSION x = 0; x < store->width; x++) means_of(store, y)[x] = store->window[y][x][0];
  store->first_row = first_row;
  store->rows = rows;
  for (JDIMENSION y = 0; y < rows; y++) {
    memset(store->window[y], 0, store->width * sizeof(JBLOCK));
    for (JDIMENSION x = 0; x < store->width; x++) store->window[y][x][0] = means_of(store, y)[x];
  }
  return store->window;
}

void jpeg_keep_only_means(struct jpeg_decompress_struct *jpeg) {
  jpeg->mem->request_virt_barray = new_store;
  jpeg->mem->access_virt_barray = move_window;
}
#endif
