/* The GU126x32F's planner. A dot is stale if the module does not, or may not, show it as wanted.
 * Two stages put the stale dots right:
 *
 * 1. Area commands, which cost the same whatever their size. Each round finds six candidates: the
 *    best solid rectangle and the best outline of each colour, and clearing or inverting all that
 *    changed. It prices stage 2 as it would be after each, and takes the one that saves most. The
 *    rounds end when none pays for itself. Plain output has no rounds.
 * 2. Writing what is left. planner_write.c cuts it into parts and chooses a method for each, and
 *    planner_lanes.c lays out their graphic writes.
 *
 * A price is what stream_price gives: link time, with the module's busy times, or in a macro a
 * count of bytes. The numbers to tune are in tuning.h. */
#include "modules/gu126x32f/planner.h"

#include "modules/gu126x32f/planner_write.h"
#include "modules/gu126x32f/tuning.h"

enum { UNPRICED = -1 };

/* An area command that might be sent. Zeroed, there is none. */
typedef struct {
  CommandId id;
  Rect rect;
  int dots; /* that it puts right */
} Area;

/* Those that a frame will start with. */
typedef struct {
  int count;
  Area list[MOST_AREAS];
} Areas;

/* The search for shapes that are lit, or for those that are dark. */
typedef struct {
  const Frame *frame;
  CommandId solid_id, outline_id;
  Column colour[WIDTH]; /* the dots that are wanted in that colour */
  Area solid, outline;  /* the best so far */
} Search;

/* The dots that an area touches in its column x. */
static Column touched(const Area *area, int x) {
  Rect rect = area->rect;
  bool outline = area->id == CMD_OUTLINE_SET || area->id == CMD_OUTLINE_CLEAR;
  bool hollow = outline && x > rect.x && x < rect.x + rect.w - 1;
  if (hollow) return row_mask(rect.y, 1) | row_mask(rect.y + rect.h - 1, 1);
  return row_mask(rect.y, rect.h);
}

/* Shapes are ranked by the dots that they put right, since pricing each would be too slow. */
static void consider(const Frame *frame, CommandId id, Rect rect, Area *best) {
  if (rect.w * rect.h <= best->dots) return;
  Area candidate = {.id = id, .rect = rect};
  for (int x = rect.x; x < rect.x + rect.w; x++)
    candidate.dots += count_dots(frame->stale[x] & touched(&candidate, x));
  if (candidate.dots > best->dots) *best = candidate;
}

/* Whether column x is in the frame, and has the colour at all of `dots`. */
static bool has_colour(const Search *search, int x, Column dots) {
  const Frame *frame = search->frame;
  return x >= frame->left && x < frame->right && (search->colour[x] & dots) == dots;
}

/* The highest unbroken run of some dots, of which there is at least one. */
static Column top_run(Column dots) {
  int top = top_row(dots);
  Column breaks = ~(dots << top);
  return breaks ? row_mask(top, top_row(breaks)) : ALL_ROWS;
}

/* Whether the column before had just this run, with a stale dot, and so gave the same shapes. */
static bool repeats_run(const Search *search, int x, Column run) {
  if (x == 0) return false;
  Column with_neighbours = run | run << 1 | run >> 1;
  bool same = (search->colour[x - 1] & with_neighbours) == run;
  return same && (search->frame->stale[x - 1] & run);
}

/* The right side of the widest outline whose left side is `run` in column `left`. */
static int outline_right(const Search *search, int left, Column run) {
  Column top_and_bottom = row_mask(top_row(run), 1) | row_mask(bottom_row(run), 1);
  int right = left;
  for (int x = left; has_colour(search, x, top_and_bottom); x++)
    if (has_colour(search, x, run)) right = x;
  return right;
}

static Rect run_rect(Column run, int left, int right) {
  int top = top_row(run);
  return (Rect){.x = left, .y = top, .w = right - left + 1, .h = bottom_row(run) - top + 1};
}

