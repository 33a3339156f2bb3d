/* The GU140X16G's characters and cursor rules. The cursor may rest where no character fits; the
 * next one then wraps or scrolls first. */
#include "gfx/builtin.h"
#include "modules/gu140x16g/emulator.h"

#include "modules/gu140x16g/characters.h"
#include "modules/gu140x16g/guesses.h"

#include <string.h>

/* A cell is a character with the blank dots around it. */
enum { SMALL_WIDTH = 5, SMALL_HEIGHT = 7, RIGHT_GAP = 1, PROPORTIONAL_SPACE = 2 };
enum { TALL_WIDTH = 8, TALL_HEIGHT = 16, TWO_BYTE_WIDTH = 16 };
enum { MOST_CELL_BYTES = TWO_BYTE_WIDTH * COLUMN_BYTES };
enum { UPPER_SEVEN_DOTS = 0xFE };

static int left_gap(const Ram *ram) {
  int width = ram->mode[CMD_CHAR_WIDTH];
  return width == WIDTH_FIXED2 || width == WIDTH_PROPORTIONAL2 ? 1 : 0;
}

static bool is_proportional(const Ram *ram) {
  int width = ram->mode[CMD_CHAR_WIDTH];
  return width == WIDTH_PROPORTIONAL1 || width == WIDTH_PROPORTIONAL2;
}

static int fixed_cell_width(const Ram *ram) {
  return left_gap(ram) + SMALL_WIDTH + RIGHT_GAP;
}

/* How far the cursor commands move. */
static Point pitch(const Ram *ram) {
  Point cell = {fixed_cell_width(ram), BAND_HEIGHT};
  if (ram->mode[CMD_FONT_SIZE] == FONT_TALL) cell = (Point){TALL_WIDTH, TALL_HEIGHT};
  return (Point){cell.x * ram->magnification.x, cell.y * ram->magnification.y};
}

/* What the program has put in place of a built-in character, or NULL. */
static const Glyph *defined_glyph(const Ram *ram, int code) {
  if (!ram->mode[CMD_GLYPH_ENABLE]) return NULL;
  int index = find_glyph(ram, code);
  return index < ram->glyph_count ? &ram->glyphs[index] : NULL;
}

/* Section 6.5: the blank row is under a character on the top line and above one on the bottom. */
static Canvas spaced_cell(Ram *ram, const Canvas *glyph, Rect ink, uint8_t bits[MOST_CELL_BYTES]) {
  int width = ink.w > 0 ? ink.w : PROPORTIONAL_SPACE;
  int top_gap = current_window(ram)->cursor.y > 0 ? 1 : 0;
  Canvas cell = canvas_over(bits, left_gap(ram) + width + RIGHT_GAP, BAND_HEIGHT);
  canvas_clear(&cell);
  canvas_blit(&cell, left_gap(ram) - ink.x, top_gap, glyph, PEN_OR);
  return cell;
}

/* Draws a built-in character and returns the columns that it takes. The narrow shapes have the
 * widths of specification DS-1162-0002, in which every other character but the space is five dots
 * wide. */
static Rect draw_built_in(Emulator *vfd, int code, Canvas *glyph) {
  Rune rune = emu_rune(&vfd->emu, code);
  Rect taken = canvas_bounds(glyph);
  int narrow = is_proportional(&vfd->ram) ? builtin_narrow(rune, glyph->bits) : 0;
  if (narrow)
    taken.w = narrow;
  else
    rom_glyph(&vfd->emu, rune, glyph);
  if (code == ' ' && is_proportional(&vfd->ram)) taken.w = PROPORTIONAL_SPACE;
  return taken;
}

static Canvas small_cell(Emulator *vfd, int code, uint8_t bits[MOST_CELL_BYTES]) {
  Ram *ram = &vfd->ram;
  const Glyph *defined = defined_glyph(ram, code);
  if (defined && defined->drawing[0] == FULL_GLYPH) {
    memcpy(bits, defined->drawing + 1, FULL_GLYPH);
    return canvas_over(bits, fixed_cell_width(ram), BAND_HEIGHT);
  }
  uint8_t columns[SMALL_WIDTH];
  Canvas glyph = canvas_over(columns, SMALL_WIDTH, SMALL_HEIGHT);
  if (!defined) {
    Rect taken = draw_built_in(vfd, code, &glyph);
    return spaced_cell(ram, &glyph, taken, bits);
  }
  for (int x = 0; x < SMALL_WIDTH; x++) columns[x] = defined->drawing[1 + x] & UPPER_SEVEN_DOTS;
  Rect taken = is_proportional(ram) ? canvas_ink(&glyph) : canvas_bounds(&glyph);
  return spaced_cell(ram, &glyph, taken, bits);
}

