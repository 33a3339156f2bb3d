/* Text on the GU140X16G. It goes in stretches, each as long as one setting can show. A setting is a
 * code page, a national set or a two-byte set, and changes only when a character needs it to. */
#include "modules/gu140x16g/driver.h"

#include "modules/gu140x16g/characters.h"

/* How many runes ahead settings are compared. Raising it may save a switch in long text, and makes
 * each choice slower. */
enum { LOOKAHEAD = 64 };

/* The settings are numbered: the code pages, the national sets, then the two-byte sets. */
enum {
  NO_SETTING = -1,
  FIRST_PAGE = 0,
  FIRST_NATIONAL = FIRST_PAGE + CODE_PAGES,
  FIRST_WIDE = FIRST_NATIONAL + NATIONAL_SETS,
  SETTING_COUNT = FIRST_WIDE + WIDE_SETS
};

static bool is_ascii(Rune rune) {
  return rune < 0x80;
}

/* From the CJK radicals up to the half-width kana. */
static bool is_ideograph(Rune rune) {
  return rune >= 0x2E80 && rune < 0xFF61;
}

static int encode(Stream *s, const WireState *wire, Rune rune) {
  return gu140_encode_rune(&s->mirror->converters, wire, rune);
}

static WireState with_setting(WireState wire, int setting) {
  if (setting >= FIRST_WIDE) {
    choose_wide_set(&wire, setting - FIRST_WIDE);
    wire.setting[WIRE_MULTIBYTE] = true;
    wire.setting[WIRE_TALL] = true;
  } else if (setting >= FIRST_NATIONAL) {
    wire.setting[WIRE_NATIONAL] = setting - FIRST_NATIONAL;
  } else {
    wire.setting[WIRE_PAGE] = setting - FIRST_PAGE;
    wire.setting[WIRE_MULTIBYTE] = false;
  }
  return wire;
}

/* Whether any setting before `end` has the rune. */
static bool has_before(Stream *s, Rune rune, int end) {
  for (int setting = 0; setting < end; setting++) {
    WireState wire = with_setting((WireState){0}, setting);
    if (encode(s, &wire, rune) >= 0) return true;
  }
  return false;
}

static bool module_has(void *stream, Rune rune) {
  return has_before(stream, rune, SETTING_COUNT);
}

/* How many of the runes a setting would last for, up to LOOKAHEAD. */
static size_t setting_lasts(Stream *s, int setting, const Rune *runes, size_t count) {
  WireState wire = with_setting(s->mirror->wire, setting);
  size_t most = MIN(count, LOOKAHEAD);
  for (size_t i = 0; i < most; i++)
    if (runes[i] != '\n' && encode(s, &wire, runes[i]) < 0) return i;
  return most;
}

/* Of the settings from `first` to before `end`, the one that lasts longest, or NO_SETTING. */
static int best_setting(Stream *s, const Rune *runes, size_t count, int first, int end) {
  int best = NO_SETTING;
  size_t longest = 0;
  for (int setting = first; setting < end; setting++) {
    size_t length = setting_lasts(s, setting, runes, count);
    /* The Korean set loses a tie: it has most Chinese characters too, but in other shapes. */
    bool wins_tie = length == longest && best == FIRST_WIDE + WIDE_KOREAN;
    if (length > longest || wins_tie) {
      best = setting;
      longest = length;
    }
  }
  return best;
}

/* In tall text, ideographs are full width even if a code page has them. */
static bool is_too_narrow(Rune rune, int code, bool tall) {
  return tall && is_ideograph(rune) && !is_two_byte_code(code);
}

/* The setting that `runes[0]` needs, or NO_SETTING if the present ones will do. */
static int choose_setting(Stream *s, const Rune *runes, size_t count, bool tall) {
  int code = encode(s, &s->mirror->wire, runes[0]);
  if (is_too_narrow(runes[0], code, tall)) {
    int wide = best_setting(s, runes, count, FIRST_WIDE, SETTING_COUNT);
    if (wide != NO_SETTING) return wide;
  }
  if (code >= 0) return NO_SETTING;
  int page = best_setting(s, runes, count, FIRST_PAGE, FIRST_NATIONAL);
  if (page != NO_SETTING) return page;
  int national = best_setting(s, runes, count, FIRST_NATIONAL, FIRST_WIDE);
  if (national != NO_SETTING) return national;
  return best_setting(s, runes, count, FIRST_WIDE, SETTING_COUNT);
}

