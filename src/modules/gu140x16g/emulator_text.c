/* The GU140X16G's characters and cursor rules. The cursor may rest where no character fits; the
 * next one then wraps or scrolls first. */
#include "modules/gu140x16g/emulator.h"

#include "modules/gu140x16g/guesses.h"

#include <string.h>

static Point magnification(const G7State *s) {
  return (Point){s->modes[G7_MAGNIFY][0], s->modes[G7_MAGNIFY][1]};
}

/* How far the cursor commands move. */
static Point pitch(const G7State *s) {
  Point cell =
      s->modes[G7_FONT_SIZE][0] ? (Point){8, 16} : (Point){6 + s->modes[G7_CHAR_WIDTH][0] % 2, 8};
  return (Point){cell.x * magnification(s).x, cell.y * magnification(s).y};
}

static const G7Glyph *user_glyph(const G7State *s, int code) {
  for (int i = 0; s->modes[G7_GLYPH_ENABLE][0] && i < s->glyph_count; i++)
    if (s->glyphs[i].code == code) return &s->glyphs[i];
  return NULL;
}

/* Section 6.5: the blank row is under a character on the top line and above one on the bottom. */
static Canvas small_cell(G7Emu *g7, int code, uint8_t bits[32]) {
  G7State *s = &g7->ram;
  const G7Glyph *user = user_glyph(s, code);
  int left = s->modes[G7_CHAR_WIDTH][0] % 2;
  if (user && user->drawing[0] == 7)
    return memcpy(bits, user->drawing + 1, 7), canvas_over(bits, 6 + left, 8);
  uint8_t columns[5];
  Canvas glyph = canvas_over(columns, 5, 7);
  for (int x = 0; user && x < 5; x++) columns[x] = user->drawing[1 + x] & 0xFE;
  if (!user) rom_glyph(&g7->emu, emu_rune(&g7->emu, code), &glyph);
  Rect ink = s->modes[G7_CHAR_WIDTH][0] >= 2 ? canvas_ink(&glyph) : canvas_bounds(&glyph);
  Canvas cell = canvas_over(bits, left + (ink.w ? ink.w : 2) + 1, 8);
  canvas_clear(&cell);
  canvas_blit(&cell, left - ink.x, g7_window(s)->cursor.y > 0, &glyph, PEN_OR);
  return cell;
}

static Canvas glyph_cell(G7Emu *g7, int code, uint8_t bits[32]) {
  if (!g7->ram.modes[G7_FONT_SIZE][0]) return small_cell(g7, code, bits);
  Canvas cell = canvas_over(bits, code > 0xFF ? 16 : 8, 16);
  rom_glyph(&g7->emu, emu_rune(&g7->emu, code), &cell);
  return cell;
}

static void line_feed(G7State *s) {
  G7Window *w = g7_window(s);
  Canvas memory = g7_memory(s);
  if (w->text_mode == G7_HORIZONTAL) return;
  if (w->cursor.y + 2 * pitch(s).y <= w->area.y + w->area.h)
    w->cursor.y += pitch(s).y;
  else if (w->text_mode == G7_VERTICAL)
    canvas_scroll(&memory, 0, -pitch(s).y);
  else
    w->cursor = (Point){w->area.x, w->area.y};
}

static void slide_left(G7Emu *g7, int dots) {
  G7State *s = &g7->ram;
  G7Window *w = g7_window(s);
  Canvas memory = g7_memory(s);
  int speed = s->modes[G7_SCROLL_SPEED][0];
  memory.clip = rect_intersect(w->area, (Rect){0, w->cursor.y, G7_COLUMNS, pitch(s).y});
  canvas_scroll(&memory, -dots, 0);
  w->cursor.x = MAX(w->cursor.x - dots, w->area.x);
  s->slide.area = memory.clip;
  s->slide.per_dot = speed == 1 ? GUESS_SCROLL_TICK / 2 : MAX(speed - 1, 0) * GUESS_SCROLL_TICK;
  g7->emu.blocked_until = g7->emu.now + dots * s->slide.per_dot;
}

/* Whether `width` dots fitted to the right of the cursor without wrapping or scrolling. */
static bool make_room(G7Emu *g7, int width) {
  G7Window *w = g7_window(&g7->ram);
  int excess = w->cursor.x + width - w->area.x - w->area.w;
  if (excess <= 0) return true;
  if (w->text_mode == G7_HORIZONTAL) {
    slide_left(g7, excess);
  } else {
    w->cursor.x = w->area.x;
    line_feed(&g7->ram);
  }
  return false;
}

static void write_char(G7Emu *g7, int code) {
  G7State *s = &g7->ram;
  G7Window *w = g7_window(s);
  uint8_t bits[32];
  Canvas cell = glyph_cell(g7, code, bits);
  int width = cell.width * magnification(s).x;
  if (!make_room(g7, width)) cell = glyph_cell(g7, code, bits); /* it may be on another line now */
  g7_stamp(s, &cell, magnification(s));
  w->cursor.x = MIN(w->cursor.x + width, w->area.x + w->area.w);
}

static void backspace(G7State *s) {
  G7Window *w = g7_window(s);
  if (w->cursor.x - pitch(s).x >= w->area.x)
    w->cursor.x -= pitch(s).x;
  else if (w->text_mode != G7_HORIZONTAL && w->cursor.y - pitch(s).y >= w->area.y)
    w->cursor = (Point){w->area.x + MAX(w->area.w / pitch(s).x - 1, 0) * pitch(s).x,
                        w->cursor.y - pitch(s).y};
}

void g7_type(G7Emu *g7, const Call *call) {
  G7State *s = &g7->ram;
  G7Window *w = g7_window(s);
  Canvas memory = g7_memory(s);
  switch (call->id) {
  case G7_TEXT: write_char(g7, (int)read_be(call->data, (int)call->size)); break;
  case G7_BACKSPACE: backspace(s); break;
  case G7_TAB:
    if (make_room(g7, pitch(s).x)) w->cursor.x += pitch(s).x;
    break;
  case G7_LINE_FEED: line_feed(s); break;
  case G7_CLEAR: canvas_fill(&memory, w->area, PEN_CLEAR); /* fall through */
  case G7_HOME: w->cursor = (Point){w->area.x, w->area.y}; break;
  default: w->cursor.x = w->area.x;
  }
}
