#include "gfx/face.h"

#include "core/file.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#ifdef HAVE_FREETYPE
#include <ft2build.h>
#include FT_FREETYPE_H

struct Face {
  FT_Library library;
  FT_Face font;
  int size;  /* as last asked for */
  int scale; /* by which a bitmap font is enlarged */
};

enum {
  SUBDOTS = 64,          /* FreeType measures in these parts of a dot */
  LARGEST_METRIC = 1024, /* in dots, whatever a damaged font claims */
};

#ifdef HAVE_FONTCONFIG
#include <fontconfig/fontconfig.h>

/* fontconfig always offers something, so a misspelt family has to be noticed here. */
static bool is_as_asked(FcPattern *match, const FcChar8 *asked) {
  static const char *const generic[] = {"sans", "sans-serif", "serif", "mono", "monospace"};
  for (int i = 0; i < COUNT(generic); i++)
    if (FcStrCmpIgnoreCase(asked, (const FcChar8 *)generic[i]) == 0) return true;
  FcChar8 *name;
  for (int i = 0; FcPatternGetString(match, FC_FAMILY, i, &name) == FcResultMatch; i++)
    if (FcStrCmpIgnoreCase(name, asked) == 0) return true;
  return false;
}

static FcPattern *best_match(FcConfig *config, const FcPattern *pattern) {
  FcPattern *filled = FcPatternDuplicate(pattern);
  if (!filled) return NULL;
  FcPattern *match = NULL;
  if (FcConfigSubstitute(config, filled, FcMatchPattern)) {
    FcResult result;
    FcDefaultSubstitute(filled);
    match = FcFontMatch(config, filled, &result);
  }
  FcPatternDestroy(filled);
  return match;
}

static bool find_file(FcConfig *config, const FcPattern *pattern, char path[PATH_MAX], int *index) {
  FcChar8 *family;
  if (FcPatternGetString(pattern, FC_FAMILY, 0, &family) != FcResultMatch) return false;
  FcPattern *match = best_match(config, pattern);
  if (!match) return false;
  FcChar8 *file;
  bool found =
      is_as_asked(match, family) && FcPatternGetString(match, FC_FILE, 0, &file) == FcResultMatch;
  if (found) {
    snprintf(path, PATH_MAX, "%s", (const char *)file);
    FcPatternGetInteger(match, FC_INDEX, 0, index);
  }
  FcPatternDestroy(match);
  return found;
}

static bool find_font(const char *name, char path[PATH_MAX], int *index, Error *err) {
  FcConfig *config = FcInitLoadConfigAndFonts();
  FcPattern *pattern = FcNameParse((const FcChar8 *)name);
  bool found = config && pattern && find_file(config, pattern, path, index);
  if (pattern) FcPatternDestroy(pattern);
  if (config) FcConfigDestroy(config);
  if (found) return true;
  return FAIL(err, ERR_NOT_FOUND,
              "no font is named \"%s\" (the built-in ones are \"5x7\", "
              "\"10x14\" and \"mini\"; `fc-list : family` lists the others)",
              name);
}
#else
static bool find_font(const char *name, char path[PATH_MAX], int *index, Error *err) {
  (void)name;
  (void)path;
  (void)index;
  return FAIL_WITHOUT(err, "finding a font by name", "libfontconfig-dev");
}
#endif

static bool is_path(const char *name) {
  static const char *const extensions[] = {".ttf", ".otf", ".ttc", ".otb", ".bdf", ".pcf", ".gz"};
  for (int i = 0; i < COUNT(extensions); i++)
    if (path_ends(name, extensions[i])) return true;
  return strchr(name, '/');
}

static bool load(Face *face, const char *path, int index, Error *err) {
  struct stat info;
  if (stat(path, &info) != 0) return FAIL_ERRNO(err, "open", path);
  if (info.st_size > LIMIT_FONT_BYTES)
    return FAIL(err, ERR_LIMIT, "%s is too large: the limit is %d bytes", path, LIMIT_FONT_BYTES);
  if (FT_Init_FreeType(&face->library)) return FAIL_MEMORY(err);
  if (!S_ISREG(info.st_mode) || FT_New_Face(face->library, path, index, &face->font) ||
      (!FT_IS_SCALABLE(face->font) && face->font->num_fixed_sizes < 1))
    return FAIL(err, ERR_FORMAT, "%s is not a readable BDF, PCF, TrueType or OpenType font", path);
  if (!face->font->charmap && face->font->num_charmaps)
    FT_Set_Charmap(face->font, face->font->charmaps[0]);
  return true;
}

Face *face_open(const char *name, Error *err) {
  const char *path = name;
  char found[PATH_MAX];
  int index = 0;
  if (!is_path(name)) {
    if (!find_font(name, found, &index, err)) return NULL;
    path = found;
  }
  Face *face = allocate(sizeof *face, err);
  if (!face) return NULL;
  if (load(face, path, index, err)) return face;
  face_close(face);
  return NULL;
}

