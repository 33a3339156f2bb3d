#include "gfx/shaper.h"

#define FEATURE "text with joined letters or vowel marks"

#if defined HAVE_FREETYPE && defined HAVE_HARFBUZZ
#include "core/library.h"

#include <hb-ft.h>

/* clang-format off */
#define HB_FUNCTIONS(F) \
  F(hb_buffer_add_utf32) F(hb_buffer_allocation_successful) F(hb_buffer_create) \
  F(hb_buffer_destroy) F(hb_buffer_get_glyph_infos) F(hb_buffer_get_glyph_positions) \
  F(hb_buffer_guess_segment_properties) F(hb_buffer_set_direction) F(hb_buffer_set_flags) \
  F(hb_buffer_set_language) F(hb_font_destroy) F(hb_ft_font_changed) F(hb_ft_font_create) \
  F(hb_ft_font_set_load_flags) F(hb_language_from_string) F(hb_shape)
/* clang-format on */
LIBRARY(hb, "libharfbuzz.so.0", "libharfbuzz0b", HB_FUNCTIONS);

static void add_glyphs(hb_buffer_t *buffer, Buf *shaped) {
  unsigned count;
  const hb_glyph_info_t *glyphs = hb.hb_buffer_get_glyph_infos(buffer, &count);
  const hb_glyph_position_t *places = hb.hb_buffer_get_glyph_positions(buffer, NULL);
  for (unsigned i = 0; i < count; i++) {
    Shaped glyph = {.index = glyphs[i].codepoint,
                    .rune = glyphs[i].cluster,
                    .offset = {places[i].x_offset, places[i].y_offset},
                    .advance = places[i].x_advance};
    buf_add(shaped, &glyph, sizeof glyph);
  }
}

bool shaper_shape(Shaper *shaper, FT_Face font, const Rune *word, size_t count, bool is_rtl,
                  Buf *shaped, Error *err) {
  if (!library_load(&hb_library, FEATURE, err)) return false;
  if (!shaper->font) {
    shaper->font = hb.hb_ft_font_create(font, NULL);
    hb.hb_ft_font_set_load_flags(shaper->font, FT_LOAD_TARGET_MONO);
  }
  hb.hb_ft_font_changed(shaper->font);
  hb_buffer_t *buffer = hb.hb_buffer_create();
  hb.hb_buffer_add_utf32(buffer, word, (int)count, 0, (int)count);
  hb.hb_buffer_set_direction(buffer, is_rtl ? HB_DIRECTION_RTL : HB_DIRECTION_LTR);
  hb.hb_buffer_set_flags(buffer, HB_BUFFER_FLAG_REMOVE_DEFAULT_IGNORABLES);
  /* Left unset, the language would come from the locale. */
  hb.hb_buffer_set_language(buffer, hb.hb_language_from_string("und", -1));
  hb.hb_buffer_guess_segment_properties(buffer);
  hb.hb_shape(shaper->font, buffer, NULL, 0);
  bool ok = hb.hb_buffer_allocation_successful(buffer);
  if (ok) add_glyphs(buffer, shaped);
  hb.hb_buffer_destroy(buffer);
  return ok ? buf_ok(shaped, err) : FAIL_MEMORY(err);
}

void shaper_close(Shaper *shaper) {
  if (shaper->font) hb.hb_font_destroy(shaper->font);
  shaper->font = NULL;
}
#else
#pragma GCC diagnostic ignored "-Wunused-parameter"
bool shaper_shape(Shaper *shaper, struct FT_FaceRec_ *font, const Rune *word, size_t count,
                  bool is_rtl, Buf *shaped, Error *err) {
  return FAIL_WITHOUT(err, FEATURE, "libharfbuzz-dev");
}

void shaper_close(Shaper *shaper) {}
#endif
