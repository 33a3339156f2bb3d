/* The GP1212A02A's memories, BMP boxes, flash and macro. */
#include "modules/gp1212a02a/emulator.h"

#include "modules/gp1212a02a/guesses.h"

#include <string.h>

#define VERSION_SHOWN (500 * MILLISECOND)

static void reply_id(Emu *emu) {
  emu_reply(emu, "\00200.10\003", 7);
}

static void reset(Emu *emu) {
  Emulator *vfd = (Emulator *)emu;
  memset(&vfd->ram, 0, sizeof vfd->ram);
  vfd->ram.blink_period = GUESS_BLINK_PERIOD;
  vfd->macro.running = false;
  vfd->booting_until = 0;
}

static void start_macro(Emulator *vfd, Micros when) {
  vfd->macro.running = true;
  vfd->macro.at = 0;
  vfd->macro.wake = vfd->macro.pass_start = when;
  decoder_start(&vfd->macro.decoder, vfd->emu.model, &vfd->emu.wire);
}

static void boot(Emu *emu) {
  Emulator *vfd = (Emulator *)emu;
  emu->blocked_until = vfd->booting_until = emu->now + VERSION_SHOWN;
  vfd->power_free_at = 0;
  if (vfd->macro.defined && vfd->macro.boots) start_macro(vfd, vfd->booting_until);
}

void gp1212_wipe(Emulator *vfd, Rect area) {
  Canvas window = window_canvas(vfd), blinking = canvas_over(vfd->ram.blinking, WIDTH, HEIGHT);
  canvas_fill(&window, area, PEN_CLEAR);
  canvas_fill(&blinking, area, PEN_CLEAR);
}

static void put_window(Emulator *vfd, int address, uint8_t byte) {
  vfd->ram.window[address] = byte;
  vfd->ram.blinking[address] = 0;
}

uint8_t gp1212_source_byte(const Emulator *vfd, int sector, int address, int bands, int column,
                           int band) {
  int at = address + column * bands + band;
  if (sector) return at < SECTOR_BYTES ? (uint8_t)~vfd->programmed[sector - 1][at] : 0;
  return at < DATA_BYTES && address % BANDS + band < BANDS ? vfd->ram.data[at] : 0;
}

/* What runs past the last address overwrites it. */
static void write_bitmap(Emulator *vfd, const Call *call) {
  bool across = call->v[3] == WRITE_ACROSS, data = call->v[4] == AREA_DATA;
  int size = data ? DATA_BYTES : WINDOW_BYTES, step = across ? BANDS : 1;
  int at = (int)(call->v[0] * BANDS + call->v[1] / 8);
  if (at >= size || call->size > (size_t)(size / step)) return;
  for (size_t i = 0; i < call->size; i++, at += at + step < size ? step : 0)
    if (data)
      vfd->ram.data[at] = call->data[i];
    else
      put_window(vfd, at, call->data[i]);
}

static void fill_box(Emulator *vfd, Rect box, const Call *call) {
  const int64_t *v = call->v;
  int bands = box.h / 8, count = box.w * bands;
  if (call->id == CMD_BMPBOX_WRITE && call->size > (size_t)count)
    emu_note(&vfd->emu, "bmpbox_write: %zu bytes overflow a box of %d", call->size, count);
  for (int i = 0, x = 0; x < box.w; x++)
    for (int band = 0; band < bands; band++, i++) {
      int address = (box.x + x) * BANDS + box.y / 8 + band;
      if (call->id == CMD_BMPBOX_LOAD_DATA)
        put_window(vfd, address,
                   gp1212_source_byte(vfd, 0, (int)(v[0] * BANDS + v[1] / 8), BANDS, x, band));
      else if (call->id == CMD_BMPBOX_LOAD_FLASH)
        put_window(vfd, address,
                   gp1212_source_byte(vfd, (int)v[0], (int)v[1], (int)v[2] / 8, x, band));
      else if ((size_t)i < call->size)
        put_window(vfd, address, call->data[i == count - 1 ? call->size - 1 : (size_t)i]);
    }
}

