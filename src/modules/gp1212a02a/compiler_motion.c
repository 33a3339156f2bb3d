/* Finds what moves in a GP1212A02A program, and gives it a box that can stay in place, so that a
 * frame takes one command. It only advises: a frame is right whatever box it is given. */
#include "modules/gp1212a02a/compiler.h"

#include <stdlib.h>

enum {
  SPRITE_BYTES = 512, /* at most */
  SPRITE_ROOM = 135,  /* percent of a sprite's size that its box may be */
  NARROWEST_SLIDE = 32,
  FEWEST_SLIDES = 8,
  LONGEST_SLIDE = 32,  /* columns in one frame */
  STRIP_BYTES = 16384, /* at most, so that strips fill a sector well */
};

/* The next frame that is drawn, or -1 if something else comes first. */
static int next_frame(const Script *script, int index) {
  for (int i = index + 1; i < script->period.count; i++) {
    const Op *op = ops_at(&script->ops, i);
    if (script->shots[i].scrolled || (!op_shows(op) && !op_is_quiet(&gp1212a02a_model, op))) break;
    if (is_drawn(script, i)) return i;
  }
  return -1;
}

static Region changes_between(const Script *script, int from, int to) {
  return gp1212_difference(picture_at(script, from), picture_at(script, to), WHOLE_SCREEN);
}

/* A shift counts columns to the left. */
static bool has_shifted(const uint8_t *before, const uint8_t *after, Region r, int shift) {
  if (shift == 0 || 2 * abs(shift) > r.w) return false;
  Region kept = {r.x, r.y, r.w - abs(shift), r.h};
  const uint8_t *from = before + (ptrdiff_t)MAX(shift, 0) * BANDS;
  const uint8_t *to = after + (ptrdiff_t)MAX(-shift, 0) * BANDS;
  return gp1212_difference(from, to, kept).w == 0;
}

/* Returns 0 if the region did not just move. */
static int find_shift(const Script *script, int from, int to, Region r, int likely) {
  const uint8_t *before = picture_at(script, from);
  const uint8_t *after = picture_at(script, to);
  if (has_shifted(before, after, r, likely)) return likely;
  for (int shift = 1; shift <= LONGEST_SLIDE; shift++) {
    if (has_shifted(before, after, r, shift)) return shift;
    if (has_shifted(before, after, r, -shift)) return -shift;
  }
  return 0;
}

/* Marks the frames after `from` that slide along one strip. Returns the last, or -1. */
static int mark_slide(Script *script, int from) {
  Region box = {0};
  int last = from, count = 0, shift = 0, at = 0, least = 0, most = 0;
  for (int i = next_frame(script, from); i >= 0; i = next_frame(script, i)) {
    Region changes = changes_between(script, last, i);
    Region grown = gp1212_region_union(box, changes);
    if (grown.w < NARROWEST_SLIDE || (most - least + WIDTH) * grown.h > STRIP_BYTES) break;
    if (changes.w > 0) shift = find_shift(script, last, i, grown, shift);
    if (shift == 0) break;
    if (changes.w > 0) at += shift;
    script->shots[i].strip_column = at;
    least = MIN(least, at);
    most = MAX(most, at);
    box = grown;
    last = i;
    count++;
  }
  if (count < FEWEST_SLIDES) return -1;
  int first = next_frame(script, from);
  for (int i = first; i <= last; i++) {
    script->shots[i].moving = box;
    script->shots[i].strip_column -= least;
  }
  script->shots[first].strip = (Strip){last, most - least + box.w};
  return last;
}

/* Gives a box to the frame after `from`, and to as many more as it has room for. Returns the last.
 */
static int mark_sprite(Script *script, int from) {
  int first = next_frame(script, from);
  Region box = changes_between(script, from, first);
  int size = region_size(box);
  int last = first;
  if (size == 0 || size > SPRITE_BYTES) return last;
  for (int i = next_frame(script, first); i >= 0; i = next_frame(script, i)) {
    Region grown = gp1212_region_union(box, changes_between(script, last, i));
    if (100 * region_size(grown) > SPRITE_ROOM * size) break;
    box = grown;
    last = i;
  }
  for (int i = first; i <= last; i++) script->shots[i].moving = box;
  return last;
}

void gp1212_find_motion(Script *script) {
  for (int i = 0; i < script->period.count; i++) {
    script->shots[i].moving = (Region){0};
    script->shots[i].strip = (Strip){0};
  }
  int i = 0;
  while (i < script->period.count) {
    if (!is_drawn(script, i) || next_frame(script, i) < 0) {
      i++;
      continue;
    }
    int last = mark_slide(script, i);
    i = last >= 0 ? last : mark_sprite(script, i);
  }
}
