/* The GP1212A02A's driver. */
#include "modules/gp1212a02a/driver.h"

#include "modules/gp1212a02a/guesses.h"

#include <string.h>

void gp_stop_macro(Stream *s) {
  GpStream *gp = (GpStream *)s;
  if (s->in_macro) return;
  SEND_BARE(s, GP_MACRO_STOP);
  if (gp->macro_may_run) stream_forget(s); /* it may have changed anything */
  gp->macro_may_run = false;
}

static void forget(Stream *s) {
  GpStream *gp = (GpStream *)s;
  memset(gp->cache.written, 0, sizeof gp->cache.written);
}

static void claim_data(GpStream *gp, int64_t start, int64_t columns) {
  int end = (int)MIN(start + columns, GP_DATA_WIDTH);
  gp->user_start = (int)(gp->user_end ? MIN(gp->user_start, start) : start);
  gp->user_end = MAX(gp->user_end, end);
  memset(gp->cache.written + gp->user_start, 0, (size_t)(gp->user_end - gp->user_start));
}

static void note_power(GpStream *gp, bool on) {
  if (gp->power != 1 + on) gp->power_free_at = gp->stream.mirror->now + GP_POWER_INTERVAL;
  gp->power = 1 + on;
}

static void observe(Stream *s, const Call *call) {
  GpStream *gp = (GpStream *)s;
  const GpState *ram = gp_state(s);
  const int64_t *v = call->v;
  switch (call->id) {
  case GP_POWER: note_power(gp, v[0]); break;
  case GP_RESET:
    if (gp->power) note_power(gp, true);
    memset(gp->user_boxes, 0, sizeof gp->user_boxes);
    gp->user_box = gp->user_end = 0;
    forget(s); /* fall through */
  case GP_MACRO_START: gp->macro_may_run = true; break;
  case GP_BMP_WRITE:
    if (v[4] == GP_DATA) claim_data(gp, v[0], v[3] == GP_ACROSS ? v[2] : (v[1] / 8 + v[2] + 7) / 8);
    break;
  case GP_FLASH_TO_DATA: claim_data(gp, v[0], v[2]); break;
  case GP_CHAR_ADDRESS:
  case GP_TEXT: /* up to the end of the widest next character */
    if (ram->area == GP_DATA) claim_data(gp, ram->cursor.x, 64);
    if (!stream_knows(s, KNOWN_CURSOR) && !ram->textbox)
      forget(s); /* it may have gone to Data memory */
    break;
  case GP_BMPBOX_DEFINE: gp->user_boxes[v[0]].area = ram->bmpboxes[v[0]].area; break;
  case GP_BMPBOX_SELECT:
    if (v[0] == 0) gp->user_boxes[gp->user_box].style = GP_NORMAL;
    gp->user_box = (int)v[0];
    break;
  case GP_BMPBOX_STYLE: gp->user_boxes[gp->user_box].style = (int)v[0]; break;
  default: break;
  }
}

static Micros not_before(const Stream *s, const Call *call) {
  const GpStream *gp = (const GpStream *)s;
  bool changes =
      call->id == GP_POWER ? gp->power != 1 + call->v[0] : call->id == GP_RESET && gp->power == 1;
  return changes ? gp->power_free_at : -1;
}

static void return_boxes(GpStream *gp) {
  Stream *s = &gp->stream;
  const GpState *ram = gp_state(s);
  for (int n = 1; n <= GP_BOXES; n++) {
    Rect r = gp->user_boxes[n].area;
    if (r.w && (!rect_equal(r, ram->bmpboxes[n].area) || !stream_knows(s, GP_KNOWN_BOX_AREA << n)))
      SEND(s, GP_BMPBOX_DEFINE, n, r.x, r.y, r.w, r.h);
    if (gp->user_boxes[n].style == ram->bmpboxes[n].style) continue;
    SEND(s, GP_BMPBOX_SELECT, n);
    SEND(s, GP_BMPBOX_STYLE, gp->user_boxes[n].style);
  }
  if (ram->bmpbox != gp->user_box || !stream_knows(s, GP_KNOWN_BMPBOX))
    SEND(s, GP_BMPBOX_SELECT, gp->user_box);
  gp->boxes_borrowed = false;
}

