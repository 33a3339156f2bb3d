/* The GU140X16G's windows, images, actions and flash. */
#include "modules/gu140x16g/emulator.h"

#include <string.h>

enum { SAVER_DARK = 1, SAVER_LIT, SAVER_BLINK };

/* In display mode, window 0 is whichever of the shown and hidden parts the cursor was put in. */
static void frame_base_window(Ram *s) {
  Window *base = &s->windows[0];
  base->area = (Rect){0, 0, MEMORY_COLUMNS, SCREEN_HEIGHT};
  if (s->modes[CMD_SCREEN_MODE][0]) return;
  base->area.x = base->cursor.x < SCREEN_WIDTH ? 0 : SCREEN_WIDTH;
  base->area.w = base->cursor.x < SCREEN_WIDTH ? SCREEN_WIDTH : MEMORY_COLUMNS - SCREEN_WIDTH;
}

static void reset(Emu *emu) {
  Emulator *vfd = (Emulator *)emu;
  Ram *s = &vfd->ram;
  memset(s, 0, sizeof *s);
  s->modes[CMD_MULTIBYTE_CHARSET][0] = WIDE_KOREAN;
  s->modes[CMD_CHAR_WIDTH][0] = s->modes[CMD_MAGNIFY][0] = s->modes[CMD_MAGNIFY][1] = 1;
  frame_base_window(s);
  vfd->known_modes = ~(uint64_t)0;
}

Canvas gu140_memory(Ram *s) {
  Canvas memory = canvas_over(s->memory, MEMORY_COLUMNS, SCREEN_HEIGHT);
  memory.clip = current_window(s)->area;
  return memory;
}

void gu140_stamp(Ram *s, Canvas *picture, Point scale) {
  Canvas memory = gu140_memory(s);
  Point at = current_window(s)->cursor;
  if (s->modes[CMD_REVERSE][0]) canvas_fill(picture, canvas_bounds(picture), PEN_XOR);
  static const Pen mixes[] = {PEN_OVERWRITE, PEN_OR, PEN_AND, PEN_XOR};
  canvas_blit_scaled(&memory, at.x, at.y, picture, scale, mixes[s->modes[CMD_MIX][0]]);
}

static void draw_image(Emulator *vfd, const Call *call) {
  const int64_t *v = call->v;
  uint8_t bits[MEMORY_BYTES];
  bool stored = call->id == CMD_IMAGE_FLASH;
  Canvas picture = canvas_over(bits, (int)v[stored ? 2 : 0], (int)v[stored ? 3 : 1]);
  if (!stored) memcpy(bits, call->data, call->size);
  for (int i = 0; stored && i < picture.width * picture.stride; i++)
    bits[i] =
        (uint8_t)~vfd->programmed[v[0] + i / picture.stride * (v[1] / 8) + i % picture.stride];
  gu140_stamp(&vfd->ram, &picture, (Point){1, 1});
}

static void advance(Emu *emu, Micros until) {
  Ram *s = &((Emulator *)emu)->ram;
  int due = s->scroll.period
                ? (int)MIN((until - s->scroll.since) / s->scroll.period, s->scroll.count)
                : s->scroll.count;
  size_t shift = (size_t)(due - s->scroll.done) * (size_t)s->scroll.step % MEMORY_BYTES;
  s->scroll.done = due;
  if (!shift) return;
  uint8_t gone[MEMORY_BYTES];
  memcpy(gone, s->memory, shift);
  memmove(s->memory, s->memory + shift, MEMORY_BYTES - shift);
  memcpy(s->memory + MEMORY_BYTES - shift, gone, shift);
}

static void start_scroll(Emulator *vfd, const int64_t *v) {
  Ram *s = &vfd->ram;
  s->scroll.step = (int)v[0];
  s->scroll.count = (int)v[1];
  s->scroll.done = 0;
  s->scroll.since = vfd->emu.now;
  s->scroll.period = v[2] * ACTION_TICK;
  vfd->emu.blocked_until = vfd->emu.now + v[1] * s->scroll.period;
  advance(&vfd->emu, vfd->emu.now);
}

