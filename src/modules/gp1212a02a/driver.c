/* The GP1212A02A's driver. */
#include "modules/gp1212a02a/driver.h"

#include "modules/gp1212a02a/guesses.h"

#include <string.h>

void gp1212_stop_macro(Stream *s) {
  DriverState *state = (DriverState *)s;
  if (s->in_macro) return;
  SEND_BARE(s, CMD_MACRO_STOP);
  if (state->macro_may_run) stream_forget(s); /* it may have changed anything */
  state->macro_may_run = false;
}

static void forget(Stream *s) {
  DriverState *state = (DriverState *)s;
  memset(state->cache.written, 0, sizeof state->cache.written);
}

static void claim_data(DriverState *state, int64_t start, int64_t columns) {
  int end = (int)MIN(start + columns, DATA_WIDTH);
  state->user_start = (int)(state->user_end ? MIN(state->user_start, start) : start);
  state->user_end = MAX(state->user_end, end);
  memset(state->cache.written + state->user_start, 0,
         (size_t)(state->user_end - state->user_start));
}

static void note_power(DriverState *state, bool on) {
  if (state->power != 1 + on) state->power_free_at = state->stream.mirror->now + POWER_INTERVAL;
  state->power = 1 + on;
}

static void observe(Stream *s, const Call *call) {
  DriverState *state = (DriverState *)s;
  const Ram *ram = mirror_ram(s);
  const int64_t *v = call->v;
  switch (call->id) {
  case CMD_POWER: note_power(state, v[0]); break;
  case CMD_RESET:
    if (state->power) note_power(state, true);
    memset(state->user_boxes, 0, sizeof state->user_boxes);
    state->user_box = state->user_end = 0;
    forget(s); /* fall through */
  case CMD_MACRO_START: state->macro_may_run = true; break;
  case CMD_BMP_WRITE:
    if (v[4] == AREA_DATA)
      claim_data(state, v[0], v[3] == WRITE_ACROSS ? v[2] : (v[1] / 8 + v[2] + 7) / 8);
    break;
  case CMD_FLASH_TO_DATA: claim_data(state, v[0], v[2]); break;
  case CMD_CHAR_ADDRESS:
  case CMD_TEXT: /* up to the end of the widest next character */
    if (ram->area == AREA_DATA) claim_data(state, ram->cursor.x, 64);
    if (!stream_knows(s, KNOWN_CURSOR) && !ram->textbox)
      forget(s); /* it may have gone to Data memory */
    break;
  case CMD_BMPBOX_DEFINE: state->user_boxes[v[0]].area = ram->bmpboxes[v[0]].area; break;
  case CMD_BMPBOX_SELECT:
    if (v[0] == 0) state->user_boxes[state->user_box].style = STYLE_NORMAL;
    state->user_box = (int)v[0];
    break;
  case CMD_BMPBOX_STYLE: state->user_boxes[state->user_box].style = (int)v[0]; break;
  default: break;
  }
}

static Micros not_before(const Stream *s, const Call *call) {
  const DriverState *state = (const DriverState *)s;
  bool changes = call->id == CMD_POWER ? state->power != 1 + call->v[0]
                                       : call->id == CMD_RESET && state->power == 1;
  return changes ? state->power_free_at : -1;
}

static void return_boxes(DriverState *state) {
  Stream *s = &state->stream;
  const Ram *ram = mirror_ram(s);
  for (int n = 1; n <= BOXES; n++) {
    Rect r = state->user_boxes[n].area;
    if (r.w && (!rect_equal(r, ram->bmpboxes[n].area) || !stream_knows(s, known_box_area(n))))
      SEND(s, CMD_BMPBOX_DEFINE, n, r.x, r.y, r.w, r.h);
    if (state->user_boxes[n].style == ram->bmpboxes[n].style) continue;
    SEND(s, CMD_BMPBOX_SELECT, n);
    SEND(s, CMD_BMPBOX_STYLE, state->user_boxes[n].style);
  }
  if (ram->bmpbox != state->user_box || !stream_knows(s, KNOWN_BMPBOX))
    SEND(s, CMD_BMPBOX_SELECT, state->user_box);
  state->boxes_borrowed = false;
}