static void prepare(Stream *s, const Call *call) {
  GpStream *gp = (GpStream *)s;
  if (gp->boxes_borrowed && call->id >= GP_BMPBOX_DEFINE && call->id <= GP_BMPBOX_WRITE)
    return_boxes(gp);
}

static void set_address(Stream *s, Point at, int area) {
  SEND(s, GP_CHAR_ADDRESS, at.x, at.y, area);
}

static void clear(Stream *s) {
  const GpState *ram = gp_state(s);
  if (((GpStream *)s)->macro_may_run) gp_stop_macro(s);
  SEND_BARE(s, GP_CLEAR);
  if (ram->cursor.x || ram->cursor.y || ram->area || !stream_knows(s, KNOWN_CURSOR))
    set_address(s, (Point){0, 0}, GP_WINDOW);
  if (ram->textboxes[ram->textbox].cols) SEND_BARE(s, GP_TEXTBOX_HOME);
  s->picture_known = true;
}

/* Sends again the text modes that the mirror has but cannot vouch for, out of `wanted`. */
static void confirm_text_modes(Stream *s, unsigned wanted) {
  const GpState *ram = gp_state(s);
  unsigned missing = wanted & ~s->mirror->known;
  if (missing & GP_KNOWN_TEXTBOX) SEND(s, GP_TEXTBOX_SELECT, ram->textbox);
  if (missing & GP_KNOWN_FONT) SEND(s, GP_FONT_SIZE, ram->font);
  if (missing & GP_KNOWN_STYLE) SEND(s, GP_CHAR_STYLE, ram->reverse, ram->size);
  if (missing & KNOWN_CURSOR) set_address(s, ram->cursor, ram->area);
}

static void newline(Stream *s) {
  const GpState *ram = gp_state(s);
  int height = gp_cells[ram->font].h * (ram->size == 2 ? 2 : 1), y = ram->cursor.y + height;
  if (!ram->textbox) {
    set_address(s, (Point){0, y + height <= GP_HEIGHT ? y : 0}, ram->area);
    return;
  }
  SEND_BARE(s, GP_CARRIAGE_RETURN);
  SEND_BARE(s, GP_LINE_FEED);
}

/* The 8-dot font has no two-byte characters, so text that needs one borrows the 16-dot font. A text
 * box's font is fixed, and there it takes stand-ins. */
static bool text(Stream *s, const Buf *runes, Error *err) {
  const GpState *ram = gp_state(s);
  WireState wire = {.setting[WIRE_NARROW_ONLY] =
                        ram->textbox && ram->textboxes[ram->textbox].font == 0};
  Buf fitted = {0};
  bool ok = stream_fit(s, &wire, runes, &fitted, err), wide = false;
  for (size_t i = 0; i < runes_count(&fitted); i++)
    wide |= s->model->encode_rune(&s->mirror->converters, &wire, runes_of(&fitted)[i]) > 0xFF;
  if (ok) {
    if (((GpStream *)s)->macro_may_run) gp_stop_macro(s);
    bool borrows = wide && !ram->textbox && ram->font == 0;
    if (borrows) SEND(s, GP_FONT_SIZE, 1);
    confirm_text_modes(s, ram->textbox ? GP_KNOWN_TEXTBOX : ~0U);
    stream_type(s, &fitted, newline);
    if (borrows) SEND(s, GP_FONT_SIZE, 0);
  }
  buf_free(&fitted);
  return ok;
}

static void restore_blinking(Stream *s, GpState *old, const GpTextBox *box) {
  Canvas blinking = canvas_over(old->blinking, GP_WIDTH, GP_HEIGHT);
  for (int row = 0; row < box->rows; row++)
    for (int col = 0; col < box->cols; col++) {
      Point at = gp_textbox_place(box, col, row);
      int code = box->written[row][col].code;
      if (!code || !canvas_get(&blinking, at.x, at.y + gp_cells[box->font].h / 2)) continue;
      uint8_t bytes[] = {(uint8_t)(code >> 8), (uint8_t)code};
      bool narrow = code <= 0xFF;
      SEND(s, GP_TEXTBOX_CURSOR, col, row);
      SEND(s, GP_TEXTBOX_STYLE, GP_BLINK, box->written[row][col].wide);
      SEND_DATA(s, GP_TEXT, bytes + narrow, 2 - narrow, 0);
    }
}

