/* Draws a frame of a GP1212A02A program from pieces in flash. What is stale is cut in two again
 * and again, and each part takes the best of its halves and of the ways to draw it whole. A piece
 * that is not stored yet is priced at its share among all the frames that will use it.
 *
 * It keeps true that a frame ends with every dot right, and that little of what stays lit is ever
 * put out on the way. */
#include "modules/gp1212a02a/compiler.h"

#include <stdlib.h>
#include <string.h>

enum {
  PIECES_IN_FRAME = 128,
  SMALLEST_CUT = 16, /* bytes; two commands would cost more than a smaller region does */
  MOST_GROWTH = 150, /* percent of a piece that may be stored, for what its picture needs later */
};

typedef enum { PIECE_LOADED, PIECE_CLEARED, PIECE_WRITTEN } PieceKind;

typedef struct {
  Region region;
  PieceKind kind;
  int price;
} Piece;

typedef struct {
  int count;
  Piece list[PIECES_IN_FRAME];
} Pieces;

/* One frame being composed. */
typedef struct {
  Composer *composer;
  Frame frame;
  PictureFacts facts;
  Region limit; /* no piece may reach outside it */
  bool may_write;
} Work;

static Patch patch_of(const uint8_t *picture, Region r) {
  return (Patch){&picture[r.x * BANDS + r.y], r.w, r.h, BANDS};
}

/* Cuts. They depend only on the frame, so the census meets the same pieces as the drawing does. */

static unsigned inked_bands(const Frame *frame, int x) {
  unsigned bands = 0;
  for (int band = 0; band < BANDS; band++) bands |= byte_at(frame->want, x, band) ? 1U << band : 0;
  return bands;
}

/* Cuts at a band, or else at the widest columns, where `marks` has nothing. */
static bool cut_at_gap(const uint8_t marks[WIDTH], Region r, Halves *halves) {
  unsigned marked = 0;
  int middle = r.x + r.w / 2;
  int best = -1;
  int widest = 0;
  int gap = 0;
  for (int x = r.x; x < r.x + r.w; x++) {
    marked |= marks[x];
    bool is_marked = marks[x] & band_mask(r);
    bool is_better = gap > widest || (gap == widest && abs(x - middle) < abs(best - middle));
    if (is_marked && gap > 0 && is_better) {
      widest = gap;
      best = x;
    }
    gap = is_marked ? 0 : gap + 1;
  }
  unsigned free_bands = band_mask(r) & ~marked;
  if (free_bands)
    *halves = cut_at_band(r, first_band(free_bands));
  else if (best >= 0)
    *halves = cut_at_column(r, best);
  return free_bands || best >= 0;
}

/* Cuts off the largest of the blank margins round `ink`. */
static Halves cut_off_margin(Region r, Region ink) {
  Halves cuts[] = {cut_at_band(r, ink.y), cut_at_column(r, ink.x), cut_at_band(r, ink.y + ink.h),
                   cut_at_column(r, ink.x + ink.w)};
  int sizes[] = {region_size(cuts[0].first), region_size(cuts[1].first),
                 region_size(cuts[2].second), region_size(cuts[3].second)};
  int best = 0;
  for (int i = 1; i < COUNT(cuts); i++)
    if (sizes[i] > sizes[best]) best = i;
  return cuts[best];
}

static bool find_cut(const Frame *frame, Region r, DrawingWay way, Halves *halves) {
  if (region_size(r) < SMALLEST_CUT) return false;
  if (way != BY_PAGES && cut_at_gap(frame->stale, r, halves)) return true;
  Region ink = gp1212_difference(frame->want, NULL, r);
  if (ink.w == 0) return false;
  if (!rect_equal(ink, r)) {
    *halves = cut_off_margin(r, ink);
    return true;
  }
  if (way == BY_PAGES) return false;
  uint8_t inked[WIDTH];
  for (int x = r.x; x < r.x + r.w; x++) inked[x] = (uint8_t)inked_bands(frame, x);
  return cut_at_gap(inked, r, halves);
}

/* Whether so little stays lit in a region that clearing it first would not flicker. */
static bool may_clear(const uint8_t *previous, const uint8_t *picture, Region r) {
  int lit = 0;
  int staying = 0;
  for (int x = r.x; previous && x < r.x + r.w; x++)
    for (int band = r.y; band < r.y + r.h; band++) {
      lit += __builtin_popcount(byte_at(picture, x, band) | byte_at(previous, x, band));
      staying += __builtin_popcount(byte_at(picture, x, band) & byte_at(previous, x, band));
    }
  return 2 * staying <= lit;
}