static void prepare(Stream *s, const Call *call) {
  DriverState *state = (DriverState *)s;
  if (state->boxes_borrowed && call->id >= CMD_BMPBOX_DEFINE && call->id <= CMD_BMPBOX_WRITE)
    return_boxes(state);
}

static void set_address(Stream *s, Point at, int area) {
  SEND(s, CMD_CHAR_ADDRESS, at.x, at.y, area);
}

static void clear(Stream *s) {
  const Ram *ram = mirror_ram(s);
  if (((DriverState *)s)->macro_may_run) gp1212_stop_macro(s);
  SEND_BARE(s, CMD_CLEAR);
  if (ram->cursor.x || ram->cursor.y || ram->area || !stream_knows(s, KNOWN_CURSOR))
    set_address(s, (Point){0, 0}, AREA_WINDOW);
  if (ram->textboxes[ram->textbox].cols) SEND_BARE(s, CMD_TEXTBOX_HOME);
  s->picture_known = true;
}

/* Sends again the text modes that the mirror has but cannot vouch for, out of `wanted`. */
static void confirm_text_modes(Stream *s, unsigned wanted) {
  const Ram *ram = mirror_ram(s);
  unsigned missing = wanted & ~s->mirror->known;
  if (missing & KNOWN_TEXTBOX) SEND(s, CMD_TEXTBOX_SELECT, ram->textbox);
  if (missing & KNOWN_FONT) SEND(s, CMD_FONT_SIZE, ram->font);
  if (missing & KNOWN_STYLE) SEND(s, CMD_CHAR_STYLE, ram->style, ram->size);
  if (missing & KNOWN_CURSOR) set_address(s, ram->cursor, ram->area);
}

static void newline(Stream *s) {
  const Ram *ram = mirror_ram(s);
  int height = gp1212_cells[ram->font].h * (ram->size == 2 ? 2 : 1), y = ram->cursor.y + height;
  if (!ram->textbox) {
    set_address(s, (Point){0, y + height <= HEIGHT ? y : 0}, ram->area);
    return;
  }
  SEND_BARE(s, CMD_CARRIAGE_RETURN);
  SEND_BARE(s, CMD_LINE_FEED);
}

/* The 8-dot font has no two-byte characters, so text that needs one borrows the 16-dot font. A text
 * box's font is fixed, and there it takes stand-ins. */
static bool text(Stream *s, const Buf *runes, Error *err) {
  const Ram *ram = mirror_ram(s);
  WireState wire = {.setting[WIRE_NARROW_ONLY] =
                        ram->textbox && ram->textboxes[ram->textbox].font == 0};
  Buf fitted = {0};
  bool ok = stream_fit(s, &wire, runes, &fitted, err), wide = false;
  for (size_t i = 0; i < runes_count(&fitted); i++)
    wide |= s->model->encode_rune(&s->mirror->converters, &wire, runes_of(&fitted)[i]) > 0xFF;
  if (ok) {
    if (((DriverState *)s)->macro_may_run) gp1212_stop_macro(s);
    bool borrows = wide && !ram->textbox && ram->font == 0;
    if (borrows) SEND(s, CMD_FONT_SIZE, 1);
    confirm_text_modes(s, ram->textbox ? KNOWN_TEXTBOX : ~0U);
    stream_type(s, &fitted, newline);
    if (borrows) SEND(s, CMD_FONT_SIZE, 0);
  }
  buf_free(&fitted);
  return ok;
}

static void restore_blinking(Stream *s, Ram *old, const TextBox *box) {
  Canvas blinking = canvas_over(old->blinking, WIDTH, HEIGHT);
  for (int row = 0; row < box->rows; row++)
    for (int col = 0; col < box->cols; col++) {
      Point at = gp1212_textbox_place(box, col, row);
      int code = box->written[row][col].code;
      if (!code || !canvas_get(&blinking, at.x, at.y + gp1212_cells[box->font].h / 2)) continue;
      uint8_t bytes[] = {(uint8_t)(code >> 8), (uint8_t)code};
      bool narrow = code <= 0xFF;
      SEND(s, CMD_TEXTBOX_CURSOR, col, row);
      SEND(s, CMD_TEXTBOX_STYLE, STYLE_BLINK, box->written[row][col].wide);
      SEND_DATA(s, CMD_TEXT, bytes + narrow, 2 - narrow, 0);
    }
}

