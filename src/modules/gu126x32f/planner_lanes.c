#include "modules/gu126x32f/planner_lanes.h"

/* One walk serves for both, so that what is sent is what was priced. */
typedef enum { PRICING, SENDING } Purpose;

/* A band or a strip, where it crosses a rectangle. A position along it is a band's column, or a
 * strip's row. */
typedef struct {
  Axis data;
  int edge;       /* a band's top row, or a strip's left column */
  int start, end; /* its first position, and the one after its last */
  Column rows;    /* those that count in a band, or those that are stale in a strip */
} Lane;

Writer gu126_writer(const Frame *frame) {
  int header = CURSOR_BYTES + WRITE_BYTES;
  int one_byte = stream_price(frame->stream, CMD_GRAPHIC_WRITE, header + 1, 1);
  int two_bytes = stream_price(frame->stream, CMD_GRAPHIC_WRITE, header + 2, 2);
  int byte_price = two_bytes - one_byte;
  return (Writer){.frame = frame, .start_price = one_byte - byte_price, .byte_price = byte_price};
}

/* A lane starts at the edge of the area, but is pulled back where it would leave the frame. Plain
 * output keeps its bands on multiples of eight. */
static Lane first_band(const Frame *frame, Rect area) {
  int top = frame->stream->plain ? area.y / 8 * 8 : MIN(area.y, HEIGHT - 8);
  return (Lane){
      .data = VERTICAL,
      .edge = top,
      .start = area.x,
      .end = area.x + area.w,
      .rows = row_mask(area.y, area.h) & row_mask(top, 8),
  };
}

static Lane first_strip(const Frame *frame, Rect area) {
  int left = MIN(area.x, frame->right - 8);
  Rect crossing = rect_intersect(area, (Rect){.x = left, .w = 8, .h = HEIGHT});
  return (Lane){
      .data = HORIZONTAL,
      .edge = left,
      .start = area.y,
      .end = area.y + area.h,
      .rows = gu126_stale_rows(frame, crossing),
  };
}

/* All that is below a band, or to the right of a strip. */
static Rect beyond(const Lane *lane) {
  if (lane->data == VERTICAL) return (Rect){.y = lane->edge + 8, .w = WIDTH, .h = HEIGHT};
  return (Rect){.x = lane->edge + 8, .w = WIDTH, .h = HEIGHT};
}

static bool is_stale(const Frame *frame, const Lane *lane, int position) {
  if (lane->data == VERTICAL) return frame->stale[position] & lane->rows;
  return has_row(lane->rows, position);
}

/* The eight wanted dots from (x, y) to the right, as graphic data. */
static uint8_t horizontal_byte(const Frame *frame, int x, int y) {
  uint8_t byte = 0;
  for (int i = 0; i < 8; i++)
    if (has_row(frame->want[x + i], y)) byte |= 0x80 >> i;
  return byte;
}

static void send_run(const Frame *frame, const Lane *lane, int first, int size) {
  Stream *s = frame->stream;
  uint8_t bytes[WIDTH];
  gu126_use_mode(s, lane->data);
  if (lane->data == VERTICAL) {
    for (int i = 0; i < size; i++) bytes[i] = vertical_byte(frame, first + i, lane->edge);
    SEND(s, CMD_CURSOR, first, lane->edge);
  } else {
    for (int i = 0; i < size; i++) bytes[i] = horizontal_byte(frame, lane->edge, first + i);
    SEND(s, CMD_CURSOR, lane->edge, first);
  }
  SEND_DATA(s, CMD_GRAPHIC_WRITE, bytes, size, 0);
}

/* The position after the write that starts at `first`. It goes on through a clean gap if sending
 * those bytes again costs no more than starting another write. */
static int run_end(const Writer *writer, const Lane *lane, int first) {
  int widest_gap = writer->start_price / writer->byte_price;
  int end = first + 1;
  for (int position = end; position < lane->end && position - end <= widest_gap; position++)
    if (is_stale(writer->frame, lane, position)) end = position + 1;
  return end;
}

static int cover_lane(const Writer *writer, const Lane *lane, Purpose purpose) {
  int price = 0;
  int position = lane->start;
  while (position < lane->end) {
    if (!is_stale(writer->frame, lane, position)) {
      position++;
      continue;
    }
    int size = run_end(writer, lane, position) - position;
    price += writer->start_price + size * writer->byte_price;
    if (purpose == SENDING) send_run(writer->frame, lane, position, size);
    position += size;
  }
  return price;
}

/* Each lane starts at the first stale row or column that is left, so none is spent on clean ones.
 */
static int cover(const Writer *writer, Rect area, Axis data, Purpose purpose) {
  const Frame *frame = writer->frame;
  int price = 0;
  Rect rest = gu126_stale_bounds(frame, area);
  while (rest.w > 0) {
    Lane lane = data == VERTICAL ? first_band(frame, rest) : first_strip(frame, rest);
    price += cover_lane(writer, &lane, purpose);
    rest = gu126_stale_bounds(frame, rect_intersect(rest, beyond(&lane)));
  }
  return price;
}

int gu126_lanes_price(const Writer *writer, Rect area, Axis data) {
  return cover(writer, area, data, PRICING);
}

void gu126_send_lanes(const Writer *writer, Rect area, Axis data) {
  cover(writer, area, data, SENDING);
}
