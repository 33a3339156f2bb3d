/* The GU140X16G's windows, images, actions and flash. */
#include "modules/gu140x16g/emulator.h"

#include <string.h>

enum { SAVER_DARK = 1, SAVER_LIT, SAVER_BLINK };

/* In display mode, window 0 is whichever of the shown and hidden parts the cursor was put in. */
static void frame_base_window(G7State *s) {
  G7Window *base = &s->windows[0];
  base->area = (Rect){0, 0, G7_COLUMNS, G7_HEIGHT};
  if (s->modes[G7_SCREEN_MODE][0]) return;
  base->area.x = base->cursor.x < G7_WIDTH ? 0 : G7_WIDTH;
  base->area.w = base->cursor.x < G7_WIDTH ? G7_WIDTH : G7_COLUMNS - G7_WIDTH;
}

static void reset(Emu *emu) {
  G7Emu *g7 = (G7Emu *)emu;
  G7State *s = &g7->ram;
  memset(s, 0, sizeof *s);
  s->modes[G7_MULTIBYTE_CHARSET][0] = WIDE_KOREAN;
  s->modes[G7_CHAR_WIDTH][0] = s->modes[G7_MAGNIFY][0] = s->modes[G7_MAGNIFY][1] = 1;
  frame_base_window(s);
  g7->known_modes = ~(uint64_t)0;
}

Canvas g7_memory(G7State *s) {
  Canvas memory = canvas_over(s->memory, G7_COLUMNS, G7_HEIGHT);
  memory.clip = g7_window(s)->area;
  return memory;
}

void g7_stamp(G7State *s, Canvas *picture, Point scale) {
  Canvas memory = g7_memory(s);
  Point at = g7_window(s)->cursor;
  if (s->modes[G7_REVERSE][0]) canvas_fill(picture, canvas_bounds(picture), PEN_XOR);
  static const Pen mixes[] = {PEN_OVERWRITE, PEN_OR, PEN_AND, PEN_XOR};
  canvas_blit_scaled(&memory, at.x, at.y, picture, scale, mixes[s->modes[G7_MIX][0]]);
}

static void draw_image(G7Emu *g7, const Call *call) {
  const int64_t *v = call->v;
  uint8_t bits[G7_MEMORY];
  bool stored = call->id == G7_IMAGE_FLASH;
  Canvas picture = canvas_over(bits, (int)v[stored ? 2 : 0], (int)v[stored ? 3 : 1]);
  if (!stored) memcpy(bits, call->data, call->size);
  for (int i = 0; stored && i < picture.width * picture.stride; i++)
    bits[i] = (uint8_t)~g7->programmed[v[0] + i / picture.stride * (v[1] / 8) + i % picture.stride];
  g7_stamp(&g7->ram, &picture, (Point){1, 1});
}

static void advance(Emu *emu, Micros until) {
  G7State *s = &((G7Emu *)emu)->ram;
  int due = s->scroll.period
                ? (int)MIN((until - s->scroll.since) / s->scroll.period, s->scroll.count)
                : s->scroll.count;
  size_t shift = (size_t)(due - s->scroll.done) * (size_t)s->scroll.step % G7_MEMORY;
  s->scroll.done = due;
  if (!shift) return;
  uint8_t gone[G7_MEMORY];
  memcpy(gone, s->memory, shift);
  memmove(s->memory, s->memory + shift, G7_MEMORY - shift);
  memcpy(s->memory + G7_MEMORY - shift, gone, shift);
}

static void start_scroll(G7Emu *g7, const int64_t *v) {
  G7State *s = &g7->ram;
  s->scroll.step = (int)v[0];
  s->scroll.count = (int)v[1];
  s->scroll.done = 0;
  s->scroll.since = g7->emu.now;
  s->scroll.period = v[2] * G7_TICK;
  g7->emu.blocked_until = g7->emu.now + v[1] * s->scroll.period;
  advance(&g7->emu, g7->emu.now);
}

