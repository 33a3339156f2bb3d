#include "plan/label.h"

/* One line of a label, as it will be sent. */
typedef struct {
  Buf runes; /* a view of the fitted text */
  Rect field;
  int x, width; /* of the text in the field */
} Line;

static const Lettering *lettering_of(const Stream *s) {
  return s->driver->lettering;
}

static int advance(Stream *s, const RomFont *font, Rune rune) {
  return lettering_of(s)->advance(s, font, rune);
}

static const RomFont *choose_font(const Stream *s, int size, Error *err) {
  const Lettering *lettering = lettering_of(s);
  if (!lettering) {
    error_set(err, ERR_UNSUPPORTED, "the %s has no font for labels", s->model->part);
    return NULL;
  }
  for (int i = lettering->count - 1; i >= 0; i--)
    if (lettering->fonts[i].size <= size) return &lettering->fonts[i];
  error_set(err, ERR_ARGUMENT, "size must be at least %d on the %s, got %d",
            lettering->fonts[0].size, s->model->part, size);
  return NULL;
}

static bool fit_text(Stream *s, const RomFont *font, const char *text, size_t size, Buf *fitted,
                     Error *err) {
  Buf runes = {0};
  bool ok = text_read(text, size, s->strict, &runes, err) &&
            lettering_of(s)->fit(s, font, &runes, fitted, err);
  buf_free(&runes);
  return ok;
}

/* The line that starts at rune `*at`, which moves past it and its newline. */
static Buf take_line(const Buf *fitted, size_t *at) {
  size_t start = *at;
  size_t end = start;
  while (end < runes_count(fitted) && runes_of(fitted)[end] != '\n') end++;
  *at = end + 1;
  if (end == start) return (Buf){0};
  return (Buf){.data = fitted->data + start * sizeof(Rune), .size = (end - start) * sizeof(Rune)};
}

/* An empty text is one line, and a newline at the end starts none. */
static bool has_line_at(const Buf *fitted, size_t at) {
  return at == 0 || at < runes_count(fitted);
}

static Point measure(Stream *s, const RomFont *font, const Buf *fitted) {
  Point extent = {0, 0};
  for (size_t at = 0; has_line_at(fitted, at);) {
    Buf line = take_line(fitted, &at);
    int width = 0;
    for (size_t i = 0; i < runes_count(&line); i++) width += advance(s, font, runes_of(&line)[i]);
    extent.x = MAX(extent.x, width);
    extent.y += font->height;
  }
  return extent;
}

static bool check_rows(const Stream *s, const Label *label, int height, Error *err) {
  int step = lettering_of(s)->row_step;
  int last = s->model->height - height;
  if (last < 0)
    return FAIL(err, ERR_ARGUMENT, "the text is %d high, but the %s has room for %d", height,
                s->model->part, s->model->height);
  if (label->y > last)
    return FAIL(err, ERR_ARGUMENT, "y must be 0 to %d for text that is %d high, got %d", last,
                height, label->y);
  if (label->y % step != 0)
    return FAIL(err, ERR_ARGUMENT, "y must be a multiple of %d on the %s, got %d", step,
                s->model->part, label->y);
  return true;
}

static bool check_columns(Stream *s, const RomFont *font, const Label *label, int width,
                          Error *err) {
  int room = s->model->width - label->x;
  int space = advance(s, font, ' ');
  if (label->width == 0 && width > room)
    return FAIL(err, ERR_ARGUMENT,
                "the text is %d wide, but only %d is left at x = %d (give width to cut it)", width,
                room, label->x);
  if (label->width == 0) return true;
  if (label->width < space || label->width > room)
    return FAIL(err, ERR_ARGUMENT, "width must be %d to %d at x = %d, got %d", space, room,
                label->x, label->width);
  if (s->strict && width > label->width)
    return FAIL(err, ERR_ARGUMENT, "the text is %d wide, and would be cut at %d", width,
                label->width);
  return true;
}

/* Keeps as many whole characters as the field has room for. */
static Line place_line(Stream *s, const RomFont *font, Buf runes, Rect field, LabelAlign align) {
  Line line = {.runes = runes, .field = field, .x = field.x};
  size_t count = 0;
  for (; count < runes_count(&runes); count++) {
    int next = advance(s, font, runes_of(&runes)[count]);
    if (line.width + next > field.w) break;
    line.width += next;
  }
  line.runes.size = count * sizeof(Rune);
  if (align == LABEL_CENTRE) line.x += (field.w - line.width) / 2;
  if (align == LABEL_RIGHT) line.x += field.w - line.width;
  return line;
}

