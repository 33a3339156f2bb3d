#include "gfx/typeset.h"

#include "text/breaks.h"
#include "text/charset.h"

static bool is_sign(const Layout *layout) {
  return layout->style.font.kind == FONT_SIGN;
}

static int line_pitch(const Layout *layout) {
  return layout->extent.ascent + layout->extent.descent;
}

static Extent extent_union(Extent a, Extent b) {
  return (Extent){MAX(a.ascent, b.ascent), MAX(a.descent, b.descent)};
}

const Line *layout_lines(const Layout *layout, size_t *count) {
  *count = layout->lines.size / sizeof(Line);
  return (const Line *)(void *)layout->lines.data;
}

/* The height of all the lines, if the first and last reach only as far as `outer`. */
static int height_within(const Layout *layout, Extent outer) {
  int64_t count = (int64_t)(layout->lines.size / sizeof(Line));
  if (!count) return 0;
  int64_t height = (count - 1) * line_pitch(layout) + outer.ascent + outer.descent;
  return (int)MIN(height, COORDINATE_MAX);
}

static bool has_small_letters(const Buf *runes) {
  for (size_t i = 0; i < runes_count(runes); i++)
    if (runes_of(runes)[i] >= 'a' && runes_of(runes)[i] <= 'z') return true;
  return false;
}

/* A sign's line is `size` high with its capitals in the middle, and grows only if its ink needs
 * more. Small letters always get room for ascenders and descenders, so that a changing word keeps
 * its size and place. */
static void measure_sign_line(Layout *layout) {
  const Letters *set = &layout->letters;
  int size = layout->style.font.size;
  Extent capital = letters_reach(set, 'H');
  Extent small = extent_union(letters_reach(set, 'd'), letters_reach(set, 'p'));
  Extent needed = extent_union(set->ink, capital);
  if (has_small_letters(&layout->runes)) needed = extent_union(needed, small);
  int descent = MAX((size - capital.ascent) / 2, small.descent);
  descent = MAX(MIN(descent, size - needed.ascent), needed.descent);
  layout->extent = (Extent){MAX(size - descent, needed.ascent), descent};
  layout->needed = needed;
}

static void measure_line(Layout *layout) {
  if (is_sign(layout)) {
    measure_sign_line(layout);
    return;
  }
  layout->extent = font_extent(layout->letters.main);
  if (layout->letters.has_foreign) {
    int scale = MAX(layout->style.font.size / FALLBACK_SIZE, 1);
    Extent unifont = {FALLBACK_ASCENT * scale, (FALLBACK_SIZE - FALLBACK_ASCENT) * scale};
    layout->extent = extent_union(layout->extent, unifont);
  }
  layout->needed = extent_union(layout->extent, layout->letters.ink);
}

/* The letter in a line's place `at`; the leftmost place is `line->start`. */
static const Letter *letter_at(const Layout *layout, const Line *line, size_t at) {
  const uint32_t *order = (const uint32_t *)(void *)layout->order.data;
  return &letters_of(&layout->letters)[layout->order.size ? line->start + order[at] : at];
}

/* On a sign, the hook of a leading "j" counts as part of the line. */
static int indent(const Layout *layout, const Line *line) {
  if (!is_sign(layout) || line->start == line->end) return 0;
  return letter_at(layout, line, line->start)->spill_left;
}

static void finish_line(Layout *layout, Line *line) {
  size_t count = line->end - line->start;
  if (layout->order.size) {
    uint32_t *order = (uint32_t *)(void *)layout->order.data;
    levels_order((const Level *)layout->levels.data + line->start, count, order + line->start);
  }
  if (is_sign(layout) && count)
    line->width += indent(layout, line) + letter_at(layout, line, line->end - 1)->spill_right;
  layout->width = MAX(layout->width, line->width);
}

static void wrap_within(Layout *layout, int room) {
  Wrapping wrapping = {.runes = &layout->runes,
                       .letters = letters_of(&layout->letters),
                       .breaks = layout->breaks.data,
                       .room = room,
                       .even = layout->style.even};
  buf_clear(&layout->lines);
  layout->harm = wrap_lines(&wrapping, &layout->lines);
  layout->width = 0;
  Line *lines = (Line *)(void *)layout->lines.data;
  for (size_t i = 0; i < layout->lines.size / sizeof(Line); i++) finish_line(layout, &lines[i]);
}

