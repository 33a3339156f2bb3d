/* The GP1212A02A's text: by address, and in text boxes. */
#include "modules/gp1212a02a/emulator.h"

#include <string.h>

/* A character's cell in `bits`: the user's glyph if there is one. Its width is 0 if the font has no
 * two-byte cell. */
static Canvas glyph_cell(GpEmu *gp, int font, int code, uint8_t bits[128]) {
  if (code > 0xFF && font == 0) {
    emu_note(&gp->emu, "text: the 8-dot font has no two-byte characters");
    return (Canvas){0};
  }
  int size = code > 0xFF ? font + 3 : font;
  Canvas cell = canvas_over(bits, gp_cells[size].w, gp_cells[size].h);
  const GpGlyphs *set = &gp->ram.glyphs[size];
  for (int i = 0; i < set->count; i++)
    if (set->glyphs[i].code == code) return memcpy(bits, set->glyphs[i].bits, 128), cell;
  rom_glyph(&gp->emu, emu_rune(&gp->emu, code), &cell);
  return cell;
}

int gp_draw_string(GpEmu *gp, Canvas *c, Point at, int font, const uint8_t *text, size_t size) {
  int width = 0;
  for (size_t i = 0, used; i < size; i += used) {
    uint8_t bits[128];
    int code = text_code(gp->emu.model, &gp->emu.wire, text + i, size - i, &used);
    Canvas cell = glyph_cell(gp, font, MAX(code, ' '), bits);
    canvas_blit(c, at.x + width, at.y, &cell, PEN_OVERWRITE);
    width += cell.width;
  }
  return width;
}

static void stamp(GpEmu *gp, Canvas *target, Point at, Canvas *cell, Point scale, int style) {
  Rect area = rect_intersect((Rect){at.x, at.y, cell->width * scale.x, cell->height * scale.y},
                             target->clip);
  if (style == GP_REVERSE) canvas_fill(cell, canvas_bounds(cell), PEN_XOR);
  canvas_blit_scaled(target, at.x, at.y, cell, scale, PEN_OVERWRITE);
  if (target->bits != gp->ram.window) return;
  Canvas blinking = canvas_over(gp->ram.blinking, GP_WIDTH, GP_HEIGHT);
  canvas_fill(&blinking, area, style == GP_BLINK ? PEN_OR : PEN_CLEAR);
}

/* The cursor does not move off the edge, so the last character is overwritten. */
static void write_by_address(GpEmu *gp, int code) {
  GpState *ram = &gp->ram;
  uint8_t bits[128];
  Canvas cell = glyph_cell(gp, ram->font, code, bits);
  Canvas target =
      ram->area == GP_DATA ? canvas_over(ram->data, GP_DATA_WIDTH, GP_HEIGHT) : gp_window(gp);
  Point scale = {ram->size ? 2 : 1, ram->size == 2 ? 2 : 1};
  stamp(gp, &target, ram->cursor, &cell, scale, ram->reverse);
  if (ram->cursor.x + cell.width * scale.x < target.width) ram->cursor.x += cell.width * scale.x;
}

static Rect textbox_area(const GpTextBox *box) {
  static const int shifts[] = {0, 4, -4};
  GpCell cell = gp_cells[box->font];
  return (Rect){box->x, box->y + shifts[box->shift], box->cols * cell.w, box->rows * cell.h};
}

Point gp_textbox_place(const GpTextBox *box, int col, int row) {
  Rect area = textbox_area(box);
  return (Point){area.x + col * gp_cells[box->font].w, area.y + row * gp_cells[box->font].h};
}

static void write_in_box(GpEmu *gp, GpTextBox *box, int code) {
  uint8_t bits[128];
  Canvas cell = glyph_cell(gp, box->font, code, bits), window = gp_window(gp);
  int cells = cell.width / gp_cells[box->font].w * (1 + box->wide);
  window.clip = rect_intersect(window.clip, textbox_area(box));
  stamp(gp, &window, gp_textbox_place(box, box->col, box->row), &cell, (Point){1 + box->wide, 1},
        box->style);
  box->written[box->row][box->col].code = (uint16_t)code;
  box->written[box->row][box->col].wide = box->wide;
  for (int i = box->col + 1; i < MIN(box->col + cells, box->cols); i++)
    box->written[box->row][i].code = 0;
  if (box->col + cells < box->cols) box->col += cells;
}