static void restore_textboxes(Stream *s, GpState *old) {
  for (int n = 1; n <= GP_BOXES; n++) {
    const GpTextBox *box = &old->textboxes[n];
    if (!box->cols) continue;
    SEND(s, GP_TEXTBOX_DEFINE, n, box->x, box->y, box->font, box->cols, box->rows, box->shift);
    SEND(s, GP_TEXTBOX_SELECT, n);
    restore_blinking(s, old, box);
    SEND(s, GP_TEXTBOX_CURSOR, box->col, box->row);
    SEND(s, GP_TEXTBOX_STYLE, box->style, box->wide);
  }
  if (gp_state(s)->textbox != old->textbox) SEND(s, GP_TEXTBOX_SELECT, old->textbox);
}

static void restore_motion(Stream *s, const GpState *old) {
  const GpScroll *scroll = &old->scroll;
  if (scroll->area.w)
    SEND(s, GP_SCROLLBOX_DEFINE, scroll->area.x, scroll->area.y, scroll->area.w, scroll->area.h);
  if (scroll->rows) SEND(s, GP_SCROLL_TEXT_SETUP, scroll->font, scroll->rows);
  for (int row = 0; row < scroll->rows; row++)
    if (scroll->text_size[row])
      SEND_DATA(s, GP_SCROLL_TEXT, scroll->text[row], scroll->text_size[row], row);
  if (scroll->picture.command) stream_call(s, &scroll->picture, true);
  if (scroll->running) stream_call(s, &scroll->start, true);
  int64_t minutes = (s->mirror->now - old->week_start) / (60 * SECOND);
  if (old->clock_set) SEND(s, GP_CLOCK_SET, minutes / 1440 % 7, minutes / 60 % 24, minutes % 60);
  if (old->clock_shown) stream_call(s, &old->clock, true);
}

static void restore(Stream *s) {
  GpStream *gp = (GpStream *)s;
  GpState old = *gp_state(s);
  unsigned known = s->mirror->known;
  bool exact = s->picture_known, boxes = !gp->boxes_borrowed,
       macro = ((GpEmu *)s->mirror)->macro.running;
  stream_forget(s);
  gp_show(s, old.window); /* which stops a boot macro first */
  stream_restore_glow(s, (known & ~(unsigned)KNOWN_POWER) | (gp->power ? KNOWN_POWER : 0));
  for (int size = 0; size < GP_GLYPH_SIZES; size++)
    for (int i = 0; i < old.glyphs[size].count; i++)
      SEND_DATA(s, GP_GLYPH_DEFINE, old.glyphs[size].glyphs[i].bits,
                gp_cells[size].w * gp_cells[size].h / 8, size, old.glyphs[size].glyphs[i].code);
  if (gp->user_end)
    SEND_DATA(s, GP_BMP_WRITE, &old.data[(size_t)gp->user_start * GP_BANDS],
              (gp->user_end - gp->user_start) * GP_BANDS, gp->user_start, 0, 0, GP_DOWN, GP_DATA);
  if (known & GP_KNOWN_BLINK || old.blink_period != GUESS_BLINK_PERIOD)
    SEND(s, GP_BLINK_PERIOD, old.blink_period);
  restore_textboxes(s, &old);
  confirm_text_modes(s, ~0U);
  if (boxes) return_boxes(gp);
  restore_motion(s, &old);
  if (macro) SEND_BARE(s, GP_MACRO_START);
  gp->macro_may_run = macro;
  s->picture_known = exact;
}

static const char *event_name(const Stream *s) {
  (void)s;
  return "macro_end";
}

const Driver gp1212a02a_driver = {.emulator = &gp1212a02a_emulator,
                                  .size = sizeof(GpStream),
                                  .greet = gp_stop_macro,
                                  .prepare = prepare,
                                  .observe = observe,
                                  .not_before = not_before,
                                  .forget = forget,
                                  .clear = clear,
                                  .text = text,
                                  .show = gp_show,
                                  .restore = restore,
                                  .event_name = event_name};