static void restore_textboxes(Stream *s, Ram *old) {
  for (int n = 1; n <= BOXES; n++) {
    const TextBox *box = &old->textboxes[n];
    if (!box->cols) continue;
    SEND(s, CMD_TEXTBOX_DEFINE, n, box->x, box->y, box->font, box->cols, box->rows, box->shift);
    SEND(s, CMD_TEXTBOX_SELECT, n);
    restore_blinking(s, old, box);
    SEND(s, CMD_TEXTBOX_CURSOR, box->col, box->row);
    SEND(s, CMD_TEXTBOX_STYLE, box->style, box->size);
  }
  if (mirror_ram(s)->textbox != old->textbox) SEND(s, CMD_TEXTBOX_SELECT, old->textbox);
}

static void restore_motion(Stream *s, const Ram *old) {
  const Scroll *scroll = &old->scroll;
  if (scroll->area.w)
    SEND(s, CMD_SCROLLBOX_DEFINE, scroll->area.x, scroll->area.y, scroll->area.w, scroll->area.h);
  if (scroll->rows) SEND(s, CMD_SCROLL_TEXT_SETUP, scroll->font, scroll->rows);
  for (int row = 0; row < scroll->rows; row++)
    if (scroll->text_size[row])
      SEND_DATA(s, CMD_SCROLL_TEXT, scroll->text[row], scroll->text_size[row], row);
  if (scroll->picture.command) stream_call(s, &scroll->picture, true);
  if (scroll->running) stream_call(s, &scroll->start, true);
  int64_t minutes = (s->mirror->now - old->week_start) / (60 * SECOND);
  if (old->clock_set) SEND(s, CMD_CLOCK_SET, minutes / 1440 % 7, minutes / 60 % 24, minutes % 60);
  if (old->clock_shown) stream_call(s, &old->clock, true);
}

static void restore(Stream *s) {
  DriverState *state = (DriverState *)s;
  Ram old = *mirror_ram(s);
  unsigned known = s->mirror->known;
  bool exact = s->picture_known, boxes = !state->boxes_borrowed,
       macro = ((Emulator *)s->mirror)->macro.running;
  stream_forget(s);
  gp1212_show(s, old.window); /* which stops a boot macro first */
  stream_restore_glow(s, (known & ~(unsigned)KNOWN_POWER) | (state->power ? KNOWN_POWER : 0));
  for (int size = 0; size < GLYPH_SIZES; size++)
    for (int i = 0; i < old.glyphs[size].count; i++)
      SEND_DATA(s, CMD_GLYPH_DEFINE, old.glyphs[size].glyphs[i].bits,
                gp1212_cells[size].w * gp1212_cells[size].h / 8, size,
                old.glyphs[size].glyphs[i].code);
  if (state->user_end)
    SEND_DATA(s, CMD_BMP_WRITE, &old.data[(size_t)state->user_start * BANDS],
              (state->user_end - state->user_start) * BANDS, state->user_start, 0, 0, WRITE_DOWN,
              AREA_DATA);
  if (known & KNOWN_BLINK || old.blink_period != GUESS_BLINK_PERIOD)
    SEND(s, CMD_BLINK_PERIOD, old.blink_period);
  restore_textboxes(s, &old);
  confirm_text_modes(s, ~0U);
  if (boxes) return_boxes(state);
  restore_motion(s, &old);
  if (macro) SEND_BARE(s, CMD_MACRO_START);
  state->macro_may_run = macro;
  s->picture_known = exact;
}

static const char *event_name(const Stream *s) {
  (void)s;
  return "macro_end";
}

const Driver gp1212a02a_driver = {.emulator = &gp1212a02a_emulator,
                                  .size = sizeof(DriverState),
                                  .greet = gp1212_stop_macro,
                                  .prepare = prepare,
                                  .observe = observe,
                                  .not_before = not_before,
                                  .forget = forget,
                                  .clear = clear,
                                  .text = text,
                                  .show = gp1212_show,
                                  .restore = restore,
                                  .event_name = event_name};