static Frame after_clearing(const Frame *frame, Region r) {
  Frame cleared = *frame;
  gp1212_mark_done(&cleared, r);
  for (int x = r.x; x < r.x + r.w; x++) cleared.stale[x] |= inked_bands(frame, x) & band_mask(r);
  return cleared;
}

/* The census. */

static uint64_t hash_piece(const uint8_t *picture, Region r) {
  uint64_t hash = hash_mix((uint64_t)r.w, (uint64_t)r.h << 32);
  for (int x = r.x; x < r.x + r.w; x++) {
    uint64_t column = 0;
    for (int band = r.y; band < r.y + r.h; band++) column = column << 8 | byte_at(picture, x, band);
    hash = hash_mix(hash + 1, column);
  }
  return hash;
}

static void count_within(Tally *census, const Frame *frame, Region within) {
  Region r = gp1212_stale_bounds(frame, within);
  if (r.w == 0) return;
  uint64_t hash = hash_piece(frame->want, r);
  Tally *tally = &census[hash % CENSUS_SIZE];
  if (tally->check != hash >> 32) *tally = (Tally){.check = (uint32_t)(hash >> 32)};
  tally->count++;
  Halves halves;
  if (!find_cut(frame, r, BY_PIECES, &halves)) return;
  count_within(census, frame, halves.first);
  count_within(census, frame, halves.second);
}

/* A frame that changes much of the screen is counted as it would be drawn after a clear. */
void gp1212_count_pieces(Tally *census, const uint8_t *previous, const uint8_t *picture) {
  Frame frame = {.want = picture};
  Region changes = previous ? gp1212_difference(previous, picture, WHOLE_SCREEN) : WHOLE_SCREEN;
  for (int x = changes.x; x < changes.x + changes.w; x++)
    for (int band = 0; band < BANDS; band++)
      if (!previous || byte_at(previous, x, band) != byte_at(picture, x, band))
        frame.stale[x] |= 1U << band;
  if (region_size(changes) >= LARGE_IMAGE && may_clear(previous, picture, changes))
    frame = after_clearing(&frame, changes);
  count_within(census, &frame, changes);
}

static int uses_of(const Work *work, Region r) {
  uint64_t hash = hash_piece(work->frame.want, r);
  const Tally *tally = &work->composer->script->census[hash % CENSUS_SIZE];
  return tally->check == hash >> 32 ? (int)MAX(tally->count, 1) : 1;
}

/* Prices. */

/* A picture that comes again may then need a little more of itself, as a sprite does that comes
 * back from the other side. */
static Region region_to_store(const Work *work, Region r) {
  Region all = work->facts.changes;
  bool is_near = region_holds(all, r) && 100 * region_size(all) < MOST_GROWTH * region_size(r);
  return work->facts.uses > 1 && is_near ? all : r;
}

static int load_price(const Work *work, Region r) {
  int price = gp1212_box_price(&work->frame, r) + LOAD_FLASH_BYTES;
  FlashImage image;
  if (flash_layout_find(work->composer->layout, patch_of(work->frame.want, r), &image))
    return price;
  Region stored = region_to_store(work, r);
  int uses = uses_of(work, r);
  if (!rect_equal(stored, r)) uses = MAX(uses, work->facts.uses);
  if (work->composer->all_in_flash) return price;
  return price + (region_size(stored) + uses - 1) / uses;
}

static void take_if_cheaper(Piece *best, Piece piece) {
  if (piece.price < best->price) *best = piece;
}

static Piece boxed_piece(const Work *work, Region r) {
  if (!is_dark(work->frame.want, r)) return (Piece){r, PIECE_LOADED, load_price(work, r)};
  return (Piece){r, PIECE_CLEARED, gp1212_box_price(&work->frame, r) + BOX_CLEAR_BYTES};
}

/* A box that is round the region already needs no defining. Large images keep out of the macro. */
static Piece cheapest_uncut(const Work *work, Region r) {
  const Stream *s = work->frame.stream;
  Piece best = boxed_piece(work, r);
  for (int number = 1; number <= BOXES; number++) {
    Rect area = mirror_ram(s)->bmpboxes[number].area;
    Region box = {area.x, area.y / 8, area.w, area.h / 8};
    bool is_usable = stream_knows(s, known_box_area(number)) && region_holds(work->limit, box);
    if (is_usable && region_holds(box, r) && !rect_equal(box, r))
      take_if_cheaper(&best, boxed_piece(work, box));
  }
  if (work->may_write && region_size(r) < LARGE_IMAGE)
    take_if_cheaper(&best, (Piece){r, PIECE_WRITTEN, gp1212_write_price(&work->frame, r)});
  return best;
}

