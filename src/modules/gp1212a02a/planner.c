/* The GP1212A02A's planner, which turns a picture into cheap commands that show it.
 *
 * The module takes dots in bytes, each one column of a band eight dots high. It can also fill a
 * rectangle of the screen, a BMP box, from its unseen Data memory or its flash, with one short
 * command. A byte that differs from the mirror's is stale, and each step leaves fewer:
 *
 * 0. Pages. What lies in a preloaded picture is loaded from there (planner_pages.c).
 * 1. Lanes. Bands whose contents moved sideways are kept in Data memory, so that only their new
 *    columns are sent (planner_lanes.c).
 * 2. Reuse. The changes are looked up in a cache, first as a whole and then as blobs, such as
 *    digits and sprites (planner_blobs.c). What is found is loaded, and what may come back is
 *    stored (planner_cache.c). Between the two, large blanks are cleared.
 * 3. Writing. What is left is cut into parts, each sent in its cheapest way (planner_write.c).
 *
 * Choices are made by price: the link time of the commands, busy times included, as stream_price
 * gives it. In a macro the price is their length in bytes, and flash takes the place of Data
 * memory. The steps are greedy, and know nothing of later frames. A plain stream does only the
 * third, in one way. The numbers to tune are in tuning.h. */
#include "modules/gp1212a02a/planner.h"

/* Nothing may be left moving or reversed over the picture. */
static void still_the_screen(Stream *s) {
  DriverState *state = (DriverState *)s;
  const Ram *ram = mirror_ram(s);
  if (ram->scroll.running || !stream_knows(s, KNOWN_SCROLL)) SEND_BARE(s, CMD_SCROLL_STOP);
  if (ram->clock_shown || !stream_knows(s, KNOWN_CLOCK)) SEND_BARE(s, CMD_CLOCK_HIDE);
  for (int box = BOXES; box >= 1; box--) {
    if (ram->bmpboxes[box].style == STYLE_NORMAL && stream_knows(s, known_box_style(box))) continue;
    SEND(s, CMD_BMPBOX_SELECT, box);
    SEND(s, CMD_BMPBOX_STYLE, STYLE_NORMAL);
    state->boxes_borrowed = true;
  }
}

/* Neighbours would share their commands if written, so each blob is worth only its share of
 * `price`, the price of writing them all. */
static void reuse_blobs(Frame *frame, const Blobs *blobs, int price) {
  if (blobs->too_many) return;
  int alone[MOST_BLOBS];
  int64_t sum = 1; /* never 0, as it divides */
  for (int i = 0; i < blobs->count; i++) {
    alone[i] = gp1212_write_price(frame, blobs->list[i]);
    sum += alone[i];
  }
  for (int i = 0; i < blobs->count; i++) {
    int64_t share = (int64_t)alone[i] * price / sum + 1;
    int worth = (int)MIN(alone[i], share);
    Lookup lookup = gp1212_cache_find(frame, blobs->list[i]);
    if (!gp1212_cache_load(frame, &lookup, worth)) gp1212_cache_offer(frame, &lookup, worth);
  }
}

static void reuse_remaining_blobs(Frame *frame) {
  Region changed = gp1212_stale_bounds(frame, WHOLE_SCREEN);
  if (changed.w == 0) return;
  Blobs blobs = gp1212_find_blobs(frame, changed);
  reuse_blobs(frame, &blobs, gp1212_write_price(frame, changed));
}

/* Several changes may have been seen together before: a page, or all the parts of a figure. A page
 * is taken as the whole screen, so that it is the same whatever it follows. The region is empty if
 * the changes are too few to be worth taking together. */
static Region changes_as_a_whole(Region changed, const Blobs *blobs) {
  if (100 * region_size(changed) > PAGE_PERCENT * WINDOW_BYTES) return WHOLE_SCREEN;
  if (blobs->count > FEW_BLOBS) return changed;
  return (Region){0};
}

/* Shows the changes as a whole if the module holds them. If they are likely to come back they are
 * stored now, since what is stored whole needs no clearing first. */
static bool reuse_whole(Frame *frame, Lookup *whole, int price) {
  if (gp1212_cache_load(frame, whole, price)) return true;
  /* One blob may turn out to be the same region, and that is not a second sight. */
  if (!whole->seen) frame->novel_hash = whole->hash;
  const FlashStore *flash = frame->stream->flash;
  bool compiler_wants_it = flash && (flash->uses > 1 || flash->naive);
  if (!whole->seen && !compiler_wants_it) return false;
  return gp1212_cache_offer(frame, whole, price);
}