static void set_cursor(G7Emu *g7, const int64_t *v) {
  G7State *s = &g7->ram;
  G7Window *window = g7_window(s);
  Rect area = s->window ? window->area : (Rect){0, 0, G7_COLUMNS, G7_HEIGHT};
  if (v[0] >= area.w || v[1] >= area.h) {
    emu_note(&g7->emu, "cursor: outside window %d", s->window);
    return;
  }
  window->cursor = (Point){area.x + (int)v[0], area.y + (int)v[1]};
  if (s->window) return;
  frame_base_window(s);
  if (g7->emu.known & G7_KNOWN_WINDOW) g7->emu.known |= KNOWN_CURSOR;
}

static void select_window(G7Emu *g7, int n) {
  if (!g7->ram.windows[n].area.w) {
    emu_note(&g7->emu, "window %d is not defined", n);
    return;
  }
  g7->ram.window = n;
  g7->emu.known |= G7_KNOWN_WINDOW;
}

static int find_glyph(const G7State *s, int code) {
  int i = 0;
  while (i < s->glyph_count && s->glyphs[i].code != code) i++;
  return i;
}

static void define_glyphs(G7Emu *g7, const Call *call) {
  G7State *s = &g7->ram;
  int code = (int)call->v[0];
  for (const uint8_t *at = call->data; at < call->data + call->size; at += 1 + *at, code++) {
    int i = find_glyph(s, code);
    if (i == G7_GLYPHS) {
      emu_note(&g7->emu, "glyph_define: 16 characters are defined already, so %02Xh is not", code);
      continue;
    }
    s->glyph_count = MAX(s->glyph_count, i + 1);
    s->glyphs[i].code = (uint8_t)code;
    memcpy(s->glyphs[i].drawing, at, 1U + *at);
  }
}

static void rewrite(G7Emu *g7, const Call *call) {
  if (call->id == G7_FLASH_BEGIN) g7->sum = 0;
  if (call->id == G7_FLASH_END) emu_reset(&g7->emu);
  for (size_t i = 0; call->id == G7_FLASH_WRITE && i < call->size; i++) {
    g7->programmed[call->v[0] * G7_BANK + (int64_t)i] = (uint8_t)~call->data[i];
    g7->sum += call->data[i];
  }
  if (call->id != G7_FLASH_CHECK || call->v[0] == g7->sum) return;
  emu_note(&g7->emu, "flash_check: the sum is %u, not %u", g7->sum, (unsigned)call->v[0]);
  g7_type(g7, &(Call){.id = G7_CLEAR});
  for (const char *c = "SUM ERROR"; *c; c++)
    g7_type(g7, &(Call){.id = G7_TEXT, .data = (const uint8_t *)c, .size = 1});
}

static void set_mode(G7Emu *g7, const Call *call) {
  const int64_t *v = call->v;
  for (int i = 0; i < 4; i++) g7->ram.modes[call->id][i] = (int)v[i];
  if (!(g7->emu.known & G7_KNOWN_MODES)) g7->known_modes = 0;
  g7->emu.known |= G7_KNOWN_MODES;
  g7->known_modes |= (uint64_t)1 << call->id;
  if (call->id == G7_SCREEN_MODE) frame_base_window(&g7->ram);
  if (call->id != G7_BLINK) return;
  g7->ram.blink_since = g7->emu.now;
  g7->emu.blocked_until = g7->emu.now + (v[1] + v[2]) * v[3] * G7_TICK;
}

