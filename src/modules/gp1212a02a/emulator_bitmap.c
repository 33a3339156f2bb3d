/* The GP1212A02A's pictures: written by address, and put in BMP boxes. */
#include "modules/gp1212a02a/emulator.h"

StoredImage gp1212_data_image(const Call *call) {
  return (StoredImage){
      .sector = DATA_MEMORY, .address = address_of(call_point(call)), .bands = BANDS};
}

StoredImage gp1212_flash_image(const Call *call) {
  return (StoredImage){.sector = call_arg(call, "sector"),
                       .address = call_arg(call, "address"),
                       .bands = call_arg(call, "image_h") / 8};
}

uint8_t gp1212_image_byte(const Emulator *vfd, StoredImage image, int column, int band) {
  int at = image.address + column * image.bands + band;
  if (image.sector == DATA_MEMORY) {
    bool below_bottom = image.address % BANDS + band >= BANDS;
    if (at >= DATA_BYTES || below_bottom) return 0;
    return vfd->ram.data[at];
  }
  if (at >= SECTOR_BYTES) return 0;
  return (uint8_t)~vfd->programmed[image.sector - 1][at];
}

void gp1212_wipe(Emulator *vfd, Rect area) {
  Canvas window = window_canvas(&vfd->ram);
  Canvas blinking = blinking_canvas(&vfd->ram);
  canvas_fill(&window, area, PEN_CLEAR);
  canvas_fill(&blinking, area, PEN_CLEAR);
}

static void put_in_window(Emulator *vfd, int address, uint8_t byte) {
  vfd->ram.window[address] = byte;
  vfd->ram.blinking[address] = 0;
}

/* What runs past the last address overwrites it. */
void gp1212_write_bitmap(Emulator *vfd, const Call *call) {
  bool blocks = emu_reading(&vfd->emu, ASK_WRITE_IN_TEXTBOX) == TEXTBOX_BLOCKS_WRITES;
  if (blocks && vfd->ram.textbox != NO_BOX) {
    emu_note(&vfd->emu, "bmp_write: ignored while a text box is selected");
    return;
  }
  bool to_data = call_arg(call, "area") == AREA_DATA;
  int end = to_data ? DATA_BYTES : WINDOW_BYTES;
  int step = call_arg(call, "direction") == WRITE_ACROSS ? BANDS : 1;
  int at = address_of(call_point(call));
  if (at >= end || call->size > (size_t)(end / step)) return;
  for (size_t i = 0; i < call->size; i++) {
    if (to_data)
      vfd->ram.data[at] = call->data[i];
    else
      put_in_window(vfd, at, call->data[i]);
    if (at + step < end) at += step;
  }
}

static void put_in_box(Emulator *vfd, Rect box, int column, int band, uint8_t byte) {
  Ram *ram = &vfd->ram;
  int address = address_of((Point){box.x + column, box.y}) + band;
  put_in_window(vfd, address, byte);
  if (emu_reading(&vfd->emu, ASK_BOX_STYLE) != STYLE_CHANGES_NEW) return;
  int style = ram->bmpboxes[ram->bmpbox].style;
  if (style == STYLE_REVERSE) ram->window[address] = (uint8_t)~byte;
  if (style == STYLE_BLINK) ram->blinking[address] = UINT8_MAX;
}

static void load_box(Emulator *vfd, Rect box, StoredImage image) {
  for (int column = 0; column < box.w; column++)
    for (int band = 0; band < box.h / 8; band++)
      put_in_box(vfd, box, column, band, gp1212_image_byte(vfd, image, column, band));
}

/* What runs past the box's last byte overwrites it. */
static void write_box(Emulator *vfd, Rect box, const Call *call) {
  int bands = box.h / 8;
  int room = box.w * bands;
  int count = MIN((int)call->size, room);
  for (int i = 0; i < count; i++) put_in_box(vfd, box, i / bands, i % bands, call->data[i]);
  if (call->size > (size_t)room) {
    emu_note(&vfd->emu, "bmpbox_write: %zu bytes overflow a box of %d", call->size, room);
    put_in_box(vfd, box, box.w - 1, bands - 1, call->data[call->size - 1]);
  }
}

static void define_box(Emulator *vfd, int number, Rect area) {
  vfd->ram.bmpboxes[number].area = area;
  vfd->emu.known |= known_box_area(number);
}

/* Selecting none takes the style from the box that was selected. */
static void select_box(Emulator *vfd, int number) {
  Ram *ram = &vfd->ram;
  if (number == NO_BOX) ram->bmpboxes[ram->bmpbox].style = STYLE_NORMAL;
  ram->bmpbox = number;
  ram->selected_area = ram->bmpboxes[number].area;
  vfd->emu.known |= KNOWN_BMPBOX;
}

static void style_box(Emulator *vfd, int style) {
  Ram *ram = &vfd->ram;
  ram->bmpboxes[ram->bmpbox].style = style;
  if (style == STYLE_BLINK) ram->blink_since = vfd->emu.now;
  if (vfd->emu.known & KNOWN_BMPBOX) vfd->emu.known |= known_box_style(ram->bmpbox);
}

void gp1212_execute_bmpbox(Emulator *vfd, const Call *call) {
  int selected = vfd->ram.bmpbox;
  Rect box = vfd->ram.bmpboxes[selected].area;
  if (emu_reading(&vfd->emu, ASK_BOX_REDEFINED) == BOX_NEEDS_SELECT) box = vfd->ram.selected_area;
  if (call->id == CMD_BMPBOX_DEFINE)
    define_box(vfd, call_arg(call, "box"), call_rect(call));
  else if (call->id == CMD_BMPBOX_SELECT)
    select_box(vfd, call_arg(call, "n"));
  else if (call->id == CMD_BMPBOX_STYLE && selected != NO_BOX)
    style_box(vfd, call_arg(call, "style"));
  else if (box.w == 0)
    emu_note(&vfd->emu, "%s: no defined BMP box is selected", call->command->name);
  else if (call->id == CMD_BMPBOX_CLEAR)
    gp1212_wipe(vfd, box);
  else if (call->id == CMD_BMPBOX_LOAD_DATA)
    load_box(vfd, box, gp1212_data_image(call));
  else if (call->id == CMD_BMPBOX_LOAD_FLASH)
    load_box(vfd, box, gp1212_flash_image(call));
  else
    write_box(vfd, box, call);
}
