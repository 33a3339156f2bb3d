#include "gfx/typeface.h"

#include "gfx/builtin.h"
#include "text/properties.h"

enum {
  SMALLEST_FILE_SIZE = 8,
  SMALLEST_SIGN_SIZE = 6,
  SMALLEST_OUTLINE = 9, /* in dots to the em; below these, counters fill in */
  SMALLEST_BOLD = 11,
  SMALLEST_ORNATE_BOLD = 20, /* for the finer loops of scripts such as Thai */
  SMALLEST_PICTOGRAM = 24,   /* below this, Unifont's dots are clearer than any outline */
};

/* Fonts drawn dot by dot beat hinted outlines at these sizes. The first that has the text wins. */
static const struct {
  int least, most;
  Stock stock;
} pixel_faces[] = {
    {1, 6, STOCK_FIXED_6},    {7, 7, STOCK_FIXED_7},    {9, 10, STOCK_PIXEL_8},
    {8, 10, STOCK_FIXED_8},   {11, 14, STOCK_PIXEL_10}, {15, 16, STOCK_PIXEL_12},
    {17, 21, STOCK_PIXEL_14}, {22, 26, STOCK_PIXEL_18},
};

static Font file_font(Face *face, int size) {
  return (Font){.kind = FONT_FILE, .size = size, .face = face};
}

static bool is_builtin(Font font) {
  return font.kind == FONT_5X7 || font.kind == FONT_MINI;
}

/* A built-in font's rows above the baseline. One blank row lies below it. */
static int builtin_ascent(Font font) {
  return font.kind == FONT_MINI ? 5 : 7;
}

static int builtin_height(Font font) {
  return builtin_ascent(font) + 1;
}

static int builtin_scale(Font font) {
  return MAX(font.size / builtin_height(font), 1);
}

/* The glyph's width, or 0. */
static int builtin_glyph(Font font, Rune rune, uint8_t columns[5]) {
  if (font.kind == FONT_5X7) return builtin_5x7(rune, columns) ? 5 : 0;
  return builtin_mini(rune >= 'a' && rune <= 'z' ? rune - 'a' + 'A' : rune, columns);
}

uint32_t font_code(Font font, Rune rune) {
  uint32_t index = font.face ? face_index(font.face, rune) : 0;
  if (index) return index;
  if (rune_is_fixed_space(rune)) return font_code(font, ' ');
  return font.face ? 0 : rune;
}

static bool unifont_has(Fallback *fallback, Rune rune) {
  Face *face = fallback_unifont(fallback, rune);
  return face && face_index(face, rune);
}

static bool has_rune(Font font, Fallback *fallback, Rune rune) {
  uint8_t columns[5];
  if (font.kind == FONT_CELLS || rune_is_hint(rune)) return true;
  if (font.kind == FONT_FILE) return font.face && font_code(font, rune);
  /* The built-in font's few kanji would not match Unifont's beside them. */
  if (rune_is_ideograph(rune) && unifont_has(fallback, rune)) return false;
  return builtin_glyph(font, font_code(font, rune), columns) > 0;
}

bool font_has(Font font, Fallback *fallback, const Rune *runes, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (!has_rune(font, fallback, runes[i])) return false;
  return true;
}

Glyph font_glyph(Font font, uint32_t code, uint8_t bits[5]) {
  if (font.kind == FONT_CELLS) return (Glyph){.advance = 1};
  if (font.kind == FONT_FILE) {
    face_resize(font.face, font.size);
    return face_glyph(font.face, code);
  }
  int width = builtin_glyph(font, code, bits);
  Point corner = {0, -builtin_ascent(font)};
  return glyph_of(canvas_over(bits, width, 8), corner, width + 1, builtin_scale(font));
}

Extent font_extent(Font font) {
  if (font.kind == FONT_CELLS) return (Extent){1, 0};
  if (font.kind == FONT_FILE) return face_resize(font.face, font.size);
  return (Extent){builtin_ascent(font) * builtin_scale(font), builtin_scale(font)};
}

int font_overhang(Font font) {
  return is_builtin(font) ? builtin_scale(font) : 0;
}

/* From an accented capital to a descender is about seven sixths of an em. */
static int em_for(int size) {
  return MAX(size * 6 / 7, SMALLEST_OUTLINE);
}

static Font sign_outline(Fallback *fallback, int size, bool bold) {
  Face *face = fallback_stock(fallback, bold ? STOCK_OUTLINE_BOLD : STOCK_OUTLINE);
  return file_font(face, em_for(size));
}

static bool takes_bold(int size) {
  return em_for(size) >= SMALLEST_BOLD;
}

Font font_available(Font font, Fallback *fallback) {
  if (font.kind != FONT_SIGN) return font;
  if (!fallback_stock(fallback, STOCK_OUTLINE_BOLD)) font.kind = FONT_5X7;
  if (font.kind == FONT_5X7 && font.size < builtin_height(font)) font.kind = FONT_MINI;
  return font;
}

