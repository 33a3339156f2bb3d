#include "modules/gu126x32f/emulator_draw.h"

#include "gfx/builtin.h"
#include "modules/gu126x32f/guesses.h"

#include <string.h>

enum { CURSOR_LIMIT = 255 }; /* how far from the origin the cursor may run, either way */
enum { MOST_GLYPH_BYTES = 24 };

/* A character's advance and height. */
static const Point cells[] = {[FONT_MINI] = {4, 5}, [FONT_5X7] = {6, 7}, [FONT_10X14] = {11, 14}};

static Canvas screen_of(Ram *ram) {
  return canvas_over(ram->screen, WIDTH, HEIGHT);
}

static Pen pen_of(const Ram *ram) {
  static const Pen pens[] = {
      [WRITE_OVER] = PEN_OVERWRITE,
      [WRITE_AND] = PEN_AND,
      [WRITE_OR] = PEN_OR,
      [WRITE_XOR] = PEN_XOR,
  };
  return pens[ram->mode.pen];
}

/* From one line of text to the next. */
static int row_pitch(const Device *device) {
  int least = cells[device->ram.font].y + 1;
  if (emu_reading(&device->emu, ASK_FONT_ROWS) == ROWS_FOLLOW_FONT) return least;
  return (least + 7) / 8 * 8;
}

void gu126_home(Device *device) {
  device->ram.cursor = (Point){0, row_pitch(device) - 1};
}

/* After writing something, the cursor may leave the screen: nothing wraps. */
static void step_past(Ram *ram, int width, int height) {
  int sign = ram->mode.backwards ? -1 : 1;
  if (ram->mode.move == VERTICAL)
    ram->cursor.y = (int)clamp(ram->cursor.y + sign * height, -CURSOR_LIMIT, CURSOR_LIMIT);
  else
    ram->cursor.x = (int)clamp(ram->cursor.x + sign * width, -CURSOR_LIMIT, CURSOR_LIMIT);
}

/* A move over an edge is not made, but a cursor beyond the right edge may step back. */
static void move_sideways(Ram *ram, int dx) {
  int x = ram->cursor.x + dx;
  if (x >= 0 && (dx < 0 || x < WIDTH)) ram->cursor.x = x;
}

static void move_vertically(Ram *ram, int dy) {
  int y = ram->cursor.y + dy;
  if (y >= 0 && y < HEIGHT) ram->cursor.y = y;
}

/* A character stands on the row above the cursor. */
static void put_glyph(Device *device, const Canvas *glyph) {
  Ram *ram = &device->ram;
  Canvas screen = screen_of(ram);
  if (emu_reading(&device->emu, ASK_CURSOR_ROW) == TEXT_CLEARS_CURSOR_ROW) {
    uint8_t bits[MOST_GLYPH_BYTES] = {0};
    Canvas dark_row = canvas_over(bits, glyph->width, 1);
    canvas_blit(&screen, ram->cursor.x, ram->cursor.y, &dark_row, pen_of(ram));
  }
  canvas_blit(&screen, ram->cursor.x, ram->cursor.y - glyph->height, glyph, pen_of(ram));
  step_past(ram, glyph->width, glyph->height + 1);
}

/* The mini font is proportional, with a blank column after each character. */
static void write_mini_char(Device *device, int code) {
  uint8_t bits[MOST_GLYPH_BYTES] = {0};
  int width = builtin_mini((Rune)code, bits);
  if (width == 0) {
    emu_note(&device->emu, "text: the mini font has no %02Xh", code);
    return;
  }
  Canvas glyph = canvas_over(bits, width + 1, cells[FONT_MINI].y);
  put_glyph(device, &glyph);
}

static void write_char(Device *device, int code) {
  if (device->ram.font == FONT_MINI) {
    write_mini_char(device, code);
    return;
  }
  uint8_t bits[MOST_GLYPH_BYTES] = {0};
  Point cell = cells[device->ram.font];
  Canvas glyph = canvas_over(bits, cell.x, cell.y);
  rom_glyph(&device->emu, emu_rune(&device->emu, code), &glyph);
  put_glyph(device, &glyph);
}

static void clear_line(Ram *ram) {
  Canvas screen = screen_of(ram);
  int height = cells[ram->font].y;
  Rect rest = {
      .x = ram->cursor.x, .y = ram->cursor.y - height, .w = CURSOR_LIMIT + WIDTH, .h = height};
  canvas_fill(&screen, rest, PEN_CLEAR);
}

/* The dots that a byte of graphic data covers. */
static Point byte_size(const Ram *ram) {
  return ram->mode.data == VERTICAL ? (Point){1, 8} : (Point){8, 1};
}

/* The highest bit is the top dot, or the left one. */
static void put_byte(const Ram *ram, Canvas *screen, Point at, uint8_t byte) {
  uint8_t columns[8] = {byte};
  if (ram->mode.data == HORIZONTAL)
    for (int x = 0; x < 8; x++) columns[x] = (byte << x) & 0x80;
  Point size = byte_size(ram);
  Canvas dots = canvas_over(columns, size.x, size.y);
  canvas_blit(screen, at.x, at.y, &dots, pen_of(ram));
}