static void line_feed(GpEmu *gp, GpTextBox *box) {
  if (box->row + 1 < box->rows) {
    box->row++;
    return;
  }
  memmove(box->written, box->written + 1, (size_t)box->row * sizeof box->written[0]);
  uint8_t *planes[] = {gp->ram.window, gp->ram.blinking};
  for (int i = 0; i < COUNT(planes); i++) {
    Canvas plane = canvas_over(planes[i], GP_WIDTH, GP_HEIGHT);
    plane.clip = rect_intersect(plane.clip, textbox_area(box));
    canvas_scroll(&plane, 0, -gp_cells[box->font].h);
  }
}

static void edit_box(GpEmu *gp, GpTextBox *box, const Call *call) {
  Rect area = textbox_area(box);
  Point at = gp_textbox_place(box, box->col, box->row);
  switch (call->id) {
  case GP_TEXT: write_in_box(gp, box, (int)read_be(call->data, (int)call->size)); break;
  case GP_TEXTBOX_STYLE:
    box->style = (int)call->v[0];
    box->wide = (int)call->v[1];
    if (box->style == GP_BLINK) gp->ram.blink_since = gp->emu.now;
    break;
  case GP_TEXTBOX_CLEAR: gp_wipe(gp, area); break;
  case GP_TEXTBOX_CLEAR_LINE:
    gp_wipe(gp, (Rect){at.x, at.y, area.x + area.w - at.x, gp_cells[box->font].h});
    break;
  case GP_TEXTBOX_CURSOR:
    box->col = (int)MIN(call->v[0], box->cols - 1);
    box->row = (int)MIN(call->v[1], box->rows - 1);
    break;
  case GP_TEXTBOX_HOME: box->col = box->row = 0; break;
  case GP_BACKSPACE: box->col = MAX(box->col - 1, 0); break;
  case GP_LINE_FEED: line_feed(gp, box); break;
  default: box->col = 0;
  }
}

void gp_execute_textbox(GpEmu *gp, const Call *call) {
  GpState *ram = &gp->ram;
  GpTextBox *box = &ram->textboxes[ram->textbox];
  const int64_t *v = call->v;
  if (call->id == GP_TEXTBOX_DEFINE) {
    ram->textboxes[v[0]] =
        (GpTextBox){(int)v[4], (int)v[5], (int)v[1], (int)v[2], (int)v[3], .shift = (int)v[6]};
  } else if (call->id == GP_TEXTBOX_SELECT) {
    if (v[0] == 0) box->style = box->wide = 0;
    ram->textbox = (int)v[0];
    gp->emu.known |= GP_KNOWN_TEXTBOX;
  } else if (!box->cols) {
    emu_note(&gp->emu, "%s: no defined text box is selected", call->command->name);
  } else {
    edit_box(gp, box, call);
  }
}

void gp_execute_text(GpEmu *gp, const Call *call) {
  GpState *ram = &gp->ram;
  const int64_t *v = call->v;
  if (call->id == GP_CHAR_ADDRESS) {
    ram->cursor = (Point){(int)v[0], (int)v[1]};
    ram->area = (int)v[2];
    gp->emu.known |= KNOWN_CURSOR;
  } else if (call->id == GP_FONT_SIZE) {
    ram->font = (int)v[0];
    gp->emu.known |= GP_KNOWN_FONT;
  } else if (call->id == GP_CHAR_STYLE) {
    ram->reverse = (int)v[0];
    ram->size = (int)v[1];
    gp->emu.known |= GP_KNOWN_STYLE;
  } else if (ram->textbox) {
    gp_execute_textbox(gp, call);
  } else {
    write_by_address(gp, (int)read_be(call->data, (int)call->size));
  }
}