/* Widens a run in column x into a solid rectangle, and into an outline if that reaches further. */
static void grow_shapes(Search *search, int x, Column run) {
  int left = x;
  while (has_colour(search, left - 1, run)) left--;
  int right = x;
  while (has_colour(search, right + 1, run)) right++;
  consider(search->frame, search->solid_id, run_rect(run, left, right), &search->solid);
  int far = outline_right(search, x, run);
  if (far > right)
    consider(search->frame, search->outline_id, run_rect(run, x, far), &search->outline);
}

/* Each unbroken run of the colour that has a stale dot is a seed for shapes. */
static void search_column(Search *search, int x) {
  Column stale = search->frame->stale[x];
  Column rest = search->colour[x];
  while (rest & stale) {
    Column run = top_run(rest);
    if ((run & stale) && !repeats_run(search, x, run)) grow_shapes(search, x, run);
    rest &= ~run;
  }
}

/* The solid rectangle and the outline of one colour that put the most dots right. Neither puts a
 * dot wrong. */
static Search find_shapes(const Frame *frame, bool lit) {
  Search search = {
      .frame = frame,
      .solid_id = lit ? CMD_AREA_FILL : CMD_AREA_CLEAR,
      .outline_id = lit ? CMD_OUTLINE_SET : CMD_OUTLINE_CLEAR,
  };
  for (int x = 0; x < WIDTH; x++) search.colour[x] = lit ? frame->want[x] : ~frame->want[x];
  for (int x = 0; x < WIDTH; x++) search_column(&search, x);
  return search;
}

/* Clearing all that changed. It may not darken a dot that is lit, or may be, and is to stay so,
 * since that would flicker; a macro has too few bytes to care. */
static Area find_clearing(const Frame *frame, Rect changed) {
  const Stream *s = frame->stream;
  Column rows = row_mask(changed.y, changed.h);
  Area area = {.id = CMD_AREA_CLEAR, .rect = changed};
  for (int x = changed.x; x < changed.x + changed.w; x++) {
    Column staying_lit = frame->want[x] & rows;
    if (s->picture_known) staying_lit &= ~frame->stale[x];
    if (staying_lit && !s->in_macro) return (Area){0};
    area.dots += count_dots(frame->stale[x] & ~frame->want[x]);
  }
  return area;
}

/* Inverting all that changed, if every dot in it is known to be wrong. */
static Area find_inversion(const Frame *frame, Rect changed) {
  if (!frame->stream->picture_known) return (Area){0};
  Column rows = row_mask(changed.y, changed.h);
  for (int x = changed.x; x < changed.x + changed.w; x++)
    if ((frame->stale[x] & rows) != rows) return (Area){0};
  return (Area){.id = CMD_AREA_INVERT, .rect = changed, .dots = changed.w * changed.h};
}

/* The dots of column x that would be stale if the command touched them. */
static Column stale_after(const Frame *frame, CommandId id, int x) {
  if (id == CMD_AREA_INVERT) return ~frame->stale[x];
  if (id == CMD_AREA_FILL || id == CMD_OUTLINE_SET) return ~frame->want[x];
  return frame->want[x];
}

static void apply(Frame *frame, const Area *area) {
  for (int x = area->rect.x; x < area->rect.x + area->rect.w; x++) {
    Column dots = touched(area, x);
    frame->stale[x] = (frame->stale[x] & ~dots) | (stale_after(frame, area->id, x) & dots);
  }
}

static void add_area(Frame *frame, Areas *areas, const Area *area) {
  areas->list[areas->count++] = *area;
  apply(frame, area);
}

static int write_price_after(const Frame *frame, const Area *area) {
  Frame trial = *frame;
  apply(&trial, area);
  return gu126_write_price(&trial);
}

/* Adds the area command that lowers the price of the frame most, if any does. `write_price` is
 * that of writing the frame as it stands, and stays UNPRICED until a candidate needs it. */
