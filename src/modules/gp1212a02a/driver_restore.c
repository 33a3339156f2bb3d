/* Gives a GP1212A02A that has lost its RAM all that the mirror holds. What is sent passes through
 * the mirror and changes it, so it is read from `old`, a copy made first. */
#include "modules/gp1212a02a/driver.h"

#include "modules/gp1212a02a/guesses.h"

/* The power counts as known only if the program has set it. */
static void restore_glow(DriverState *state, unsigned known) {
  known &= ~(unsigned)KNOWN_POWER;
  if (state->power != POWER_NEVER_SET) known |= KNOWN_POWER;
  stream_restore_glow(&state->stream, known);
}

static void restore_glyphs(Stream *s, const Ram *old) {
  for (int size = 0; size < GLYPH_SIZES; size++)
    for (int i = 0; i < old->glyphs[size].count; i++) {
      const UserGlyph *glyph = &old->glyphs[size].glyphs[i];
      SEND_DATA(s, CMD_GLYPH_DEFINE, glyph->bits, glyph_bytes(size), size, glyph->code);
    }
}

/* Only the program's part: the planner fills its cache again as it goes. */
static void restore_data_memory(DriverState *state, const Ram *old) {
  Columns user = state->user_columns;
  if (user.end == 0) return;
  const uint8_t *bytes = &old->data[user.start * BANDS];
  int size = (user.end - user.start) * BANDS;
  send_bitmap(&state->stream, AREA_DATA, (Point){user.start, 0}, WRITE_DOWN, bytes, size);
}

static void send_character(Stream *s, int code) {
  uint8_t bytes[2];
  int size = 0;
  if (is_two_byte(code)) bytes[size++] = (uint8_t)(code >> 8);
  bytes[size++] = (uint8_t)code;
  SEND_DATA(s, CMD_TEXT, bytes, size, 0);
}

/* Dots cannot be made to blink, so each character that still does is written again. */
static void restore_blinking(Stream *s, Ram *old, const TextBox *box) {
  Canvas blinking = blinking_canvas(old);
  int half_height = gp1212_cells[box->font].h / 2;
  for (int row = 0; row < box->rows; row++)
    for (int col = 0; col < box->cols; col++) {
      WrittenChar written = box->written[row][col];
      Point at = gp1212_textbox_place(box, col, row);
      if (written.code == 0 || !canvas_get(&blinking, at.x, at.y + half_height)) continue;
      gp1212_cancel_bmpbox(s);
      SEND(s, CMD_TEXTBOX_CURSOR, col, row);
      SEND(s, CMD_TEXTBOX_STYLE, STYLE_BLINK, written.wide ? SIZE_WIDE : SIZE_NORMAL);
      send_character(s, written.code);
    }
}

static void restore_textboxes(Stream *s, Ram *old) {
  for (int number = 1; number <= BOXES; number++) {
    const TextBox *box = &old->textboxes[number];
    if (box->cols == 0) continue;
    SEND(s, CMD_TEXTBOX_DEFINE, number, box->x, box->y, box->font, box->cols, box->rows,
         box->shift);
    SEND(s, CMD_TEXTBOX_SELECT, number);
    restore_blinking(s, old, box);
    SEND(s, CMD_TEXTBOX_CURSOR, box->col, box->row);
    SEND(s, CMD_TEXTBOX_STYLE, box->style, box->size);
  }
  if (mirror_ram(s)->textbox != old->textbox) SEND(s, CMD_TEXTBOX_SELECT, old->textbox);
}

static void restore_scroll(Stream *s, const Scroll *scroll) {
  Rect box = scroll->area;
  if (box.w > 0) SEND(s, CMD_SCROLLBOX_DEFINE, box.x, box.y, box.w, box.h);
  if (scroll->rows > 0) SEND(s, CMD_SCROLL_TEXT_SETUP, scroll->font, scroll->rows);
  for (int row = 0; row < scroll->rows; row++)
    if (scroll->text_size[row] > 0)
      SEND_DATA(s, CMD_SCROLL_TEXT, scroll->text[row], scroll->text_size[row], row);
  if (scroll->picture.command) stream_call(s, &scroll->picture, true);
  if (scroll->running) stream_call(s, &scroll->start, true);
}

static void restore_clock(Stream *s, const Ram *old) {
  if (old->clock_set) {
    ClockTime time = clock_time(old, s->mirror->now);
    SEND(s, CMD_CLOCK_SET, time.weekday, time.hour, time.minute);
  }
  if (old->clock_shown) stream_call(s, &old->clock, true);
}

/* A refresh must not be noticed, so it neither pauses nor takes away the pages and lanes. A page is
 * sent again when it is next preloaded, and a lane renews itself as it slides. */
static void doubt_memory(DriverState *state) {
  Stream *s = &state->stream;
  gp1212_stop_macro(s);
  s->mirror->known = 0;
  s->picture_known = false;
  for (int page = 0; page < PAGES; page++) state->pages[page].doubted = WIDTH;
  for (int slot = 0; slot < CACHE_SLOTS; slot++) state->cache.slots[slot].stored = false;
}

void gp1212_restore(Stream *s) {
  DriverState *state = (DriverState *)s;
  gp1212_return_textbox(s);
  Ram old = *mirror_ram(s);
  unsigned known = s->mirror->known;
  bool picture_was_known = s->picture_known;
  bool boxes_were_borrowed = state->boxes_borrowed;
  bool macro_was_running = ((Emulator *)s->mirror)->macro.running;

  if (s->columns.count > 0) {
    doubt_memory(state);
  } else {
    stream_forget(s);
    gp1212_greet(s);
  }
  gp1212_draw(s, old.window);
  restore_glow(state, known);
  restore_glyphs(s, &old);
  restore_data_memory(state, &old);
  if (known & KNOWN_BLINK || old.blink_period != GUESS_BLINK_PERIOD)
    SEND(s, CMD_BLINK_PERIOD, old.blink_period);
  state->cancelled_textbox.number = NO_BOX;
  restore_textboxes(s, &old);
  gp1212_confirm_text_modes(s);
  if (!boxes_were_borrowed) gp1212_return_boxes(s);
  restore_scroll(s, &old.scroll);
  restore_clock(s, &old);
  if (macro_was_running) SEND_BARE(s, CMD_MACRO_START);

  if (macro_was_running) gp1212_note_macro_start(s);
  s->picture_known = picture_was_known;
}
