/* The GU140X16G's characters and cursor rules. The cursor may rest where no character fits; the
 * next one then wraps or scrolls first. */
#include "modules/gu140x16g/emulator.h"

#include "modules/gu140x16g/guesses.h"

#include <string.h>

static Point magnification(const Ram *s) {
  return (Point){s->modes[CMD_MAGNIFY][0], s->modes[CMD_MAGNIFY][1]};
}

/* How far the cursor commands move. */
static Point pitch(const Ram *s) {
  Point cell =
      s->modes[CMD_FONT_SIZE][0] ? (Point){8, 16} : (Point){6 + s->modes[CMD_CHAR_WIDTH][0] % 2, 8};
  return (Point){cell.x * magnification(s).x, cell.y * magnification(s).y};
}

static const Glyph *user_glyph(const Ram *s, int code) {
  for (int i = 0; s->modes[CMD_GLYPH_ENABLE][0] && i < s->glyph_count; i++)
    if (s->glyphs[i].code == code) return &s->glyphs[i];
  return NULL;
}

/* Section 6.5: the blank row is under a character on the top line and above one on the bottom. */
static Canvas small_cell(Emulator *vfd, int code, uint8_t bits[32]) {
  Ram *s = &vfd->ram;
  const Glyph *user = user_glyph(s, code);
  int left = s->modes[CMD_CHAR_WIDTH][0] % 2;
  if (user && user->drawing[0] == 7)
    return memcpy(bits, user->drawing + 1, 7), canvas_over(bits, 6 + left, 8);
  uint8_t columns[5];
  Canvas glyph = canvas_over(columns, 5, 7);
  for (int x = 0; user && x < 5; x++) columns[x] = user->drawing[1 + x] & 0xFE;
  if (!user) rom_glyph(&vfd->emu, emu_rune(&vfd->emu, code), &glyph);
  Rect ink = s->modes[CMD_CHAR_WIDTH][0] >= 2 ? canvas_ink(&glyph) : canvas_bounds(&glyph);
  Canvas cell = canvas_over(bits, left + (ink.w ? ink.w : 2) + 1, 8);
  canvas_clear(&cell);
  canvas_blit(&cell, left - ink.x, current_window(s)->cursor.y > 0, &glyph, PEN_OR);
  return cell;
}

static Canvas glyph_cell(Emulator *vfd, int code, uint8_t bits[32]) {
  if (!vfd->ram.modes[CMD_FONT_SIZE][0]) return small_cell(vfd, code, bits);
  Canvas cell = canvas_over(bits, code > 0xFF ? 16 : 8, 16);
  rom_glyph(&vfd->emu, emu_rune(&vfd->emu, code), &cell);
  return cell;
}

static void line_feed(Ram *s) {
  Window *w = current_window(s);
  Canvas memory = gu140_memory(s);
  if (w->text_mode == TEXT_HORIZONTAL) return;
  if (w->cursor.y + 2 * pitch(s).y <= w->area.y + w->area.h)
    w->cursor.y += pitch(s).y;
  else if (w->text_mode == TEXT_VERTICAL)
    canvas_scroll(&memory, 0, -pitch(s).y);
  else
    w->cursor = (Point){w->area.x, w->area.y};
}

static void slide_left(Emulator *vfd, int dots) {
  Ram *s = &vfd->ram;
  Window *w = current_window(s);
  Canvas memory = gu140_memory(s);
  int speed = s->modes[CMD_SCROLL_SPEED][0];
  memory.clip = rect_intersect(w->area, (Rect){0, w->cursor.y, MEMORY_COLUMNS, pitch(s).y});
  canvas_scroll(&memory, -dots, 0);
  w->cursor.x = MAX(w->cursor.x - dots, w->area.x);
  s->slide.area = memory.clip;
  s->slide.per_dot = speed == 1 ? GUESS_SCROLL_TICK / 2 : MAX(speed - 1, 0) * GUESS_SCROLL_TICK;
  vfd->emu.blocked_until = vfd->emu.now + dots * s->slide.per_dot;
}

/* Whether `width` dots fitted to the right of the cursor without wrapping or scrolling. */
static bool make_room(Emulator *vfd, int width) {
  Window *w = current_window(&vfd->ram);
  int excess = w->cursor.x + width - w->area.x - w->area.w;
  if (excess <= 0) return true;
  if (w->text_mode == TEXT_HORIZONTAL) {
    slide_left(vfd, excess);
  } else {
    w->cursor.x = w->area.x;
    line_feed(&vfd->ram);
  }
  return false;
}

static void write_char(Emulator *vfd, int code) {
  Ram *s = &vfd->ram;
  Window *w = current_window(s);
  uint8_t bits[32];
  Canvas cell = glyph_cell(vfd, code, bits);
  int width = cell.width * magnification(s).x;
  if (!make_room(vfd, width))
    cell = glyph_cell(vfd, code, bits); /* it may be on another line now */
  gu140_stamp(s, &cell, magnification(s));
  w->cursor.x = MIN(w->cursor.x + width, w->area.x + w->area.w);
}

static void backspace(Ram *s) {
  Window *w = current_window(s);
  if (w->cursor.x - pitch(s).x >= w->area.x)
    w->cursor.x -= pitch(s).x;
  else if (w->text_mode != TEXT_HORIZONTAL && w->cursor.y - pitch(s).y >= w->area.y)
    w->cursor = (Point){w->area.x + MAX(w->area.w / pitch(s).x - 1, 0) * pitch(s).x,
                        w->cursor.y - pitch(s).y};
}

void gu140_type(Emulator *vfd, const Call *call) {
  Ram *s = &vfd->ram;
  Window *w = current_window(s);
  Canvas memory = gu140_memory(s);
  switch (call->id) {
  case CMD_TEXT: write_char(vfd, (int)read_be(call->data, (int)call->size)); break;
  case CMD_BACKSPACE: backspace(s); break;
  case CMD_TAB:
    if (make_room(vfd, pitch(s).x)) w->cursor.x += pitch(s).x;
    break;
  case CMD_LINE_FEED: line_feed(s); break;
  case CMD_CLEAR: canvas_fill(&memory, w->area, PEN_CLEAR); /* fall through */
  case CMD_HOME: w->cursor = (Point){w->area.x, w->area.y}; break;
  default: w->cursor.x = w->area.x;
  }
}