/* A character's cell before magnification, drawn in `bits`. */
static Canvas character_cell(Emulator *vfd, int code, uint8_t bits[MOST_CELL_BYTES]) {
  if (vfd->ram.mode[CMD_FONT_SIZE] == FONT_SMALL) return small_cell(vfd, code, bits);
  int width = is_two_byte_code(code) ? TWO_BYTE_WIDTH : TALL_WIDTH;
  Canvas cell = canvas_over(bits, width, TALL_HEIGHT);
  rom_glyph(&vfd->emu, emu_rune(&vfd->emu, code), &cell);
  return cell;
}

void gu140_carriage_return(Ram *ram) {
  Window *window = current_window(ram);
  window->cursor.x = window->area.x;
}

void gu140_home(Ram *ram) {
  Window *window = current_window(ram);
  window->cursor = (Point){window->area.x, window->area.y};
}

void gu140_clear_window(Ram *ram) {
  Canvas memory = gu140_memory(ram);
  canvas_fill(&memory, current_window(ram)->area, PEN_CLEAR);
  gu140_home(ram);
}

void gu140_line_feed(Ram *ram) {
  Window *window = current_window(ram);
  if (window->text_mode == TEXT_HORIZONTAL) return;
  int height = pitch(ram).y;
  int next_line = window->cursor.y + height;
  if (next_line + height <= window->area.y + window->area.h) {
    window->cursor.y = next_line;
  } else if (window->text_mode == TEXT_VERTICAL) {
    Canvas memory = gu140_memory(ram);
    canvas_scroll(&memory, 0, -height);
  } else {
    gu140_home(ram);
  }
}

/* Section 7.1.22: speed 0 is instant, 1 is two dots a tick, and the rest are slower. */
static Micros slide_time_per_dot(int speed) {
  if (speed == 0) return 0;
  if (speed == 1) return GUESS_SCROLL_TICK / 2;
  return (speed - 1) * GUESS_SCROLL_TICK;
}

static void slide_left(Emulator *vfd, int dots) {
  Ram *ram = &vfd->ram;
  Window *window = current_window(ram);
  Rect line = {.y = window->cursor.y, .w = MEMORY_COLUMNS, .h = pitch(ram).y};
  Canvas memory = gu140_memory(ram);
  memory.clip = rect_intersect(window->area, line);
  canvas_scroll(&memory, -dots, 0);
  window->cursor.x = MAX(window->cursor.x - dots, window->area.x);
  ram->slide.area = memory.clip;
  ram->slide.per_dot = slide_time_per_dot(ram->mode[CMD_SCROLL_SPEED]);
  vfd->emu.blocked_until = vfd->emu.now + dots * ram->slide.per_dot;
}

static bool fits(const Window *window, int width) {
  return window->cursor.x + width <= window_right(window);
}

/* Wraps or slides, for `width` dots that do not fit to the right of the cursor. */
static void make_room(Emulator *vfd, int width) {
  Window *window = current_window(&vfd->ram);
  if (window->text_mode == TEXT_HORIZONTAL) {
    slide_left(vfd, window->cursor.x + width - window_right(window));
  } else {
    gu140_carriage_return(&vfd->ram);
    gu140_line_feed(&vfd->ram);
  }
}

void gu140_write_character(Emulator *vfd, int code) {
  Ram *ram = &vfd->ram;
  Window *window = current_window(ram);
  uint8_t bits[MOST_CELL_BYTES];
  Canvas cell = character_cell(vfd, code, bits);
  int width = cell.width * ram->magnification.x;
  if (!fits(window, width)) {
    make_room(vfd, width);
    cell = character_cell(vfd, code, bits); /* it may be on another line now */
  }
  gu140_stamp(ram, &cell, ram->magnification);
  window->cursor.x = MIN(window->cursor.x + width, window_right(window));
}

void gu140_tab(Emulator *vfd) {
  Window *window = current_window(&vfd->ram);
  int width = pitch(&vfd->ram).x;
  if (fits(window, width))
    window->cursor.x += width;
  else
    make_room(vfd, width);
}

void gu140_backspace(Ram *ram) {
  Window *window = current_window(ram);
  Point step = pitch(ram);
  if (window->cursor.x - step.x >= window->area.x) {
    window->cursor.x -= step.x;
    return;
  }
  bool line_above = window->cursor.y - step.y >= window->area.y;
  if (window->text_mode == TEXT_HORIZONTAL || !line_above) return;
  int last_cell = MAX(window->area.w / step.x - 1, 0);
  window->cursor.x = window->area.x + last_cell * step.x;
  window->cursor.y -= step.y;
}