/* Adds the best pieces for `within`, at most `room` and at least 1, and returns their price. */
static int add_pieces(const Work *work, Region within, Pieces *pieces, int room) {
  Region r = gp1212_stale_bounds(&work->frame, within);
  if (r.w == 0) return 0;
  Piece uncut = cheapest_uncut(work, r);
  Halves halves;
  bool may_gain = room > 1 && uncut.price > 2 * BMP_WRITE_BYTES;
  if (may_gain && find_cut(&work->frame, r, work->composer->way, &halves)) {
    int count_before = pieces->count;
    int price = add_pieces(work, halves.first, pieces, room - 1);
    int room_left = room - (pieces->count - count_before);
    if (price < uncut.price) price += add_pieces(work, halves.second, pieces, room_left);
    if (price < uncut.price) return price;
    pieces->count = count_before;
  }
  pieces->list[pieces->count++] = uncut;
  return uncut.price;
}

/* Drawing. */

bool gp1212_store(Composer *composer, Patch patch, FlashImage *image) {
  if (!flash_layout_place(composer->layout, patch, image)) return false;
  const uint8_t *stored = composer->layout->sectors[image->start.sector].data;
  uint8_t *programmed = ((Emulator *)composer->stream->mirror)->programmed[image->start.sector - 1];
  int end = image->start.address + (patch.columns - 1) * image->stride + patch.bands;
  for (int at = image->start.address; at < end; at++) programmed[at] = (uint8_t)~stored[at];
  return true;
}

static void load(Work *work, Region r, FlashImage image) {
  SEND(work->frame.stream, CMD_BMPBOX_LOAD_FLASH, image.start.sector, image.start.address,
       8L * image.stride);
  gp1212_mark_done(&work->frame, r);
}

/* A piece that finds no room stays stale, and is written. */
static void load_piece(Work *work, Region r) {
  Composer *composer = work->composer;
  Patch patch = patch_of(work->frame.want, r);
  FlashImage image;
  if (!flash_layout_find(composer->layout, patch, &image))
    gp1212_store(composer, patch_of(work->frame.want, region_to_store(work, r)), &image);
  if (!gp1212_store(composer, patch, &image)) return;
  gp1212_use_box(&work->frame, r);
  load(work, r, image);
}

static void clear_piece(Work *work, Region r) {
  gp1212_use_box(&work->frame, r);
  SEND_BARE(work->frame.stream, CMD_BMPBOX_CLEAR);
  gp1212_mark_done(&work->frame, r);
}

static void draw_within(Work *work, Region limit) {
  Region r = gp1212_stale_bounds(&work->frame, limit);
  if (r.w == 0) return;
  work->limit = limit;
  Pieces pieces = {0};
  int price = add_pieces(work, r, &pieces, PIECES_IN_FRAME);
  if (may_clear(work->composer->previous, work->frame.want, r)) {
    Work cleared = *work;
    Pieces on_blank = {0};
    cleared.frame = after_clearing(&work->frame, r);
    int clearing = gp1212_box_price(&work->frame, r) + BOX_CLEAR_BYTES;
    if (clearing + add_pieces(&cleared, r, &on_blank, PIECES_IN_FRAME) < price) {
      clear_piece(work, r);
      *work = cleared;
      pieces = on_blank;
    }
  }
  for (int i = 0; i < pieces.count; i++) {
    Piece piece = pieces.list[i];
    if (piece.kind == PIECE_LOADED) load_piece(work, piece.region);
    if (piece.kind == PIECE_CLEARED) clear_piece(work, piece.region);
  }
}

/* Each frame of a strip then finds its part in flash. */
static void store_strip(Composer *composer, int first) {
  const Script *script = composer->script;
  const Shot *shot = &script->shots[first];
  Region box = shot->moving;
  uint8_t *strip = calloc((size_t)shot->strip.columns, (size_t)box.h);
  composer->stream->pending.failed |= !strip;
  if (!strip) return;
  for (int i = first; i <= shot->strip.last; i++) {
    if (!is_drawn(script, i)) continue;
    Frame frame = {.want = picture_at(script, i)};
    gp1212_gather(&frame, box, &strip[script->shots[i].strip_column * box.h]);
  }
  FlashImage image;
  gp1212_store(composer, (Patch){strip, shot->strip.columns, box.h, box.h}, &image);
  free(strip);
}

static void draw_moving(Work *work, int index) {
  const Shot *shot = &work->composer->script->shots[index];
  if (shot->strip.columns > 0) store_strip(work->composer, index);
  if (gp1212_stale_bounds(&work->frame, shot->moving).w > 0) load_piece(work, shot->moving);
}