static void write_graphics(Ram *ram, const Call *call) {
  Canvas screen = screen_of(ram);
  Point size = byte_size(ram);
  for (size_t i = 0; i < call->size; i++) {
    put_byte(ram, &screen, ram->cursor, call->data[i]);
    step_past(ram, size.x, size.y);
  }
}

/* The bytes tile the area, row by row or column by column. */
static void write_area(Device *device, Rect area, const Call *call) {
  Ram *ram = &device->ram;
  Canvas screen = screen_of(ram);
  screen.clip = rect_intersect(area, screen.clip);
  Point size = byte_size(ram);
  int across = (area.w + size.x - 1) / size.x;
  int down = (area.h + size.y - 1) / size.y;
  bool follows_data = emu_reading(&device->emu, ASK_AREA_ORDER) == AREA_WRITE_FOLLOWS_DATA;
  bool by_columns = (follows_data ? ram->mode.data : ram->mode.move) == VERTICAL;
  for (int i = 0; i < (int)call->size; i++) {
    int column = by_columns ? i / down : i % across;
    int row = by_columns ? i % down : i / across;
    Point at = {area.x + column * size.x, area.y + row * size.y};
    put_byte(ram, &screen, at, call->data[i]);
  }
}

/* The sheet says that these move the cursor, but not where to. What passes the edge is clipped. */
static void draw_area(Device *device, const Call *call) {
  Canvas screen = screen_of(&device->ram);
  Rect area = call_rect(call);
  switch (call->id) {
  case CMD_AREA_FILL: canvas_fill(&screen, area, PEN_OR); break;
  case CMD_AREA_CLEAR: canvas_fill(&screen, area, PEN_CLEAR); break;
  case CMD_AREA_INVERT: canvas_fill(&screen, area, PEN_XOR); break;
  case CMD_OUTLINE_SET: canvas_outline(&screen, area, PEN_OR); break;
  case CMD_OUTLINE_CLEAR: canvas_outline(&screen, area, PEN_CLEAR); break;
  case CMD_AREA_WRITE: write_area(device, area, call); break;
  default: break;
  }
  if (emu_reading(&device->emu, ASK_AREA_CURSOR) == AREA_ENDS_TOP_LEFT)
    device->ram.cursor = (Point){area.x, area.y};
  else
    device->ram.cursor = (Point){area.x + area.w - 1, area.y + area.h - 1};
  device->emu.known &= ~(unsigned)KNOWN_CURSOR;
}

void gu126_draw(Device *device, const Call *call) {
  Ram *ram = &device->ram;
  Canvas screen = screen_of(ram);
  int advance = cells[ram->font].x;
  switch (call->id) {
  case CMD_TEXT: write_char(device, call->data[0]); break;
  case CMD_BACKSPACE: move_sideways(ram, -advance); break;
  case CMD_TAB: move_sideways(ram, advance); break;
  case CMD_LINE_FEED: move_vertically(ram, row_pitch(device)); break;
  case CMD_LINE_UP: move_vertically(ram, -row_pitch(device)); break;
  case CMD_HOME:
    gu126_home(device);
    device->emu.known |= KNOWN_CURSOR;
    break;
  case CMD_CARRIAGE_RETURN: ram->cursor.x = 0; break;
  case CMD_CLEAR_LINE: clear_line(ram); break;
  case CMD_CURSOR:
    ram->cursor = call_point(call);
    device->emu.known |= KNOWN_CURSOR;
    break;
  case CMD_PIXEL_SET: canvas_dot(&screen, ram->cursor.x, ram->cursor.y, PEN_OR); break;
  case CMD_PIXEL_CLEAR: canvas_dot(&screen, ram->cursor.x, ram->cursor.y, PEN_CLEAR); break;
  case CMD_GRAPHIC_WRITE: write_graphics(ram, call); break;
  default: draw_area(device, call);
  }
}

static void render_self_test(const Device *device, Canvas *screen) {
  static const uint8_t patterns[] = {0xFF, 0xAA, 0x55};
  int64_t shown = (device->emu.now - device->test_since) / GUESS_TEST_PATTERN;
  memset(screen->bits, patterns[shown % COUNT(patterns)], SCREEN_BYTES);
}

static bool cursor_shows(const Device *device) {
  CursorStyle style = device->ram.mode.cursor;
  if (style == CURSOR_BLINKING) return !emu_off_phase(&device->emu, 0, GUESS_BLINK_HALF);
  return style == CURSOR_ON;
}

void gu126_render(Emu *emu, Canvas *screen) {
  const Device *device = (Device *)emu;
  const Ram *ram = &device->ram;
  if (device->testing) {
    render_self_test(device, screen);
    return;
  }
  memcpy(screen->bits, ram->screen, SCREEN_BYTES);
  if (cursor_shows(device)) {
    Rect underline = {.x = ram->cursor.x, .y = ram->cursor.y, .w = cells[ram->font].x - 1, .h = 1};
    canvas_fill(screen, underline, PEN_OR);
  }
}
