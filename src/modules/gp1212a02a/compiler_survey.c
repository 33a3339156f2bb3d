/* Looks over all the frames of a GP1212A02A program before any is drawn. It changes no operation:
 * it only says which are seen, what they have in common, and where a box's style could make one.
 *
 * A style is offered only where the next thing to touch the picture is a frame. The box is filled
 * after its style is set, and again after that is taken away, so it looks the same whether a style
 * changes what is shown or only what is new. */
#include "modules/gp1212a02a/compiler.h"

#include <string.h>

#define SCENE_HOLD SECOND         /* a picture that stays this long ends a scene */
#define HALF_A_BLINK (SECOND / 2) /* of the one period whose halves are whole ticks */

enum { FEWEST_BLINKS = 3 }; /* fewer are cheaper as frames */

static void mark_covered(Script *script) {
  Micros covered_at = -1;
  for (int i = script->period.count - 1; i >= 0; i--) {
    Shot *shot = &script->shots[i];
    if (ops_at(&script->ops, i)->row == CMD_CLOCK_SHOW) covered_at = -1; /* it needs its picture */
    if (!op_shows(ops_at(&script->ops, i)) || shot->scrolled) continue;
    shot->covered = shot->due == covered_at;
    covered_at = shot->due;
  }
}

static void number_scenes(Script *script) {
  int scene = 0;
  Micros last = 0;
  for (int i = 0; i < script->period.count; i++) {
    Shot *shot = &script->shots[i];
    if (!shot->scrolled && shot->due - last >= SCENE_HOLD) scene++;
    if (!shot->scrolled) last = shot->due;
    shot->scene = scene;
  }
  script->scenes = scene + 1;
}

static PictureFacts *facts_at(const Script *script, int index) {
  return &script->pictures[ops_at(&script->ops, index)->datum];
}

/* A frame that has nothing to do with any banner. */
static bool is_simple(const Script *script, int index) {
  if (index >= script->period.count || !is_drawn(script, index)) return false;
  const Shot *shot = &script->shots[index];
  return shot->banner.steps == 0 && shot->scrolling.w == 0 && !shot->ends_banner;
}

/* When a frame replaces this one, or -1 if something else comes first. */
static Micros replaced_at(const Script *script, int index, bool boots) {
  if (index + 1 < script->period.count)
    return op_shows(ops_at(&script->ops, index + 1)) ? script->shots[index + 1].due : -1;
  const Op *first = ops_at(&script->ops, 0);
  return boots && op_shows(first) && first->at == 0 ? script->period.length : -1;
}

static bool lasts_half_a_blink(const Script *script, int index, bool boots) {
  return is_simple(script, index) &&
         replaced_at(script, index, boots) - script->shots[index].due == HALF_A_BLINK;
}

static Styling blinking_from(const Script *script, int index, bool boots) {
  int frames = 0;
  while (lasts_half_a_blink(script, index + frames, boots) &&
         picture_at(script, index + frames) == picture_at(script, index + frames % 2))
    frames++;
  if (frames < 2 * FEWEST_BLINKS) return (Styling){0};
  const uint8_t *lit = picture_at(script, index);
  const uint8_t *dark = picture_at(script, index + 1);
  Region box = gp1212_difference(lit, dark, WHOLE_SCREEN);
  if (box.w == 0 || !is_dark(dark, box)) return (Styling){0};
  return (Styling){STYLE_BLINK, box, lit, frames};
}

static Styling reversal_at(const Script *script, int index, bool boots) {
  if (index == 0 || !is_simple(script, index - 1) || !is_simple(script, index)) return (Styling){0};
  if (script->shots[index - 1].styling.frames > 0 || replaced_at(script, index, boots) < 0)
    return (Styling){0};
  const uint8_t *base = picture_at(script, index - 1);
  const uint8_t *picture = picture_at(script, index);
  Region box = gp1212_difference(base, picture, WHOLE_SCREEN);
  for (int x = box.x; x < box.x + box.w; x++)
    for (int band = box.y; band < box.y + box.h; band++)
      if ((byte_at(base, x, band) ^ byte_at(picture, x, band)) != UINT8_MAX) return (Styling){0};
  return box.w > 0 ? (Styling){STYLE_REVERSE, box, base, 1} : (Styling){0};
}

/* All boxes share one period, so a script that sets it keeps blinking to itself. */
static void find_styles(Script *script, bool boots) {
  bool may_blink = true;
  for (int i = 0; i < script->period.count; i++) {
    script->shots[i].styling = (Styling){0};
    if (ops_at(&script->ops, i)->row == CMD_BLINK_PERIOD) may_blink = false;
  }
  int i = 0;
  while (i < script->period.count) {
    Styling styling = may_blink ? blinking_from(script, i, boots) : (Styling){0};
    if (styling.frames == 0) styling = reversal_at(script, i, boots);
    script->shots[i].styling = styling;
    if (styling.frames > 0)
      facts_at(script, styling.style == STYLE_BLINK ? i : i - 1)->styled = styling.box;
    i += MAX(styling.frames, 1);
  }
}

static void count_uses(Script *script) {
  const uint8_t *previous = NULL;
  for (int i = 0; i < script->period.count; i++) {
    const Op *op = ops_at(&script->ops, i);
    if (!op_shows(op) && !op_is_quiet(&gp1212a02a_model, op)) previous = NULL;
    if (!is_drawn(script, i)) continue;
    PictureFacts *facts = facts_at(script, i);
    facts->uses++;
    if (previous) {
      Region changes = gp1212_difference(previous, op->job.data, WHOLE_SCREEN);
      facts->changes = gp1212_region_union(facts->changes, changes);
    }
    gp1212_count_pieces(script->census, previous, op->job.data);
    previous = op->job.data;
  }
}

static bool borrows_box(const Script *script) {
  bool defined[BOXES + 1] = {[NO_BOX] = true};
  int selected = NO_BOX;
  for (int i = 0; i < script->period.count; i++) {
    const Job *job = &ops_at(&script->ops, i)->job;
    if (job->kind != JOB_CALL || !is_bmpbox_command(job->call.id)) continue;
    if (job->call.id == CMD_BMPBOX_DEFINE)
      defined[call_arg(&job->call, "box")] = true;
    else if (job->call.id == CMD_BMPBOX_SELECT)
      selected = call_arg(&job->call, "n");
    else if (!defined[selected])
      return true;
  }
  return false;
}

void gp1212_survey(Script *script, int data_count, bool boots) {
  memset(script->pictures, 0, (size_t)data_count * sizeof *script->pictures);
  memset(script->census, 0, CENSUS_SIZE * sizeof *script->census);
  mark_covered(script);
  number_scenes(script);
  find_styles(script, boots);
  count_uses(script);
  gp1212_find_motion(script);
  script->borrows_box = borrows_box(script);
}