static bool add_best_area(Frame *frame, Areas *areas, int *write_price) {
  Search lit = find_shapes(frame, true);
  Search dark = find_shapes(frame, false);
  Rect changed = gu126_stale_bounds(frame, SCREEN);
  Area clearing = find_clearing(frame, changed);
  Area inversion = find_inversion(frame, changed);
  const Area candidates[] = {lit.solid, lit.outline, dark.solid, dark.outline, clearing, inversion};

  int fewest_dots = frame->stream->in_macro ? FEWEST_DOTS_IN_MACRO : FEWEST_DOTS;
  const Area *best = NULL;
  int best_price = 0;
  for (int i = 0; i < COUNT(candidates); i++) {
    if (candidates[i].dots < fewest_dots) continue;
    if (*write_price == UNPRICED) *write_price = gu126_write_price(frame);
    int price = write_price_after(frame, &candidates[i]);
    bool pays = area_price(frame->stream) + price < *write_price;
    if (pays && (!best || price < best_price)) {
      best = &candidates[i];
      best_price = price;
    }
  }
  if (!best) return false;
  add_area(frame, areas, best);
  *write_price = best_price;
  return true;
}

/* Leaves stale in the frame only what is still to be written after them. */
static void choose_areas(Frame *frame, Areas *areas) {
  const Stream *s = frame->stream;
  /* A whole screen of bands would not fit a macro. */
  if (s->plain && s->in_macro && !s->picture_known)
    add_area(frame, areas, &(Area){.id = CMD_AREA_CLEAR, .rect = SCREEN});
  if (s->plain) return;
  int write_price = UNPRICED;
  for (int i = 0; i < MOST_AREAS; i++)
    if (!add_best_area(frame, areas, &write_price)) return;
}

static Column column_of(const uint8_t *picture, int x) {
  return read_be(picture + x * sizeof(Column), sizeof(Column));
}

/* Whether the write mode is sure to overwrite, and to hide the cursor. */
static bool mode_is_harmless(const Stream *s) {
  WriteMode mode = mirror_ram(s)->mode;
  return stream_knows(s, KNOWN_MODE) && mode.cursor == CURSOR_OFF && mode.pen == WRITE_OVER;
}

static Frame frame_for(Stream *s, const uint8_t *picture) {
  const uint8_t *shown = mirror_ram(s)->screen;
  Frame frame = {.stream = s, .right = WIDTH};
  if (s->columns.count) {
    frame.left = s->columns.first;
    frame.right = MIN(s->columns.first + s->columns.count, WIDTH);
  }
  for (int x = frame.left; x < frame.right; x++) {
    frame.want[x] = column_of(picture, x);
    frame.stale[x] = s->picture_known ? frame.want[x] ^ column_of(shown, x) : ALL_ROWS;
  }
  return frame;
}

static void make_mode_harmless(Stream *s) {
  if (!mode_is_harmless(s)) gu126_use_mode(s, VERTICAL);
}

static void send_frame(const Frame *frame, const Areas *areas) {
  for (int i = 0; i < areas->count; i++) {
    Rect rect = areas->list[i].rect;
    SEND(frame->stream, areas->list[i].id, rect.x, rect.y, rect.w, rect.h);
  }
  gu126_write(frame);
}

void gu126_show(Stream *s, const uint8_t *picture) {
  Frame frame = frame_for(s, picture);
  Areas areas = {0};
  make_mode_harmless(s); /* first, since prices depend on the mode in force */
  choose_areas(&frame, &areas);
  send_frame(&frame, &areas);
}

bool gu126_show_within(Stream *s, const uint8_t *picture, int budget) {
  Frame frame = frame_for(s, picture);
  Areas areas = {0};
  choose_areas(&frame, &areas);
  if (areas.count * area_price(s) + gu126_write_price(&frame) > budget) return false;
  make_mode_harmless(s);
  send_frame(&frame, &areas);
  return true;
}
