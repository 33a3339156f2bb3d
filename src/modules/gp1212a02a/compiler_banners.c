/* Finds the frames that the GP1212A02A's own scrolling can show: those that move a box's contents
 * a dot to the left at one of its speeds, from an empty box.
 *
 * It keeps true that every frame is still shown, within a tick of its time and in its order, but
 * for the last few steps of a banner, which the tick that ends it may cut short. */
#include "modules/gp1212a02a/compiler.h"

#include <stdlib.h>

#define FASTEST_STEP (20 * MILLISECOND) /* each further speed adds as much again */
#define STEP_TOLERANCE (MILLISECOND / 10)

enum {
  SPEEDS = 3,
  NO_SPEED = -1,
  SHORTEST_BANNER = 32,  /* steps; a shorter run is left as frames */
  LONGEST_BANNER = 8192, /* columns that one scroll can take from flash */
};

typedef struct {
  Script *script;
  const Ops *exact;
  int speed;
  Region box;
} Finder;

static Micros step_time(int speed) {
  return (speed + 1) * FASTEST_STEP;
}

/* The speed at which an operation follows the one before, if both are frames. */
static int speed_into(const Script *script, const Ops *exact, int index) {
  const Op *op = ops_at(exact, index);
  if (script->shots[index].keeps_clock != script->shots[index - 1].keeps_clock) return NO_SPEED;
  if (!op_shows(op) || !op_shows(&op[-1])) return NO_SPEED;
  for (int speed = 0; speed < SPEEDS; speed++)
    if (llabs(op->at - op[-1].at - step_time(speed)) <= STEP_TOLERANCE) return speed;
  return NO_SPEED;
}

static bool moves_left(const Script *script, int index, Region r) {
  Region kept = {r.x, r.y, r.w - 1, r.h};
  return gp1212_difference(picture_at(script, index), picture_at(script, index - 1) + BANDS, kept)
             .w == 0;
}

static bool differ_outside(const uint8_t *a, const uint8_t *b, Region box) {
  Region parts[4];
  gp1212_regions_around(WHOLE_SCREEN, box, parts);
  for (int i = 0; i < COUNT(parts); i++)
    if (gp1212_difference(a, b, parts[i]).w > 0) return true;
  return false;
}

/* What changes outside the box is drawn at the next tick, while the box scrolls on. */
static void mark_other_changes(const Finder *finder, int first, int last) {
  Script *script = finder->script;
  const uint8_t *drawn = picture_at(script, first);
  for (int i = first + 1; i < last; i++) {
    if (!differ_outside(drawn, picture_at(script, i), finder->box)) continue;
    Op *op = ops_at(&script->ops, i);
    Micros due = (op->at + TICK - 1) / TICK * TICK;
    if (op->at < due) op->scrutiny = CHECK_NEVER;
    if (op[1].at <= due) continue;
    script->shots[i].scrolled = false;
    script->shots[i].due = due;
    script->shots[i].scrolling = finder->box;
    drawn = picture_at(script, i);
  }
}

/* The module can stop only on a tick. It may run on past the last frame only if that is empty. */
static void mark_banner(const Finder *finder, int first, int last) {
  Script *script = finder->script;
  Micros start = ops_at(&script->ops, first)->at;
  Micros step = step_time(finder->speed);
  Op *end = ops_at(&script->ops, last);
  Micros last_step = start + (last - first) * step;
  if (end->at > last_step && !is_dark(end->job.data, finder->box)) end->at -= TICK;
  script->shots[first].banner = (Banner){finder->box, last - first, finder->speed};
  for (int i = first + 1; i < last; i++) {
    Op *op = ops_at(&script->ops, i);
    op->at = MIN(start + (i - first) * step, end->at);
    op->scrutiny = CHECK_SOMETIMES;
    script->shots[i].scrolled = true;
  }
  script->shots[last].due = end->at;
  script->shots[last].ends_banner = true;
  mark_other_changes(finder, first, last);
}

/* Of the empty frames from `earliest` to `latest`, the last that is on a tick keeps best time. */
static int best_start(const Finder *finder, int earliest, int latest) {
  enum { STEPS_TO_A_TICK = 5 }; /* at most, at any speed */
  for (int i = latest; i >= MAX(earliest, latest - STEPS_TO_A_TICK); i--) {
    Micros error = ops_at(finder->exact, i)->at - ops_at(&finder->script->ops, i)->at;
    if (llabs(error) <= STEP_TOLERANCE) return i;
  }
  return latest;
}

/* Each banner ends when the box is empty again, so a text that comes round is stored once. */
static void find_in_box(const Finder *finder, int from, int to) {
  const Script *script = finder->script;
  int empty_since = from;
  for (int i = from; i < to; i++) {
    if (!is_dark(picture_at(script, i), finder->box)) {
      empty_since = i + 1;
      continue;
    }
    if (is_dark(picture_at(script, i + 1), finder->box)) continue;
    int first = best_start(finder, empty_since, i);
    int last = i;
    while (last < to && last - first < LONGEST_BANNER + finder->box.w - 1) {
      if (!moves_left(script, last + 1, finder->box)) break;
      Region entering = {finder->box.x + finder->box.w - 1, finder->box.y, 1, finder->box.h};
      if (last - first >= LONGEST_BANNER && !is_dark(picture_at(script, last + 1), entering)) break;
      last++;
      if (is_dark(picture_at(script, last), finder->box)) break;
    }
    if (last - first < SHORTEST_BANNER) continue;
    mark_banner(finder, first, last);
    empty_since = last;
    i = last - 1;
  }
}

/* The box takes in each change that is only a step. The run ends where something else happens in
 * it. Returns the run's last frame. */
static int follow_run(Finder *finder, int from) {
  const Script *script = finder->script;
  finder->box = (Region){0};
  int i = from + 1;
  for (; i < ops_count(finder->exact) && speed_into(script, finder->exact, i) == finder->speed;
       i++) {
    Region change =
        gp1212_difference(picture_at(script, i), picture_at(script, i - 1), WHOLE_SCREEN);
    Region grown = gp1212_region_union(finder->box, change);
    if (grown.w == 0) continue;
    if (moves_left(script, i, grown))
      finder->box = grown;
    else if (finder->box.w > 0 && !moves_left(script, i, finder->box))
      break;
  }
  return i - 1;
}

void gp1212_find_banners(Script *script, const Ops *exact) {
  int from = 0;
  while (from + 1 < ops_count(exact)) {
    Finder finder = {script, exact, speed_into(script, exact, from + 1), {0}};
    int to = finder.speed == NO_SPEED ? from : follow_run(&finder, from);
    if (finder.box.w > 1) find_in_box(&finder, from, to);
    from = MAX(to, from + 1);
  }
}
