#include "text/breaks.h"

#include "text/properties.h"

static bool is_plain_break(Rune before, Rune after) {
  if (before == ' ' || after == ' ') return after != ' ';
  if (before == '-') return after > '9';
  return (rune_is_ideograph(before) || rune_is_ideograph(after)) &&
         rune_find(U"、。，．！？）」』ー", after) < 0;
}

static void mark_plain_breaks(const Rune *runes, size_t count, uint8_t *breaks) {
  for (size_t i = 1; i < count; i++)
    breaks[i] = is_plain_break(runes[i - 1], runes[i]) ? BREAK_FREE : BREAK_NEVER;
}

#ifdef HAVE_UNIBREAK
#include <linebreak.h>

static bool mark_unicode_breaks(const Rune *runes, size_t count, uint8_t *breaks) {
  init_linebreak();
  set_linebreaks_utf32(runes, count, NULL, (char *)breaks);
  /* The library tells what may follow each rune. */
  for (size_t i = count - 1; i > 0; i--)
    breaks[i] = breaks[i - 1] == LINEBREAK_ALLOWBREAK ? BREAK_FREE : BREAK_NEVER;
  return true;
}
#else
#pragma GCC diagnostic ignored "-Wunused-parameter"
static bool mark_unicode_breaks(const Rune *runes, size_t count, uint8_t *breaks) {
  return false;
}
#endif

static bool is_hangul(Rune rune) {
  return rune >= U'가' && rune <= U'힣';
}

/* Unicode leaves Korean to taste. It has spaces, so its words can stay whole. */
static void keep_korean_words(const Rune *runes, size_t count, uint8_t *breaks) {
  for (size_t i = 1; i < count; i++)
    if (is_hangul(runes[i]) && (is_hangul(runes[i - 1]) || rune_in_word(runes[i - 1])))
      breaks[i] = BREAK_NEVER;
}

static void move_before_spaces(const Rune *runes, size_t count, uint8_t *breaks) {
  for (size_t i = count; i > 0; i--) {
    if (runes[i - 1] != ' ') continue;
    bool ends_paragraph = i == count || runes[i] == '\n';
    breaks[i - 1] = ends_paragraph ? BREAK_FREE : breaks[i];
    if (i < count) breaks[i] = BREAK_NEVER;
  }
}

static bool is_digit(Rune rune) {
  return rune >= '0' && rune <= '9';
}

static bool is_gap(Rune rune) {
  return rune == ' ' || rune == '\n';
}

static void discourage(uint8_t *at) {
  if (*at == BREAK_FREE) *at = BREAK_RELUCTANT;
}

/* Whether the space at `at` comes before a word or a unit. */
static bool leads_to_word(const Rune *runes, size_t count, size_t at) {
  if (at + 1 >= count || runes[at] != ' ' || is_digit(runes[at + 1])) return false;
  return rune_in_word(runes[at + 1]) || rune_find(U"%°℃℉", runes[at + 1]) >= 0;
}

/* A number goes with a sign before it ("€ 5"), else with the word after it ("5 kg"), else with the
 * word before it ("Gate 12"). */
static void keep_number(const Rune *runes, size_t count, size_t start, size_t end,
                        uint8_t *breaks) {
  bool follows_space = start >= 2 && runes[start - 1] == ' ';
  Rune before = follows_space ? runes[start - 2] : 0;
  bool follows_sign = rune_find(U"$€£¥₹₩#№§", before) >= 0;
  if (!follows_sign && is_digit(runes[end - 1]) && leads_to_word(runes, count, end))
    discourage(&breaks[end]);
  else if (follows_sign || (rune_in_word(before) && !is_digit(before)))
    discourage(&breaks[start - 1]);
}

static void keep_numbers_with_words(const Rune *runes, size_t count, uint8_t *breaks) {
  size_t start = 0;
  for (size_t i = 0; i <= count; i++) {
    if (i < count && !is_gap(runes[i])) continue;
    if (i > start && is_digit(runes[start])) keep_number(runes, count, start, i, breaks);
    start = i + 1;
  }
}

bool text_breaks(const Buf *runes, bool keep_numbers, Buf *breaks, Error *err) {
  const Rune *text = runes_of(runes);
  size_t count = runes_count(runes);
  if (!count) return true;
  uint8_t *marks = buf_extend(breaks, count);
  if (!marks) return FAIL_MEMORY(err);
  if (!mark_unicode_breaks(text, count, marks)) mark_plain_breaks(text, count, marks);
  marks[0] = BREAK_NEVER;
  keep_korean_words(text, count, marks);
  move_before_spaces(text, count, marks);
  if (keep_numbers) keep_numbers_with_words(text, count, marks);
  return true;
}
