#include "gfx/face.h"

#include "gfx/shaper.h"
#include "text/legacy.h"

#include <stdlib.h>
#include <sys/stat.h>

Glyph glyph_of(Canvas dots, Point corner, int advance, int scale) {
  Rect ink = dots.width ? canvas_ink(&dots) : (Rect){0};
  return (Glyph){
      .dots = dots,
      .scale = scale,
      .corner = {corner.x * scale, corner.y * scale},
      .ink = {(corner.x + ink.x) * scale, (corner.y + ink.y) * scale, ink.w * scale, ink.h * scale},
      .advance = advance * scale};
}

#ifdef HAVE_FREETYPE
#include "core/library.h"

#include <ft2build.h>
#include FT_FREETYPE_H
#include FT_BDF_H

/* clang-format off */
#define FT_FUNCTIONS(F) \
  F(FT_Done_FreeType) F(FT_Get_BDF_Charset_ID) F(FT_Get_Char_Index) F(FT_Get_Kerning) \
  F(FT_Init_FreeType) F(FT_Load_Glyph) F(FT_New_Face) F(FT_Select_Size) F(FT_Set_Charmap) \
  F(FT_Set_Pixel_Sizes)
/* clang-format on */
LIBRARY(ft, "libfreetype.so.6", "libfreetype6", FT_FUNCTIONS);

enum {
  LARGEST_METRIC = 1024, /* in dots, whatever a damaged font claims */
  KEPT_GLYPHS = 256,
};

/* Hinting is slow, and so is seeking in a compressed font, so glyphs are kept once drawn. */
typedef struct {
  uint32_t index;
  int size; /* 0 while empty */
  Glyph glyph;
  Buf store;
} Kept;

struct Face {
  FT_Library library;
  FT_Face font;
  Legacy legacy;
  Shaper shaper;
  int native_size;
  bool is_close;
  int size;  /* as last asked for */
  int scale; /* by which a bitmap font is enlarged */
  Kept kept[KEPT_GLYPHS];
};

static void choose_encoding(Face *face) {
  FT_Face font = face->font;
  if (font->charmap || !font->num_charmaps) return; /* FreeType has found Unicode */
  ft.FT_Set_Charmap(font, font->charmaps[0]);
  const char *encoding, *registry;
  if (ft.FT_Get_BDF_Charset_ID(font, &encoding, &registry) == 0 && encoding && registry)
    legacy_open(&face->legacy, registry, encoding);
}

static bool load(Face *face, const char *path, int index, Error *err) {
  struct stat info;
  if (stat(path, &info) != 0) return FAIL_ERRNO(err, "open", path);
  if (info.st_size > LIMIT_FONT_BYTES)
    return FAIL(err, ERR_LIMIT, "%s is too large: the limit is %d bytes", path, LIMIT_FONT_BYTES);
  if (ft.FT_Init_FreeType(&face->library)) return FAIL_MEMORY(err);
  if (!S_ISREG(info.st_mode) || ft.FT_New_Face(face->library, path, index, &face->font) ||
      (!FT_IS_SCALABLE(face->font) && face->font->num_fixed_sizes < 1))
    return FAIL(err, ERR_FORMAT, "%s is not a readable BDF, PCF, TrueType or OpenType font", path);
  choose_encoding(face);
  if (!FT_IS_SCALABLE(face->font))
    face->native_size = (int)clamp(face->font->available_sizes[0].height, 1, LIMIT_FONT_SIZE);
  return true;
}

Face *face_open(const char *path, int index, Error *err) {
  if (!library_load(&ft_library, "a font file", err)) return NULL;
  Face *face = allocate(sizeof *face, err);
  if (!face) return NULL;
  if (load(face, path, index, err)) return face;
  face_close(face);
  return NULL;
}

void face_close(Face *face) {
  if (!face) return;
  for (int i = 0; i < KEPT_GLYPHS; i++) buf_free(&face->kept[i].store);
  shaper_close(&face->shaper);
  legacy_close(&face->legacy);
  if (face->library) ft.FT_Done_FreeType(face->library);
  free(face);
}

