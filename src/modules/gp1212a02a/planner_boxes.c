/* Which of the GP1212A02A's three BMP boxes the planner borrows for a region. */
#include "modules/gp1212a02a/planner.h"

typedef struct {
  int number;
  bool must_define, must_select;
} BoxChoice;

static int box_covering(const Stream *s, Region r) {
  for (int box = 1; box <= BOXES; box++) {
    Rect area = mirror_ram(s)->bmpboxes[box].area;
    if (stream_knows(s, known_box_area(box)) && rect_equal(area, region_dots(r))) return box;
  }
  return NO_BOX;
}

static int selected_box(const Stream *s) {
  return stream_knows(s, KNOWN_BMPBOX) ? mirror_ram(s)->bmpbox : NO_BOX;
}

/* The selected box saves a command, unless it is one that keeps being used as it is. */
static int box_to_redefine(const Frame *frame) {
  int first = MAX(selected_box(frame->stream), 1);
  int box = first;
  for (int tries = 0; tries < BOXES; tries++) {
    if (!frame->state->box_reused[box]) return box;
    box = box % BOXES + 1;
  }
  return first;
}

static BoxChoice choose_box(const Frame *frame, Region r) {
  BoxChoice choice = {.number = box_covering(frame->stream, r)};
  if (choice.number == NO_BOX) {
    choice.number = box_to_redefine(frame);
    choice.must_define = true;
  }
  const Stream *s = frame->stream;
  bool follows = stream_assumes(s, ASK_BOX_REDEFINED, BOX_FOLLOWS_DEFINE);
  bool is_current = !choice.must_define && rect_equal(mirror_ram(s)->selected_area, region_dots(r));
  choice.must_select = choice.number != selected_box(s) || !(follows || is_current);
  return choice;
}

int gp1212_box_price(const Frame *frame, Region r) {
  const Stream *s = frame->stream;
  BoxChoice box = choose_box(frame, r);
  int price = 0;
  if (box.must_define) price += stream_price(s, CMD_BMPBOX_DEFINE, BOX_DEFINE_BYTES, 0);
  if (box.must_select) price += stream_price(s, CMD_BMPBOX_SELECT, BOX_SELECT_BYTES, 0);
  return price;
}

void gp1212_use_box(Frame *frame, Region r) {
  Stream *s = frame->stream;
  BoxChoice box = choose_box(frame, r);
  Rect area = region_dots(r);
  gp1212_cancel_textbox(s);
  if (box.must_define) SEND(s, CMD_BMPBOX_DEFINE, box.number, area.x, area.y, area.w, area.h);
  if (box.must_select) SEND(s, CMD_BMPBOX_SELECT, box.number);
  frame->state->box_reused[box.number] = !box.must_define;
  frame->state->boxes_borrowed = true;
}