static void set_cursor(Emulator *vfd, const int64_t *v) {
  Ram *s = &vfd->ram;
  Window *window = current_window(s);
  Rect area = s->window ? window->area : (Rect){0, 0, MEMORY_COLUMNS, SCREEN_HEIGHT};
  if (v[0] >= area.w || v[1] >= area.h) {
    emu_note(&vfd->emu, "cursor: outside window %d", s->window);
    return;
  }
  window->cursor = (Point){area.x + (int)v[0], area.y + (int)v[1]};
  if (s->window) return;
  frame_base_window(s);
  if (vfd->emu.known & KNOWN_WINDOW) vfd->emu.known |= KNOWN_CURSOR;
}

static void select_window(Emulator *vfd, int n) {
  if (!vfd->ram.windows[n].area.w) {
    emu_note(&vfd->emu, "window %d is not defined", n);
    return;
  }
  vfd->ram.window = n;
  vfd->emu.known |= KNOWN_WINDOW;
}

static int find_glyph(const Ram *s, int code) {
  int i = 0;
  while (i < s->glyph_count && s->glyphs[i].code != code) i++;
  return i;
}

static void define_glyphs(Emulator *vfd, const Call *call) {
  Ram *s = &vfd->ram;
  int code = (int)call->v[0];
  for (const uint8_t *at = call->data; at < call->data + call->size; at += 1 + *at, code++) {
    int i = find_glyph(s, code);
    if (i == MOST_GLYPHS) {
      emu_note(&vfd->emu, "glyph_define: 16 characters are defined already, so %02Xh is not", code);
      continue;
    }
    s->glyph_count = MAX(s->glyph_count, i + 1);
    s->glyphs[i].code = (uint8_t)code;
    memcpy(s->glyphs[i].drawing, at, 1U + *at);
  }
}

static void rewrite(Emulator *vfd, const Call *call) {
  if (call->id == CMD_FLASH_BEGIN) vfd->sum = 0;
  if (call->id == CMD_FLASH_END) emu_reset(&vfd->emu);
  for (size_t i = 0; call->id == CMD_FLASH_WRITE && i < call->size; i++) {
    vfd->programmed[call->v[0] * BANK_BYTES + (int64_t)i] = (uint8_t)~call->data[i];
    vfd->sum += call->data[i];
  }
  if (call->id != CMD_FLASH_CHECK || call->v[0] == vfd->sum) return;
  emu_note(&vfd->emu, "flash_check: the sum is %u, not %u", vfd->sum, (unsigned)call->v[0]);
  gu140_type(vfd, &(Call){.id = CMD_CLEAR});
  for (const char *c = "SUM ERROR"; *c; c++)
    gu140_type(vfd, &(Call){.id = CMD_TEXT, .data = (const uint8_t *)c, .size = 1});
}

static void set_mode(Emulator *vfd, const Call *call) {
  const int64_t *v = call->v;
  for (int i = 0; i < 4; i++) vfd->ram.modes[call->id][i] = (int)v[i];
  if (!(vfd->emu.known & KNOWN_MODES)) vfd->known_modes = 0;
  vfd->emu.known |= KNOWN_MODES;
  vfd->known_modes |= (uint64_t)1 << call->id;
  if (call->id == CMD_SCREEN_MODE) frame_base_window(&vfd->ram);
  if (call->id != CMD_BLINK) return;
  vfd->ram.blink_since = vfd->emu.now;
  vfd->emu.blocked_until = vfd->emu.now + (v[1] + v[2]) * v[3] * ACTION_TICK;
}