static void execute(Emu *emu, const Call *call) {
  G7Emu *g7 = (G7Emu *)emu;
  G7State *s = &g7->ram;
  const int64_t *v = call->v;
  s->slide.per_dot = 0;
  switch (call->id) {
  case G7_CURSOR: set_cursor(g7, v); break;
  case G7_RESET: emu_reset(emu); break;
  case G7_GLYPH_DEFINE: define_glyphs(g7, call); break;
  case G7_GLYPH_DELETE: {
    int i = find_glyph(s, (int)v[0]);
    if (i < s->glyph_count) s->glyphs[i] = s->glyphs[--s->glyph_count];
    break;
  }
  case G7_TEXT_MODE:
    g7_window(s)->text_mode = (int)v[0];
    if (s->window == 0 && emu->known & G7_KNOWN_WINDOW) emu->known |= G7_KNOWN_TEXT_MODE;
    break;
  case G7_DIMMING: emu->level = (int)v[0], emu->known |= KNOWN_LEVEL; break;
  case G7_PAUSE: emu->blocked_until = emu->now + v[0] * SECOND / 2; break;
  case G7_SCROLL: start_scroll(g7, v); break;
  case G7_POWER: emu->powered = v[0], emu->known |= KNOWN_POWER; break;
  case G7_SCREEN_SAVER: s->saver = 1 + (int)v[0], s->saver_since = emu->now; break;
  case G7_IMAGE_WRITE:
  case G7_IMAGE_FLASH: draw_image(g7, call); break;
  case G7_WINDOW_SELECT:
  case G7_WINDOW_SWITCH: select_window(g7, (int)v[0]); break;
  case G7_WINDOW_DEFINE:
    s->windows[v[0]] = (G7Window){
        {(int)v[1], (int)v[2], (int)v[3], (int)v[4]}, {(int)v[1], (int)v[2]}, G7_OVERWRITE};
    break;
  case G7_WINDOW_CANCEL:
    s->windows[v[0]] = (G7Window){0};
    if (s->window == v[0]) s->window = 0;
    break;
  default:
    (call->id <= G7_CARRIAGE_RETURN ? g7_type
     : call->id >= G7_FLASH_BEGIN   ? rewrite
                                    : set_mode)(g7, call);
  }
}

static void sense(Emu *emu, uint8_t byte) {
  (void)byte;
  ((G7Emu *)emu)->ram.saver = 0;
}

static bool is_blinking(const G7Emu *g7) {
  const int *blink = g7->ram.modes[G7_BLINK];
  return blink[0] && (!blink[3] || g7->emu.now - g7->ram.blink_since <
                                       G7_TICK * (blink[1] + blink[2]) * blink[3]);
}

static void render(Emu *emu, Canvas *screen) {
  G7State *s = &((G7Emu *)emu)->ram;
  const int *blink = s->modes[G7_BLINK];
  Rect all = canvas_bounds(screen);
  memcpy(screen->bits, s->memory, canvas_size(G7_WIDTH, G7_HEIGHT));
  if (s->slide.per_dot && emu->now < emu->blocked_until) {
    screen->clip = rect_intersect(all, s->slide.area);
    canvas_scroll(screen, (int)((emu->blocked_until - emu->now - 1) / s->slide.per_dot + 1), 0);
    screen->clip = all;
  }
  if (s->modes[G7_CURSOR_STYLE][0])
    canvas_fill(screen, (Rect){g7_window(s)->cursor.x, g7_window(s)->cursor.y, 1, 8}, PEN_XOR);
  if (is_blinking((G7Emu *)emu) &&
      (emu->now - s->blink_since) / G7_TICK % (blink[1] + blink[2]) >= blink[1])
    canvas_fill(screen, all, blink[0] == 1 ? PEN_CLEAR : PEN_XOR);
  if (s->saver == SAVER_DARK || s->saver == SAVER_LIT)
    canvas_fill(screen, all, s->saver == SAVER_LIT ? PEN_OR : PEN_CLEAR);
  if (s->saver == SAVER_BLINK && emu_off_phase(emu, s->saver_since, 2 * SECOND))
    canvas_fill(screen, all, PEN_XOR);
}

static bool moving(const Emu *emu) {
  const G7Emu *g7 = (const G7Emu *)emu;
  return emu->now < emu->blocked_until || is_blinking(g7) || g7->ram.saver == SAVER_BLINK;
}

const EmuType gu140x16g_emulator = {&gu140x16g_model,   sizeof(G7Emu),    {G7_WIDTH, G7_HEIGHT},
                                    .reset = reset,     .sense = sense,   .execute = execute,
                                    .advance = advance, .render = render, .moving = moving};
