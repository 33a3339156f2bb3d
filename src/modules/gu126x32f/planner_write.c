#include "modules/gu126x32f/planner_write.h"

#include "modules/gu126x32f/planner_lanes.h"
#include "modules/gu126x32f/tuning.h"

#include <stdlib.h>

enum { AREA_WRITE_FIRMWARE = 3 }; /* the first that has area_write */

typedef enum {
  AS_BANDS,  /* graphic writes of vertical bytes */
  AS_STRIPS, /* graphic writes of horizontal bytes */
  AS_BLOCK,  /* one area_write of vertical bytes */
  AS_FILL,
  AS_CLEAR,
  AS_DOT,
} Method;

/* A rectangle with a stale dot on each edge, and how to put it right. */
typedef struct {
  Rect rect;
  Method method;
  int price;
} Part;

typedef struct {
  Writer writer;
  Axis data; /* of the write mode in force at the start */
  int count;
  Part parts[MOST_PARTS];
} Plan;

/* Clean columns or rows, side by side. */
typedef struct {
  int size; /* 0 if there are none */
  int last;
} Gap;

static bool sends_data(Method method) {
  return method == AS_BANDS || method == AS_STRIPS || method == AS_BLOCK;
}

static bool changes_mode(const Plan *plan, Method method) {
  Axis data = method == AS_STRIPS ? HORIZONTAL : VERTICAL;
  return sends_data(method) && data != plan->data;
}

static int block_bytes(Rect rect) {
  return rect.w * ((rect.h + 7) / 8);
}

/* Column by column, with the cursor moving down, a block is right under each reading. */
static bool blocks_go_down(const Stream *s) {
  return !stream_assumes(s, ASK_AREA_ORDER, AREA_WRITE_FOLLOWS_CURSOR);
}

/* Of equal gaps, that nearest the middle wins, since each half may get only half of the parts. */
static Gap widest_column_gap(const Frame *frame, Rect rect) {
  Column rows = row_mask(rect.y, rect.h);
  int middle = rect.x + rect.w / 2;
  Gap widest = {0};
  int size = 0;
  for (int x = rect.x; x < rect.x + rect.w; x++) {
    if (frame->stale[x] & rows) {
      size = 0;
      continue;
    }
    size++;
    bool nearer = abs(x - middle) < abs(widest.last - middle);
    if (size > widest.size || (size == widest.size && nearer)) widest = (Gap){size, x};
  }
  return widest;
}

static Gap widest_row_gap(const Frame *frame, Rect rect) {
  Column stale = gu126_stale_rows(frame, rect);
  Gap widest = {0};
  int size = 0;
  for (int y = rect.y; y < rect.y + rect.h; y++) {
    size = has_row(stale, y) ? 0 : size + 1;
    if (size > widest.size) widest = (Gap){size, y};
  }
  return widest;
}

static void cut_at_column(Rect rect, int x, Rect halves[2]) {
  halves[0] = rect;
  halves[0].w = x - rect.x;
  halves[1] = rect;
  halves[1].x = x;
  halves[1].w = rect.w - halves[0].w;
}

static void cut_at_row(Rect rect, int y, Rect halves[2]) {
  halves[0] = rect;
  halves[0].h = y - rect.y;
  halves[1] = rect;
  halves[1].y = y;
  halves[1].h = rect.h - halves[0].h;
}

/* Whether `length` dots are some whole lanes, and from 1 to `thin` dots more. */
static bool has_thin_edge(int length, int thin) {
  return length > 8 && length % 8 > 0 && length % 8 <= thin;
}

/* A narrow part may shed a thin edge, which may suit an area command better than a lane of its
 * own. */
static bool cut_thin_edge(Rect rect, Rect halves[2]) {
  if (rect.w > WIDEST_TRIMMED_PART) return false;
  if (has_thin_edge(rect.h, THIN_EDGE_ROWS))
    cut_at_row(rect, rect.y + rect.h / 8 * 8, halves);
  else if (has_thin_edge(rect.w, THIN_EDGE_COLUMNS))
    cut_at_column(rect, rect.x + rect.w / 8 * 8, halves);
  else
    return false;
  return true;
}

/* Cuts at the widest clean gap, as the likeliest border between unrelated changes. False if there
 * is no cut worth trying. */
static bool cut(const Frame *frame, Rect rect, Rect halves[2]) {
  Gap columns = widest_column_gap(frame, rect);
  Gap rows = widest_row_gap(frame, rect);
  if (columns.size == 0 && rows.size == 0) return cut_thin_edge(rect, halves);
  if (rows.size > columns.size)
    cut_at_row(rect, rows.last, halves);
  else
    cut_at_column(rect, columns.last, halves);
  return true;
}

static bool wants_lit(const Frame *frame, int x, int y) {
  return has_row(frame->want[x], y);
}

static bool is_one_colour(const Frame *frame, Rect rect) {
  Column rows = row_mask(rect.y, rect.h);
  Column colour = wants_lit(frame, rect.x, rect.y) ? rows : 0;
  for (int x = rect.x; x < rect.x + rect.w; x++)
    if ((frame->want[x] & rows) != colour) return false;
  return true;
}

