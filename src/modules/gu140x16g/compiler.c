/* The banks are one stretch of addresses. It keeps true that equal images share their flash, that
 * what an old program holds stays where it is, and that each image draws as it was made. */
#include "modules/gu140x16g/compiler.h"

#include "macro/check.h"
#include "modules/gu140x16g/commands.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int image_count(const Compilation *c) {
  return (int)(c->program.images.size / sizeof(PlacedImage));
}

static PlacedImage *image_at(const Compilation *c, int index) {
  return (PlacedImage *)(void *)c->program.images.data + index;
}

static size_t image_size(const NamedImage *image) {
  return canvas_size(image->width, image->height);
}

/* Among the first `count` images. */
static bool is_taken(const Compilation *c, int count, const char *name) {
  for (int i = 0; i < count; i++)
    if (strcmp(placed_name(image_at(c, i)), name) == 0) return true;
  return false;
}

static bool check_image(Compilation *c, const NamedImage *image) {
  if (image->width > MEMORY_COLUMNS || image->height > SCREEN_HEIGHT)
    return FAIL_AT(c, image->line, ERR_COMPILE,
                   "image: \"%.100s\" must be at most %d by %d dots, got %d by %d", image->name,
                   MEMORY_COLUMNS, SCREEN_HEIGHT, image->width, image->height);
  if (!is_taken(c, image_count(c), image->name)) return true;
  return FAIL_AT(c, image->line, ERR_COMPILE, "image: \"%.100s\" is named twice", image->name);
}

static bool gather_named(Compilation *c, bool optional) {
  const Buf *images = &c->recording->images;
  for (size_t at = 0; at < images->size; at += sizeof(NamedImage)) {
    PlacedImage placed = {.image = *(const NamedImage *)(const void *)(images->data + at)};
    if (placed.image.optional != optional) continue;
    if (check_image(c, &placed.image))
      buf_add(&c->program.images, &placed, sizeof placed);
    else if (!optional)
      return false;
  }
  return true;
}

/* Each different frame that is shown, as frame1, frame2 and so on. */
static bool gather_frames(Compilation *c) {
  const Ops *ops = &c->recording->tracks[TOP_LEVEL];
  bool *seen = allocate((size_t)recording_data_count(c->recording) + 1, &c->error);
  if (!seen) return false;
  int named = image_count(c);
  int number = 0;
  for (int i = 0; i < ops_count(ops); i++) {
    const Op *op = ops_at(ops, i);
    if (!op_shows(op) || seen[op->datum]) continue;
    seen[op->datum] = true;
    PlacedImage placed = {.image = {.width = SCREEN_WIDTH,
                                    .height = SCREEN_HEIGHT,
                                    .bits = op->job.data,
                                    .line = op->line}};
    do {
      number++;
      snprintf(placed.made_name, sizeof placed.made_name, "frame%d", number);
    } while (is_taken(c, named, placed.made_name));
    buf_add(&c->program.images, &placed, sizeof placed);
  }
  free(seen);
  return buf_ok(&c->program.images, &c->error);
}

/* Once the banks are over full, nothing is looked for, as only the size is still of interest. */
static void place_all(Compilation *c, Buf *flash) {
  buf_clear(&c->program.flash_charges);
  for (int i = 0; i < image_count(c); i++) {
    PlacedImage *placed = image_at(c, i);
    size_t size = image_size(&placed->image);
    const uint8_t *found = NULL;
    if (flash->size > 0 && flash->size <= FLASH_BYTES)
      found = memmem(flash->data, flash->size, placed->image.bits, size);
    placed->address = found ? (size_t)(found - flash->data) : flash->size;
    if (found) continue;
    buf_add(flash, placed->image.bits, size);
    charge(&c->program.flash_charges, placed->image.line, size);
  }
}

static bool link_images(Compilation *c, Buf *flash) {
  for (int bank = 0; bank < BANK_COUNT && flash->size == (size_t)bank * BANK_BYTES; bank++)
    buf_add(flash, c->options.old_sectors[bank].data, c->options.old_sectors[bank].size);
  bool keeps_old = flash->size > 0;
  place_all(c, flash);
  if (keeps_old && flash->size > FLASH_BYTES) {
    buf_clear(flash);
    place_all(c, flash);
  }
  if (!buf_ok(flash, &c->error)) return false;
  if (flash->size > FLASH_BYTES)
    return fail_too_large(c, "the images are", flash->size, FLASH_BYTES);
  for (size_t at = 0; at < flash->size; at += BANK_BYTES)
    buf_add(&c->program.sectors[at / BANK_BYTES], flash->data + at,
            MIN(flash->size - at, BANK_BYTES));
  return true;
}

static void store_banks(const Compilation *c, Stream *s) {
  SEND_BARE(s, CMD_FLASH_BEGIN);
  for (int bank = 0; bank < BANK_COUNT; bank++) {
    const Buf *contents = &c->program.sectors[bank];
    if (contents->size > 0) SEND_DATA(s, CMD_FLASH_WRITE, contents->data, contents->size, bank);
    buf_clear(&s->pending);
  }
  SEND_BARE(s, CMD_FLASH_END);
}

/* As much of it as the glass has room for. */
static bool draws_right(Stream *s, const PlacedImage *placed) {
  const NamedImage *image = &placed->image;
  int height = (image->height + BAND_HEIGHT - 1) / BAND_HEIGHT * BAND_HEIGHT;
  stream_clear(s);
  SEND(s, CMD_IMAGE_FLASH, (int64_t)placed->address, height, MIN(image->width, SCREEN_WIDTH),
       height);
  buf_clear(&s->pending);
  uint8_t shown[SCREEN_BYTES];
  uint8_t wanted[SCREEN_BYTES] = {0};
  Canvas screen = canvas_over(shown, SCREEN_WIDTH, SCREEN_HEIGHT);
  emu_render(s->mirror, &screen);
  screen.bits = wanted;
  Canvas source = canvas_over((uint8_t *)image->bits, image->width, image->height);
  canvas_blit(&screen, 0, 0, &source, PEN_OR);
  return memcmp(shown, wanted, sizeof shown) == 0;
}

static bool check(Compilation *c) {
  Stream *s = compile_stream(c, STREAM_LIVE, &c->options.assumed);
  if (!s) return false;
  store_banks(c, s);
  bool ok = true;
  for (int i = 0; ok && i < image_count(c); i++) {
    const PlacedImage *placed = image_at(c, i);
    if (draws_right(s, placed)) continue;
    char when[128];
    snprintf(when, sizeof when, "for image \"%.100s\"", placed_name(placed));
    ok = fail_mismatch(c, placed->image.line, when);
  }
  stream_free(s);
  return ok;
}

static bool compile(Compilation *c) {
  if (!gather_named(c, false) || !gather_named(c, true) || !gather_frames(c)) return false;
  if (image_count(c) == 0)
    return FAIL_AT(c, NO_LINE, ERR_UNSUPPORTED,
                   "the %s has no macros, and the script has no images for its flash. Name some "
                   "with image(name, canvas), or use --format raw, hex or c for a stream to replay",
                   c->model->part);
  Buf flash = {0};
  bool ok = link_images(c, &flash) && check(c);
  buf_free(&flash);
  return ok;
}

const BackEnd gu140x16g_back_end = {.compile = compile, .pause = {CMD_PAUSE, SECOND / 2}};