void face_set_native_size(Face *face, int size) {
  face->native_size = size;
}

void face_set_close(Face *face) {
  face->is_close = true;
}

int face_native_size(const Face *face) {
  return face->native_size;
}

/* Of the sizes that a bitmap font was drawn in, the index of the nearest. */
static int nearest_strike(FT_Face font, int size) {
  const FT_Bitmap_Size *strikes = font->available_sizes;
  int best = 0;
  for (int i = 1; i < font->num_fixed_sizes; i++)
    if (abs(strikes[i].height - size) < abs(strikes[best].height - size)) best = i;
  return best;
}

static void set_size(Face *face, int size) {
  FT_Face font = face->font;
  int drawn = face->native_size ? face->native_size : size;
  if (FT_IS_SCALABLE(font)) {
    ft.FT_Set_Pixel_Sizes(font, 0, (FT_UInt)drawn);
  } else {
    int strike = nearest_strike(font, size);
    drawn = MAX(font->available_sizes[strike].height, 1);
    ft.FT_Select_Size(font, strike);
  }
  face->size = size;
  face->scale = MAX(size / drawn, 1);
}

Extent face_resize(Face *face, int size) {
  if (size != face->size) set_size(face, size);
  const FT_Size_Metrics *metrics = &face->font->size->metrics;
  FT_Pos ascent = (metrics->ascender + SUBDOTS - 1) / SUBDOTS;
  FT_Pos descent = (SUBDOTS - 1 - metrics->descender) / SUBDOTS;
  return (Extent){.ascent = (int)clamp(ascent * face->scale, 1, LARGEST_METRIC),
                  .descent = (int)clamp(descent * face->scale, 0, LARGEST_METRIC)};
}

uint32_t face_index(const Face *face, Rune rune) {
  if (!face->legacy.converter) return ft.FT_Get_Char_Index(face->font, rune);
  int code = legacy_code(&face->legacy, rune);
  return code < 0 ? 0 : ft.FT_Get_Char_Index(face->font, (FT_ULong)code);
}

/* The nearest whole number of dots. */
static int whole_dots(int64_t subdots) {
  int64_t half = subdots < 0 ? -SUBDOTS / 2 : SUBDOTS / 2;
  return (int)clamp((subdots + half) / SUBDOTS, -LARGEST_METRIC, LARGEST_METRIC);
}

static bool bitmap_get(const FT_Bitmap *bitmap, int x, int y) {
  const uint8_t *row = bitmap->buffer + (ptrdiff_t)y * bitmap->pitch;
  if (bitmap->pixel_mode == FT_PIXEL_MODE_MONO) return row[x / 8] & 0x80 >> x % 8;
  return bitmap->pixel_mode == FT_PIXEL_MODE_GRAY && row[x] >= 128;
}

static Canvas copy_bitmap(const FT_Bitmap *bitmap, Buf *store) {
  Error ignored; /* a space has no bitmap */
  Canvas dots;
  int width = (int)MIN(bitmap->width, LARGEST_METRIC);
  int height = (int)MIN(bitmap->rows, LARGEST_METRIC);
  buf_clear(store);
  if (!width || !height || !canvas_new(store, width, height, &dots, &ignored)) return (Canvas){0};
  for (int y = 0; y < height; y++)
    for (int x = 0; x < width; x++)
      if (bitmap_get(bitmap, x, y)) canvas_dot(&dots, x, y, PEN_OR);
  return dots;
}

static void close_up(const Face *face, uint32_t index, Glyph *glyph) {
  if (!glyph->ink.w) {
    glyph->advance = (face->size + 1) / 3; /* a space */
    return;
  }
  bool is_digit = index >= face_index(face, '0') && index <= face_index(face, '9');
  if (!is_digit) glyph->advance = glyph->ink.w + 1;
  int left = (glyph->advance - glyph->ink.w) / 2;
  glyph->corner.x += left - glyph->ink.x;
  glyph->ink.x = left;
}

