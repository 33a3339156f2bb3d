/* What the GP1212A02A does by itself over time: scrolling, blinking and the clock. These are drawn
 * over the window's memory when the screen is rendered. */
#include "modules/gp1212a02a/emulator.h"

#include <stdio.h>
#include <string.h>

/* Each further choice of a speed or a period adds as much again. */
#define FASTEST_SCROLL_STEP (20 * MILLISECOND)
#define SHORTEST_BLINK_PERIOD (500 * MILLISECOND)

static Micros step_time(const Call *start) {
  return (call_arg(start, "speed") + 1) * FASTEST_SCROLL_STEP;
}

static int gap_steps(const Emu *emu, const Call *start) {
  int gap = call_arg(start, "gap");
  if (emu_reading(emu, ASK_SCROLL_GAP) == GAP_IN_DOTS) return gap;
  return (int)(gap * (SECOND / 10) / step_time(start));
}

/* A step moves one dot. One pass runs from an empty box until the last column has left it. */
static int64_t pass_steps(const Scroll *scroll) {
  return scroll->length + scroll->area.w + scroll->gap;
}

static int64_t total_steps(const Scroll *scroll) {
  int passes = call_arg(&scroll->start, "count");
  if (passes == 0) return INT64_MAX; /* endless */
  return passes * pass_steps(scroll);
}

static int64_t steps_done(const Scroll *scroll, Micros now) {
  int64_t steps = (now - scroll->since) / step_time(&scroll->start);
  int64_t total = total_steps(scroll);
  return MIN(steps, total);
}

static StoredImage scrolled_image(const Scroll *scroll) {
  if (scroll->picture.id == CMD_SCROLL_BMP_DATA) return gp1212_data_image(&scroll->picture);
  return gp1212_flash_image(&scroll->picture);
}

/* All the bands of one column of what is scrolling. */
static void read_scroll_column(const Emulator *vfd, int column, uint8_t bytes[BANDS]) {
  const Scroll *scroll = &vfd->ram.scroll;
  memset(bytes, 0, BANDS);
  if (column < 0 || column >= scroll->length) return;
  if (call_arg(&scroll->start, "source") == SCROLL_TEXT) {
    memcpy(bytes, &vfd->strip[column * BANDS], BANDS);
    return;
  }
  StoredImage image = scrolled_image(scroll);
  for (int band = 0; band < image.bands; band++)
    bytes[band] = gp1212_image_byte(vfd, image, column, band);
}

static void draw_scroll(const Emulator *vfd, Canvas *target) {
  const Scroll *scroll = &vfd->ram.scroll;
  Rect box = scroll->area;
  int step = (int)(steps_done(scroll, vfd->emu.now) % pass_steps(scroll));
  int first_column = step - box.w;
  for (int x = 0; x < box.w; x++) {
    uint8_t bytes[BANDS];
    read_scroll_column(vfd, first_column + x, bytes);
    memcpy(canvas_column(target, box.x + x) + box.y / 8, bytes, (size_t)box.h / 8);
  }
}

void gp1212_stop_scroll(Emulator *vfd) {
  Scroll *scroll = &vfd->ram.scroll;
  if (!scroll->running) return;
  Canvas window = window_canvas(&vfd->ram);
  int leaves = emu_reading(&vfd->emu, ASK_AFTER_SCROLL);
  if (leaves != SCROLL_LEAVES_OLD) gp1212_wipe(vfd, scroll->area);
  if (leaves == SCROLL_LEAVES_LAST) draw_scroll(vfd, &window);
  scroll->running = false;
}

void gp1212_settle_scroll(Emulator *vfd) {
  const Scroll *scroll = &vfd->ram.scroll;
  if (!scroll->running) return;
  if (steps_done(scroll, vfd->emu.now) == total_steps(scroll)) gp1212_stop_scroll(vfd);
}

/* Draws the rows of scrolling text, and returns the width of the longest. */
static int draw_strip(Emulator *vfd) {
  const Scroll *scroll = &vfd->ram.scroll;
  Canvas strip = canvas_over(vfd->strip, STRIP_WIDTH, HEIGHT);
  int length = 0;
  canvas_clear(&strip);
  for (int row = 0; row < scroll->rows; row++) {
    Point at = {0, row * gp1212_cells[scroll->font].h};
    size_t size = (size_t)scroll->text_size[row];
    int width = gp1212_draw_string(vfd, &strip, at, scroll->font, scroll->text[row], size);
    length = MAX(length, width);
  }
  return length;
}

static void start_scroll(Emulator *vfd, const Call *call) {
  Scroll *scroll = &vfd->ram.scroll;
  bool is_text = call_arg(call, "source") == SCROLL_TEXT;
  bool has_contents = is_text ? scroll->rows > 0 : scroll->picture.command != NULL;
  if (scroll->area.w == 0 || !has_contents) {
    emu_note(&vfd->emu, "scroll_start: the scroll box and what it shows must be set first");
    return;
  }
  scroll->start = *call;
  scroll->gap = gap_steps(&vfd->emu, call);
  if (is_text)
    scroll->length = draw_strip(vfd);
  else
    scroll->length = call_arg(&scroll->picture, "length");
  scroll->since = vfd->emu.now;
  scroll->running = true;
}