static int room_for_line(const Layout *layout) {
  return layout->style.width + font_overhang(layout->letters.main);
}

static void break_lines(Layout *layout) {
  enum { MOST_TRIES = 3 };
  int room = room_for_line(layout);
  wrap_within(layout, room);
  /* Ink that spills from the ends of a full line needs room too. */
  for (int i = 0; i < MOST_TRIES && is_sign(layout) && layout->breaks.size; i++) {
    int excess = layout->width - room_for_line(layout);
    if (excess <= 0 || layout->harm == HARM_BROKE_WORD) break;
    room -= excess;
    wrap_within(layout, room);
  }
  layout->height = height_within(layout, layout->extent);
  if (is_sign(layout) && layout->style.height && layout->height > layout->style.height)
    layout->height = MAX(height_within(layout, layout->needed), layout->style.height);
}

static bool set_letters(Layout *layout, int size, Error *err) {
  Style *s = &layout->style;
  s->font.size = size;
  return letters_set(&layout->letters, &layout->runes, &layout->levels, s->font, s->fallback, err);
}

/* The words of a sign that are not in Unifont take their size from those that are. */
static bool follows_unifont(const Layout *layout) {
  return is_sign(layout) && layout->letters.is_coarse;
}

static bool lay_out_at(Layout *layout, int size, Error *err) {
  if (!set_letters(layout, size, err)) return false;
  int whole = MAX(size / FALLBACK_SIZE, 1) * FALLBACK_SIZE;
  if (follows_unifont(layout) && size != whole && !set_letters(layout, whole, err)) return false;
  measure_line(layout);
  break_lines(layout);
  return buf_ok(&layout->lines, err);
}

static bool is_too_wide(const Layout *layout) {
  return layout->style.width && layout->width > room_for_line(layout);
}

bool layout_fits(const Layout *layout) {
  int room = layout->style.height;
  bool is_too_high = room && height_within(layout, layout->needed) > room;
  return layout->harm != HARM_BROKE_WORD && !is_too_wide(layout) && !is_too_high;
}

int layout_rows(const Layout *layout) {
  int spare = layout->style.height - layout->needed.ascent - layout->needed.descent;
  return spare < 0 ? 0 : spare / line_pitch(layout) + 1;
}

/* The next size to try, or 0. A sign that is many times too high cannot fit at half its size, so a
 * long text is spared the sizes between. */
static int next_size(const Layout *layout, int tried) {
  enum { FAR_TOO_HIGH = 16, SMALLEST_HALVED = 12 };
  Font font = layout->style.font;
  font.size = MIN(font.size, tried);
  if (follows_unifont(layout)) return MAX(font.size - FALLBACK_SIZE, 0);
  int room = layout->style.height;
  bool is_far = is_sign(layout) && room && layout->height / room >= FAR_TOO_HIGH;
  return is_far && font.size >= SMALLEST_HALVED ? font.size / 2 : font_smaller_size(font);
}

/* Keeping a number with its word is worth up to a third of the size. */
static bool shrink_to_fit(Layout *layout, Error *err) {
  int parted_size = 0; /* the largest that fits with a number parted from its word */
  int asked = layout->style.font.size;
  for (;;) {
    bool fits = layout_fits(layout);
    if (fits && layout->harm == HARM_NONE) return true;
    if (fits && !parted_size) parted_size = layout->style.font.size;
    asked = next_size(layout, asked);
    if (3 * asked < 2 * parted_size) return lay_out_at(layout, parted_size, err);
    if (!asked) return true;
    if (!lay_out_at(layout, asked, err)) return false;
  }
}

static bool can_draw(void *style, Rune rune) {
  const Style *s = style;
  return font_can_draw(s->font, s->fallback, rune);
}

static bool read_text(Layout *layout, const char *text, size_t size, Error *err) {
  Style *s = &layout->style;
  Repertoire font = {
      .has = can_draw, .context = s, .owner = "the font", .replaced = &layout->replaced};
  Buf read = {0};
  bool ok = s->font.kind == FONT_CELLS ? text_read(text, size, s->strict, &read, err)
                                       : text_read_hinted(text, size, s->strict, &read, err);
  ok = ok && text_fit(&read, &font, s->strict, &layout->runes, err);
  buf_free(&read);
  return ok && buf_ok(&layout->replaced, err);
}

