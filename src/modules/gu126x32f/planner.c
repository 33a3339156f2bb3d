/* The GU126x32F's planner. It looks for large area commands that leave less to write, and then
 * writes what is left. */
#include "modules/gu126x32f/driver.h"

enum { FEWEST_DOTS = 24, FEWEST_DOTS_IN_MACRO = 4, MOST_AREAS = 48 };

typedef struct {
  int id; /* an area command */
  Rect rect;
  int dots; /* that it puts right */
} Area;

static bool is_outline(int id) {
  return id == CMD_OUTLINE_SET || id == CMD_OUTLINE_CLEAR;
}

/* The dots that an area touches in its column x. */
static uint32_t touched(const Area *a, int x) {
  Rect r = a->rect;
  bool hollow = is_outline(a->id) && x > r.x && x < r.x + r.w - 1;
  return hollow ? row_mask(r.y, 1) | row_mask(r.y + r.h - 1, 1) : row_mask(r.y, r.h);
}

static void consider(const Frame *f, Area candidate, Area *best) {
  if (candidate.rect.w * candidate.rect.h <= best->dots) return;
  for (int x = candidate.rect.x; x < candidate.rect.x + candidate.rect.w; x++)
    candidate.dots += __builtin_popcount(f->stale[x] & touched(&candidate, x));
  if (candidate.dots > best->dots) *best = candidate;
}

/* The solid rectangle and the outline of one colour that put the most dots right. Each is grown
 * from an unbroken run of that colour in one column. */
static void find_shapes(const Frame *f, bool lit, Area *solid, Area *outline) {
  uint32_t colour[WIDTH + 2] = {0}, *c = colour + 1;
  for (int x = 0; x < WIDTH; x++) c[x] = lit ? f->want[x] : ~f->want[x];
  for (int x = 0; x < WIDTH; x++)
    for (uint32_t rest = f->stale[x] & c[x] ? c[x] : 0, run; rest; rest &= ~run) {
      int y = __builtin_clz(rest), h = ~(rest << y) ? __builtin_clz(~(rest << y)) : HEIGHT;
      uint32_t ends = row_mask(y, 1) | row_mask(y + h - 1, 1), around;
      run = row_mask(y, h);
      around = run | run << 1 | run >> 1;
      if (!(run & f->stale[x]) || ((c[x - 1] & around) == run && f->stale[x - 1] & run)) continue;
      int left = x, right = x, far = x;
      while ((c[left - 1] & run) == run) left--;
      while ((c[right + 1] & run) == run) right++;
      for (int i = x; (c[i] & ends) == ends; i++) far = (c[i] & run) == run ? i : far;
      consider(f, (Area){lit ? CMD_AREA_FILL : CMD_AREA_CLEAR, {left, y, right - left + 1, h}, 0},
               solid);
      if (far > right)
        consider(f, (Area){lit ? CMD_OUTLINE_SET : CMD_OUTLINE_CLEAR, {x, y, far - x + 1, h}, 0},
                 outline);
    }
}

static void apply(Frame *f, const Area *a) {
  bool lights = a->id == CMD_AREA_FILL || a->id == CMD_OUTLINE_SET;
  for (int x = a->rect.x; x < a->rect.x + a->rect.w; x++) {
    uint32_t dots = touched(a, x), wrong = a->id == CMD_AREA_INVERT ? ~f->stale[x]
                                           : lights                 ? ~f->want[x]
                                                                    : f->want[x];
    f->stale[x] = (f->stale[x] & ~dots) | (wrong & dots);
  }
}

static void send_area(Frame *f, const Area *a) {
  SEND(f->s, a->id, a->rect.x, a->rect.y, a->rect.w, a->rect.h);
  apply(f, a);
}

/* Clearing or inverting all that changed. Neither may disturb a lit dot that stays lit, or it would
 * flicker; a macro has too few bytes to care. */
static void find_sweeps(const Frame *f, Area *clear, Area *invert) {
  Rect r = gu126_stale_bounds(f, SCREEN);
  uint32_t kept_lit = 0, kept = 0, rows = row_mask(r.y, r.h);
  int erased = 0;
  for (int x = r.x; x < r.x + r.w; x++) {
    kept |= ~f->stale[x] & rows;
    kept_lit |= f->want[x] & rows & (f->s->picture_known ? ~f->stale[x] : ~0U);
    erased += __builtin_popcount(f->stale[x] & ~f->want[x]);
  }
  if (!kept_lit || f->s->in_macro) *clear = (Area){CMD_AREA_CLEAR, r, erased};
  if (!kept && f->s->picture_known) *invert = (Area){CMD_AREA_INVERT, r, r.w * r.h};
}

/* Sends the area command that lowers the price of the frame most, if any does. */
static bool send_best_area(Frame *f, int *price) {
  Area areas[6] = {0}, *best = NULL;
  find_shapes(f, true, &areas[0], &areas[1]);
  find_shapes(f, false, &areas[2], &areas[3]);
  find_sweeps(f, &areas[4], &areas[5]);
  int fewest = f->s->in_macro ? FEWEST_DOTS_IN_MACRO : FEWEST_DOTS, lowest = 0;
  for (int i = 0; i < COUNT(areas); i++) {
    if (areas[i].dots < fewest) continue;
    if (*price < 0) *price = gu126_write_price(f);
    Frame trial = *f;
    apply(&trial, &areas[i]);
    int left = gu126_write_price(&trial);
    if (left + gu126_area_price(f->s) < *price && (!best || left < lowest))
      best = &areas[i], lowest = left;
  }
  if (!best) return false;
  send_area(f, best);
  *price = lowest;
  return true;
}

void gu126_show(Stream *s, const uint8_t *picture) {
  const Ram *state = mirror_ram(s);
  Frame f = {.s = s};
  for (size_t x = 0; x < WIDTH; x++) {
    f.want[x] = read_be(picture + 4 * x, 4);
    f.stale[x] = s->picture_known ? f.want[x] ^ read_be(state->screen + 4 * x, 4) : ~0U;
  }
  if (state->mode[MODE_CURSOR_STYLE] || state->mode[MODE_PEN] || !stream_knows(s, KNOWN_MODE))
    gu126_use_mode(s, true);
  /* A whole screen of bands would not fit a macro. */
  if (s->plain && s->in_macro && !s->picture_known)
    send_area(&f, &(Area){CMD_AREA_CLEAR, SCREEN, 0});
  int price = -1;
  for (int i = 0; !s->plain && i < MOST_AREAS && send_best_area(&f, &price);) i++;
  gu126_write(&f);
}
