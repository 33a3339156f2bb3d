/* Text on the GU140X16G, switching code page, national set or two-byte set as it goes. */
#include "modules/gu140x16g/driver.h"

enum { LOOKAHEAD = 64 };

static int encode(Stream *s, const WireState *wire, Rune rune) {
  return s->model->encode_rune(&s->mirror->converters, wire, rune);
}

/* The settings to try are numbered: the code pages, the national sets, then the two-byte sets. */
enum {
  FIRST_NATIONAL = CODE_PAGES,
  FIRST_WIDE = FIRST_NATIONAL + NATIONAL_SETS,
  SETTINGS = FIRST_WIDE + WIDE_SETS
};

static WireState with_setting(WireState wire, int setting) {
  if (setting < FIRST_NATIONAL)
    wire.setting[WIRE_PAGE] = setting, wire.setting[WIRE_MULTIBYTE] = false;
  if (setting >= FIRST_NATIONAL && setting < FIRST_WIDE)
    wire.setting[WIRE_NATIONAL] = setting - FIRST_NATIONAL;
  if (setting >= FIRST_WIDE)
    wire.setting[WIRE_WIDE_SET] = (setting - FIRST_WIDE) ^ WIDE_KOREAN,
    wire.setting[WIRE_MULTIBYTE] = wire.setting[WIRE_TALL] = true;
  return wire;
}

static bool has_among(Stream *s, Rune rune, int settings) {
  for (int i = 0; i < settings; i++) {
    WireState wire = with_setting((WireState){0}, i);
    if (encode(s, &wire, rune) >= 0) return true;
  }
  return false;
}

static bool has(void *stream, Rune rune) {
  return has_among(stream, rune, SETTINGS);
}

/* Of the settings from `first` to before `end`, the one that lasts for the most runes, or -1. */
static int best_setting(Stream *s, const Rune *runes, size_t count, int first, int end) {
  int best = -1;
  size_t longest = 0;
  for (int i = first; i < end; i++) {
    WireState wire = with_setting(s->mirror->wire, i);
    size_t run = 0;
    while (run < MIN(count, LOOKAHEAD) && (runes[run] == '\n' || encode(s, &wire, runes[run]) >= 0))
      run++;
    /* The Korean set has most Chinese characters too, but in other shapes. */
    bool tie = run && run == longest && best == FIRST_WIDE + WIDE_KOREAN;
    if (run > longest || tie) best = i, longest = run;
  }
  return best;
}

/* Makes `runes[0]` encodable. In tall text, kanji are full width even if a code page has them. */
static void switch_for(Stream *s, const Rune *runes, size_t count, bool tall) {
  int code = encode(s, &s->mirror->wire, runes[0]), setting = -1;
  bool ideograph = runes[0] >= 0x2E80 && runes[0] < 0xFF61;
  if (tall && ideograph && code <= 0xFF)
    setting = best_setting(s, runes, count, FIRST_WIDE, SETTINGS);
  if (setting < 0 && code >= 0) return;
  if (setting < 0) setting = best_setting(s, runes, count, 0, FIRST_NATIONAL);
  if (setting < 0) setting = best_setting(s, runes, count, FIRST_NATIONAL, FIRST_WIDE);
  if (setting < 0) setting = best_setting(s, runes, count, FIRST_WIDE, SETTINGS);
  if (setting >= FIRST_WIDE) {
    if (ideograph &&
        page_encode(gu140_code_pages[s->mirror->wire.setting[WIRE_PAGE]], runes[0]) >= 0)
      gu140_set_mode(s, CMD_CODE_PAGE, 0);
    gu140_set_mode(s, CMD_MULTIBYTE, true);
    gu140_set_mode(s, CMD_MULTIBYTE_CHARSET, setting - FIRST_WIDE);
  } else if (setting >= FIRST_NATIONAL) {
    gu140_set_mode(s, CMD_NATIONAL_SET, setting - FIRST_NATIONAL);
  } else {
    gu140_set_mode(s, CMD_MULTIBYTE, false);
    gu140_set_mode(s, CMD_CODE_PAGE, setting);
  }
}

