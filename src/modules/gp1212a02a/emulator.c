/* The GP1212A02A's memories, BMP boxes, flash and macro. */
#include "modules/gp1212a02a/emulator.h"

#include "modules/gp1212a02a/guesses.h"

#include <string.h>

#define VERSION_SHOWN (500 * MILLISECOND)

static void reply_id(Emu *emu) {
  emu_reply(emu, "\00200.10\003", 7);
}

static void reset(Emu *emu) {
  GpEmu *gp = (GpEmu *)emu;
  memset(&gp->ram, 0, sizeof gp->ram);
  gp->ram.blink_period = GUESS_BLINK_PERIOD;
  gp->macro.running = false;
  gp->booting_until = 0;
}

static void start_macro(GpEmu *gp, Micros when) {
  gp->macro.running = true;
  gp->macro.at = 0;
  gp->macro.wake = gp->macro.pass_start = when;
  decoder_start(&gp->macro.decoder, gp->emu.model, &gp->emu.wire);
}

static void boot(Emu *emu) {
  GpEmu *gp = (GpEmu *)emu;
  emu->blocked_until = gp->booting_until = emu->now + VERSION_SHOWN;
  gp->power_free_at = 0;
  if (gp->macro.defined && gp->macro.boots) start_macro(gp, gp->booting_until);
}

void gp_wipe(GpEmu *gp, Rect area) {
  Canvas window = gp_window(gp), blinking = canvas_over(gp->ram.blinking, GP_WIDTH, GP_HEIGHT);
  canvas_fill(&window, area, PEN_CLEAR);
  canvas_fill(&blinking, area, PEN_CLEAR);
}

static void put_window(GpEmu *gp, int address, uint8_t byte) {
  gp->ram.window[address] = byte;
  gp->ram.blinking[address] = 0;
}

uint8_t gp_source_byte(const GpEmu *gp, int sector, int address, int bands, int column, int band) {
  int at = address + column * bands + band;
  if (sector) return at < GP_SECTOR ? (uint8_t)~gp->programmed[sector - 1][at] : 0;
  return at < GP_DATA_BYTES && address % GP_BANDS + band < GP_BANDS ? gp->ram.data[at] : 0;
}

/* What runs past the last address overwrites it. */
static void write_bitmap(GpEmu *gp, const Call *call) {
  bool across = call->v[3] == GP_ACROSS, data = call->v[4] == GP_DATA;
  int size = data ? GP_DATA_BYTES : GP_WINDOW_BYTES, step = across ? GP_BANDS : 1;
  int at = (int)(call->v[0] * GP_BANDS + call->v[1] / 8);
  if (at >= size || call->size > (size_t)(size / step)) return;
  for (size_t i = 0; i < call->size; i++, at += at + step < size ? step : 0)
    if (data)
      gp->ram.data[at] = call->data[i];
    else
      put_window(gp, at, call->data[i]);
}

static void fill_box(GpEmu *gp, Rect box, const Call *call) {
  const int64_t *v = call->v;
  int bands = box.h / 8, count = box.w * bands;
  if (call->id == GP_BMPBOX_WRITE && call->size > (size_t)count)
    emu_note(&gp->emu, "bmpbox_write: %zu bytes overflow a box of %d", call->size, count);
  for (int i = 0, x = 0; x < box.w; x++)
    for (int band = 0; band < bands; band++, i++) {
      int address = (box.x + x) * GP_BANDS + box.y / 8 + band;
      if (call->id == GP_BMPBOX_LOAD_DATA)
        put_window(gp, address,
                   gp_source_byte(gp, 0, (int)(v[0] * GP_BANDS + v[1] / 8), GP_BANDS, x, band));
      else if (call->id == GP_BMPBOX_LOAD_FLASH)
        put_window(gp, address, gp_source_byte(gp, (int)v[0], (int)v[1], (int)v[2] / 8, x, band));
      else if ((size_t)i < call->size)
        put_window(gp, address, call->data[i == count - 1 ? call->size - 1 : (size_t)i]);
    }
}

