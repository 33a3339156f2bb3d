#include "gfx/letters.h"

#include "text/properties.h"

#include <string.h>

typedef struct {
  Letters *set;
  const Rune *runes;
  const Level *levels; /* NULL if all are 0 */
  Font font;           /* as asked for */
  Fallback *fallback;
  Buf shaped;
} Setter;

static Level level_at(const Setter *s, size_t at) {
  if (!s->levels) return 0;
  return s->levels[at];
}

static bool is_rtl_at(const Setter *s, size_t at) {
  return level_at(s, at) % 2;
}

static const Placed *placed_of(const Letters *set) {
  return (const Placed *)(void *)set->placed.data;
}

/* Adds a glyph to the right of those that the letter has, which were the last to be added. */
static void place(Letters *set, Letter *letter, const Glyph *glyph, Shaped shaped) {
  Placed placed = {shaped.index, {letter->advance + shaped.offset.x, shaped.offset.y}};
  if (!letter->count) letter->first = (uint32_t)(set->placed.size / sizeof placed);
  buf_add(&set->placed, &placed, sizeof placed);
  letter->count++;
  letter->advance = MIN(letter->advance + shaped.advance, COORDINATE_MAX);
  if (!glyph->ink.w) return;
  int left = placed.offset.x + glyph->ink.x;
  int top = placed.offset.y + glyph->ink.y;
  letter->spill_left = MAX(letter->spill_left, -left);
  letter->spill_right = MAX(left + glyph->ink.w - letter->advance, 0);
  set->ink.ascent = MAX(set->ink.ascent, -top);
  set->ink.descent = MAX(set->ink.descent, top + glyph->ink.h);
}

static bool set_shaped(Setter *s, Font font, size_t start, size_t end, Error *err) {
  buf_clear(&s->shaped);
  face_resize(font.face, font.size);
  if (!face_shape(font.face, s->runes + start, end - start, is_rtl_at(s, start), &s->shaped, err))
    return false;
  const Shaped *shaped = (const Shaped *)(void *)s->shaped.data;
  for (size_t i = 0; i < s->shaped.size / sizeof *shaped; i++) {
    Letter *letter = &letters_of(s->set)[start + shaped[i].rune];
    Glyph glyph = face_glyph(font.face, shaped[i].index);
    letter->font = font;
    place(s->set, letter, &glyph, shaped[i]);
  }
  return true;
}

/* On a sign, a picture that fills Unifont's cell reaches as low as the descenders beside it, so
 * that it adds nothing to the line's height. */
static int sinking(const Setter *s, Font font, Rune rune) {
  bool is_unifont = font.face != s->set->main.face && face_native_size(font.face);
  if (s->font.kind != FONT_SIGN || !is_unifont || rune_in_word(rune)) return 0;
  return MAX(letters_reach(s->set, 'p').descent - font_extent(font).descent, 0);
}

/* Only "sign" is kerned, since programs rely on the widths of the fonts that they name. */
static int kerning(const Setter *s, Font font, uint32_t code, Rune next) {
  if (s->font.kind != FONT_SIGN || !next) return 0;
  return face_kerning(font.face, code, font_code(font, next));
}

static void set_plain(Setter *s, Font usual, size_t start, size_t end) {
  for (size_t i = start; i < end; i++) {
    Rune rune = s->runes[i];
    if (rune == '\n' || rune_is_hint(rune)) continue;
    Font font = s->font.kind == FONT_SIGN ? font_for_sign_rune(usual, s->fallback, rune) : usual;
    Rune shown = is_rtl_at(s, i) ? rune_mirrored(rune) : rune;
    if (shown != rune && !font_has(font, s->fallback, &shown, 1)) shown = rune;
    Shaped shaped = {.index = font_code(font, shown)};
    if (font.face) shaped.offset.y = sinking(s, font, rune);
    uint8_t bits[5];
    Glyph glyph = font_glyph(font, shaped.index, bits);
    shaped.advance =
        glyph.advance + kerning(s, font, shaped.index, i + 1 < end ? s->runes[i + 1] : 0);
    letters_of(s->set)[i].font = font;
    place(s->set, &letters_of(s->set)[i], &glyph, shaped);
  }
}

static bool needs_shaping(const Setter *s, size_t start, size_t end) {
  for (size_t i = start; i < end; i++)
    if (rune_needs_shaping(s->runes[i])) return true;
  return false;
}