static void type_padded(Stream *s, const RomFont *font, Point at, int before, const Buf *text,
                        int after) {
  Buf runes = {0};
  for (int i = 0; i < before; i++) runes_add(&runes, ' ');
  if (text->size) buf_add(&runes, text->data, text->size);
  for (int i = 0; i < after; i++) runes_add(&runes, ' ');
  s->pending.failed |= runes.failed;
  if (runes.size && !runes.failed) lettering_of(s)->type(s, font, at, &runes);
  buf_free(&runes);
}

/* Spaces blank the margins. One that is no whole number of them first gets a space at the edge,
 * which the rest overlaps. */
static void type_filling(Stream *s, const RomFont *font, const Line *line) {
  const Buf nothing = {0};
  Rect field = line->field;
  int space = advance(s, font, ' ');
  int left = line->x - field.x;
  int right = field.w - left - line->width;
  if (left % space) type_padded(s, font, (Point){field.x, field.y}, 1, &nothing, 0);
  if (right % space)
    type_padded(s, font, (Point){field.x + field.w - space, field.y}, 1, &nothing, 0);
  Point start = {field.x + left % space, field.y};
  type_padded(s, font, start, left / space, &line->runes, right / space);
}

static bool covers(Rect outer, Rect inner) {
  return rect_equal(rect_intersect(outer, inner), inner);
}

/* A character module's mirror holds codes, which are right whatever they look like. */
static void remember(Stream *s, const RomFont *font, const Line *line) {
  if (!s->model->graphic) return;
  Rect field = line->field;
  int kept = 0;
  for (int i = 0; i < s->labels.count; i++)
    if (!covers(field, s->labels.list[i].area)) s->labels.list[kept++] = s->labels.list[i];
  s->labels.count = kept;
  if (line->width == 0) return;
  if (kept == MOST_LABELS) {
    s->picture_known = false;
    return;
  }
  s->labels.list[kept].area = (Rect){line->x, field.y, line->width, field.h};
  s->labels.list[kept].font = (int)(font - lettering_of(s)->fonts);
  s->labels.count++;
}

/* Without a field, lines are aligned within the longest, and nothing beside them is touched. */
static void type_lines(Stream *s, const RomFont *font, const Label *label, const Buf *fitted,
                       int longest) {
  Rect field = {label->x, label->y, label->width ? label->width : longest, font->height};
  for (size_t at = 0; has_line_at(fitted, at); field.y += font->height) {
    Line line = place_line(s, font, take_line(fitted, &at), field, label->align);
    if (label->width == 0) line.field = (Rect){line.x, field.y, line.width, field.h};
    type_filling(s, font, &line);
    remember(s, font, &line);
  }
}

static bool write_fitted(Stream *s, const RomFont *font, const Label *label, const Buf *fitted,
                         Error *err) {
  Point extent = measure(s, font, fitted);
  if (!check_rows(s, label, extent.y, err)) return false;
  if (!check_columns(s, font, label, extent.x, err)) return false;
  bool was_planning = s->planning;
  s->planning = true;
  type_lines(s, font, label, fitted, extent.x);
  s->planning = was_planning;
  return true;
}

bool label_write(Stream *s, const Label *label, const char *text, size_t size, Error *err) {
  const RomFont *font = choose_font(s, label->size, err);
  Buf fitted = {0};
  bool ok = font && fit_text(s, font, text, size, &fitted, err) &&
            write_fitted(s, font, label, &fitted, err);
  buf_free(&fitted);
  return ok;
}

bool label_measure(Stream *s, int font_size, const char *text, size_t size, Point *extent,
                   Error *err) {
  const RomFont *font = choose_font(s, font_size, err);
  Buf fitted = {0};
  bool ok = font && fit_text(s, font, text, size, &fitted, err);
  if (ok) *extent = measure(s, font, &fitted);
  buf_free(&fitted);
  return ok;
}

/* A label that is narrower than a space takes its neighbours' dots with it, which the mirror sees.
 */
static void erase(Stream *s, const RomFont *font, Rect area) {
  area.w = MAX(area.w, advance(s, font, ' '));
  area.x = MIN(area.x, s->model->width - area.w);
  type_filling(s, font, &(Line){.field = area, .x = area.x});
}

void labels_erase(Stream *s) {
  bool was_planning = s->planning;
  s->planning = true;
  for (int i = 0; i < s->labels.count && s->picture_known; i++)
    erase(s, &lettering_of(s)->fonts[s->labels.list[i].font], s->labels.list[i].area);
  s->planning = was_planning;
  s->labels.count = 0;
}