static void execute_bmpbox(Emulator *vfd, const Call *call) {
  Ram *ram = &vfd->ram;
  BmpBox *box = &ram->bmpboxes[ram->bmpbox];
  const int64_t *v = call->v;
  if (call->id == CMD_BMPBOX_DEFINE) {
    ram->bmpboxes[v[0]].area = (Rect){(int)v[1], (int)v[2], (int)v[3], (int)v[4]};
    vfd->emu.known |= KNOWN_BOX_AREA << v[0];
  } else if (call->id == CMD_BMPBOX_SELECT) {
    if (v[0] == 0) box->style = STYLE_NORMAL;
    ram->bmpbox = (int)v[0];
    vfd->emu.known |= KNOWN_BMPBOX;
  } else if (call->id == CMD_BMPBOX_STYLE && ram->bmpbox) {
    box->style = (int)v[0];
    if (box->style == STYLE_BLINK) ram->blink_since = vfd->emu.now;
    if (vfd->emu.known & KNOWN_BMPBOX) vfd->emu.known |= KNOWN_BOX_STYLE << ram->bmpbox;
  } else if (!box->area.w) {
    emu_note(&vfd->emu, "%s: no defined BMP box is selected", call->command->name);
  } else if (call->id == CMD_BMPBOX_CLEAR) {
    gp1212_wipe(vfd, box->area);
  } else {
    fill_box(vfd, box->area, call);
  }
}

static void clear(Emulator *vfd) {
  gp1212_settle_scroll(vfd, true);
  gp1212_wipe(vfd, (Rect){0, 0, WIDTH, HEIGHT});
  vfd->ram.clock_shown = false;
  vfd->emu.known |= KNOWN_SCROLL | KNOWN_CLOCK;
}

static void set_power(Emulator *vfd, bool on) {
  Emu *emu = &vfd->emu;
  emu->known |= KNOWN_POWER;
  if (on == emu->powered) return;
  if (emu->now < vfd->power_free_at) emu_note(emu, "power: changed again within 10 seconds");
  vfd->power_free_at = emu->now + POWER_INTERVAL;
  emu->powered = on;
}

/* Programming can only clear bits, as in any flash. */
static void write_flash(Emulator *vfd, const Call *call) {
  uint8_t *sector = vfd->programmed[call->v[0] - 1], stale = 0;
  for (size_t i = 0; i < call->size; i++) {
    stale |= sector[i] & call->data[i];
    sector[i] |= (uint8_t)~call->data[i];
  }
  if (stale) emu_note(&vfd->emu, "flash_write: sector %d was not erased first", (int)call->v[0]);
}

static void copy_flash(Emulator *vfd, const int64_t *v) {
  for (int x = 0; x < v[2]; x++)
    for (int band = 0; band < v[3] / 8; band++)
      vfd->ram.data[(v[0] + x) * BANDS + v[1] / 8 + band] =
          gp1212_source_byte(vfd, (int)v[4], (int)v[5], (int)v[6] / 8, x, band);
}

/* A seventeenth glyph pushes out the oldest. */
static void define_glyph(GlyphSet *set, const Call *call) {
  int i = 0;
  while (i < set->count && set->glyphs[i].code != call->v[1]) i++;
  if (i == GLYPHS_PER_SIZE)
    memmove(set->glyphs, set->glyphs + 1, (size_t)--i * sizeof set->glyphs[0]);
  set->count = MAX(set->count, i + 1);
  set->glyphs[i].code = (int)call->v[1];
  memcpy(set->glyphs[i].bits, call->data, call->size);
}

static void execute_storage(Emulator *vfd, const Call *call) {
  GlyphSet *glyphs = vfd->ram.glyphs;
  switch (call->id) {
  case CMD_FLASH_WRITE: write_flash(vfd, call); break;
  case CMD_FLASH_ERASE: memset(vfd->programmed[call->v[0] - 1], 0, SECTOR_BYTES); break;
  case CMD_FLASH_TO_DATA: copy_flash(vfd, call->v); break;
  case CMD_GLYPH_DEFINE: define_glyph(&glyphs[call->v[0]], call); break;
  case CMD_GLYPH_STORE: memcpy(vfd->stored_glyphs, glyphs, sizeof vfd->stored_glyphs); break;
  case CMD_GLYPH_ERASE: memset(vfd->stored_glyphs, 0, sizeof vfd->stored_glyphs); /* fall through */
  case CMD_GLYPH_LOAD: memcpy(glyphs, vfd->stored_glyphs, sizeof vfd->stored_glyphs); break;
  case CMD_MACRO_ERASE: vfd->macro.defined = false; break;
  default:
    vfd->macro.defined = true;
    vfd->macro.boots = call->v[0];
    vfd->macro.size = call->size;
    memcpy(vfd->macro.bytes, call->data, call->size);
  }
}