static void execute_bmpbox(GpEmu *gp, const Call *call) {
  GpState *ram = &gp->ram;
  GpBmpBox *box = &ram->bmpboxes[ram->bmpbox];
  const int64_t *v = call->v;
  if (call->id == GP_BMPBOX_DEFINE) {
    ram->bmpboxes[v[0]].area = (Rect){(int)v[1], (int)v[2], (int)v[3], (int)v[4]};
    gp->emu.known |= GP_KNOWN_BOX_AREA << v[0];
  } else if (call->id == GP_BMPBOX_SELECT) {
    if (v[0] == 0) box->style = GP_NORMAL;
    ram->bmpbox = (int)v[0];
    gp->emu.known |= GP_KNOWN_BMPBOX;
  } else if (call->id == GP_BMPBOX_STYLE && ram->bmpbox) {
    box->style = (int)v[0];
    if (box->style == GP_BLINK) ram->blink_since = gp->emu.now;
    if (gp->emu.known & GP_KNOWN_BMPBOX) gp->emu.known |= GP_KNOWN_BOX_STYLE << ram->bmpbox;
  } else if (!box->area.w) {
    emu_note(&gp->emu, "%s: no defined BMP box is selected", call->command->name);
  } else if (call->id == GP_BMPBOX_CLEAR) {
    gp_wipe(gp, box->area);
  } else {
    fill_box(gp, box->area, call);
  }
}

static void clear(GpEmu *gp) {
  gp_settle_scroll(gp, true);
  gp_wipe(gp, (Rect){0, 0, GP_WIDTH, GP_HEIGHT});
  gp->ram.clock_shown = false;
  gp->emu.known |= GP_KNOWN_SCROLL | GP_KNOWN_CLOCK;
}

static void set_power(GpEmu *gp, bool on) {
  Emu *emu = &gp->emu;
  emu->known |= KNOWN_POWER;
  if (on == emu->powered) return;
  if (emu->now < gp->power_free_at) emu_note(emu, "power: changed again within 10 seconds");
  gp->power_free_at = emu->now + GP_POWER_INTERVAL;
  emu->powered = on;
}

/* Programming can only clear bits, as in any flash. */
static void write_flash(GpEmu *gp, const Call *call) {
  uint8_t *sector = gp->programmed[call->v[0] - 1], stale = 0;
  for (size_t i = 0; i < call->size; i++) {
    stale |= sector[i] & call->data[i];
    sector[i] |= (uint8_t)~call->data[i];
  }
  if (stale) emu_note(&gp->emu, "flash_write: sector %d was not erased first", (int)call->v[0]);
}

static void copy_flash(GpEmu *gp, const int64_t *v) {
  for (int x = 0; x < v[2]; x++)
    for (int band = 0; band < v[3] / 8; band++)
      gp->ram.data[(v[0] + x) * GP_BANDS + v[1] / 8 + band] =
          gp_source_byte(gp, (int)v[4], (int)v[5], (int)v[6] / 8, x, band);
}

/* A seventeenth glyph pushes out the oldest. */
static void define_glyph(GpGlyphs *set, const Call *call) {
  int i = 0;
  while (i < set->count && set->glyphs[i].code != call->v[1]) i++;
  if (i == GP_GLYPHS) memmove(set->glyphs, set->glyphs + 1, (size_t)--i * sizeof set->glyphs[0]);
  set->count = MAX(set->count, i + 1);
  set->glyphs[i].code = (int)call->v[1];
  memcpy(set->glyphs[i].bits, call->data, call->size);
}

static void execute_storage(GpEmu *gp, const Call *call) {
  GpGlyphs *glyphs = gp->ram.glyphs;
  switch (call->id) {
  case GP_FLASH_WRITE: write_flash(gp, call); break;
  case GP_FLASH_ERASE: memset(gp->programmed[call->v[0] - 1], 0, GP_SECTOR); break;
  case GP_FLASH_TO_DATA: copy_flash(gp, call->v); break;
  case GP_GLYPH_DEFINE: define_glyph(&glyphs[call->v[0]], call); break;
  case GP_GLYPH_STORE: memcpy(gp->stored_glyphs, glyphs, sizeof gp->stored_glyphs); break;
  case GP_GLYPH_ERASE: memset(gp->stored_glyphs, 0, sizeof gp->stored_glyphs); /* fall through */
  case GP_GLYPH_LOAD: memcpy(glyphs, gp->stored_glyphs, sizeof gp->stored_glyphs); break;
  case GP_MACRO_ERASE: gp->macro.defined = false; break;
  default:
    gp->macro.defined = true;
    gp->macro.boots = call->v[0];
    gp->macro.size = call->size;
    memcpy(gp->macro.bytes, call->data, call->size);
  }
}

