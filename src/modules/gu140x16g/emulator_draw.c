/* How pictures reach the GU140X16G's memory. */
#include "modules/gu140x16g/emulator.h"

#include <string.h>

static const Point life_size = {1, 1};

Canvas gu140_memory(Ram *ram) {
  Canvas memory = canvas_over(ram->memory, MEMORY_COLUMNS, SCREEN_HEIGHT);
  memory.clip = current_window(ram)->area;
  return memory;
}

void gu140_stamp(Ram *ram, Canvas *picture, Point scale) {
  static const Pen pens[] = {
      [MIX_OVERWRITE] = PEN_OVERWRITE, [MIX_OR] = PEN_OR, [MIX_AND] = PEN_AND, [MIX_XOR] = PEN_XOR};
  Canvas memory = gu140_memory(ram);
  Point at = current_window(ram)->cursor;
  if (ram->mode[CMD_REVERSE]) canvas_fill(picture, canvas_bounds(picture), PEN_XOR);
  canvas_blit_scaled(&memory, at.x, at.y, picture, scale, pens[ram->mode[CMD_MIX]]);
}

void gu140_draw_sent_image(Ram *ram, const Call *call) {
  uint8_t bits[MEMORY_BYTES];
  Canvas picture = canvas_over(bits, call_arg(call, "w"), call_arg(call, "h"));
  memcpy(bits, call->data, call->size);
  gu140_stamp(ram, &picture, life_size);
}

/* The stored image may be taller than the part of it that is drawn. */
void gu140_draw_stored_image(Emulator *vfd, const Call *call) {
  uint8_t bits[MEMORY_BYTES];
  Canvas picture = canvas_over(bits, call_arg(call, "w"), call_arg(call, "h"));
  const uint8_t *stored = &vfd->programmed[call_arg(call, "address")];
  int stored_stride = call_arg(call, "image_h") / BAND_HEIGHT;
  for (int x = 0; x < picture.width; x++) {
    uint8_t *column = canvas_column(&picture, x);
    for (int band = 0; band < picture.stride; band++)
      column[band] = (uint8_t)~stored[x * stored_stride + band];
  }
  gu140_stamp(&vfd->ram, &picture, life_size);
}
