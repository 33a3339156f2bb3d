#include "gfx/wrap.h"

#include "text/breaks.h"

typedef struct {
  size_t lines, end;
  Harm harm;
} Paragraph;

/* The longest line from `start`. */
static Line next_line(const Wrapping *w, size_t start, int room, Harm *harm) {
  const Rune *runes = runes_of(w->runes);
  Line line = {.start = start, .end = start};
  Line at[] = {[BREAK_NEVER] = line, [BREAK_RELUCTANT] = line, [BREAK_FREE] = line};
  for (; line.end < runes_count(w->runes) && runes[line.end] != '\n'; line.end++) {
    const Letter *letter = &w->letters[line.end];
    int width = MIN(line.width + letter->advance, COORDINATE_MAX);
    if (w->breaks) at[w->breaks[line.end]] = line;
    if (w->breaks && width > room && letter->advance && line.width) {
      if (at[BREAK_FREE].end > start) return at[BREAK_FREE];
      bool parts_number = at[BREAK_RELUCTANT].end > start;
      *harm = MAX(*harm, parts_number ? HARM_PARTED_NUMBER : HARM_BROKE_WORD);
      return parts_number ? at[BREAK_RELUCTANT] : line;
    }
    line.width = width;
  }
  return line;
}

/* With no `lines`, it only counts them. */
static Paragraph break_paragraph(const Wrapping *w, size_t start, int room, Buf *lines) {
  const Rune *runes = runes_of(w->runes);
  size_t count = runes_count(w->runes);
  Paragraph p = {.end = start};
  do {
    Line line = next_line(w, p.end, room, &p.harm);
    if (lines) buf_add(lines, &line, sizeof line);
    p.lines++;
    p.end = line.end;
    while (p.end < count && runes[p.end] == ' ') p.end++;
  } while (p.end < count && runes[p.end] != '\n');
  return p;
}

/* The least room in which the paragraph takes no more lines, and comes to no more harm. */
static int even_room(const Wrapping *w, size_t start) {
  Paragraph full = break_paragraph(w, start, w->room, NULL);
  if (full.lines == 1 || full.harm == HARM_BROKE_WORD) return w->room;
  int too_little = 0;
  int enough = w->room;
  while (too_little + 1 < enough) {
    int room = too_little + (enough - too_little) / 2;
    Paragraph tried = break_paragraph(w, start, room, NULL);
    if (tried.lines <= full.lines && tried.harm <= full.harm)
      enough = room;
    else
      too_little = room;
  }
  return enough;
}

Harm wrap_lines(const Wrapping *w, Buf *lines) {
  Harm harm = HARM_NONE;
  size_t start = 0;
  while (start < runes_count(w->runes)) {
    Paragraph p = break_paragraph(w, start, w->even ? even_room(w, start) : w->room, lines);
    harm = MAX(harm, p.harm);
    start = p.end + 1;
  }
  return harm;
}
