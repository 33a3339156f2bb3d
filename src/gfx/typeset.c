#include "gfx/typeset.h"

#include "gfx/builtin.h"
#include "text/charset.h"

enum { SMALLEST_FILE_SIZE = 8 };

/* A built-in font's rows above the baseline. One blank row lies below it. */
static int builtin_ascent(const Style *s) {
  return s->kind == FONT_MINI ? 5 : 7;
}

static int builtin_height(const Style *s) {
  return builtin_ascent(s) + 1;
}

static int builtin_scale(const Style *s) {
  return MAX(s->size / builtin_height(s), 1);
}

static int fallback_scale(const Style *s) {
  return MAX(s->size / FALLBACK_SIZE, 1);
}

static bool is_ideograph(Rune rune) {
  return (rune >= 0x2E80 && rune <= 0x9FFF) || (rune >= 0xFF00 && rune <= 0xFF60);
}

/* The built-in glyph's width, or 0. Its few kanji would not match Unifont's beside them. */
static int builtin_glyph(const Style *s, Rune rune, uint8_t columns[5]) {
  uint8_t bits[32];
  if (is_ideograph(rune) && fallback_glyph(s->fallback, rune, bits).width) return 0;
  if (s->kind == FONT_5X7) return builtin_5x7(rune, columns) ? 5 : 0;
  return builtin_mini(rune >= 'a' && rune <= 'z' ? rune - 'a' + 'A' : rune, columns);
}

static bool font_has(void *style, Rune rune) {
  const Style *s = style;
  uint8_t columns[5];
  if (s->kind == FONT_CELLS) return true;
  return s->kind == FONT_FILE ? face_has(s->face, rune) : builtin_glyph(s, rune, columns) > 0;
}

/* Spaces, quotes, dashes and accented Latin letters look better as stand-ins from the same font
 * than as Unifont's, which would also make the line taller. */
static bool can_draw(void *style, Rune rune) {
  const Style *s = style;
  uint8_t bits[32];
  if (font_has(style, rune)) return true;
  bool is_latin = rune < 0x180;
  bool is_punctuation = (rune >= 0x2000 && rune <= 0x202F) || rune == U'™' || rune == U'−';
  if (is_latin || is_punctuation || rune_is_mark(rune)) return false;
  return fallback_glyph(s->fallback, rune, bits).width > 0;
}

static void put_glyph(const Canvas *glyph, int ascent, int scale, Canvas *c, Point origin,
                      Pen pen) {
  canvas_blit_scaled(c, origin.x, origin.y - ascent * scale, glyph, (Point){scale, scale}, pen);
}

/* Draws one character from `origin` on the baseline and returns its advance. With no canvas it
 * only measures. */
static int put(const Style *s, Rune rune, Canvas *c, Point origin, Pen pen) {
  if (s->kind == FONT_CELLS) return 1;
  if (s->kind == FONT_FILE && face_has(s->face, rune))
    return face_draw(s->face, rune, c, origin, pen);
  uint8_t bits[32];
  int width = s->kind == FONT_FILE ? 0 : builtin_glyph(s, rune, bits);
  if (width) {
    Canvas glyph = canvas_over(bits, width, 8);
    if (c) put_glyph(&glyph, builtin_ascent(s), builtin_scale(s), c, origin, pen);
    return (width + 1) * builtin_scale(s); /* a blank column follows */
  }
  Canvas glyph = fallback_glyph(s->fallback, rune, bits);
  if (c) put_glyph(&glyph, FALLBACK_ASCENT, fallback_scale(s), c, origin, pen);
  return glyph.width * fallback_scale(s);
}

static Extent line_extent(const Style *s, bool uses_fallback) {
  if (s->kind == FONT_CELLS) return (Extent){1, 0};
  int scale = builtin_scale(s);
  Extent e = {.ascent = builtin_ascent(s) * scale, .descent = scale};
  if (s->kind == FONT_FILE) e = face_resize(s->face, s->size);
  if (!uses_fallback) return e;
  return (Extent){MAX(e.ascent, FALLBACK_ASCENT * fallback_scale(s)),
                  MAX(e.descent, (FALLBACK_SIZE - FALLBACK_ASCENT) * fallback_scale(s))};
}

/* Japanese and Chinese break between any two characters, except before closing punctuation. */
static bool may_break(Rune before, Rune after) {
  if (before == ' ' || after == ' ') return before != ' ';
  if (before == '-') return after > '9';
  return (is_ideograph(before) || is_ideograph(after)) &&
         rune_find(U"、。，．！？）」』ー", after) < 0;
}

/* The longest line from `start`, by the width `room`. */
static Line next_line(Layout *layout, size_t start, int room) {
  const Rune *runes = runes_of(&layout->runes);
  Line line = {.start = start, .end = start};
  Line at_break = line;
  for (; line.end < runes_count(&layout->runes) && runes[line.end] != '\n'; line.end++) {
    if (line.end > start && may_break(runes[line.end - 1], runes[line.end])) at_break = line;
    int width = line.width + put(&layout->style, runes[line.end], NULL, (Point){0}, PEN_OR);
    if (width > room && line.end > start) {
      if (at_break.end > start) return at_break;
      layout->broke_word = true;
      return line;
    }
    line.width = MIN(width, COORDINATE_MAX);
  }
  return line;
}

