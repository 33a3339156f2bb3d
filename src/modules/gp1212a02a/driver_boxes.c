/* Takes the GP1212A02A's boxes from the program and gives them back, in the datasheet's order:
 * define, select, use. */
#include "modules/gp1212a02a/driver.h"

/* Returns whether it had to be defined. */
static bool return_box(Stream *s, int number, const BmpBox *wanted) {
  const BmpBox *actual = &mirror_ram(s)->bmpboxes[number];
  Rect area = wanted->area;
  bool in_place = stream_knows(s, known_box_area(number)) && rect_equal(area, actual->area);
  bool defines = area.w > 0 && !in_place;
  if (defines) SEND(s, CMD_BMPBOX_DEFINE, number, area.x, area.y, area.w, area.h);
  if (wanted->style != actual->style) {
    SEND(s, CMD_BMPBOX_SELECT, number);
    SEND(s, CMD_BMPBOX_STYLE, wanted->style);
  }
  return defines;
}

void gp1212_return_boxes(Stream *s) {
  DriverState *state = (DriverState *)s;
  bool defined = false;
  for (int number = 1; number <= BOXES; number++)
    if (return_box(s, number, &state->user_boxes[number])) defined = true;
  if (state->user_box == NO_BOX)
    gp1212_cancel_bmpbox(s);
  else if (defined || mirror_ram(s)->bmpbox != state->user_box || !stream_knows(s, KNOWN_BMPBOX))
    SEND(s, CMD_BMPBOX_SELECT, state->user_box);
  state->boxes_borrowed = false;
}

/* Cancelling takes the style from the selected box, so it is done from one that has none. */
void gp1212_cancel_bmpbox(Stream *s) {
  const Ram *ram = mirror_ram(s);
  if (ram->bmpbox == NO_BOX && stream_knows(s, KNOWN_BMPBOX)) return;
  bool was_planning = s->planning;
  s->planning = true; /* the program's own choice of box stands */
  for (int box = 1; box <= BOXES; box++) {
    bool is_styled = ram->bmpbox != NO_BOX && ram->bmpboxes[ram->bmpbox].style != STYLE_NORMAL;
    if (is_styled && ram->bmpboxes[box].style == STYLE_NORMAL) SEND(s, CMD_BMPBOX_SELECT, box);
  }
  SEND(s, CMD_BMPBOX_SELECT, NO_BOX);
  s->planning = was_planning;
  ((DriverState *)s)->boxes_borrowed = true;
}

void gp1212_cancel_textbox(Stream *s) {
  DriverState *state = (DriverState *)s;
  const Ram *ram = mirror_ram(s);
  if (ram->textbox == NO_BOX && stream_knows(s, KNOWN_TEXTBOX)) return;
  if (ram->textbox != NO_BOX) {
    state->cancelled_textbox.number = ram->textbox;
    state->cancelled_textbox.style = ram->textboxes[ram->textbox].style;
    state->cancelled_textbox.size = ram->textboxes[ram->textbox].size;
  }
  SEND(s, CMD_TEXTBOX_SELECT, NO_BOX);
}

void gp1212_return_textbox(Stream *s) {
  DriverState *state = (DriverState *)s;
  int number = state->cancelled_textbox.number;
  int style = state->cancelled_textbox.style;
  int size = state->cancelled_textbox.size;
  if (number == NO_BOX) return;
  state->cancelled_textbox.number = NO_BOX;
  SEND(s, CMD_TEXTBOX_SELECT, number);
  if (style != STYLE_NORMAL || size != SIZE_NORMAL) SEND(s, CMD_TEXTBOX_STYLE, style, size);
}
