/* Builds a GP1212A02A macro and its flash by one plan. It keeps true that each operation is sent
 * at its tick, and that every byte of either store is charged to a line. */
#include "modules/gp1212a02a/compiler.h"

#include "modules/gp1212a02a/guesses.h"

#include <string.h>

#define LONGEST_WAIT (UINT8_MAX * TICK)
#define LONGEST_STILL (600 * SECOND) /* a longer pass would fill the macro with its short waits */

enum {
  HOPELESS_BYTES = 64 * MOST_MACRO_BYTES, /* by then enough is known of what costs most */
  MANY_USES = 1000, /* said of a picture, it makes storing look cheaper than sending */
};

typedef struct {
  Compilation *c;
  const Script *script;
  const BuildPlan *plan;
  Build *build;
  Stream *stream;
  Composer composer;
  Micros now;
  Region banner_box;
  int styled_until; /* the operations before this are shown by a box's style */
  size_t flash_charged;
} Builder;

static void take(Builder *b, int line) {
  Build *build = b->build;
  body_take(&build->macro, b->stream, line);
  charge(&build->flash_charges, line, build->layout.added - b->flash_charged);
  b->flash_charged = build->layout.added;
}

static void wait_until(Builder *b, Micros time, Micros longest, int line) {
  while (b->now < time) {
    Micros wait = MIN(time - b->now, longest);
    Call call = call_new(b->c->model, CMD_MACRO_WAIT);
    call.v[0] = wait / TICK;
    body_add(&b->build->macro, &call, line);
    b->now += wait;
  }
  emu_advance(b->stream->mirror, b->now);
}

/* The columns that enter the box. Blank ones at the end need no storing, as long as the module's
 * pass outlasts the frames. */
static Patch gather_strip(const Script *script, int first, Buf *strip) {
  const Banner *banner = &script->shots[first].banner;
  Region entering = {banner->box.x + banner->box.w - 1, banner->box.y, 1, banner->box.h};
  int fewest = MAX(banner->steps - banner->box.w + 1, 1);
  int columns = banner->steps;
  while (columns > fewest && is_dark(picture_at(script, first + columns), entering)) columns--;
  for (int step = 1; step <= columns; step++) {
    const uint8_t *picture = picture_at(script, first + step);
    buf_add(strip, &picture[entering.x * BANDS + entering.y], (size_t)entering.h);
  }
  return (Patch){strip->data, columns, entering.h, entering.h};
}

static void start_banner(Builder *b, int index) {
  enum { ONE_PASS = 1, NO_GAP = 0 };
  const Banner *banner = &b->script->shots[index].banner;
  Stream *s = b->stream;
  Buf strip = {0};
  Patch patch = gather_strip(b->script, index, &strip);
  FlashImage image;
  s->pending.failed |= strip.failed;
  b->build->lacks_banner = strip.failed || !gp1212_store(&b->composer, patch, &image);
  buf_free(&strip);
  if (b->build->lacks_banner) return;
  Rect box = region_dots(banner->box);
  s->planning = true;
  SEND(s, CMD_SCROLLBOX_DEFINE, box.x, box.y, box.w, box.h);
  SEND(s, CMD_SCROLL_BMP_FLASH, image.start.sector, image.start.address, 8L * image.stride,
       patch.columns);
  SEND(s, CMD_SCROLL_START, SCROLL_BMP, ONE_PASS, banner->speed, NO_GAP);
  s->planning = false;
  b->banner_box = banner->box;
}

/* What a stopped scroll leaves is not known, so the next frame draws all its box. */
static void end_banner(Builder *b) {
  b->stream->planning = true;
  SEND_BARE(b->stream, CMD_SCROLL_STOP);
  b->stream->planning = false;
  gp1212_doubt(&b->composer, b->banner_box);
  b->banner_box = (Region){0};
}

static bool has_doubt(const Composer *composer) {
  for (int x = 0; x < WIDTH; x++)
    if (composer->doubt[x]) return true;
  return false;
}

/* The planner knows nothing of banners, styles and a clock that stays, so it is not used next to
 * them. */
static void draw(Builder *b, int index) {
  const Shot *shot = &b->script->shots[index];
  const Op *op = ops_at(&b->script->ops, index);
  Composer *composer = &b->composer;
  DrawingWay way = b->plan->ways[shot->scene];
  bool styled = b->plan->styles && way != BY_PLANNER;
  bool is_ordinary =
      shot->scrolling.w == 0 && !has_doubt(composer) && !mirror_ram(b->stream)->clock_shown;
  if (!b->c->options.optimise || (way == BY_PLANNER && is_ordinary)) {
    int uses = b->script->pictures[op->datum].uses;
    b->build->layout.store.uses = b->plan->all_in_flash ? MANY_USES : uses;
    stream_show(b->stream, op->job.data);
  } else {
    composer->way = way == BY_PLANNER ? BY_PIECES : way;
    gp1212_compose(composer, index, styled);
  }
  if (styled) b->styled_until = index + shot->styling.frames;
  composer->previous = op->job.data;
}

/* Whether an operation would send nothing, so that the waits on either side of it can be one. */
static bool is_idle(const Builder *b, int index) {
  const Shot *shot = &b->script->shots[index];
  const Op *op = ops_at(&b->script->ops, index);
  if (!op_shows(op) || shot->ends_banner || shot->banner.steps > 0) return false;
  if (!is_drawn(b->script, index) || index < b->styled_until) return true;
  const Stream *s = b->stream;
  const uint8_t *previous = b->composer.previous;
  if (!b->c->options.optimise || !previous || previous != op->job.data) return false;
  if (!s->picture_known || s->labels.count > 0 || has_doubt(&b->composer)) return false;
  if (mirror_ram(s)->clock_shown && !shot->keeps_clock) return false;
  return shot->styling.frames == 0 && memcmp(previous, mirror_ram(s)->window, WINDOW_BYTES) == 0;
}