static void draw_around(Work *work, Region hole) {
  Region parts[4];
  gp1212_mark_done(&work->frame, hole);
  gp1212_regions_around(WHOLE_SCREEN, hole, parts);
  for (int i = 0; i < COUNT(parts); i++) draw_within(work, parts[i]);
  gp1212_write(&work->frame);
}

static void draw_styled(Work *work, const Styling *styling) {
  enum { ONE_SECOND = 1 }; /* blink_period's choice */
  Stream *s = work->frame.stream;
  draw_around(work, styling->box);
  if (styling->style == STYLE_BLINK) SEND(s, CMD_BLINK_PERIOD, ONE_SECOND);
  gp1212_use_box(&work->frame, styling->box);
  SEND(s, CMD_BMPBOX_STYLE, styling->style);
  FlashImage image;
  if (gp1212_store(work->composer, patch_of(styling->base, styling->box), &image)) {
    load(work, styling->box, image);
  } else {
    uint8_t bytes[WINDOW_BYTES];
    gp1212_gather(&(Frame){.want = styling->base}, styling->box, bytes);
    SEND_DATA(s, CMD_BMPBOX_WRITE, bytes, region_size(styling->box), 0);
  }
  gp1212_doubt(work->composer, styling->box);
}

void gp1212_doubt(Composer *composer, Region r) {
  for (int x = r.x; x < r.x + r.w; x++) composer->doubt[x] |= band_mask(r);
}

/* What a hidden clock leaves on the glass is not known. */
void gp1212_calm(Stream *s, bool keeps_clock) {
  const Ram *ram = mirror_ram(s);
  if (ram->scroll.running || !stream_knows(s, KNOWN_SCROLL)) SEND_BARE(s, CMD_SCROLL_STOP);
  if (!keeps_clock && (ram->clock_shown || !stream_knows(s, KNOWN_CLOCK))) {
    SEND_BARE(s, CMD_CLOCK_HIDE);
    s->picture_known = false;
  }
  for (int box = 1; box <= BOXES; box++) {
    bool is_normal = ram->bmpboxes[box].style == STYLE_NORMAL;
    if (is_normal && stream_knows(s, known_box_style(box))) continue;
    if (ram->bmpbox != box || !stream_knows(s, KNOWN_BMPBOX)) SEND(s, CMD_BMPBOX_SELECT, box);
    SEND(s, CMD_BMPBOX_STYLE, STYLE_NORMAL);
    ((DriverState *)s)->boxes_borrowed = true;
  }
}

/* Only the module knows which dots a label lit. */
static void doubt_labels(Composer *composer) {
  Stream *s = composer->stream;
  for (int i = 0; i < s->labels.count; i++) {
    Rect area = s->labels.list[i].area;
    gp1212_doubt(composer, (Region){area.x, area.y / 8, area.w, area.h / 8});
  }
  s->labels.count = 0;
}

static Work start_work(Composer *composer, const Op *op, const Shot *shot) {
  bool is_scrolling = shot->scrolling.w > 0;
  doubt_labels(composer);
  if (!is_scrolling) gp1212_calm(composer->stream, shot->keeps_clock);
  Work work = {
      .composer = composer,
      .frame = gp1212_new_frame(composer->stream, op->job.data),
      .facts = composer->script->pictures[op->datum],
      /* A write by address may run through the bands of the scroll box. */
      .may_write = !composer->all_in_flash && !is_scrolling,
  };
  for (int x = 0; x < WIDTH; x++) work.frame.stale[x] |= composer->doubt[x];
  memset(composer->doubt, 0, sizeof composer->doubt);
  return work;
}

void gp1212_compose(Composer *composer, int index, bool styled) {
  Stream *s = composer->stream;
  const Shot *shot = &composer->script->shots[index];
  s->planning = true;
  Work work = start_work(composer, ops_at(&composer->script->ops, index), shot);
  FlashImage image;
  if (styled && work.facts.styled.w > 0)
    gp1212_store(composer, patch_of(work.frame.want, work.facts.styled), &image);
  if (styled && shot->styling.frames > 0) {
    draw_styled(&work, &shot->styling);
  } else if (shot->scrolling.w > 0) {
    draw_around(&work, shot->scrolling);
  } else {
    if (composer->way == BY_MOTION && shot->moving.w > 0) draw_moving(&work, index);
    draw_within(&work, WHOLE_SCREEN);
    gp1212_write(&work.frame);
  }
  gp1212_return_textbox(s);
  s->planning = false;
  s->picture_known = true;
}