static void send_setting(Stream *s, int setting, Rune rune) {
  if (setting >= FIRST_WIDE) {
    /* The encoder prefers the code page, so that must be one without this ideograph. */
    if (is_ideograph(rune) && gu140_page_code(&s->mirror->wire, rune) >= 0)
      gu140_set_mode(s, CMD_CODE_PAGE, PAGE_CP437);
    gu140_set_mode(s, CMD_MULTIBYTE, true);
    gu140_set_mode(s, CMD_MULTIBYTE_CHARSET, setting - FIRST_WIDE);
  } else if (setting >= FIRST_NATIONAL) {
    gu140_set_mode(s, CMD_NATIONAL_SET, setting - FIRST_NATIONAL);
  } else {
    gu140_set_mode(s, CMD_MULTIBYTE, false);
    gu140_set_mode(s, CMD_CODE_PAGE, setting - FIRST_PAGE);
  }
}

static void switch_for(Stream *s, const Rune *runes, size_t count, bool tall) {
  if (runes[0] == '\n') return;
  int setting = choose_setting(s, runes, count, tall);
  if (setting != NO_SETTING) send_setting(s, setting, runes[0]);
}

/* How many runes can go in the present settings. The first always does. */
static size_t stretch_length(Stream *s, const Rune *runes, size_t count, bool tall) {
  for (size_t i = 1; i < count; i++) {
    if (runes[i] == '\n') continue;
    int code = encode(s, &s->mirror->wire, runes[i]);
    if (code < 0 || is_too_narrow(runes[i], code, tall)) return i;
  }
  return count;
}

static void newline(Stream *s) {
  SEND_BARE(s, CMD_CARRIAGE_RETURN);
  SEND_BARE(s, CMD_LINE_FEED);
}

static void send_stretches(Stream *s, const Buf *fitted, bool tall) {
  const Rune *runes = runes_of(fitted);
  size_t count = runes_count(fitted);
  size_t start = 0;
  while (start < count && !s->pending.failed) {
    switch_for(s, runes + start, count - start, tall);
    size_t length = stretch_length(s, runes + start, count - start, tall);
    Buf stretch = {.data = fitted->data + start * sizeof(Rune), .size = length * sizeof(Rune)};
    stream_type(s, &stretch, newline);
    start += length;
  }
}

/* Those that bear on any text. */
static void confirm_text_modes(Stream *s) {
  static const int modes[] = {CMD_FONT_SIZE, CMD_NATIONAL_SET, CMD_GLYPH_ENABLE, CMD_CHAR_WIDTH,
                              CMD_MAGNIFY,   CMD_MIX,          CMD_REVERSE};
  const Ram *ram = mirror_ram(s);
  gu140_confirm_window(s);
  int text_mode = ram->windows[ram->window].text_mode;
  if (ram->window == BASE_WINDOW && !stream_knows(s, KNOWN_TEXT_MODE))
    SEND(s, CMD_TEXT_MODE, text_mode);
  for (int i = 0; i < COUNT(modes); i++) gu140_confirm_mode(s, modes[i]);
  if (text_mode == TEXT_HORIZONTAL) gu140_confirm_mode(s, CMD_SCROLL_SPEED);
}

/* Those that bear only on text beyond ASCII. */
static void confirm_character_sets(Stream *s) {
  gu140_confirm_mode(s, CMD_CODE_PAGE);
  gu140_confirm_mode(s, CMD_MULTIBYTE);
  if (mirror_ram(s)->mode[CMD_MULTIBYTE]) gu140_confirm_mode(s, CMD_MULTIBYTE_CHARSET);
}

static bool is_all_ascii(const Buf *fitted) {
  for (size_t i = 0; i < runes_count(fitted); i++)
    if (!is_ascii(runes_of(fitted)[i])) return false;
  return true;
}

/* Only the tall font has the two-byte sets. */
static bool needs_tall_font(Stream *s, const Buf *fitted) {
  for (size_t i = 0; i < runes_count(fitted); i++) {
    Rune rune = runes_of(fitted)[i];
    if (!is_ascii(rune) && !has_before(s, rune, FIRST_WIDE)) return true;
  }
  return false;
}

/* Tall characters would be cut off on the lower line. */
static void move_to_top_line(Stream *s) {
  const Ram *ram = mirror_ram(s);
  const Window *window = &ram->windows[ram->window];
  if (window->cursor.y == window->area.y) return;
  int origin = ram->window == BASE_WINDOW ? 0 : window->area.x;
  bool past_end = window->cursor.x >= window_right(window);
  int x = past_end ? window->area.x : window->cursor.x;
  SEND(s, CMD_CURSOR, x - origin, 0);
}

/* Leaves the font and two-byte mode as the program had them. */
static void send_text(Stream *s, const Buf *fitted) {
  int font = mirror_ram(s)->mode[CMD_FONT_SIZE];
  bool multibyte = mirror_ram(s)->mode[CMD_MULTIBYTE];
  bool beyond_ascii = !is_all_ascii(fitted);
  bool tall = needs_tall_font(s, fitted);
  gu140_align(s);
  gu140_repay(s);
  confirm_text_modes(s);
  if (beyond_ascii) confirm_character_sets(s);
  if (tall) {
    gu140_set_mode(s, CMD_FONT_SIZE, FONT_TALL);
    move_to_top_line(s);
  }
  send_stretches(s, fitted, tall || (font == FONT_TALL && multibyte));
  if (beyond_ascii) gu140_set_mode(s, CMD_MULTIBYTE, multibyte);
  gu140_set_mode(s, CMD_FONT_SIZE, font);
}