static bool send_op(Builder *b, int index) {
  const Shot *shot = &b->script->shots[index];
  const Op *op = ops_at(&b->script->ops, index);
  if (shot->ends_banner) end_banner(b);
  if (is_drawn(b->script, index)) draw(b, index);
  if (shot->banner.steps > 0) start_banner(b, index);
  b->c->error_line = op->line;
  bool was_known = b->stream->picture_known;
  if (!op_shows(op) && !op_apply(op, b->stream, &b->c->error)) return false;
  bool is_under_clock = index + 1 < b->script->period.count && shot[1].keeps_clock;
  if (op->row == CMD_CLOCK_SHOW && is_under_clock) b->stream->picture_known = was_known;
  take(b, op->line);
  return true;
}

/* A boot macro that does all its drawing at once waits in short steps, so that a host can stop it.
 * One picture can be drawn again unseen, but anything else may flicker or start over. */
static void finish(Builder *b, int line) {
  const Script *script = b->script;
  Build *build = b->build;
  bool boots = b->c->options.boot;
  bool is_one_moment = boots && b->now == 0;
  bool is_moving = mirror_ram(b->stream)->scroll.running || b->styled_until > 1;
  bool is_one_picture =
      script->period.count == 1 && op_shows(ops_at(&script->ops, 0)) && !b->plan->clears;
  build->length = script->period.length;
  if (is_one_moment && build->length == 0)
    build->length = is_one_picture ? GUESS_MACRO_WAIT : LONGEST_WAIT;
  bool is_still = is_one_moment && !is_moving && build->length <= LONGEST_STILL;
  wait_until(b, build->length, is_still ? GUESS_MACRO_WAIT : LONGEST_WAIT, line);
  if (b->banner_box.w > 0) end_banner(b);
  if (boots && has_doubt(&b->composer)) gp1212_calm(b->stream, true);
  if (boots) gp1212_undo_modes(b->stream, script, b->plan->restart);
  take(b, NO_LINE);
}

static size_t bytes_so_far(const Build *build) {
  return build->macro.bytes.size + build->layout.added;
}

static bool send_all(Builder *b) {
  const Script *script = b->script;
  Build *build = b->build;
  size_t *costs = buf_extend(&build->scene_costs, (size_t)script->scenes * sizeof *costs);
  if (!costs) return FAIL_MEMORY(&b->c->error);
  memset(costs, 0, build->scene_costs.size);
  if (b->plan->clears) stream_clear(b->stream);
  take(b, NO_LINE);
  int wait_line = NO_LINE;
  for (int i = 0; i < script->period.count; i++) {
    const Op *op = ops_at(&script->ops, i);
    if (!is_idle(b, i)) {
      size_t before = bytes_so_far(build);
      wait_until(b, script->shots[i].due, LONGEST_WAIT, wait_line);
      if (!send_op(b, i)) return false;
      costs[script->shots[i].scene] += bytes_so_far(build) - before;
    }
    wait_line = op->wait_line != NO_LINE ? op->wait_line : op->line;
    if (build->lacks_banner || build->macro.bytes.size > HOPELESS_BYTES) return true;
  }
  finish(b, wait_line);
  return true;
}

static void start_layout(const Compilation *c, const BuildPlan *plan, FlashLayout *layout) {
  const unsigned all_sectors = ((1U << SECTORS) - 1) << 1;
  unsigned allowed = c->options.plain ? 0 : c->options.sectors & all_sectors;
  flash_layout_start(layout, SECTOR_BYTES, allowed);
  layout->store.naive = !c->options.optimise;
  for (int sector = 1; plan->keeps_old && sector <= SECTORS; sector++) {
    const Buf *old = &c->options.old_sectors[sector];
    if (old->size > 0 && allowed & 1U << sector) flash_layout_keep(layout, sector, old);
  }
}

/* What a boot macro's first frame follows. */
static const uint8_t *last_picture(const Script *script) {
  for (int i = script->period.count - 1; i >= 0; i--)
    if (is_drawn(script, i)) return picture_at(script, i);
  return NULL;
}

bool gp1212_build(Compilation *c, const Script *script, const BuildPlan *plan, Build *build) {
  Stream *s = compile_stream(c, c->options.boot ? STREAM_BOOT : STREAM_MACRO, &c->options.assumed);
  if (!s) return false;
  start_layout(c, plan, &build->layout);
  s->flash = &build->layout.store;
  Builder b = {.c = c, .script = script, .plan = plan, .build = build, .stream = s};
  b.composer = (Composer){.stream = s,
                          .layout = &build->layout,
                          .script = script,
                          .all_in_flash = plan->all_in_flash,
                          .previous = c->options.boot ? last_picture(script) : NULL};
  bool ok = send_all(&b) && body_ok(&build->macro, &c->error) &&
            buf_ok(&build->flash_charges, &c->error) && flash_layout_ok(&build->layout, &c->error);
  stream_free(s);
  return ok;
}

void gp1212_free_build(Build *build) {
  body_free(&build->macro);
  flash_layout_free(&build->layout);
  buf_free(&build->flash_charges);
  buf_free(&build->scene_costs);
  *build = (Build){0};
}
