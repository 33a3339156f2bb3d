#include "gfx/catalogue.h"

#include "core/file.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if defined HAVE_FREETYPE && defined HAVE_FONTCONFIG
#include "core/library.h"

#include <fontconfig/fontconfig.h>

/* clang-format off */
#define FC_FUNCTIONS(F) \
  F(FcCharSetHasChar) F(FcConfigDestroy) F(FcConfigGetFonts) F(FcConfigSubstitute) \
  F(FcDefaultSubstitute) F(FcFontMatch) F(FcFontSetDestroy) F(FcFontSort) \
  F(FcInitLoadConfigAndFonts) F(FcNameParse) F(FcPatternDestroy) F(FcPatternGetBool) \
  F(FcPatternGetCharSet) F(FcPatternGetInteger) F(FcPatternGetString)
/* clang-format on */
LIBRARY(fc, "libfontconfig.so.1", "libfontconfig1", FC_FUNCTIONS);

enum { NAME_SIZE = 128 };

/* A string of the font's, or NULL. */
static const char *property(const FcPattern *font, const char *key, int index) {
  FcChar8 *value;
  return fc.FcPatternGetString(font, key, index, &value) == FcResultMatch ? (const char *)value
                                                                          : NULL;
}

static Face *open_font(const FcPattern *font, Error *err) {
  int index = 0;
  fc.FcPatternGetInteger(font, FC_INDEX, 0, &index);
  const char *path = property(font, FC_FILE, 0);
  return face_open(path ? path : "", index, err);
}

/* Keeps what tells names apart: neither case, nor spaces and punctuation. */
static void simplify(const char *name, char simple[NAME_SIZE]) {
  size_t size = 0;
  for (; *name && size + 1 < NAME_SIZE; name++) {
    if (strchr(" -_:,", *name)) continue;
    simple[size++] = (char)(*name >= 'A' && *name <= 'Z' ? *name - 'A' + 'a' : *name);
  }
  simple[size] = 0;
}

/* How many characters must be added, dropped or changed to make one name of the other. */
static int name_distance(const char *first, const char *second) {
  char a[NAME_SIZE], b[NAME_SIZE];
  simplify(first, a);
  simplify(second, b);
  int length = (int)strlen(b);
  int row[NAME_SIZE];
  for (int j = 0; j <= length; j++) row[j] = j;
  for (int i = 0; a[i]; i++) {
    int diagonal = row[0]++;
    for (int j = 1; j <= length; j++) {
      int changed = diagonal + (a[i] != b[j - 1]);
      diagonal = row[j];
      row[j] = MIN(changed, MIN(row[j], row[j - 1]) + 1);
    }
  }
  return row[length];
}

/* fontconfig always offers something, so a misspelt family has to be noticed here. */
static bool is_as_asked(const FcPattern *match, const char *asked) {
  static const char *const generic[] = {"sans", "sans-serif", "serif", "mono", "monospace"};
  for (int i = 0; i < COUNT(generic); i++)
    if (name_distance(asked, generic[i]) == 0) return true;
  for (int i = 0; property(match, FC_FAMILY, i); i++)
    if (name_distance(asked, property(match, FC_FAMILY, i)) == 0) return true;
  return false;
}

/* Adds the system's preferences and the defaults. */
static bool complete(FcConfig *config, FcPattern *pattern) {
  if (!fc.FcConfigSubstitute(config, pattern, FcMatchPattern)) return false;
  fc.FcDefaultSubstitute(pattern);
  return true;
}

/* The font that a pattern asks for, to be destroyed, or NULL. */
static FcPattern *match_pattern(FcConfig *config, const char *name) {
  FcPattern *pattern = fc.FcNameParse((const FcChar8 *)name);
  if (!pattern) return NULL;
  char family[NAME_SIZE] = "";
  const char *asked = property(pattern, FC_FAMILY, 0);
  if (asked) snprintf(family, sizeof family, "%s", asked);
  FcResult result;
  FcPattern *match = complete(config, pattern) ? fc.FcFontMatch(config, pattern, &result) : NULL;
  fc.FcPatternDestroy(pattern);
  if (!match || is_as_asked(match, family)) return match;
  fc.FcPatternDestroy(match);
  return NULL;
}

typedef struct {
  const char *asked;
  const FcPattern *font;
  char name[NAME_SIZE];
  int distance;
} Nearest;

static void consider(Nearest *nearest, const FcPattern *font, const char *name) {
  int distance = name_distance(nearest->asked, name);
  if (nearest->font && distance >= nearest->distance) return;
  nearest->font = font;
  nearest->distance = distance;
  snprintf(nearest->name, sizeof nearest->name, "%s", name);
}

/* A font goes by its full names, and by each family with its style. */
static void consider_names(Nearest *nearest, const FcPattern *font) {
  for (int i = 0; property(font, FC_FULLNAME, i); i++)
    consider(nearest, font, property(font, FC_FULLNAME, i));
  for (int i = 0; property(font, FC_FAMILY, i); i++) {
    const char *family = property(font, FC_FAMILY, i);
    const char *style = property(font, FC_STYLE, i);
    if (!style) continue;
    char name[NAME_SIZE];
    bool is_plain = strcmp(style, "Regular") == 0 || strcmp(style, "Book") == 0;
    if (is_plain) consider(nearest, font, family);
    snprintf(name, sizeof name, "%s %s", family, style);
    consider(nearest, font, name);
    snprintf(name, sizeof name, "%s Regular", family);
    if (is_plain) consider(nearest, font, name);
  }
}