static bool find_directions(Layout *layout, Error *err) {
  if (layout->style.font.kind == FONT_CELLS) return true;
  if (!text_levels(&layout->runes, &layout->levels, &layout->is_rtl, err)) return false;
  if (layout->levels.size) buf_extend(&layout->order, layout->levels.size * sizeof(uint32_t));
  return buf_ok(&layout->order, err);
}

bool layout_text(Layout *layout, const char *text, size_t size, const Style *style, Error *err) {
  Style *s = &layout->style;
  *s = *style;
  s->font = font_available(s->font, s->fallback);
  if (!read_text(layout, text, size, err) || !find_directions(layout, err)) return false;
  bool wraps = s->wrap && s->width;
  if (wraps && !text_breaks(&layout->runes, s->even, &layout->breaks, err)) return false;
  if (!lay_out_at(layout, s->font.size, err)) return false;
  return !s->fit || shrink_to_fit(layout, err);
}

static int aligned(int start, int room, int size, Align align) {
  return start + (room - size) * (int)align / 2;
}

/* Where the first line starts, from the top of the box. The blank rows of a sign's lines, or of
 * fitted ones, leave the box before their ink does. */
static int first_top(const Layout *layout) {
  const Style *s = &layout->style;
  int top = aligned(0, s->height, height_within(layout, layout->extent), s->valign);
  int spare = s->height - height_within(layout, layout->needed);
  if (!s->height || spare < 0 || !(s->fit || is_sign(layout))) return top;
  int highest = layout->needed.ascent - layout->extent.ascent;
  if (height_within(layout, layout->extent) > s->height && s->valign == ALIGN_CENTRE)
    return highest + spare / 2;
  return (int)clamp(top, highest, highest + spare);
}

bool layout_is_clipped(const Layout *layout) {
  Extent ink = layout->style.font.kind == FONT_CELLS ? layout->extent : layout->letters.ink;
  int top = first_top(layout) + layout->extent.ascent - ink.ascent;
  int room = layout->style.height;
  bool has_ink = ink.ascent || ink.descent;
  bool is_outside = top < 0 || top + height_within(layout, ink) > room;
  return is_too_wide(layout) || (room && has_ink && is_outside);
}

static void draw_line(const Layout *layout, const Line *line, Canvas *c, Point corner, Pen pen) {
  if (pen == PEN_OVERWRITE) {
    canvas_fill(c, (Rect){corner.x, corner.y, line->width, line_pitch(layout)}, PEN_CLEAR);
    pen = PEN_OR;
  }
  /* A character this far outside the canvas cannot mark it. */
  int reach = 4 * MAX(line_pitch(layout), layout->style.font.size);
  if (corner.y <= -reach) return;
  Point origin = {corner.x + indent(layout, line), corner.y + layout->extent.ascent};
  for (size_t i = line->start; i < line->end && origin.x < c->width + reach; i++) {
    const Letter *letter = letter_at(layout, line, i);
    if (origin.x > -reach) letter_draw(&layout->letters, letter, c, origin, pen);
    origin.x += letter->advance;
  }
}

void layout_draw(const Layout *layout, Canvas *c, Point at, Pen pen) {
  const Style *s = &layout->style;
  size_t count;
  const Line *lines = layout_lines(layout, &count);
  int top = at.y + first_top(layout);
  int overhang = font_overhang(layout->letters.main);
  for (size_t i = 0; i < count && top < c->height; i++) {
    int left = aligned(at.x, s->width, lines[i].width - overhang, s->align);
    draw_line(layout, &lines[i], c, (Point){left, top}, pen);
    top += line_pitch(layout);
  }
}

void layout_free(Layout *layout) {
  buf_free(&layout->runes);
  buf_free(&layout->levels);
  buf_free(&layout->breaks);
  buf_free(&layout->lines);
  buf_free(&layout->order);
  buf_free(&layout->replaced);
  letters_free(&layout->letters);
}
