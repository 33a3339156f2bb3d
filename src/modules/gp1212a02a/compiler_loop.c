/* What follows from a GP1212A02A's boot macro starting again the moment that it ends. */
#include "modules/gp1212a02a/compiler.h"

#include "modules/gp1212a02a/guesses.h"

#include <stdlib.h>

static const Op *first_of(const Script *script, int row) {
  for (int i = 0; i < script->period.count; i++) {
    const Op *op = ops_at(&script->ops, i);
    if (op->row == row || (row == CMD_DIMMING && op->job.kind == JOB_BRIGHTNESS)) return op;
  }
  return NULL;
}

/* What the script sets before anything shows needs no putting back, which might flicker. */
static bool is_set_late(const Script *script, int row) {
  const Op *op = first_of(script, row);
  return op && op->at > 0;
}

static void undo_glow(Stream *s, const Script *script) {
  int brightest = s->model->level_count - 1;
  if (is_set_late(script, CMD_DIMMING) && s->mirror->level != brightest)
    SEND(s, CMD_DIMMING, brightest);
  if (is_set_late(script, CMD_POWER) && !s->mirror->powered) SEND(s, CMD_POWER, true);
  if (is_set_late(script, CMD_BLINK_PERIOD)) SEND(s, CMD_BLINK_PERIOD, GUESS_BLINK_PERIOD);
}

static void undo_text_modes(Stream *s) {
  const Ram *ram = mirror_ram(s);
  if (ram->textbox != NO_BOX) SEND(s, CMD_TEXTBOX_SELECT, NO_BOX);
  if (ram->font != FONT_8) SEND(s, CMD_FONT_SIZE, FONT_8);
  if (ram->style != STYLE_NORMAL || ram->size != SIZE_NORMAL)
    SEND(s, CMD_CHAR_STYLE, STYLE_NORMAL, SIZE_NORMAL);
  if (ram->cursor.x != 0 || ram->cursor.y != 0 || ram->area != AREA_WINDOW)
    SEND(s, CMD_CHAR_ADDRESS, 0, 0, AREA_WINDOW);
}

static void undo_boxes(Stream *s) {
  const Ram *ram = mirror_ram(s);
  for (int box = 1; box <= BOXES; box++) {
    if (ram->bmpboxes[box].style == STYLE_NORMAL) continue;
    SEND(s, CMD_BMPBOX_SELECT, box);
    SEND(s, CMD_BMPBOX_STYLE, STYLE_NORMAL);
  }
  if (ram->bmpbox != NO_BOX) SEND(s, CMD_BMPBOX_SELECT, NO_BOX);
}

/* The self-check runs with no time set, so it would not see a clock that was left showing. */
void gp1212_undo_modes(Stream *s, const Script *script, Restart restart) {
  const Ram *ram = mirror_ram(s);
  if (ram->clock_shown && is_set_late(script, CMD_CLOCK_SHOW)) SEND_BARE(s, CMD_CLOCK_HIDE);
  if (restart == RESTART_AS_IT_IS) return;
  if (first_of(script, CMD_SCROLL_START)) SEND_BARE(s, CMD_SCROLL_STOP);
  undo_glow(s, script);
  undo_text_modes(s);
  undo_boxes(s);
}

typedef struct {
  Decoder decoder;
  WireState wire;
  Micros now, changed_at;
  bool on;
  int line; /* of the last change that had one */
} PowerWatch;

static bool watch_byte(Compilation *c, PowerWatch *watch, uint8_t byte, int line, int pass) {
  const Call *call = &watch->decoder.call;
  if (decoder_feed(&watch->decoder, byte) != DECODE_CALL) return true;
  if (call->id == CMD_MACRO_WAIT) watch->now += call_value(call, "seconds") * TICK;
  if (call->id != CMD_POWER || call_arg(call, "on") == watch->on) return true;
  if (line != NO_LINE) watch->line = line;
  Micros gap = watch->now - watch->changed_at;
  watch->on = !watch->on;
  watch->changed_at = watch->now;
  if (gap >= POWER_INTERVAL) return true;
  return FAIL_AT(c, watch->line, ERR_COMPILE,
                 "power: changes must be at least 10 s apart, but these are %.1f s apart%s",
                 (double)gap / SECOND, pass > 0 || line == NO_LINE ? ", across the loop" : "");
}

static bool watch_pass(Compilation *c, PowerWatch *watch, const Body *macro, int pass) {
  size_t count;
  const Charge *charges = charges_of(&macro->charges, &count);
  const uint8_t *byte = macro->bytes.data;
  for (size_t i = 0; i < count; i++)
    for (size_t j = 0; j < charges[i].size; j++)
      if (!watch_byte(c, watch, *byte++, charges[i].line, pass)) return false;
  return true;
}

bool gp1212_check_power(Compilation *c, const Build *build) {
  PowerWatch *watch = allocate(sizeof *watch, &c->error);
  if (!watch) return false;
  decoder_start(&watch->decoder, c->model, &watch->wire);
  watch->on = true;
  watch->changed_at = -POWER_INTERVAL;
  bool ok = watch_pass(c, watch, &build->macro, 0);
  if (ok && c->options.boot) ok = watch_pass(c, watch, &build->macro, 1);
  free(watch);
  return ok;
}

static void advise_on_clock(Compilation *c, const Script *script) {
  const Op *setting = first_of(script, CMD_CLOCK_SET);
  const Op *showing = first_of(script, CMD_CLOCK_SHOW);
  if (setting && c->options.boot)
    compile_warn(c, setting->line,
                 "clock_set in a boot macro puts the clock back to this time at every pass: leave "
                 "it out, and upload sets the time");
  if (showing && !setting)
    compile_warn(c, showing->line,
                 "the module's clock shows nothing until its time is set: upload sets it, but a "
                 "power cut or a reset loses it");
}

void gp1212_advise(Compilation *c, const Script *script) {
  advise_on_clock(c, script);
  const Op *last = ops_at(&script->ops, ops_count(&script->ops) - 1);
  bool draws = op_shows(last) || last->job.kind == JOB_LABEL || last->row == CMD_TEXT;
  bool is_at_end = last->wait_line == NO_LINE && last->at > 0 && last->at == script->ops.length;
  if (c->options.boot && draws && is_at_end)
    compile_warn(c, last->line,
                 "this is never seen, since the macro starts again at once: wait after it");
}