static Glyph render(Face *face, uint32_t index, Buf *store) {
  if (ft.FT_Load_Glyph(face->font, index, FT_LOAD_TARGET_MONO | FT_LOAD_RENDER)) return (Glyph){0};
  FT_GlyphSlot slot = face->font->glyph;
  Point corner = {(int)clamp(slot->bitmap_left, -LARGEST_METRIC, LARGEST_METRIC),
                  -(int)clamp(slot->bitmap_top, -LARGEST_METRIC, LARGEST_METRIC)};
  Canvas dots = copy_bitmap(&slot->bitmap, store);
  Glyph glyph = glyph_of(dots, corner, whole_dots(slot->advance.x), face->scale);
  glyph.advance = (int)clamp(glyph.advance, 0, LARGEST_METRIC);
  if (face->is_close) close_up(face, index, &glyph);
  return glyph;
}

Glyph face_glyph(Face *face, uint32_t index) {
  Kept *kept = &face->kept[index % KEPT_GLYPHS];
  if (kept->index != index || kept->size != face->size) {
    kept->index = index;
    kept->size = face->size;
    kept->glyph = render(face, index, &kept->store);
  }
  return kept->glyph;
}

int face_kerning(const Face *face, uint32_t left, uint32_t right) {
  FT_Vector kerning;
  if (ft.FT_Get_Kerning(face->font, left, right, FT_KERNING_DEFAULT, &kerning)) return 0;
  return whole_dots(kerning.x) * face->scale;
}

/* HarfBuzz cannot read a legacy encoding, and such a font has nothing to shape with. */
static bool line_up(Face *face, const Rune *word, size_t count, bool is_rtl, Buf *shaped,
                    Error *err) {
  for (size_t i = 0; i < count; i++) {
    Shaped glyph = {.rune = is_rtl ? count - 1 - i : i};
    glyph.index = face_index(face, word[glyph.rune]);
    glyph.advance = face_glyph(face, glyph.index).advance;
    if (glyph.index) buf_add(shaped, &glyph, sizeof glyph);
  }
  return buf_ok(shaped, err);
}

bool face_shape(Face *face, const Rune *word, size_t count, bool is_rtl, Buf *shaped, Error *err) {
  if (face->legacy.converter) return line_up(face, word, count, is_rtl, shaped, err);
  size_t first = shaped->size / sizeof(Shaped);
  if (!shaper_shape(&face->shaper, face->font, word, count, is_rtl, shaped, err)) return false;
  Shaped *glyphs = (Shaped *)(void *)shaped->data;
  for (size_t i = first; i < shaped->size / sizeof(Shaped); i++) {
    glyphs[i].offset.x = whole_dots(glyphs[i].offset.x) * face->scale;
    glyphs[i].offset.y = -whole_dots(glyphs[i].offset.y) * face->scale;
    glyphs[i].advance =
        (int)clamp((int64_t)whole_dots(glyphs[i].advance) * face->scale, 0, LARGEST_METRIC);
  }
  return true;
}

#else /* No Face can be opened, so nothing else is ever asked of one. */
#pragma GCC diagnostic ignored "-Wunused-parameter"
/* clang-format off */
Face *face_open(const char *path, int index, Error *err) {
  (void)FAIL_WITHOUT(err, "a font other than \"5x7\", \"10x14\" and \"mini\"", "libfreetype-dev");
  return NULL;
}
void face_close(Face *face) {}
void face_set_native_size(Face *face, int size) {}
void face_set_close(Face *face) {}
Extent face_resize(Face *face, int size) { return (Extent){0}; }
int face_native_size(const Face *face) { return 0; }
uint32_t face_index(const Face *face, Rune rune) { return 0; }
Glyph face_glyph(Face *face, uint32_t index) { return (Glyph){0}; }
int face_kerning(const Face *face, uint32_t left, uint32_t right) { return 0; }
bool face_shape(Face *face, const Rune *word, size_t count, bool is_rtl, Buf *shaped, Error *err) { return true; }
/* clang-format on */
#endif
