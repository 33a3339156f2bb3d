/* What the GP1212A02A keeps for its user: images in flash, glyphs and the macro. */
#include "modules/gp1212a02a/emulator.h"

#include <string.h>

/* Programming can only clear bits, as in any flash. */
static void write_flash(Emulator *vfd, const Call *call) {
  int sector = call_arg(call, "sector");
  uint8_t *programmed = vfd->programmed[sector - 1];
  bool spoilt = false;
  for (size_t i = 0; i < call->size; i++) {
    if (programmed[i] & call->data[i]) spoilt = true;
    programmed[i] |= (uint8_t)~call->data[i];
  }
  if (spoilt) emu_note(&vfd->emu, "flash_write: sector %d was not erased first", sector);
}

static void erase_flash(Emulator *vfd, int sector) {
  memset(vfd->programmed[sector - 1], 0, SECTOR_BYTES);
}

static void copy_flash_to_data(Emulator *vfd, const Call *call) {
  StoredImage image = gp1212_flash_image(call);
  Rect to = call_rect(call);
  for (int column = 0; column < to.w; column++) {
    int top = address_of((Point){to.x + column, to.y});
    for (int band = 0; band < to.h / 8; band++)
      vfd->ram.data[top + band] = gp1212_image_byte(vfd, image, column, band);
  }
}

/* The glyph with this code, or else a new one, which pushes the oldest out of a full set. */
static UserGlyph *glyph_to_define(GlyphSet *set, int code) {
  for (int i = 0; i < set->count; i++)
    if (set->glyphs[i].code == code) return &set->glyphs[i];
  if (set->count == GLYPHS_PER_SIZE)
    memmove(set->glyphs, set->glyphs + 1, (GLYPHS_PER_SIZE - 1) * sizeof set->glyphs[0]);
  else
    set->count++;
  return &set->glyphs[set->count - 1];
}

static void define_glyph(Emulator *vfd, const Call *call) {
  GlyphSet *set = &vfd->ram.glyphs[call_arg(call, "size")];
  int code = call_arg(call, "code");
  UserGlyph *glyph = glyph_to_define(set, code);
  glyph->code = code;
  memcpy(glyph->bits, call->data, call->size);
}

static void define_macro(StoredMacro *macro, const Call *call) {
  macro->defined = true;
  macro->boots = call_arg(call, "kind") == MACRO_BOOT;
  macro->longest_wait = 0;
  macro->size = call->size;
  memcpy(macro->bytes, call->data, call->size);
}

void gp1212_execute_storage(Emulator *vfd, const Call *call) {
  GlyphSet *in_ram = vfd->ram.glyphs;
  GlyphSet *in_flash = vfd->stored_glyphs;
  switch (call->id) {
  case CMD_FLASH_WRITE: write_flash(vfd, call); break;
  case CMD_FLASH_ERASE: erase_flash(vfd, call_arg(call, "sector")); break;
  case CMD_FLASH_TO_DATA: copy_flash_to_data(vfd, call); break;
  case CMD_GLYPH_DEFINE: define_glyph(vfd, call); break;
  case CMD_GLYPH_STORE: memcpy(in_flash, in_ram, sizeof vfd->stored_glyphs); break;
  case CMD_GLYPH_LOAD: memcpy(in_ram, in_flash, sizeof vfd->stored_glyphs); break;
  case CMD_GLYPH_ERASE:
    memset(in_flash, 0, sizeof vfd->stored_glyphs);
    memset(in_ram, 0, sizeof vfd->ram.glyphs);
    break;
  case CMD_MACRO_DEFINE: define_macro(&vfd->macro, call); break;
  case CMD_MACRO_ERASE: vfd->macro.defined = false; break;
  default: break;
  }
}