/* Sets a word in one face, a stretch of one direction at a time. */
static bool set_in(Setter *s, Font font, size_t start, size_t end, Error *err) {
  size_t stretch = start;
  for (size_t i = start + 1; i <= end; i++) {
    if (i < end && level_at(s, i) == level_at(s, stretch)) continue;
    if (!font.face || !needs_shaping(s, stretch, i))
      set_plain(s, font, stretch, i);
    else if (!set_shaped(s, font, stretch, i, err))
      return false;
    stretch = i;
  }
  return true;
}

/* Letters of scripts that need shaping do not share a face with those that don't, nor do any two
 * whose blocks of Unicode differ. */
static bool changes_script(Rune first, Rune rune) {
  enum { BLOCK = 128 };
  if (rune_combines(rune) || rune_is_hint(rune)) return false;
  return !rune_needs_shaping(first) || first / BLOCK != rune / BLOCK;
}

static bool set_word(Setter *s, size_t start, size_t end, Error *err);

/* For a word that no one face has: by script, or failing that by rune. */
static bool set_in_pieces(Setter *s, size_t start, size_t end, Error *err) {
  size_t piece = start;
  for (size_t i = start + 1; i <= end; i++) {
    if (i < end && !changes_script(s->runes[piece], s->runes[i])) continue;
    if (i - piece == end - start) break;
    if (!set_word(s, piece, i, err)) return false;
    piece = i;
  }
  for (; piece < end; piece++)
    if (!set_word(s, piece, piece + 1, err)) return false;
  return true;
}

static bool set_word(Setter *s, size_t start, size_t end, Error *err) {
  const Rune *word = s->runes + start;
  Font font = s->set->main;
  if (*word == '\n' || font_has(font, s->fallback, word, end - start))
    return set_in(s, font, start, end, err);
  if (!font_for_word(s->font, s->fallback, word, end - start, &font))
    return end - start == 1 || set_in_pieces(s, start, end, err);
  s->set->has_foreign = true;
  if (face_native_size(font.face) && (rune_in_word(*word) || rune_is_ideograph(*word)))
    s->set->is_coarse = true;
  return set_in(s, font, start, end, err);
}

static size_t word_end(const Rune *runes, size_t count, size_t start) {
  size_t end = start + 1;
  if (!rune_in_word(runes[start])) return end;
  while (end < count && rune_in_word(runes[end])) end++;
  return end;
}

bool letters_set(Letters *set, const Buf *runes, const Buf *levels, Font font, Fallback *fallback,
                 Error *err) {
  size_t count = runes_count(runes);
  buf_clear(&set->letters);
  buf_clear(&set->placed);
  *set = (Letters){.letters = set->letters, .placed = set->placed};
  set->main = font_for_text(font, fallback, runes);
  if (!count) return true;
  if (!buf_extend(&set->letters, count * sizeof(Letter))) return FAIL_MEMORY(err);
  memset(set->letters.data, 0, set->letters.size);
  Setter setter = {.set = set, .runes = runes_of(runes), .font = font, .fallback = fallback};
  if (levels->size) setter.levels = (const Level *)levels->data;
  bool ok = true;
  size_t start = 0;
  while (ok && start < count) {
    size_t end = word_end(setter.runes, count, start);
    ok = set_word(&setter, start, end, err);
    start = end;
  }
  buf_free(&setter.shaped);
  return ok && buf_ok(&set->placed, err);
}

void letter_draw(const Letters *set, const Letter *letter, Canvas *c, Point origin, Pen pen) {
  for (uint32_t i = 0; i < letter->count; i++) {
    const Placed *placed = &placed_of(set)[letter->first + i];
    uint8_t bits[5];
    Glyph glyph = font_glyph(letter->font, placed->code, bits);
    if (!glyph.ink.w) continue;
    int x = origin.x + placed->offset.x + glyph.corner.x;
    int y = origin.y + placed->offset.y + glyph.corner.y;
    canvas_blit_scaled(c, x, y, &glyph.dots, (Point){glyph.scale, glyph.scale}, pen);
  }
}

Extent letters_reach(const Letters *set, Rune rune) {
  uint8_t bits[5];
  Rect ink = font_glyph(set->main, font_code(set->main, rune), bits).ink;
  return (Extent){-ink.y, ink.y + ink.h};
}

void letters_free(Letters *set) {
  buf_free(&set->letters);
  buf_free(&set->placed);
}
