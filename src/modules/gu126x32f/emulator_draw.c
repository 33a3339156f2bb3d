/* The GU126x32F's text, graphics and cursor. */
#include "modules/gu126x32f/emulator.h"

#include "gfx/builtin.h"
#include "modules/gu126x32f/guesses.h"

#include <string.h>

/* A character's advance and height; rows are one dot further apart than that. */
static const Point cells[] = {[FONT_MINI] = {4, 5}, [FONT_5X7] = {6, 7}, [FONT_10X14] = {11, 14}};

static Canvas screen_of(Ram *s) {
  return canvas_over(s->screen, WIDTH, HEIGHT);
}

static Pen pen_of(const Ram *s) {
  static const Pen pens[] = {PEN_OVERWRITE, PEN_AND, PEN_OR, PEN_XOR};
  return pens[s->mode[MODE_PEN]];
}

void gu126_home(Ram *s) {
  s->cursor = (Point){0, cells[s->font].y};
}

/* After writing something, the cursor may leave the screen: nothing wraps. */
static void step_past(Ram *s, int width, int height) {
  int sign = s->mode[MODE_BACKWARDS] ? -1 : 1;
  if (s->mode[MODE_MOVE])
    s->cursor.y = (int)clamp(s->cursor.y + sign * height, -255, 255);
  else
    s->cursor.x = (int)clamp(s->cursor.x + sign * width, -255, 255);
}

static void move_within(Ram *s, int dx, int dy) {
  Point to = {s->cursor.x + dx, s->cursor.y + dy};
  if (dx ? to.x >= 0 && (dx < 0 || to.x < WIDTH) : to.y >= 0 && to.y < HEIGHT) s->cursor = to;
}

static void write_char(Device *k6, int code) {
  Ram *s = &k6->ram;
  uint8_t bits[24] = {0};
  Point cell = cells[s->font];
  if (s->font == FONT_MINI) cell.x = builtin_mini((Rune)code, bits) + 1;
  if (cell.x == 1) {
    emu_note(&k6->emu, "text: the mini font has no %02Xh", code);
    return;
  }
  Canvas glyph = canvas_over(bits, cell.x, cell.y), screen = screen_of(s);
  if (s->font != FONT_MINI) rom_glyph(&k6->emu, emu_rune(&k6->emu, code), &glyph);
  canvas_blit(&screen, s->cursor.x, s->cursor.y - cell.y, &glyph, pen_of(s));
  step_past(s, cell.x, cell.y + 1);
}

/* The dots that a byte of graphic data covers. */
static Point byte_size(const Ram *s) {
  return s->mode[MODE_DATA] ? (Point){1, 8} : (Point){8, 1};
}

static void put_byte(const Ram *s, Canvas *screen, Point at, uint8_t byte) {
  uint8_t bits[8] = {byte};
  for (int i = 0; i < 8 && !s->mode[MODE_DATA]; i++) bits[i] = byte << i & 0x80;
  Canvas dots = canvas_over(bits, byte_size(s).x, byte_size(s).y);
  canvas_blit(screen, at.x, at.y, &dots, pen_of(s));
}

static void write_graphics(Ram *s, const Call *call) {
  Canvas screen = screen_of(s);
  for (size_t i = 0; i < call->size; i++) {
    put_byte(s, &screen, s->cursor, call->data[i]);
    step_past(s, byte_size(s).x, byte_size(s).y);
  }
}

static void write_area(Ram *s, Rect area, const Call *call) {
  Canvas screen = screen_of(s);
  Point size = byte_size(s);
  int across = (area.w + size.x - 1) / size.x, down = (area.h + size.y - 1) / size.y;
  screen.clip = area;
  for (int i = 0; i < (int)call->size; i++) {
    Point at = s->mode[MODE_MOVE] ? (Point){i / down, i % down} : (Point){i % across, i / across};
    put_byte(s, &screen, (Point){area.x + at.x * size.x, area.y + at.y * size.y}, call->data[i]);
  }
}

/* The sheet says that these move the cursor, but not where to. */
static void draw_area(Device *k6, const Call *call) {
  Canvas screen = screen_of(&k6->ram);
  Rect area = {(int)call->v[0], (int)call->v[1], (int)call->v[2], (int)call->v[3]};
  switch (call->id) {
  case CMD_AREA_FILL: canvas_fill(&screen, area, PEN_OR); break;
  case CMD_AREA_CLEAR: canvas_fill(&screen, area, PEN_CLEAR); break;
  case CMD_AREA_INVERT: canvas_fill(&screen, area, PEN_XOR); break;
  case CMD_OUTLINE_SET: canvas_outline(&screen, area, PEN_OR); break;
  case CMD_OUTLINE_CLEAR: canvas_outline(&screen, area, PEN_CLEAR); break;
  default: write_area(&k6->ram, area, call);
  }
  k6->ram.cursor = (Point){area.x + area.w - 1, area.y + area.h - 1};
  k6->emu.known &= ~(unsigned)KNOWN_CURSOR;
}

void gu126_draw(Device *k6, const Call *call) {
  Ram *s = &k6->ram;
  Canvas screen = screen_of(s);
  Point cell = cells[s->font];
  switch (call->id) {
  case CMD_TEXT: write_char(k6, call->data[0]); break;
  case CMD_BACKSPACE: move_within(s, -cell.x, 0); break;
  case CMD_TAB: move_within(s, cell.x, 0); break;
  case CMD_LINE_FEED: move_within(s, 0, cell.y + 1); break;
  case CMD_LINE_UP: move_within(s, 0, -cell.y - 1); break;
  case CMD_HOME: gu126_home(s), k6->emu.known |= KNOWN_CURSOR; break;
  case CMD_CARRIAGE_RETURN: s->cursor.x = 0; break;
  case CMD_CLEAR_LINE:
    canvas_fill(&screen, (Rect){s->cursor.x, s->cursor.y - cell.y, 512, cell.y}, PEN_CLEAR);
    break;
  case CMD_CURSOR:
    s->cursor = (Point){(int)call->v[0], (int)call->v[1]}, k6->emu.known |= KNOWN_CURSOR;
    break;
  case CMD_PIXEL_SET: canvas_dot(&screen, s->cursor.x, s->cursor.y, PEN_OR); break;
  case CMD_PIXEL_CLEAR: canvas_dot(&screen, s->cursor.x, s->cursor.y, PEN_CLEAR); break;
  case CMD_GRAPHIC_WRITE: write_graphics(s, call); break;
  default: draw_area(k6, call);
  }
}

void gu126_render(Emu *emu, Canvas *screen) {
  const Device *k6 = (Device *)emu;
  const Ram *s = &k6->ram;
  if (k6->testing) {
    static const uint8_t patterns[] = {0xFF, 0xAA, 0x55};
    memset(screen->bits,
           patterns[(emu->now - k6->test_since) / GUESS_TEST_PATTERN % COUNT(patterns)],
           SCREEN_BYTES);
    return;
  }
  memcpy(screen->bits, s->screen, SCREEN_BYTES);
  int style = s->mode[MODE_CURSOR_STYLE];
  if (style == 1 || (style == 2 && !emu_off_phase(emu, 0, GUESS_BLINK_HALF)))
    canvas_fill(screen, (Rect){s->cursor.x, s->cursor.y, cells[s->font].x - 1, 1}, PEN_OR);
}
