/* The GP1212A02A's text: by address, and in text boxes. */
#include "modules/gp1212a02a/emulator.h"

#include <string.h>

static void draw_user_glyph(const Emu *emu, const UserGlyph *glyph, Canvas *cell) {
  int bands = cell->height / 8;
  bool by_band = emu_reading(emu, ASK_GLYPH_ORDER) == GLYPHS_BY_BAND;
  for (int x = 0; x < cell->width; x++)
    for (int band = 0; band < bands; band++) {
      int at = x * bands + band;
      cell->bits[at] = glyph->bits[by_band ? band * cell->width + x : at];
    }
}

/* A character's cell in `bits`: the user's glyph if there is one. Its width is 0 if the font has no
 * two-byte cell. */
static Canvas glyph_cell(Emulator *vfd, int font, int code, uint8_t bits[MOST_GLYPH_BYTES]) {
  if (is_two_byte(code) && font == FONT_8) {
    emu_note(&vfd->emu, "text: the 8-dot font has no two-byte characters");
    return (Canvas){0};
  }
  int size = is_two_byte(code) ? NARROW_SIZES + font - FONT_16 : font;
  Canvas cell = canvas_over(bits, gp1212_cells[size].w, gp1212_cells[size].h);
  const GlyphSet *set = &vfd->ram.glyphs[size];
  for (int i = 0; i < set->count; i++) {
    if (set->glyphs[i].code != code) continue;
    draw_user_glyph(&vfd->emu, &set->glyphs[i], &cell);
    return cell;
  }
  rom_glyph(&vfd->emu, emu_rune(&vfd->emu, code), &cell);
  return cell;
}

int gp1212_draw_string(Emulator *vfd, Canvas *target, Point at, int font, const uint8_t *text,
                       size_t size) {
  int width = 0;
  size_t done = 0;
  while (done < size) {
    uint8_t bits[MOST_GLYPH_BYTES];
    size_t used;
    int code = text_code(vfd->emu.model, &vfd->emu.wire, text + done, size - done, &used);
    Canvas cell = glyph_cell(vfd, font, MAX(code, ' '), bits);
    canvas_blit(target, at.x + width, at.y, &cell, PEN_OVERWRITE);
    width += cell.width;
    done += used;
  }
  return width;
}

static Point scale_of(int size) {
  if (size == SIZE_DOUBLE) return (Point){2, 2};
  if (size == SIZE_WIDE) return (Point){2, 1};
  return (Point){1, 1};
}

/* Draws a cell, which it may spoil. In the window it also marks whether those dots blink. */
static void stamp(Emulator *vfd, Canvas *target, Point at, Canvas *cell, Point scale, int style) {
  if (style == STYLE_REVERSE) canvas_fill(cell, canvas_bounds(cell), PEN_XOR);
  canvas_blit_scaled(target, at.x, at.y, cell, scale, PEN_OVERWRITE);
  if (target->bits != vfd->ram.window) return;
  Rect area = {at.x, at.y, cell->width * scale.x, cell->height * scale.y};
  Canvas blinking = blinking_canvas(&vfd->ram);
  Pen pen = style == STYLE_BLINK ? PEN_OR : PEN_CLEAR;
  canvas_fill(&blinking, rect_intersect(area, target->clip), pen);
}

static int character_code(const Call *call) {
  return (int)read_be(call->data, (int)call->size);
}

/* The cursor does not move off the edge, so the last character is overwritten. */
static void write_by_address(Emulator *vfd, int code) {
  Ram *ram = &vfd->ram;
  uint8_t bits[MOST_GLYPH_BYTES];
  Canvas cell = glyph_cell(vfd, ram->font, code, bits);
  Canvas target = window_canvas(ram);
  if (ram->area == AREA_DATA) target = canvas_over(ram->data, DATA_WIDTH, HEIGHT);
  Point scale = scale_of(ram->size);
  stamp(vfd, &target, ram->cursor, &cell, scale, ram->style);
  int next_x = ram->cursor.x + cell.width * scale.x;
  if (next_x < target.width) ram->cursor.x = next_x;
}

static Rect textbox_area(const TextBox *box) {
  static const int shifts[] = {0, 4, -4};
  CellSize cell = gp1212_cells[box->font];
  return (Rect){box->x, box->y + shifts[box->shift], box->cols * cell.w, box->rows * cell.h};
}

Point gp1212_textbox_place(const TextBox *box, int col, int row) {
  Rect area = textbox_area(box);
  CellSize cell = gp1212_cells[box->font];
  return (Point){area.x + col * cell.w, area.y + row * cell.h};
}

static Canvas clipped_to_box(Canvas canvas, const TextBox *box) {
  canvas.clip = rect_intersect(canvas.clip, textbox_area(box));
  return canvas;
}

/* Here too the cursor does not move off the edge. */
static void write_in_box(Emulator *vfd, TextBox *box, int code) {
  uint8_t bits[MOST_GLYPH_BYTES];
  Canvas cell = glyph_cell(vfd, box->font, code, bits);
  Canvas window = clipped_to_box(window_canvas(&vfd->ram), box);
  Point at = gp1212_textbox_place(box, box->col, box->row);
  Point scale = scale_of(box->size);
  stamp(vfd, &window, at, &cell, scale, box->style);

  WrittenChar *written = box->written[box->row];
  int next_col = box->col + cell.width / gp1212_cells[box->font].w * scale.x;
  written[box->col] = (WrittenChar){.code = (uint16_t)code, .wide = box->size == SIZE_WIDE};
  for (int col = box->col + 1; col < MIN(next_col, box->cols); col++) written[col].code = 0;
  if (next_col < box->cols) box->col = next_col;
}