void face_close(Face *face) {
  if (face && face->library) FT_Done_FreeType(face->library);
  free(face);
}

int face_native_size(const Face *face) {
  if (FT_IS_SCALABLE(face->font)) return 0;
  return (int)clamp(face->font->available_sizes[0].height, 1, LIMIT_FONT_SIZE);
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
  face->size = size;
  if (FT_IS_SCALABLE(font)) {
    face->scale = 1;
    FT_Set_Pixel_Sizes(font, 0, (FT_UInt)size);
  } else {
    int strike = nearest_strike(font, size);
    int height = MAX(font->available_sizes[strike].height, 1);
    face->scale = MAX(size / height, 1);
    FT_Select_Size(font, strike);
  }
}

Extent face_resize(Face *face, int size) {
  if (size != face->size) set_size(face, size);
  const FT_Size_Metrics *metrics = &face->font->size->metrics;
  FT_Pos ascent = (metrics->ascender + SUBDOTS - 1) / SUBDOTS;
  FT_Pos descent = (SUBDOTS - 1 - metrics->descender) / SUBDOTS;
  return (Extent){.ascent = (int)clamp(ascent * face->scale, 1, LARGEST_METRIC),
                  .descent = (int)clamp(descent * face->scale, 0, LARGEST_METRIC)};
}

bool face_has(const Face *face, Rune rune) {
  return FT_Get_Char_Index(face->font, rune) != 0;
}

static bool bitmap_get(const FT_Bitmap *bitmap, int x, int y) {
  const uint8_t *row = bitmap->buffer + (ptrdiff_t)y * bitmap->pitch;
  if (bitmap->pixel_mode == FT_PIXEL_MODE_MONO) return row[x / 8] & 0x80 >> x % 8;
  return bitmap->pixel_mode == FT_PIXEL_MODE_GRAY && row[x] >= 128;
}

static void draw_glyph(FT_GlyphSlot glyph, int scale, Canvas *c, Point origin, Pen pen) {
  int left = origin.x + glyph->bitmap_left * scale;
  int top = origin.y - glyph->bitmap_top * scale;
  for (int y = 0; y < (int)glyph->bitmap.rows; y++)
    for (int x = 0; x < (int)glyph->bitmap.width; x++)
      if (bitmap_get(&glyph->bitmap, x, y))
        canvas_fill(c, (Rect){left + x * scale, top + y * scale, scale, scale}, pen);
}

int face_draw(Face *face, Rune rune, Canvas *c, Point origin, Pen pen) {
  if (FT_Load_Char(face->font, rune, FT_LOAD_TARGET_MONO | (c ? FT_LOAD_RENDER : 0))) return 0;
  FT_GlyphSlot glyph = face->font->glyph;
  if (c) draw_glyph(glyph, face->scale, c, origin, pen);
  FT_Pos advance = (glyph->advance.x + SUBDOTS / 2) / SUBDOTS;
  return (int)clamp(advance * face->scale, 0, LARGEST_METRIC);
}

static void fallback_open(Fallback *fallback) {
  Error ignored; /* without Unifont, text takes its stand-ins */
  fallback->tried = true;
  fallback->face = face_open("Unifont", &ignored);
  if (fallback->face) face_resize(fallback->face, FALLBACK_SIZE);
}

Canvas fallback_glyph(Fallback *fallback, Rune rune, uint8_t bits[32]) {
  if (!fallback->tried) fallback_open(fallback);
  Canvas glyph = canvas_over(bits, FALLBACK_SIZE, FALLBACK_SIZE);
  canvas_clear(&glyph);
  int width = 0;
  if (fallback->face && face_has(fallback->face, rune))
    width = face_draw(fallback->face, rune, &glyph, (Point){0, FALLBACK_ASCENT}, PEN_OR);
  return canvas_over(bits, MIN(width, FALLBACK_SIZE), FALLBACK_SIZE);
}

void fallback_close(Fallback *fallback) {
  face_close(fallback->face);
  *fallback = (Fallback){0};
}

#else /* No Face can be opened, so nothing else is ever asked of one. */
#pragma GCC diagnostic ignored "-Wunused-parameter"
/* clang-format off */
Face *face_open(const char *name, Error *err) {
  (void)FAIL_WITHOUT(err, "a font other than \"5x7\", \"10x14\" and \"mini\"", "libfreetype-dev");
  return NULL;
}
void face_close(Face *face) {}
Extent face_resize(Face *face, int size) { return (Extent){0}; }
int face_native_size(const Face *face) { return 0; }
bool face_has(const Face *face, Rune rune) { return false; }
int face_draw(Face *face, Rune rune, Canvas *c, Point origin, Pen pen) { return 0; }
Canvas fallback_glyph(Fallback *fallback, Rune rune, uint8_t bits[32]) { return (Canvas){0}; }
void fallback_close(Fallback *fallback) {}
/* clang-format on */
#endif
