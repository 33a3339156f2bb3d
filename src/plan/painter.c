#include "plan/painter.h"

#include <string.h>

static bool paints_in_parts(const Stream *s) {
  return s->model->graphic && s->model->width <= MOST_PAINTED_COLUMNS;
}

static int column_size(const Stream *s) {
  return (int)canvas_size(1, s->model->height);
}

static int byte_price(const Stream *s) {
  enum { SAMPLE = 252 }; /* whole reports, where there are any */
  int price = stream_price(s, COMMAND_TEXT, 1 + SAMPLE, 0) - stream_price(s, COMMAND_TEXT, 1, 0);
  return MAX(price / SAMPLE, 1);
}

/* How many bytes of a column lie from its first wrong one to its last. */
static int bytes_to_write(const Painter *p, const Stream *s, int x) {
  int size = column_size(s);
  if (p->columns[x].doubtful) return size;
  const uint8_t *target = p->target + (ptrdiff_t)x * size;
  const uint8_t *glass = p->glass + (ptrdiff_t)x * size;
  int first = 0;
  while (first < size && target[first] == glass[first]) first++;
  while (size > first && target[size - 1] == glass[size - 1]) size--;
  return size - first;
}

int painter_price_left(const Painter *p, const Stream *s) {
  if (!p->painting) return 0;
  if (!paints_in_parts(s) || !p->glass_known) return (int)picture_size(s->model) * byte_price(s);
  int bytes = 0;
  for (int x = 0; x < s->model->width; x++) bytes += bytes_to_write(p, s, x);
  return bytes * byte_price(s);
}

void painter_aim(Painter *p, const Stream *s, const uint8_t *picture) {
  p->aims++;
  size_t size = (size_t)column_size(s);
  for (int x = 0; paints_in_parts(s) && x < s->model->width; x++) {
    if (bytes_to_write(p, s, x) == 0) p->columns[x].waiting_since = p->aims;
    if (memcmp(p->target + x * size, picture + x * size, size) != 0)
      p->columns[x].changed_at = p->aims;
  }
  memcpy(p->target, picture, picture_size(s->model));
  p->painting = true;
}

static void note_whole(Painter *p) {
  memcpy(p->glass, p->target, sizeof p->glass);
  for (int x = 0; x < MOST_PAINTED_COLUMNS; x++) p->columns[x].doubtful = false;
  p->glass_known = true;
  p->painting = false;
}

void painter_finish(Painter *p, Stream *s) {
  stream_show(s, p->target);
  note_whole(p);
}

void painter_lose_track(Painter *p) {
  p->glass_known = false;
}

static bool is_mostly_blank(const Painter *p, const Stream *s) {
  size_t size = picture_size(s->model);
  size_t blank = 0;
  for (size_t i = 0; i < size; i++) blank += p->target[i] == 0;
  return 2 * blank >= size;
}

/* An unknown glass must have every dot written, unless blanking it first leaves far less to do.
 * What the mirror renders is only an estimate, which the last turn makes good. */
static void find_glass(Painter *p, Stream *s) {
  Canvas glass = canvas_over(p->glass, s->model->width, s->model->height);
  canvas_clear(&glass);
  if (s->picture_known)
    s->mirror->type->render(s->mirror, &glass);
  else if (!s->plain && is_mostly_blank(p, s))
    stream_show(s, p->glass);
  for (int x = 0; x < s->model->width; x++) p->columns[x].doubtful = !s->picture_known;
  p->glass_known = true;
}

static bool goes_before(const PaintedColumn *a, const PaintedColumn *b, bool newest_first) {
  if (newest_first && a->changed_at != b->changed_at) return a->changed_at > b->changed_at;
  return a->waiting_since < b->waiting_since;
}

/* The column that a turn starts at, or -1 if all are right. */
static int most_pressing(const Painter *p, const Stream *s) {
  bool newest_first = p->turns % 2 == 0;
  int best = -1;
  for (int x = 0; x < s->model->width; x++) {
    if (bytes_to_write(p, s, x) == 0) continue;
    if (best < 0 || goes_before(&p->columns[x], &p->columns[best], newest_first)) best = x;
  }
  return best;
}

/* Over an unknown glass every column costs in full, so a turn stops at one that is right. */
static int columns_for(const Painter *p, const Stream *s, int first, int budget) {
  int room = budget / byte_price(s) - bytes_to_write(p, s, first);
  int end = first + 1;
  for (; end < s->model->width; end++) {
    int bytes = bytes_to_write(p, s, end);
    if (bytes == 0 && !s->picture_known) break;
    room -= s->picture_known ? bytes : column_size(s);
    if (room < 0) break;
  }
  return end - first;
}

static void paint_columns(Painter *p, Stream *s, int first, int count) {
  size_t size = (size_t)column_size(s);
  stream_show_columns(s, p->target, first, count, false);
  memcpy(p->glass + first * size, p->target + first * size, count * size);
  bool any_doubt = false;
  for (int x = 0; x < s->model->width; x++) {
    if (x >= first && x < first + count) p->columns[x].doubtful = false;
    if (p->columns[x].doubtful) any_doubt = true;
  }
  if (!any_doubt) s->picture_known = true;
  p->turns++;
}

void painter_turn(Painter *p, Stream *s, int budget) {
  bool flips = !s->picture_known && stream_preload(s, p->target, 0) == WORK_DONE;
  if (!paints_in_parts(s) || flips) {
    painter_finish(p, s);
    return;
  }
  if (!p->glass_known) find_glass(p, s);
  Progress progress = stream_show_soon(s, p->target, budget);
  if (progress == WORK_DONE) note_whole(p);
  if (progress != WORK_DECLINED) return;
  int first = most_pressing(p, s);
  if (first >= 0) paint_columns(p, s, first, columns_for(p, s, first, budget));
  if (most_pressing(p, s) < 0) painter_finish(p, s);
}

/* A restore shows the picture too, so it is kept to one column. */
void painter_start_refresh(Painter *p, Stream *s) {
  p->refreshing = paints_in_parts(s) && p->glass_known && s->picture_known;
  p->refresh_at = 0;
  s->columns.first = 0;
  s->columns.count = p->refreshing ? 1 : 0;
  stream_restore(s);
  s->columns.count = 0;
}

void painter_refresh_turn(Painter *p, Stream *s, int budget) {
  if (!p->glass_known) {
    painter_start_refresh(p, s);
    return;
  }
  int count = budget / byte_price(s) / column_size(s);
  count = (int)clamp(count, 1, s->model->width - p->refresh_at);
  stream_show_columns(s, p->glass, p->refresh_at, count, true);
  p->refresh_at += count;
  p->refreshing = p->refresh_at < s->model->width;
}
