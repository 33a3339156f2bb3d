/* The GP1212A02A's text: by address, and in text boxes. */
#include "modules/gp1212a02a/emulator.h"

#include <string.h>

/* A character's cell in `bits`: the user's glyph if there is one. Its width is 0 if the font has no
 * two-byte cell. */
static Canvas glyph_cell(Emulator *vfd, int font, int code, uint8_t bits[128]) {
  if (code > 0xFF && font == 0) {
    emu_note(&vfd->emu, "text: the 8-dot font has no two-byte characters");
    return (Canvas){0};
  }
  int size = code > 0xFF ? font + 3 : font;
  Canvas cell = canvas_over(bits, gp1212_cells[size].w, gp1212_cells[size].h);
  const GlyphSet *set = &vfd->ram.glyphs[size];
  for (int i = 0; i < set->count; i++)
    if (set->glyphs[i].code == code) return memcpy(bits, set->glyphs[i].bits, 128), cell;
  rom_glyph(&vfd->emu, emu_rune(&vfd->emu, code), &cell);
  return cell;
}

int gp1212_draw_string(Emulator *vfd, Canvas *c, Point at, int font, const uint8_t *text,
                       size_t size) {
  int width = 0;
  for (size_t i = 0, used; i < size; i += used) {
    uint8_t bits[128];
    int code = text_code(vfd->emu.model, &vfd->emu.wire, text + i, size - i, &used);
    Canvas cell = glyph_cell(vfd, font, MAX(code, ' '), bits);
    canvas_blit(c, at.x + width, at.y, &cell, PEN_OVERWRITE);
    width += cell.width;
  }
  return width;
}

static void stamp(Emulator *vfd, Canvas *target, Point at, Canvas *cell, Point scale, int style) {
  Rect area = rect_intersect((Rect){at.x, at.y, cell->width * scale.x, cell->height * scale.y},
                             target->clip);
  if (style == STYLE_REVERSE) canvas_fill(cell, canvas_bounds(cell), PEN_XOR);
  canvas_blit_scaled(target, at.x, at.y, cell, scale, PEN_OVERWRITE);
  if (target->bits != vfd->ram.window) return;
  Canvas blinking = canvas_over(vfd->ram.blinking, WIDTH, HEIGHT);
  canvas_fill(&blinking, area, style == STYLE_BLINK ? PEN_OR : PEN_CLEAR);
}

/* The cursor does not move off the edge, so the last character is overwritten. */
static void write_by_address(Emulator *vfd, int code) {
  Ram *ram = &vfd->ram;
  uint8_t bits[128];
  Canvas cell = glyph_cell(vfd, ram->font, code, bits);
  Canvas target =
      ram->area == AREA_DATA ? canvas_over(ram->data, DATA_WIDTH, HEIGHT) : window_canvas(vfd);
  Point scale = {ram->size ? 2 : 1, ram->size == 2 ? 2 : 1};
  stamp(vfd, &target, ram->cursor, &cell, scale, ram->reverse);
  if (ram->cursor.x + cell.width * scale.x < target.width) ram->cursor.x += cell.width * scale.x;
}

static Rect textbox_area(const TextBox *box) {
  static const int shifts[] = {0, 4, -4};
  CellSize cell = gp1212_cells[box->font];
  return (Rect){box->x, box->y + shifts[box->shift], box->cols * cell.w, box->rows * cell.h};
}

Point gp1212_textbox_place(const TextBox *box, int col, int row) {
  Rect area = textbox_area(box);
  return (Point){area.x + col * gp1212_cells[box->font].w,
                 area.y + row * gp1212_cells[box->font].h};
}

static void write_in_box(Emulator *vfd, TextBox *box, int code) {
  uint8_t bits[128];
  Canvas cell = glyph_cell(vfd, box->font, code, bits), window = window_canvas(vfd);
  int cells = cell.width / gp1212_cells[box->font].w * (1 + box->wide);
  window.clip = rect_intersect(window.clip, textbox_area(box));
  stamp(vfd, &window, gp1212_textbox_place(box, box->col, box->row), &cell,
        (Point){1 + box->wide, 1}, box->style);
  box->written[box->row][box->col].code = (uint16_t)code;
  box->written[box->row][box->col].wide = box->wide;
  for (int i = box->col + 1; i < MIN(box->col + cells, box->cols); i++)
    box->written[box->row][i].code = 0;
  if (box->col + cells < box->cols) box->col += cells;
}

