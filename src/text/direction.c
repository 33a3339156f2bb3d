#include "text/direction.h"

static bool may_be_rtl(Rune rune) {
  enum { RTL_MARK = 0x200F, RTL_EMBEDDING = 0x202B, RTL_OVERRIDE = 0x202E, RTL_ISOLATE = 0x2067 };
  if (rune == RTL_MARK || rune == RTL_EMBEDDING || rune == RTL_OVERRIDE || rune == RTL_ISOLATE)
    return true;
  return (rune >= 0x590 && rune <= 0x8FF) || (rune >= 0xFB1D && rune <= 0xFDFF) ||
         (rune >= 0xFE70 && rune <= 0xFEFC) || (rune >= 0x10800 && rune <= 0x10FFF) ||
         (rune >= 0x1E800 && rune <= 0x1EFFF);
}

static bool has_rtl(const Buf *runes) {
  for (size_t i = 0; i < runes_count(runes); i++)
    if (may_be_rtl(runes_of(runes)[i])) return true;
  return false;
}

#ifdef HAVE_FRIBIDI
#include "core/library.h"

#include <fribidi.h>
#include <stdlib.h>

/* clang-format off */
#define BIDI_FUNCTIONS(F) \
  F(fribidi_get_bidi_types) F(fribidi_get_bracket_types) F(fribidi_get_mirror_char) \
  F(fribidi_get_par_direction) F(fribidi_get_par_embedding_levels_ex)
/* clang-format on */
LIBRARY(bidi, "libfribidi.so.0", "libfribidi0", BIDI_FUNCTIONS);

/* `direction` is left neutral by a paragraph with no letters. */
static bool paragraph_levels(const Rune *runes, int count, Level *levels, FriBidiParType *direction,
                             Error *err) {
  FriBidiCharType *types = allocate((size_t)count * sizeof *types, err);
  FriBidiBracketType *brackets = allocate((size_t)count * sizeof *brackets, err);
  bool ok = types && brackets;
  if (ok) {
    bidi.fribidi_get_bidi_types(runes, count, types);
    bidi.fribidi_get_bracket_types(runes, count, types, brackets);
    *direction = bidi.fribidi_get_par_direction(types, count);
    FriBidiParType resolved = FRIBIDI_PAR_ON;
    ok = bidi.fribidi_get_par_embedding_levels_ex(types, brackets, count, &resolved, levels) > 0;
  }
  free(types);
  free(brackets);
  return ok || FAIL_MEMORY(err);
}

static bool find_levels(const Rune *runes, size_t count, Level *levels, bool *is_rtl, Error *err) {
  if (!library_load(&bidi_library, "right-to-left text", err)) return false;
  FriBidiParType first = FRIBIDI_PAR_ON;
  size_t start = 0;
  for (size_t i = 0; i < count; i++) {
    if (runes[i] != '\n' && i + 1 < count) continue;
    FriBidiParType direction;
    if (!paragraph_levels(runes + start, (int)(i + 1 - start), levels + start, &direction, err))
      return false;
    if (first == FRIBIDI_PAR_ON) first = direction;
    start = i + 1;
  }
  *is_rtl = first == FRIBIDI_PAR_RTL;
  return true;
}

Rune rune_mirrored(Rune rune) {
  FriBidiChar mirrored;
  return bidi.fribidi_get_mirror_char(rune, &mirrored) ? mirrored : rune;
}
#else
#pragma GCC diagnostic ignored "-Wunused-parameter"
static bool find_levels(const Rune *runes, size_t count, Level *levels, bool *is_rtl, Error *err) {
  return FAIL_WITHOUT(err, "right-to-left text", "libfribidi-dev");
}

Rune rune_mirrored(Rune rune) {
  return rune;
}
#endif

bool text_levels(const Buf *runes, Buf *levels, bool *is_rtl, Error *err) {
  *is_rtl = false;
  if (!has_rtl(runes)) return true;
  Level *found = buf_extend(levels, runes_count(runes));
  if (!found) return FAIL_MEMORY(err);
  return find_levels(runes_of(runes), runes_count(runes), found, is_rtl, err);
}

static void reverse(uint32_t *order, size_t start, size_t end) {
  for (; start + 1 < end; start++, end--) {
    uint32_t first = order[start];
    order[start] = order[end - 1];
    order[end - 1] = first;
  }
}

/* Rule L2 of Unicode's algorithm: from the deepest level up, each stretch that deep is reversed. */
void levels_order(const Level *levels, size_t count, uint32_t *order) {
  Level deepest = 0;
  for (size_t i = 0; i < count; i++) {
    order[i] = (uint32_t)i;
    if (levels[i] > deepest) deepest = levels[i];
  }
  for (Level level = deepest; level > 0; level--) {
    size_t start = 0;
    for (size_t i = 0; i <= count; i++) {
      if (i < count && levels[i] >= level) continue;
      reverse(order, start, i);
      start = i + 1;
    }
  }
}