static void confirm_modes(Stream *s, bool beyond_ascii) {
  static const int modes[] = {CMD_FONT_SIZE, CMD_NATIONAL_SET, CMD_GLYPH_ENABLE, CMD_CHAR_WIDTH,
                              CMD_MAGNIFY,   CMD_MIX,          CMD_REVERSE};
  const Ram *state = mirror_ram(s);
  gu140_repay(s);
  gu140_confirm_window(s);
  if (state->window == 0 && !stream_knows(s, KNOWN_TEXT_MODE))
    SEND(s, CMD_TEXT_MODE, state->windows[0].text_mode);
  for (int i = 0; i < COUNT(modes); i++) gu140_confirm_mode(s, modes[i]);
  if (state->windows[state->window].text_mode == TEXT_HORIZONTAL)
    gu140_confirm_mode(s, CMD_SCROLL_SPEED);
  if (!beyond_ascii) return;
  gu140_confirm_mode(s, CMD_CODE_PAGE);
  gu140_confirm_mode(s, CMD_MULTIBYTE);
  if (state->modes[CMD_MULTIBYTE][0]) gu140_confirm_mode(s, CMD_MULTIBYTE_CHARSET);
}

static void newline(Stream *s) {
  SEND_BARE(s, CMD_CARRIAGE_RETURN);
  SEND_BARE(s, CMD_LINE_FEED);
}

/* Sends the text in stretches that one setting can show. */
static void type(Stream *s, const Buf *fitted, bool tall) {
  const Rune *runes = runes_of(fitted);
  for (size_t start = 0, end, count = runes_count(fitted); start < count && !s->pending.failed;
       start = end) {
    if (runes[start] != '\n') switch_for(s, runes + start, count - start, tall);
    for (end = start + 1; end < count; end++) {
      int code = runes[end] == '\n' ? 0 : encode(s, &s->mirror->wire, runes[end]);
      if (code < 0 || (tall && code <= 0xFF && runes[end] >= 0x2E80 && runes[end] < 0xFF61)) break;
    }
    stream_type(
        s,
        &(Buf){.data = fitted->data + start * sizeof(Rune), .size = (end - start) * sizeof(Rune)},
        newline);
  }
}

bool gu140_text(Stream *s, const Buf *runes, Error *err) {
  Buf fitted = {0};
  if (!text_fit(runes, &(Repertoire){has, s, s->model->part}, s->strict, &fitted, err))
    return buf_free(&fitted), false;
  bool tall = false, beyond_ascii = false;
  for (size_t i = 0; i < runes_count(&fitted); i++) {
    Rune rune = runes_of(&fitted)[i];
    beyond_ascii |= rune >= 0x80;
    tall = tall || (rune >= 0x80 && !has_among(s, rune, FIRST_WIDE));
  }
  const Ram *state = mirror_ram(s);
  int font = state->modes[CMD_FONT_SIZE][0], multibyte = state->modes[CMD_MULTIBYTE][0];
  confirm_modes(s, beyond_ascii);
  const Window *w = &state->windows[state->window];
  if (tall) gu140_set_mode(s, CMD_FONT_SIZE, 1);
  if (tall && w->cursor.y != w->area.y)
    SEND(s, CMD_CURSOR,
         w->cursor.x < w->area.x + w->area.w ? w->cursor.x - (state->window ? w->area.x : 0) : 0,
         0);
  type(s, &fitted, tall || (font && multibyte));
  if (beyond_ascii) gu140_set_mode(s, CMD_MULTIBYTE, multibyte);
  gu140_set_mode(s, CMD_FONT_SIZE, font);
  buf_free(&fitted);
  return true;
}