/* Commands in a macro take no time here, apart from its waits. */
static void advance(Emu *emu, Micros until) {
  GpEmu *gp = (GpEmu *)emu;
  while (gp->macro.running && gp->macro.wake <= until) {
    emu->now = MAX(emu->now, gp->macro.wake);
    if (gp->macro.at < gp->macro.size) {
      Decoder *decoder = &gp->macro.decoder;
      emu_dispatch(emu, decoder, decoder_feed(decoder, gp->macro.bytes[gp->macro.at++]));
    } else if (gp->macro.boots) {
      start_macro(gp, MAX(gp->macro.wake, gp->macro.pass_start + GUESS_SHORTEST_PASS));
    } else {
      gp->macro.running = false;
      reply_id(emu);
    }
  }
  emu->now = until;
  gp_settle_scroll(gp, false);
}

static void execute_general(GpEmu *gp, const Call *call, bool in_macro) {
  Emu *emu = &gp->emu;
  const int64_t *v = call->v;
  switch (call->id) {
  case GP_CLEAR: clear(gp); break;
  case GP_DIMMING: emu->level = (int)v[0], emu->known |= KNOWN_LEVEL; break;
  case GP_POWER: set_power(gp, v[0]); break;
  case GP_BMP_WRITE: write_bitmap(gp, call); break;
  case GP_CLOCK_SET:
    gp->ram.clock_set = true;
    gp->ram.week_start = emu->now - ((v[0] * 24 + v[1]) * 60 + v[2]) * 60 * SECOND;
    break;
  case GP_CLOCK_SHOW: gp->ram.clock = *call; /* fall through */
  case GP_CLOCK_HIDE:
    gp->ram.clock_shown = call->id == GP_CLOCK_SHOW;
    emu->known |= GP_KNOWN_CLOCK;
    break;
  case GP_RESET:
    set_power(gp, true);
    emu_reset(emu);
    if (!gp->macro.boots) break; /* fall through */
  case GP_MACRO_START:
    if (gp->macro.defined) start_macro(gp, emu->now);
    advance(emu, emu->now);
    break;
  case GP_MACRO_STOP: gp->macro.running = false; break;
  case GP_MACRO_WAIT:
    if (in_macro)
      gp->macro.wake += v[0] * SECOND / 10;
    else
      emu_note(emu, "macro_wait: only valid in a macro");
    break;
  case GP_ID: reply_id(emu); break;
  case GP_BLINK_PERIOD: gp->ram.blink_period = (int)v[0], emu->known |= GP_KNOWN_BLINK; break;
  default: gp_execute_text(gp, call);
  }
}

static void execute(Emu *emu, const Call *call) {
  GpEmu *gp = (GpEmu *)emu;
  bool in_macro = call == &gp->macro.decoder.call;
  int id = call->id;
  gp_settle_scroll(gp, false);
  if (in_macro && call->command->flags & NO_MACRO)
    emu_note(emu, "%s: not allowed in a macro", call->command->name);
  else if (!in_macro && gp->macro.running && id != GP_MACRO_STOP)
    emu_note(emu, "%s: ignored while the macro runs", call->command->name);
  else if (id >= GP_TEXTBOX_DEFINE && id <= GP_CARRIAGE_RETURN)
    gp_execute_textbox(gp, call);
  else if (id >= GP_BMPBOX_DEFINE && id <= GP_BMPBOX_WRITE)
    execute_bmpbox(gp, call);
  else if (id >= GP_SCROLLBOX_DEFINE && id <= GP_SCROLL_STOP)
    gp_execute_scroll(gp, call);
  else if (id >= GP_FLASH_WRITE && id <= GP_MACRO_ERASE)
    execute_storage(gp, call);
  else
    execute_general(gp, call, in_macro);
}

const EmuType gp1212a02a_emulator = {&gp1212a02a_model,  sizeof(GpEmu),       {GP_WIDTH, GP_HEIGHT},
                                     .reset = reset,     .boot = boot,        .execute = execute,
                                     .advance = advance, .render = gp_render, .moving = gp_moving};