static void reuse(Frame *frame) {
  Region changed = gp1212_stale_bounds(frame, WHOLE_SCREEN);
  if (changed.w == 0) return;
  Blobs blobs = gp1212_find_blobs(frame, changed);
  int price = gp1212_write_price(frame, changed);
  Lookup whole = {.region = changes_as_a_whole(changed, &blobs)};
  bool has_whole = whole.region.w > 0;
  if (has_whole) {
    whole = gp1212_cache_find(frame, whole.region);
    if (reuse_whole(frame, &whole, price)) return;
  }
  if (gp1212_clear_blanks(frame, price)) {
    reuse_remaining_blobs(frame);
    return;
  }
  if (has_whole && gp1212_cache_offer(frame, &whole, price)) return;
  reuse_blobs(frame, &blobs, price);
}

void gp1212_draw(Stream *s, const uint8_t *picture) {
  still_the_screen(s);
  if (s->flash && s->flash->naive) s->picture_known = false;
  Frame frame = gp1212_new_frame(s, picture);
  if (!s->plain && s->columns.count == 0) {
    gp1212_use_pages(&frame);
    if (s->picture_known) gp1212_slide_lanes(&frame);
    reuse(&frame);
  }
  gp1212_write(&frame);
}

void gp1212_show(Stream *s, const uint8_t *picture) {
  bool starts_afresh = !s->picture_known && (s->columns.count == 0 || s->columns.first == 0);
  if (starts_afresh || ((DriverState *)s)->macro_may_run) gp1212_stop_macro(s);
  gp1212_draw(s, picture);
  gp1212_return_textbox(s);
  if (s->columns.count == 0) ((DriverState *)s)->awaited_hash = 0;
}

/* Writes the leftmost changes that the budget allows. */
static void write_some(Frame *frame) {
  Region r = gp1212_stale_bounds(frame, WHOLE_SCREEN);
  while (r.w > 1 && gp1212_write_price(frame, r) > frame->budget) r.w /= 2;
  gp1212_mark_done(frame, cut_at_column(WHOLE_SCREEN, r.x + r.w).second);
  gp1212_write(frame);
}

static void load_cached_blobs(Frame *frame) {
  Blobs blobs = gp1212_find_blobs(frame, WHOLE_SCREEN);
  for (int i = 0; i < blobs.count && !blobs.too_many; i++) {
    Lookup lookup = gp1212_cache_find(frame, blobs.list[i]);
    gp1212_cache_load(frame, &lookup, gp1212_write_price(frame, lookup.region));
  }
}

/* A dear picture that has been seen before goes to a page, and then appears whole. That is not
 * tried while pictures come faster than they can be shown, or the glass would stand still. */
static bool goes_to_a_page(Frame *frame, int price) {
  DriverState *state = frame->state;
  uint64_t hash = gp1212_hash_region(frame, WHOLE_SCREEN);
  if (hash != state->awaited_hash) {
    bool seen = gp1212_cache_find(frame, WHOLE_SCREEN).seen;
    bool is_dear = price >= price_of_bytes(frame, WORTH_A_PAGE);
    state->paging = seen && is_dear && state->awaited_hash == 0;
    state->awaited_hash = hash;
  }
  return state->paging;
}

static Progress show_rest_soon(Frame *frame, bool has_begun) {
  int price = gp1212_write_price(frame, WHOLE_SCREEN);
  if (price <= frame->budget) {
    reuse(frame);
    if (frame->postponed) return WORK_GOES_ON;
    gp1212_write(frame);
    frame->state->awaited_hash = 0;
    return WORK_DONE;
  }
  Stream *s = frame->stream;
  int64_t commands = s->commands;
  if (has_begun) {
    if (price < price_of_bytes(frame, WORTH_A_PAGE)) load_cached_blobs(frame);
    if (s->commands == commands) write_some(frame);
    return WORK_GOES_ON;
  }
  if (goes_to_a_page(frame, price))
    gp1212_preload(s, frame->want, frame->budget);
  else if (price < price_of_bytes(frame, WORTH_A_PAGE))
    load_cached_blobs(frame);
  return s->commands > commands ? WORK_GOES_ON : WORK_DECLINED;
}

Progress gp1212_show_soon(Stream *s, const uint8_t *picture, int budget) {
  if (s->plain || ((DriverState *)s)->macro_may_run) return WORK_DECLINED;
  int64_t commands = s->commands;
  still_the_screen(s);
  Frame frame = gp1212_new_frame(s, picture);
  frame.budget = budget;
  gp1212_use_pages(&frame);
  if (!frame.postponed) gp1212_slide_lanes(&frame);
  Progress progress = WORK_GOES_ON;
  if (!frame.postponed) progress = show_rest_soon(&frame, s->commands > commands);
  gp1212_return_textbox(s);
  return progress;
}