/* Commands in a macro take no time here, apart from its waits. */
static void advance(Emu *emu, Micros until) {
  Emulator *vfd = (Emulator *)emu;
  while (vfd->macro.running && vfd->macro.wake <= until) {
    emu->now = MAX(emu->now, vfd->macro.wake);
    if (vfd->macro.at < vfd->macro.size) {
      Decoder *decoder = &vfd->macro.decoder;
      emu_dispatch(emu, decoder, decoder_feed(decoder, vfd->macro.bytes[vfd->macro.at++]));
    } else if (vfd->macro.boots) {
      start_macro(vfd, MAX(vfd->macro.wake, vfd->macro.pass_start + GUESS_SHORTEST_PASS));
    } else {
      vfd->macro.running = false;
      reply_id(emu);
    }
  }
  emu->now = until;
  gp1212_settle_scroll(vfd, false);
}

static void execute_general(Emulator *vfd, const Call *call, bool in_macro) {
  Emu *emu = &vfd->emu;
  const int64_t *v = call->v;
  switch (call->id) {
  case CMD_CLEAR: clear(vfd); break;
  case CMD_DIMMING: emu->level = (int)v[0], emu->known |= KNOWN_LEVEL; break;
  case CMD_POWER: set_power(vfd, v[0]); break;
  case CMD_BMP_WRITE: write_bitmap(vfd, call); break;
  case CMD_CLOCK_SET:
    vfd->ram.clock_set = true;
    vfd->ram.week_start = emu->now - ((v[0] * 24 + v[1]) * 60 + v[2]) * 60 * SECOND;
    break;
  case CMD_CLOCK_SHOW: vfd->ram.clock = *call; /* fall through */
  case CMD_CLOCK_HIDE:
    vfd->ram.clock_shown = call->id == CMD_CLOCK_SHOW;
    emu->known |= KNOWN_CLOCK;
    break;
  case CMD_RESET:
    set_power(vfd, true);
    emu_reset(emu);
    if (!vfd->macro.boots) break; /* fall through */
  case CMD_MACRO_START:
    if (vfd->macro.defined) start_macro(vfd, emu->now);
    advance(emu, emu->now);
    break;
  case CMD_MACRO_STOP: vfd->macro.running = false; break;
  case CMD_MACRO_WAIT:
    if (in_macro)
      vfd->macro.wake += v[0] * SECOND / 10;
    else
      emu_note(emu, "macro_wait: only valid in a macro");
    break;
  case CMD_ID: reply_id(emu); break;
  case CMD_BLINK_PERIOD: vfd->ram.blink_period = (int)v[0], emu->known |= KNOWN_BLINK; break;
  default: gp1212_execute_text(vfd, call);
  }
}

static void execute(Emu *emu, const Call *call) {
  Emulator *vfd = (Emulator *)emu;
  bool in_macro = call == &vfd->macro.decoder.call;
  int id = call->id;
  gp1212_settle_scroll(vfd, false);
  if (in_macro && call->command->flags & NO_MACRO)
    emu_note(emu, "%s: not allowed in a macro", call->command->name);
  else if (!in_macro && vfd->macro.running && id != CMD_MACRO_STOP)
    emu_note(emu, "%s: ignored while the macro runs", call->command->name);
  else if (id >= CMD_TEXTBOX_DEFINE && id <= CMD_CARRIAGE_RETURN)
    gp1212_execute_textbox(vfd, call);
  else if (id >= CMD_BMPBOX_DEFINE && id <= CMD_BMPBOX_WRITE)
    execute_bmpbox(vfd, call);
  else if (id >= CMD_SCROLLBOX_DEFINE && id <= CMD_SCROLL_STOP)
    gp1212_execute_scroll(vfd, call);
  else if (id >= CMD_FLASH_WRITE && id <= CMD_MACRO_ERASE)
    execute_storage(vfd, call);
  else
    execute_general(vfd, call, in_macro);
}

const EmuType gp1212a02a_emulator = {
    &gp1212a02a_model,      sizeof(Emulator),   {WIDTH, HEIGHT},    .reset = reset,
    .boot = boot,           .execute = execute, .advance = advance, .render = gp1212_render,
    .moving = gp1212_moving};