static Face *open_nearest(FcConfig *config, const char *name, Error *err) {
  static const char *const own[] = {"sign", "5x7", "10x14", "mini"};
  Nearest nearest = {.asked = name};
  const FcFontSet *fonts = fc.FcConfigGetFonts(config, FcSetSystem);
  for (int i = 0; fonts && i < fonts->nfont; i++) consider_names(&nearest, fonts->fonts[i]);
  if (nearest.font && nearest.distance == 0) return open_font(nearest.font, err);
  const char *advice = nearest.font ? nearest.name : own[0];
  for (int i = 0; i < COUNT(own); i++)
    if (name_distance(name, own[i]) <= 1) advice = own[i];
  error_set(err, ERR_NOT_FOUND,
            "no font is named \"%s\"; the nearest is \"%s\" (\"sign\", \"5x7\", \"10x14\" and "
            "\"mini\" always work; `fc-list : family` lists the others)",
            name, advice);
  return NULL;
}

static Face *open_by_name(const char *name, Error *err) {
  if (!library_load(&fc_library, "finding a font by name", err)) return NULL;
  FcConfig *config = fc.FcInitLoadConfigAndFonts();
  if (!config) {
    (void)FAIL_MEMORY(err);
    return NULL;
  }
  /* In a pattern a hyphen starts the size, which would lose the style of "Lato-Bold". */
  const char *hyphen = strchr(name, '-');
  bool has_style = hyphen && hyphen[1] >= 'A' && !strchr(name, ':');
  Face *face = has_style ? open_nearest(config, name, err) : NULL;
  FcPattern *match = face ? NULL : match_pattern(config, name);
  if (match) {
    face = open_font(match, err);
    fc.FcPatternDestroy(match);
  } else if (!has_style) {
    face = open_nearest(config, name, err);
  }
  fc.FcConfigDestroy(config);
  return face;
}

typedef struct {
  Face *face;
  bool tried;
} Opened;

struct Ranking {
  FcConfig *config;
  FcFontSet *fonts;
  Opened *opened; /* for each font */
};

static FcFontSet *sorted_fonts(FcConfig *config, bool bold) {
  FcPattern *pattern = fc.FcNameParse((const FcChar8 *)(bold ? "Noto Sans:bold" : "Noto Sans"));
  if (!pattern) return NULL;
  FcResult result;
  FcFontSet *fonts = NULL;
  if (complete(config, pattern)) fonts = fc.FcFontSort(config, pattern, FcFalse, NULL, &result);
  fc.FcPatternDestroy(pattern);
  return fonts;
}

Ranking *ranking_new(bool bold) {
  Error ignored;
  if (!library_load(&fc_library, "finding a font", &ignored)) return NULL;
  Ranking *ranking = calloc(1, sizeof *ranking);
  if (!ranking) return NULL;
  ranking->config = fc.FcInitLoadConfigAndFonts();
  if (ranking->config) ranking->fonts = sorted_fonts(ranking->config, bold);
  if (ranking->fonts) ranking->opened = calloc((size_t)ranking->fonts->nfont + 1, sizeof(Opened));
  if (ranking->opened) return ranking;
  ranking_free(ranking);
  return NULL;
}

static bool is_set(const FcPattern *font, const char *key) {
  FcBool value;
  return fc.FcPatternGetBool(font, key, 0, &value) == FcResultMatch && value;
}

/* Unifont is an outline font only in name. */
static bool is_plain_outline(const FcPattern *font) {
  const char *family = property(font, FC_FAMILY, 0);
  return is_set(font, FC_OUTLINE) && !is_set(font, FC_COLOR) && family &&
         !strstr(family, "Unifont");
}

static bool covers(const FcPattern *font, const Rune *runes, size_t count) {
  FcCharSet *set;
  if (fc.FcPatternGetCharSet(font, FC_CHARSET, 0, &set) != FcResultMatch) return false;
  for (size_t i = 0; i < count; i++)
    if (!rune_is_hint(runes[i]) && !fc.FcCharSetHasChar(set, runes[i])) return false;
  return true;
}

Face *ranking_find(Ranking *ranking, const Rune *runes, size_t count) {
  for (int i = 0; ranking && i < ranking->fonts->nfont; i++) {
    const FcPattern *font = ranking->fonts->fonts[i];
    if (!covers(font, runes, count) || !is_plain_outline(font)) continue;
    Opened *opened = &ranking->opened[i];
    Error ignored; /* the next may do */
    if (!opened->tried) *opened = (Opened){.face = open_font(font, &ignored), .tried = true};
    if (opened->face) return opened->face;
  }
  return NULL;
}

void ranking_free(Ranking *ranking) {
  if (!ranking) return;
  for (int i = 0; ranking->opened && i < ranking->fonts->nfont; i++)
    face_close(ranking->opened[i].face);
  free(ranking->opened);
  if (ranking->fonts) fc.FcFontSetDestroy(ranking->fonts);
  if (ranking->config) fc.FcConfigDestroy(ranking->config);
  free(ranking);
}
#else
#pragma GCC diagnostic ignored "-Wunused-parameter"
/* clang-format off */
static Face *open_by_name(const char *name, Error *err) {
  (void)FAIL_WITHOUT(err, "finding a font by name", "libfreetype-dev and libfontconfig-dev");
  return NULL;
}
Ranking *ranking_new(bool bold) { return NULL; }
Face *ranking_find(Ranking *ranking, const Rune *runes, size_t count) { return NULL; }
void ranking_free(Ranking *ranking) {}
/* clang-format on */
#endif

static bool is_path(const char *name) {
  static const char *const extensions[] = {".ttf", ".otf", ".ttc", ".otb", ".bdf", ".pcf", ".gz"};
  for (int i = 0; i < COUNT(extensions); i++)
    if (path_ends(name, extensions[i])) return true;
  return strchr(name, '/');
}

Face *catalogue_open(const char *name, Error *err) {
  return is_path(name) ? face_open(name, 0, err) : open_by_name(name, err);
}