/* The blank column after a built-in glyph, and the blank row under it, may hang outside the box. */
static int overhang(const Style *s) {
  return s->kind == FONT_5X7 || s->kind == FONT_MINI ? builtin_scale(s) : 0;
}

static void break_lines(Layout *layout, bool uses_fallback) {
  const Style *s = &layout->style;
  const Rune *runes = runes_of(&layout->runes);
  size_t count = runes_count(&layout->runes);
  int room = s->wrap && s->width ? s->width + overhang(s) : INT32_MAX;
  layout->extent = line_extent(s, uses_fallback);
  layout->width = 0;
  layout->height = 0;
  layout->broke_word = false;
  buf_clear(&layout->lines);
  size_t at = 0;
  while (at < count) {
    Line line = next_line(layout, at, room);
    buf_add(&layout->lines, &line, sizeof line);
    layout->width = MAX(layout->width, line.width);
    layout->height =
        MIN(layout->height + layout->extent.ascent + layout->extent.descent, COORDINATE_MAX);
    at = line.end;
    while (at < count && runes[at] == ' ') at++;
    if (at < count && runes[at] == '\n') at++;
  }
}

bool layout_fits(const Layout *layout) {
  const Style *s = &layout->style;
  return !layout->broke_word && (!s->width || layout->width <= s->width + overhang(s)) &&
         (!s->height || layout->height <= s->height);
}

static bool needs_fallback(Layout *layout) {
  for (size_t i = 0; i < runes_count(&layout->runes); i++) {
    Rune rune = runes_of(&layout->runes)[i];
    if (rune != '\n' && !font_has(&layout->style, rune)) return true;
  }
  return false;
}

/* The next size to try, or 0. A bitmap font comes in whole multiples of its height. An outline font
 * loses a sixteenth at a time, so that a large one needs few tries. */
static int smaller_size(const Style *s) {
  int step = s->kind == FONT_FILE ? face_native_size(s->face) : builtin_height(s);
  if (step) return MAX(s->size / step - 1, 0) * step;
  int size = s->size - MAX(s->size / 16, 1);
  return size >= SMALLEST_FILE_SIZE ? size : 0;
}

bool layout_text(Layout *layout, const char *text, size_t size, const Style *style, Error *err) {
  Style *s = &layout->style;
  *s = *style;
  Repertoire font = {.has = can_draw, .context = s, .owner = "the font"};
  Buf read = {0};
  bool ok = text_read(text, size, false, &read, err) &&
            text_fit(&read, &font, false, &layout->runes, err);
  buf_free(&read);
  if (!ok) return false;
  bool uses_fallback = needs_fallback(layout);
  break_lines(layout, uses_fallback);
  while (s->fit && !layout_fits(layout)) {
    int smaller = smaller_size(s);
    if (!smaller) break;
    s->size = smaller;
    break_lines(layout, uses_fallback);
  }
  return buf_ok(&layout->lines, err);
}

const Line *layout_lines(const Layout *layout, size_t *count) {
  *count = layout->lines.size / sizeof(Line);
  return (const Line *)(void *)layout->lines.data;
}

static int aligned(int start, int room, int size, Align align) {
  return start + (room - size) * (int)align / 2;
}

static int line_pitch(const Layout *layout) {
  return layout->extent.ascent + layout->extent.descent;
}

static void draw_line(const Layout *layout, const Line *line, Canvas *c, Point corner, Pen pen) {
  const Style *s = &layout->style;
  if (pen == PEN_OVERWRITE) {
    canvas_fill(c, (Rect){corner.x, corner.y, line->width, line_pitch(layout)}, PEN_CLEAR);
    pen = PEN_OR;
  }
  /* A character this far outside the canvas cannot mark it, so it is at most measured. */
  int reach = 4 * MAX(line_pitch(layout), s->size);
  if (corner.y <= -reach) return;
  Point origin = {corner.x, corner.y + layout->extent.ascent};
  for (size_t i = line->start; i < line->end && origin.x < c->width + reach; i++) {
    Canvas *target = origin.x > -reach ? c : NULL;
    origin.x += put(s, runes_of(&layout->runes)[i], target, origin, pen);
  }
}

void layout_draw(const Layout *layout, Canvas *c, Point at, Pen pen) {
  const Style *s = &layout->style;
  size_t count;
  const Line *lines = layout_lines(layout, &count);
  int top = aligned(at.y, s->height, layout->height, s->valign);
  if (s->kind == FONT_FILE) face_resize(s->face, s->size);
  for (size_t i = 0; i < count && top < c->height; i++) {
    int left = aligned(at.x, s->width, lines[i].width - overhang(s), s->align);
    draw_line(layout, &lines[i], c, (Point){left, top}, pen);
    top += line_pitch(layout);
  }
}

void layout_free(Layout *layout) {
  buf_free(&layout->runes);
  buf_free(&layout->lines);
}