static void execute(Emu *emu, const Call *call) {
  Emulator *vfd = (Emulator *)emu;
  Ram *s = &vfd->ram;
  const int64_t *v = call->v;
  s->slide.per_dot = 0;
  switch (call->id) {
  case CMD_CURSOR: set_cursor(vfd, v); break;
  case CMD_RESET: emu_reset(emu); break;
  case CMD_GLYPH_DEFINE: define_glyphs(vfd, call); break;
  case CMD_GLYPH_DELETE: {
    int i = find_glyph(s, (int)v[0]);
    if (i < s->glyph_count) s->glyphs[i] = s->glyphs[--s->glyph_count];
    break;
  }
  case CMD_TEXT_MODE:
    current_window(s)->text_mode = (int)v[0];
    if (s->window == 0 && emu->known & KNOWN_WINDOW) emu->known |= KNOWN_TEXT_MODE;
    break;
  case CMD_DIMMING: emu->level = (int)v[0], emu->known |= KNOWN_LEVEL; break;
  case CMD_PAUSE: emu->blocked_until = emu->now + v[0] * SECOND / 2; break;
  case CMD_SCROLL: start_scroll(vfd, v); break;
  case CMD_POWER: emu->powered = v[0], emu->known |= KNOWN_POWER; break;
  case CMD_SCREEN_SAVER: s->saver = 1 + (int)v[0], s->saver_since = emu->now; break;
  case CMD_IMAGE_WRITE:
  case CMD_IMAGE_FLASH: draw_image(vfd, call); break;
  case CMD_WINDOW_SELECT:
  case CMD_WINDOW_SWITCH: select_window(vfd, (int)v[0]); break;
  case CMD_WINDOW_DEFINE:
    s->windows[v[0]] = (Window){
        {(int)v[1], (int)v[2], (int)v[3], (int)v[4]}, {(int)v[1], (int)v[2]}, TEXT_OVERWRITE};
    break;
  case CMD_WINDOW_CANCEL:
    s->windows[v[0]] = (Window){0};
    if (s->window == v[0]) s->window = 0;
    break;
  default:
    (call->id <= CMD_CARRIAGE_RETURN ? gu140_type
     : call->id >= CMD_FLASH_BEGIN   ? rewrite
                                     : set_mode)(vfd, call);
  }
}

static void sense(Emu *emu, uint8_t byte) {
  (void)byte;
  ((Emulator *)emu)->ram.saver = 0;
}

static bool is_blinking(const Emulator *vfd) {
  const int *blink = vfd->ram.modes[CMD_BLINK];
  return blink[0] && (!blink[3] || vfd->emu.now - vfd->ram.blink_since <
                                       ACTION_TICK * (blink[1] + blink[2]) * blink[3]);
}

static void render(Emu *emu, Canvas *screen) {
  Ram *s = &((Emulator *)emu)->ram;
  const int *blink = s->modes[CMD_BLINK];
  Rect all = canvas_bounds(screen);
  memcpy(screen->bits, s->memory, canvas_size(SCREEN_WIDTH, SCREEN_HEIGHT));
  if (s->slide.per_dot && emu->now < emu->blocked_until) {
    screen->clip = rect_intersect(all, s->slide.area);
    canvas_scroll(screen, (int)((emu->blocked_until - emu->now - 1) / s->slide.per_dot + 1), 0);
    screen->clip = all;
  }
  if (s->modes[CMD_CURSOR_STYLE][0])
    canvas_fill(screen, (Rect){current_window(s)->cursor.x, current_window(s)->cursor.y, 1, 8},
                PEN_XOR);
  if (is_blinking((Emulator *)emu) &&
      (emu->now - s->blink_since) / ACTION_TICK % (blink[1] + blink[2]) >= blink[1])
    canvas_fill(screen, all, blink[0] == 1 ? PEN_CLEAR : PEN_XOR);
  if (s->saver == SAVER_DARK || s->saver == SAVER_LIT)
    canvas_fill(screen, all, s->saver == SAVER_LIT ? PEN_OR : PEN_CLEAR);
  if (s->saver == SAVER_BLINK && emu_off_phase(emu, s->saver_since, 2 * SECOND))
    canvas_fill(screen, all, PEN_XOR);
}

static bool moving(const Emu *emu) {
  const Emulator *vfd = (const Emulator *)emu;
  return emu->now < emu->blocked_until || is_blinking(vfd) || vfd->ram.saver == SAVER_BLINK;
}

const EmuType gu140x16g_emulator = {
    &gu140x16g_model,   sizeof(Emulator), {SCREEN_WIDTH, SCREEN_HEIGHT},
    .reset = reset,     .sense = sense,   .execute = execute,
    .advance = advance, .render = render, .moving = moving};