static void line_feed(Emulator *vfd, TextBox *box) {
  if (box->row + 1 < box->rows) {
    box->row++;
    return;
  }
  memmove(box->written, box->written + 1, (size_t)box->row * sizeof box->written[0]);
  uint8_t *planes[] = {vfd->ram.window, vfd->ram.blinking};
  for (int i = 0; i < COUNT(planes); i++) {
    Canvas plane = canvas_over(planes[i], WIDTH, HEIGHT);
    plane.clip = rect_intersect(plane.clip, textbox_area(box));
    canvas_scroll(&plane, 0, -gp1212_cells[box->font].h);
  }
}

static void edit_box(Emulator *vfd, TextBox *box, const Call *call) {
  Rect area = textbox_area(box);
  Point at = gp1212_textbox_place(box, box->col, box->row);
  switch (call->id) {
  case CMD_TEXT: write_in_box(vfd, box, (int)read_be(call->data, (int)call->size)); break;
  case CMD_TEXTBOX_STYLE:
    box->style = (int)call->v[0];
    box->wide = (int)call->v[1];
    if (box->style == STYLE_BLINK) vfd->ram.blink_since = vfd->emu.now;
    break;
  case CMD_TEXTBOX_CLEAR: gp1212_wipe(vfd, area); break;
  case CMD_TEXTBOX_CLEAR_LINE:
    gp1212_wipe(vfd, (Rect){at.x, at.y, area.x + area.w - at.x, gp1212_cells[box->font].h});
    break;
  case CMD_TEXTBOX_CURSOR:
    box->col = (int)MIN(call->v[0], box->cols - 1);
    box->row = (int)MIN(call->v[1], box->rows - 1);
    break;
  case CMD_TEXTBOX_HOME: box->col = box->row = 0; break;
  case CMD_BACKSPACE: box->col = MAX(box->col - 1, 0); break;
  case CMD_LINE_FEED: line_feed(vfd, box); break;
  default: box->col = 0;
  }
}

void gp1212_execute_textbox(Emulator *vfd, const Call *call) {
  Ram *ram = &vfd->ram;
  TextBox *box = &ram->textboxes[ram->textbox];
  const int64_t *v = call->v;
  if (call->id == CMD_TEXTBOX_DEFINE) {
    ram->textboxes[v[0]] =
        (TextBox){(int)v[4], (int)v[5], (int)v[1], (int)v[2], (int)v[3], .shift = (int)v[6]};
  } else if (call->id == CMD_TEXTBOX_SELECT) {
    if (v[0] == 0) box->style = box->wide = 0;
    ram->textbox = (int)v[0];
    vfd->emu.known |= KNOWN_TEXTBOX;
  } else if (!box->cols) {
    emu_note(&vfd->emu, "%s: no defined text box is selected", call->command->name);
  } else {
    edit_box(vfd, box, call);
  }
}

void gp1212_execute_text(Emulator *vfd, const Call *call) {
  Ram *ram = &vfd->ram;
  const int64_t *v = call->v;
  if (call->id == CMD_CHAR_ADDRESS) {
    ram->cursor = (Point){(int)v[0], (int)v[1]};
    ram->area = (int)v[2];
    vfd->emu.known |= KNOWN_CURSOR;
  } else if (call->id == CMD_FONT_SIZE) {
    ram->font = (int)v[0];
    vfd->emu.known |= KNOWN_FONT;
  } else if (call->id == CMD_CHAR_STYLE) {
    ram->reverse = (int)v[0];
    ram->size = (int)v[1];
    vfd->emu.known |= KNOWN_STYLE;
  } else if (ram->textbox) {
    gp1212_execute_textbox(vfd, call);
  } else {
    write_by_address(vfd, (int)read_be(call->data, (int)call->size));
  }
}