static void set_scroll_text(Scroll *scroll, const Call *call) {
  int row = call_arg(call, "row");
  memcpy(scroll->text[row], call->data, call->size);
  scroll->text_size[row] = (int)call->size;
}

void gp1212_execute_scroll(Emulator *vfd, const Call *call) {
  Scroll *scroll = &vfd->ram.scroll;
  switch (call->id) {
  case CMD_SCROLLBOX_DEFINE:
    gp1212_stop_scroll(vfd);
    scroll->area = call_rect(call);
    break;
  case CMD_SCROLL_TEXT_SETUP:
    scroll->font = call_arg(call, "font");
    scroll->rows = call_arg(call, "rows");
    break;
  case CMD_SCROLL_TEXT: set_scroll_text(scroll, call); break;
  case CMD_SCROLL_BMP_DATA:
  case CMD_SCROLL_BMP_FLASH: scroll->picture = *call; break;
  case CMD_SCROLL_START: start_scroll(vfd, call); break;
  case CMD_SCROLL_STOP:
    gp1212_stop_scroll(vfd);
    vfd->emu.known |= KNOWN_SCROLL;
    break;
  default: break;
  }
}

/* Returns the length of the text, such as "Wed. PM 00:34". */
static int format_clock(ClockTime time, int format, char *text, size_t size) {
  static const char days[][6] = {"Sun. ", "Mon. ", "Tue. ", "Wed. ", "Thu. ", "Fri. ", "Sat. "};
  const char *day = "";
  const char *half = "";
  if (format == FORMAT_24H_DAY || format == FORMAT_12H_DAY) day = days[time.weekday];
  if (format == FORMAT_12H || format == FORMAT_12H_DAY) {
    half = time.hour < 12 ? "AM " : "PM ";
    time.hour %= 12;
  }
  return snprintf(text, size, "%s%s%02d:%02d", day, half, time.hour, time.minute);
}

/* The module moves a clock that would run off the screen. */
static void draw_clock(Emulator *vfd, Canvas *screen) {
  const Call *show = &vfd->ram.clock;
  ClockTime time = clock_time(&vfd->ram, vfd->emu.now);
  char text[24];
  int length = format_clock(time, call_arg(show, "format"), text, sizeof text);
  int font = call_arg(show, "font");
  Point at = call_point(show);
  at.x = MIN(at.x, WIDTH - length * gp1212_cells[font].w);
  at.y = MIN(at.y, HEIGHT - gp1212_cells[font].h);
  gp1212_draw_string(vfd, screen, at, font, (const uint8_t *)text, (size_t)length);
}

static void draw_window(const Emulator *vfd, Canvas *screen) {
  const Ram *ram = &vfd->ram;
  Micros period = (ram->blink_period + 1) * SHORTEST_BLINK_PERIOD;
  bool blinked_off = emu_off_phase(&vfd->emu, ram->blink_since, period / 2);
  memcpy(screen->bits, ram->window, WINDOW_BYTES);
  if (blinked_off)
    for (int i = 0; i < WINDOW_BYTES; i++) screen->bits[i] &= ~ram->blinking[i];
  if (emu_reading(&vfd->emu, ASK_BOX_STYLE) == STYLE_CHANGES_NEW) return;
  for (int number = 1; number <= BOXES; number++) {
    const BmpBox *box = &ram->bmpboxes[number];
    if (box->style == STYLE_REVERSE) canvas_fill(screen, box->area, PEN_XOR);
    if (box->style == STYLE_BLINK && blinked_off) canvas_fill(screen, box->area, PEN_CLEAR);
  }
}

void gp1212_render(Emu *emu, Canvas *screen) {
  Emulator *vfd = (Emulator *)emu;
  if (emu->now < vfd->booting_until) {
    const uint8_t *version = (const uint8_t *)FIRMWARE_VERSION;
    gp1212_draw_string(vfd, screen, (Point){0, 0}, FONT_16, version, strlen(FIRMWARE_VERSION));
    return;
  }
  draw_window(vfd, screen);
  if (vfd->ram.scroll.running) draw_scroll(vfd, screen);
  if (vfd->ram.clock_set && vfd->ram.clock_shown) draw_clock(vfd, screen);
}

static bool anything_blinks(const Ram *ram) {
  for (int number = 1; number <= BOXES; number++)
    if (ram->bmpboxes[number].style == STYLE_BLINK) return true;
  uint8_t dots = 0;
  for (int i = 0; i < WINDOW_BYTES; i++) dots |= ram->blinking[i];
  return dots != 0;
}

bool gp1212_moving(const Emu *emu) {
  const Emulator *vfd = (const Emulator *)emu;
  return emu->now < vfd->booting_until || vfd->macro.running || vfd->ram.scroll.running ||
         vfd->ram.clock_shown || anything_blinks(&vfd->ram);
}