bool gu140_text(Stream *s, const Buf *runes, Error *err) {
  Repertoire repertoire = {.has = module_has, .context = s, .owner = s->model->part};
  Buf fitted = {0};
  bool ok = text_fit(runes, &repertoire, s->strict, &fitted, err);
  if (ok) send_text(s, &fitted);
  buf_free(&fitted);
  return ok;
}

/* Labels have cells of a fixed width, since the proportional widths are known only for ASCII. */
enum { SMALL_ADVANCE = 6, TALL_ADVANCE = 8 };

static const RomFont fonts[] = {
    {.size = 7, .height = 8, .code = FONT_SMALL},
    {.size = 16, .height = 16, .code = FONT_TALL},
};

static bool has_one_byte(void *stream, Rune rune) {
  return has_before(stream, rune, FIRST_WIDE);
}

static bool fit_label(Stream *s, const RomFont *font, const Buf *runes, Buf *fitted, Error *err) {
  Repertoire repertoire = {.has = module_has, .context = s, .owner = s->model->part};
  if (font->code == FONT_SMALL) repertoire.has = has_one_byte;
  return text_fit(runes, &repertoire, s->strict, fitted, err);
}

static bool is_full_width(Stream *s, const RomFont *font, Rune rune) {
  if (font->code == FONT_SMALL || is_ascii(rune)) return false;
  if (!has_one_byte(s, rune)) return true;
  for (int setting = FIRST_WIDE; setting < SETTING_COUNT && is_ideograph(rune); setting++) {
    WireState wire = with_setting((WireState){0}, setting);
    if (is_two_byte_code(encode(s, &wire, rune))) return true;
  }
  return false;
}

static int advance(Stream *s, const RomFont *font, Rune rune) {
  if (font->code == FONT_SMALL) return SMALL_ADVANCE;
  return is_full_width(s, font, rune) ? 2 * TALL_ADVANCE : TALL_ADVANCE;
}

/* Two-byte mode is off for narrow characters, or some of them would come from a two-byte set. */
static void send_by_width(Stream *s, const RomFont *font, const Buf *fitted) {
  const Rune *runes = runes_of(fitted);
  size_t count = runes_count(fitted);
  for (size_t start = 0; start < count;) {
    bool full_width = is_full_width(s, font, runes[start]);
    size_t end = start + 1;
    while (end < count && is_full_width(s, font, runes[end]) == full_width) end++;
    Buf run = {.data = fitted->data + start * sizeof(Rune), .size = (end - start) * sizeof(Rune)};
    if (!full_width && !is_all_ascii(&run)) gu140_set_mode(s, CMD_MULTIBYTE, false);
    send_stretches(s, &run, full_width);
    start = end;
  }
}

static void set_magnification(Stream *s, Point wanted) {
  Point now = mirror_ram(s)->magnification;
  if (now.x != wanted.x || now.y != wanted.y) SEND(s, CMD_MAGNIFY, wanted.x, wanted.y);
}

static void type_label(Stream *s, const RomFont *font, Point at, const Buf *fitted) {
  const Ram *ram = mirror_ram(s);
  int old_font = ram->mode[CMD_FONT_SIZE];
  int old_width = ram->mode[CMD_CHAR_WIDTH];
  bool multibyte = ram->mode[CMD_MULTIBYTE];
  Point magnification = ram->magnification;
  gu140_align(s);
  gu140_borrow(s);
  gu140_set_mode(s, CMD_FONT_SIZE, font->code);
  if (font->code == FONT_SMALL) gu140_set_mode(s, CMD_CHAR_WIDTH, WIDTH_FIXED1);
  set_magnification(s, (Point){1, 1});
  gu140_set_cursor(s, at);
  confirm_text_modes(s);
  if (!is_all_ascii(fitted)) confirm_character_sets(s);
  send_by_width(s, font, fitted);
  if (ram->mode[CMD_MULTIBYTE] != multibyte) gu140_set_mode(s, CMD_MULTIBYTE, multibyte);
  set_magnification(s, magnification);
  gu140_set_mode(s, CMD_CHAR_WIDTH, old_width);
  gu140_set_mode(s, CMD_FONT_SIZE, old_font);
}

const Lettering gu140_lettering = {.fonts = fonts,
                                   .count = COUNT(fonts),
                                   .row_step = 8,
                                   .fit = fit_label,
                                   .advance = advance,
                                   .type = type_label};