static Part solid_part(const Frame *frame, Rect rect) {
  if (rect.w == 1 && rect.h == 1) {
    int price = stream_price(frame->stream, CMD_PIXEL_SET, CURSOR_BYTES + PIXEL_BYTES, 0);
    return (Part){rect, AS_DOT, price};
  }
  Method method = wants_lit(frame, rect.x, rect.y) ? AS_FILL : AS_CLEAR;
  return (Part){rect, method, area_price(frame->stream)};
}

/* A part whose method sends data, with its share of any change of mode in its price. */
static Part data_part(const Plan *plan, Rect rect, Method method) {
  const Writer *writer = &plan->writer;
  Part part = {.rect = rect, .method = method};
  if (method == AS_BLOCK) {
    int size = block_bytes(rect);
    part.price = stream_price(writer->frame->stream, CMD_AREA_WRITE, AREA_BYTES + size, size);
    if (blocks_go_down(writer->frame->stream))
      part.price += 2 * MODE_BYTES * writer->byte_price; /* to that mode, and back */
  } else {
    part.price = gu126_lanes_price(writer, rect, method == AS_BANDS ? VERTICAL : HORIZONTAL);
  }
  if (changes_mode(plan, method))
    part.price += MODE_BYTES * writer->byte_price / PARTS_PER_MODE_CHANGE;
  return part;
}

/* The first wins a tie. */
static Part cheaper(Part first, Part second) {
  return second.price < first.price ? second : first;
}

/* The best way to write a rectangle without cutting it. One colour takes one short command, so
 * nothing else is tried for it. Plain output has only lanes. */
static Part whole_part(const Plan *plan, Rect rect) {
  const Frame *frame = plan->writer.frame;
  const Stream *s = frame->stream;
  if (!s->plain && is_one_colour(frame, rect)) return solid_part(frame, rect);
  Part best = data_part(plan, rect, AS_BANDS);
  bool strip_fits = frame->right - frame->left >= 8;
  if (strip_fits) best = cheaper(best, data_part(plan, rect, AS_STRIPS));
  if (!s->plain && s->firmware >= AREA_WRITE_FIRMWARE)
    best = cheaper(best, data_part(plan, rect, AS_BLOCK));
  return best;
}

/* Adds the best parts for `within` to the plan, and returns their price. `room` is how many it may
 * add, and is at least 1. */
static int choose(Plan *plan, Rect within, int room) {
  const Frame *frame = plan->writer.frame;
  Rect rect = gu126_stale_bounds(frame, within);
  if (rect.w == 0) return 0;
  Part whole = whole_part(plan, rect);
  int start = plan->count;
  Rect halves[2];
  if (sends_data(whole.method) && room > 1 && cut(frame, rect, halves)) {
    int price = choose(plan, halves[0], room / 2);
    int used = plan->count - start;
    if (price < whole.price) price += choose(plan, halves[1], room - used);
    if (price < whole.price) return price;
  }
  plan->parts[start] = whole; /* in place of any that the halves added */
  plan->count = start + 1;
  return whole.price;
}

static int make_plan(const Frame *frame, Plan *plan) {
  plan->writer = gu126_writer(frame);
  plan->data = mirror_ram(frame->stream)->mode.data;
  plan->count = 0;
  return choose(plan, SCREEN, MOST_PARTS);
}

int gu126_write_price(const Frame *frame) {
  Plan plan;
  return make_plan(frame, &plan);
}

static void send_block(const Frame *frame, Rect rect) {
  uint8_t bytes[SCREEN_BYTES];
  int size = block_bytes(rect);
  int bands = size / rect.w;
  bool down = blocks_go_down(frame->stream);
  for (int i = 0; i < size; i++) {
    int column = down ? i / bands : i % rect.w;
    int band = down ? i % bands : i / rect.w;
    bytes[i] = vertical_byte(frame, rect.x + column, rect.y + band * 8);
  }
  gu126_set_mode(frame->stream, VERTICAL, down ? VERTICAL : HORIZONTAL);
  SEND_DATA(frame->stream, CMD_AREA_WRITE, bytes, size, rect.x, rect.y, rect.w, rect.h);
}

static void send_part(const Writer *writer, const Part *part) {
  const Frame *frame = writer->frame;
  Stream *s = frame->stream;
  Rect rect = part->rect;
  switch (part->method) {
  case AS_BANDS: gu126_send_lanes(writer, rect, VERTICAL); break;
  case AS_STRIPS: gu126_send_lanes(writer, rect, HORIZONTAL); break;
  case AS_BLOCK: send_block(frame, rect); break;
  case AS_FILL: SEND(s, CMD_AREA_FILL, rect.x, rect.y, rect.w, rect.h); break;
  case AS_CLEAR: SEND(s, CMD_AREA_CLEAR, rect.x, rect.y, rect.w, rect.h); break;
  case AS_DOT:
    SEND(s, CMD_CURSOR, rect.x, rect.y);
    SEND_BARE(s, wants_lit(frame, rect.x, rect.y) ? CMD_PIXEL_SET : CMD_PIXEL_CLEAR);
    break;
  }
}

/* Parts that suit the mode in force go first, so that it changes at most once. */
void gu126_write(const Frame *frame) {
  Plan plan;
  make_plan(frame, &plan);
  for (int i = 0; i < plan.count; i++)
    if (!changes_mode(&plan, plan.parts[i].method)) send_part(&plan.writer, &plan.parts[i]);
  for (int i = 0; i < plan.count; i++)
    if (changes_mode(&plan, plan.parts[i].method)) send_part(&plan.writer, &plan.parts[i]);
}
