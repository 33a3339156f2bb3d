#include "modules/m202md12ba/emulator_draw.h"

#include "modules/m202md12ba/guesses.h"

#define CURSOR_BLINK_HALF (300 * MILLISECOND)

static const Ram *ram_of(const Emu *emu) {
  return &((const Device *)emu)->ram;
}

/* Characters and marks blink in step. */
static bool blinked_off(const Emu *emu) {
  return emu_off_phase(emu, ram_of(emu)->blink_since, GUESS_BLINK_HALF);
}

static Rune shown_rune(Emu *emu, int cell) {
  const Ram *ram = ram_of(emu);
  if (ram->all_on) return U'█';
  if (ram->blinking[cell] && blinked_off(emu)) return ' ';
  Rune rune = emu_rune(emu, ram->cells[cell]);
  return rune ? rune : U'\uFFFD';
}

static bool cursor_shows(const Emu *emu) {
  const Ram *ram = ram_of(emu);
  if (ram->all_on) return false;
  if (ram->cursor_style == CURSOR_BLINKING)
    return !emu_off_phase(emu, ram->cursor_since, CURSOR_BLINK_HALF);
  return ram->cursor_style == CURSOR_ON;
}

static bool mark_shows(const Emu *emu, int col) {
  const Ram *ram = ram_of(emu);
  if (ram->all_on) return true;
  if (ram->marks[col] == MARK_BLINKING) return !blinked_off(emu);
  return ram->marks[col] == MARK_LIT;
}

/* The cursor takes the place of its cell's character. */
static void draw_cell(Emu *emu, Canvas *screen, int cell) {
  bool is_cursor = cell == ram_of(emu)->cursor && cursor_shows(emu);
  Rune rune = is_cursor ? '_' : shown_rune(emu, cell);
  uint8_t bits[GLYPH_WIDTH];
  Canvas glyph = canvas_over(bits, GLYPH_WIDTH, GLYPH_HEIGHT);
  rom_glyph(emu, rune, &glyph);
  canvas_blit(screen, cell % COLS * COL_PITCH, cell / COLS * ROW_PITCH, &glyph, PEN_OR);
}

/* A triangle of three dots over one. */
static void draw_mark(Canvas *screen, int col) {
  int middle = col * COL_PITCH + GLYPH_WIDTH / 2;
  canvas_fill(screen, (Rect){.x = middle - 1, .y = MARK_TOP, .w = 3, .h = 1}, PEN_OR);
  canvas_dot(screen, middle, MARK_TOP + 1, PEN_OR);
}

void m202_render(Emu *emu, Canvas *screen) {
  for (int cell = 0; cell < CELLS; cell++) draw_cell(emu, screen, cell);
  for (int col = 0; col < COLS; col++)
    if (mark_shows(emu, col)) draw_mark(screen, col);
}

void m202_lines(Emu *emu, Buf *out) {
  for (int row = 0; row < ROWS; row++) {
    for (int col = 0; col < COLS; col++) utf8_add(out, shown_rune(emu, row * COLS + col));
    buf_byte(out, '\n');
  }
}