/* A pixel font gives way if the outline font has a letter that it lacks, so that the two do not
 * take turns. */
static bool suits_text(Font pixels, Font outline, Fallback *fallback, const Buf *runes) {
  for (size_t i = 0; i < runes_count(runes); i++) {
    Rune rune = runes_of(runes)[i];
    if (!rune_in_word(rune) || has_rune(pixels, fallback, rune)) continue;
    if (has_rune(outline, fallback, rune)) return false;
  }
  return true;
}

Font font_for_text(Font font, Fallback *fallback, const Buf *runes) {
  if (font.kind != FONT_SIGN) return font;
  Font bold = sign_outline(fallback, font.size, true);
  for (int i = 0; i < COUNT(pixel_faces); i++) {
    if (font.size < pixel_faces[i].least || font.size > pixel_faces[i].most) continue;
    Face *face = fallback_stock(fallback, pixel_faces[i].stock);
    if (!face) continue;
    Font pixels = file_font(face, face_native_size(face));
    if (suits_text(pixels, bold, fallback, runes)) return pixels;
  }
  Font outline = sign_outline(fallback, font.size, takes_bold(font.size));
  return outline.face ? outline : bold;
}

/* The full stop of the 8-dot face is a cross, which makes 2.80 read as 2+80. */
Font font_for_sign_rune(Font font, Fallback *fallback, Rune rune) {
  enum { CROSSED_SIZE = 8 };
  if (rune != '.' || font.size != CROSSED_SIZE || !font.face) return font;
  if (font.face != fallback_stock(fallback, STOCK_FIXED_8)) return font;
  Face *face = fallback_stock(fallback, STOCK_FIXED_7);
  return face ? file_font(face, face_native_size(face)) : font;
}

typedef enum { FROM_BOLD, FROM_REGULAR, FROM_DOTS, FROM_SYMBOLS, FROM_ANY, FROM_UNIFONT } Source;

/* What a source offers a sign for a word. Its face may be NULL. */
static Font offer(Source source, int size, Fallback *fallback, const Rune *word, size_t count) {
  bool is_picture = !rune_in_word(word[0]); /* an ideograph or an emoji */
  bool suits_dots = is_picture && size >= FALLBACK_SIZE && size < SMALLEST_PICTOGRAM;
  Face *face = NULL;
  switch (source) {
  case FROM_BOLD: return takes_bold(size) ? sign_outline(fallback, size, true) : file_font(NULL, 0);
  case FROM_REGULAR: return sign_outline(fallback, size, false);
  case FROM_DOTS: return file_font(suits_dots ? fallback_unifont(fallback, word[0]) : NULL, size);
  case FROM_UNIFONT: return file_font(fallback_unifont(fallback, word[0]), size);
  case FROM_SYMBOLS: face = is_picture ? fallback_stock(fallback, STOCK_SYMBOLS) : NULL; break;
  case FROM_ANY:
    face = fallback_search(fallback, em_for(size) >= SMALLEST_ORNATE_BOLD, word, count);
    break;
  }
  return file_font(face, em_for(size));
}

bool font_for_word(Font font, Fallback *fallback, const Rune *word, size_t count, Font *found) {
  Source first = font.kind == FONT_SIGN ? FROM_BOLD : FROM_UNIFONT;
  for (Source source = first; source <= FROM_UNIFONT; source++) {
    *found = offer(source, font.size, fallback, word, count);
    if (found->face && font_has(*found, fallback, word, count)) return true;
  }
  return false;
}

/* Spaces, quotes, dashes and accented Latin letters look better as stand-ins from the same font
 * than as Unifont's, which would also make the line taller. */
static bool prefers_standin(Rune rune) {
  bool is_latin = rune < 0x180;
  bool is_punctuation = (rune >= 0x2000 && rune <= 0x202F) || rune == U'™' || rune == U'−';
  return is_latin || is_punctuation || rune_is_mark(rune);
}

bool font_can_draw(Font font, Fallback *fallback, Rune rune) {
  if (font.kind != FONT_SIGN)
    return has_rune(font, fallback, rune) ||
           (!prefers_standin(rune) && unifont_has(fallback, rune));
  Font found;
  font.size = FALLBACK_SIZE; /* at which every source is tried, the cheap ones first */
  return font_for_word(font, fallback, &rune, 1, &found);
}

/* A bitmap font comes in whole multiples of its height. An outline font loses a sixteenth at a
 * time, so that a large one needs few tries. */
int font_smaller_size(Font font) {
  int step = is_builtin(font) ? builtin_height(font) : 0;
  if (font.kind == FONT_FILE) step = face_native_size(font.face);
  if (step) return MAX(font.size / step - 1, 0) * step;
  int size = font.size - MAX(font.size / 16, 1);
  return size >= (font.kind == FONT_SIGN ? SMALLEST_SIGN_SIZE : SMALLEST_FILE_SIZE) ? size : 0;
}
