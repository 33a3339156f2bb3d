#include "emu/emu.h"

#include "gfx/export.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

Emu *emu_new(const EmuType *type, const Assumptions *assumed, Error *err) {
  const Model *model = type->model;
  Emu *emu = allocate(type->size, err);
  if (!emu) return NULL;
  emu->type = type;
  emu->model = model;
  emu->assumed = *assumed;
  decoder_start(&emu->input, model, &emu->wire);
  emu_reset(emu);
  return emu;
}

void emu_free(Emu *emu) {
  if (!emu) return;
  buf_free(&emu->replies);
  buf_free(&emu->diagnostics);
  converters_close(&emu->converters);
  fallback_close(&emu->fallback);
  free(emu);
}

void emu_reset(Emu *emu) {
  emu->wire = (WireState){0};
  emu->known = ~0U;
  emu->level = emu->model->first_level + emu->model->level_count - 1;
  emu->powered = true;
  emu->type->reset(emu);
}

void emu_power_cycle(Emu *emu) {
  decoder_start(&emu->input, emu->model, &emu->wire);
  buf_clear(&emu->replies);
  emu->blocked_until = emu->now;
  emu_reset(emu);
  if (emu->type->boot) emu->type->boot(emu);
}

void emu_note(Emu *emu, const char *format, ...) {
  emu->objected = true;
  if (emu->diagnostic_count == MOST_DIAGNOSTICS) return;
  char text[200];
  va_list args;
  va_start(args, format);
  vsnprintf(text, sizeof text, format, args);
  va_end(args);
  emu->diagnostic_count++;
  buf_printf(&emu->diagnostics, "byte %lld: %s\n", (long long)emu->received, text);
}

void emu_reply(Emu *emu, const void *bytes, size_t size) {
  if (emu->replies.size < MOST_REPLY_BYTES) buf_add(&emu->replies, bytes, size);
}

Rune emu_rune(Emu *emu, int code) {
  return emu->model->decode_rune(&emu->converters, &emu->wire, code);
}

void emu_dispatch(Emu *emu, const Decoder *decoder, Decoded decoded) {
  if (decoded == DECODE_MORE) return;
  if (decoded != DECODE_CALL) emu_note(emu, "%s", decoder->fault.message);
  bool tolerated = decoded == DECODE_FAULTY && (decoder->call.command->flags & LENIENT);
  if (decoded == DECODE_CALL || tolerated) emu->type->execute(emu, &decoder->call);
}

void emu_advance(Emu *emu, Micros until) {
  if (until < emu->now) return;
  if (emu->type->advance) emu->type->advance(emu, until);
  emu->now = until;
}

Micros emu_command_busy(const Model *model, const Command *command) {
  return command->busy ? command->busy : model->untimed_busy;
}

/* The busy time after a byte in the middle of the command that `input` is reading. */
static Micros unfinished_busy(const Decoder *input) {
  if (!input->sole || input->escape.seen) return 0;
  bool in_data = input->data_at && input->size > input->data_at;
  if (in_data) return input->sole->data_busy;
  return input->size == 2 ? input->sole->second_busy : 0;
}

/* What the byte that has just been decoded and executed belongs to, and what it costs. */
static Step time_step(const Emu *emu, Decoded decoded) {
  const Model *model = emu->model;
  Step step = {.decoded = decoded};
  if (decoded == DECODE_CALL || decoded == DECODE_FAULTY) {
    step.command = emu->input.call.command;
    step.busy = emu_command_busy(model, step.command);
    if (model->untimed_busy && !(step.command->flags & TIMED)) step.guess = step.busy;
  } else {
    step.command = emu->input.sole;
    step.busy = unfinished_busy(&emu->input);
  }
  if (emu->extra_guessed) step.guess += emu->extra_busy;
  step.action = MAX(emu->blocked_until - emu->now, 0);
  step.busy = MAX(step.busy, model->byte_busy) + model->scan + emu->extra_busy + step.action;
  return step;
}

Step emu_feed(Emu *emu, uint8_t byte) {
  if (emu->now < emu->blocked_until) emu_advance(emu, emu->blocked_until);
  emu->extra_busy = 0;
  emu->extra_guessed = false;
  emu->objected = false;
  if (emu->type->sense) emu->type->sense(emu, byte);
  Decoded decoded = decoder_feed(&emu->input, byte);
  emu_dispatch(emu, &emu->input, decoded);
  emu->received++;
  return time_step(emu, decoded);
}

void emu_receive(Emu *emu, const uint8_t *bytes, size_t size, Micros earliest, Micros latest) {
  emu_advance(emu, latest);
  for (size_t i = 0; i < size; i++) {
    Micros early = timing_arrive(&emu->timing, emu->model->buffer, earliest, latest);
    if (early)
      emu_note(emu, "overrun: %02Xh came %lld microseconds too soon", bytes[i], (long long)early);
    Step step = emu_feed(emu, bytes[i]);
    timing_work(&emu->timing, step.busy);
  }
}

int emu_brightness(const Emu *emu) {
  return emu->powered ? emu->model->levels[emu->level - emu->model->first_level] : 0;
}

void emu_render(Emu *emu, Canvas *screen) {
  canvas_clear(screen);
  if (emu_brightness(emu)) emu->type->render(emu, screen);
}

void emu_lines(Emu *emu, Buf *out) {
  if (emu->type->lines) {
    emu->type->lines(emu, out);
    return;
  }
  uint8_t bits[MOST_SCREEN_BYTES];
  Canvas screen = canvas_over(bits, emu->type->dots.x, emu->type->dots.y);
  emu_render(emu, &screen);
  export_txt(&screen, out);
}
