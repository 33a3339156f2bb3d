/* Labels on the GP1212A02A. They borrow the modes of the text outside the boxes, which go back only
 * when the program's own text needs them. */
#include "modules/gp1212a02a/driver.h"

static const RomFont fonts[] = {
    {.size = 7, .height = 8, .code = FONT_8},
    {.size = 16, .height = 16, .code = FONT_16},
    {.size = 24, .height = 24, .code = FONT_24},
    {.size = 32, .height = 32, .code = FONT_32},
};

static TextModes text_modes(const Stream *s) {
  const Ram *ram = mirror_ram(s);
  return (TextModes){ram->cursor, ram->area, ram->font, ram->style, ram->size};
}

static void set_text_modes(Stream *s, TextModes wanted) {
  TextModes now = text_modes(s);
  bool styled = now.style == wanted.style && now.size == wanted.size;
  bool placed = now.cursor.x == wanted.cursor.x && now.cursor.y == wanted.cursor.y;
  if (now.font != wanted.font || !stream_knows(s, KNOWN_FONT)) SEND(s, CMD_FONT_SIZE, wanted.font);
  if (!styled || !stream_knows(s, KNOWN_STYLE)) SEND(s, CMD_CHAR_STYLE, wanted.style, wanted.size);
  if (!placed || now.area != wanted.area || !stream_knows(s, KNOWN_CURSOR))
    SEND(s, CMD_CHAR_ADDRESS, wanted.cursor.x, wanted.cursor.y, wanted.area);
}

void gp1212_return_text_modes(Stream *s) {
  DriverState *state = (DriverState *)s;
  if (!state->text_modes_borrowed) return;
  state->text_modes_borrowed = false;
  set_text_modes(s, state->user_text_modes);
}

static WireState wire_for(const RomFont *font) {
  return (WireState){.setting[WIRE_NARROW_ONLY] = font->code == FONT_8};
}

static bool fit(Stream *s, const RomFont *font, const Buf *runes, Buf *fitted, Error *err) {
  WireState wire = wire_for(font);
  return stream_fit(s, &wire, runes, fitted, err);
}

static int advance(Stream *s, const RomFont *font, Rune rune) {
  WireState wire = wire_for(font);
  int code = s->model->encode_rune(&s->mirror->converters, &wire, rune);
  return gp1212_cells[font->code].w * (is_two_byte(code) ? 2 : 1);
}

static void type(Stream *s, const RomFont *font, Point at, const Buf *fitted) {
  DriverState *state = (DriverState *)s;
  if (state->macro_may_run) gp1212_stop_macro(s);
  if (!state->text_modes_borrowed) state->user_text_modes = text_modes(s);
  state->text_modes_borrowed = true;
  gp1212_cancel_textbox(s);
  gp1212_cancel_bmpbox(s);
  set_text_modes(s, (TextModes){at, AREA_WINDOW, font->code, STYLE_NORMAL, SIZE_NORMAL});
  stream_type(s, fitted, NULL);
  gp1212_return_textbox(s);
}

const Lettering gp1212_lettering = {.fonts = fonts,
                                    .count = COUNT(fonts),
                                    .row_step = 8,
                                    .fit = fit,
                                    .advance = advance,
                                    .type = type};