static void scroll_box_up(Emulator *vfd, TextBox *box) {
  Canvas window = clipped_to_box(window_canvas(&vfd->ram), box);
  Canvas blinking = clipped_to_box(blinking_canvas(&vfd->ram), box);
  int row_height = gp1212_cells[box->font].h;
  canvas_scroll(&window, 0, -row_height);
  canvas_scroll(&blinking, 0, -row_height);
  memmove(box->written, box->written + 1, (size_t)box->row * sizeof box->written[0]);
}

static void line_feed(Emulator *vfd, TextBox *box) {
  if (box->row + 1 < box->rows)
    box->row++;
  else
    scroll_box_up(vfd, box);
}

static void clear_rest_of_row(Emulator *vfd, const TextBox *box) {
  CellSize cell = gp1212_cells[box->font];
  Point at = gp1212_textbox_place(box, box->col, box->row);
  gp1212_wipe(vfd, (Rect){at.x, at.y, (box->cols - box->col) * cell.w, cell.h});
}

static void move_cursor(TextBox *box, int col, int row) {
  box->col = MIN(col, box->cols - 1);
  box->row = MIN(row, box->rows - 1);
}

static void edit_box(Emulator *vfd, TextBox *box, const Call *call) {
  switch (call->id) {
  case CMD_TEXT: write_in_box(vfd, box, character_code(call)); break;
  case CMD_TEXTBOX_STYLE:
    box->style = call_arg(call, "style");
    box->size = call_arg(call, "size");
    if (box->style == STYLE_BLINK) vfd->ram.blink_since = vfd->emu.now;
    break;
  case CMD_TEXTBOX_CLEAR: gp1212_wipe(vfd, textbox_area(box)); break;
  case CMD_TEXTBOX_CLEAR_LINE: clear_rest_of_row(vfd, box); break;
  case CMD_TEXTBOX_CURSOR: move_cursor(box, call_arg(call, "col"), call_arg(call, "row")); break;
  case CMD_TEXTBOX_HOME: move_cursor(box, 0, 0); break;
  case CMD_BACKSPACE: box->col = MAX(box->col - 1, 0); break;
  case CMD_LINE_FEED: line_feed(vfd, box); break;
  case CMD_CARRIAGE_RETURN: box->col = 0; break;
  default: break;
  }
}

static void define_box(Emulator *vfd, const Call *call) {
  vfd->ram.textboxes[call_arg(call, "box")] = (TextBox){
      .cols = call_arg(call, "cols"),
      .rows = call_arg(call, "rows"),
      .x = call_arg(call, "x"),
      .y = call_arg(call, "y"),
      .font = call_arg(call, "font"),
      .shift = call_arg(call, "shift"),
  };
}

/* Selecting none takes the style from the box that was selected. */
static void select_box(Emulator *vfd, int number) {
  Ram *ram = &vfd->ram;
  if (number == NO_BOX) {
    ram->textboxes[ram->textbox].style = STYLE_NORMAL;
    ram->textboxes[ram->textbox].size = SIZE_NORMAL;
  }
  ram->textbox = number;
  vfd->emu.known |= KNOWN_TEXTBOX;
}

void gp1212_execute_textbox(Emulator *vfd, const Call *call) {
  TextBox *selected = &vfd->ram.textboxes[vfd->ram.textbox];
  if (call->id == CMD_TEXTBOX_DEFINE)
    define_box(vfd, call);
  else if (call->id == CMD_TEXTBOX_SELECT)
    select_box(vfd, call_arg(call, "n"));
  else if (selected->cols == 0)
    emu_note(&vfd->emu, "%s: no defined text box is selected", call->command->name);
  else
    edit_box(vfd, selected, call);
}

void gp1212_execute_text(Emulator *vfd, const Call *call) {
  Ram *ram = &vfd->ram;
  if (call->id == CMD_CHAR_ADDRESS) {
    ram->cursor = call_point(call);
    ram->area = call_arg(call, "area");
    vfd->emu.known |= KNOWN_CURSOR;
  } else if (call->id == CMD_FONT_SIZE) {
    ram->font = call_arg(call, "font");
    vfd->emu.known |= KNOWN_FONT;
  } else if (call->id == CMD_CHAR_STYLE) {
    ram->style = call_arg(call, "style");
    ram->size = call_arg(call, "size");
    vfd->emu.known |= KNOWN_STYLE;
  } else if (ram->bmpbox != NO_BOX &&
             emu_reading(&vfd->emu, ASK_TEXT_IN_BMPBOX) == BMPBOX_BLOCKS_TEXT) {
    emu_note(&vfd->emu, "text: ignored while a BMP box is selected");
  } else if (ram->textbox != NO_BOX) {
    gp1212_execute_textbox(vfd, call);
  } else {
    write_by_address(vfd, character_code(call));
  }
}
