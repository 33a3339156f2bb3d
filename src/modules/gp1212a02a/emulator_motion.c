/* What the GP1212A02A does by itself over time: scrolling, blinking and the clock. These are drawn
 * over the window's memory when the screen is rendered. */
#include "modules/gp1212a02a/emulator.h"

#include "modules/gp1212a02a/guesses.h"

#include <stdio.h>
#include <string.h>

/* One pass runs from an empty box until the last column has left it. */
static int64_t pass_steps(const Scroll *s) {
  return s->length + s->area.w + s->start.v[3] * GUESS_SCROLL_GAP_DOTS;
}

static int64_t steps_done(const Emulator *vfd) {
  const Scroll *s = &vfd->ram.scroll;
  int64_t steps = (vfd->emu.now - s->since) / ((s->start.v[2] + 1) * 20 * MILLISECOND);
  return s->start.v[1] ? MIN(steps, s->start.v[1] * pass_steps(s)) : steps;
}

static uint8_t scroll_byte(const Emulator *vfd, int column, int band) {
  const Scroll *s = &vfd->ram.scroll;
  const int64_t *v = s->picture.v;
  if (column < 0 || column >= s->length) return 0;
  if (s->start.v[0] == 0) return vfd->strip[column * BANDS + band];
  if (s->picture.id == CMD_SCROLL_BMP_DATA)
    return gp1212_source_byte(vfd, 0, (int)(v[0] * BANDS + v[1] / 8), BANDS, column, band);
  return band < v[2] / 8
             ? gp1212_source_byte(vfd, (int)v[0], (int)v[1], (int)v[2] / 8, column, band)
             : 0;
}

static void draw_scroll(const Emulator *vfd, Canvas *c) {
  const Scroll *s = &vfd->ram.scroll;
  int first = (int)(steps_done(vfd) % pass_steps(s)) - s->area.w;
  for (int x = 0; x < s->area.w; x++)
    for (int band = 0; band < s->area.h / 8; band++)
      canvas_column(c, s->area.x + x)[s->area.y / 8 + band] = scroll_byte(vfd, first + x, band);
}

void gp1212_settle_scroll(Emulator *vfd, bool stop) {
  Scroll *s = &vfd->ram.scroll;
  if (!s->running || (!stop && (!s->start.v[1] || steps_done(vfd) < s->start.v[1] * pass_steps(s))))
    return;
  Canvas window = window_canvas(vfd);
  gp1212_wipe(vfd, s->area);
  draw_scroll(vfd, &window);
  s->running = false;
}

static int draw_strip(Emulator *vfd) {
  const Scroll *s = &vfd->ram.scroll;
  Canvas strip = canvas_over(vfd->strip, STRIP_WIDTH, HEIGHT);
  int length = 0;
  canvas_clear(&strip);
  for (int row = 0; row < s->rows; row++) {
    int width = gp1212_draw_string(vfd, &strip, (Point){0, row * gp1212_cells[s->font].h}, s->font,
                                   s->text[row], (size_t)s->text_size[row]);
    length = MAX(length, width);
  }
  return length;
}

static void start_scroll(Emulator *vfd, const Call *call) {
  Scroll *s = &vfd->ram.scroll;
  bool text = call->v[0] == 0;
  if (!s->area.w || (text ? !s->rows : !s->picture.command)) {
    emu_note(&vfd->emu, "scroll_start: the scroll box and what it shows must be set first");
    return;
  }
  s->start = *call;
  s->length =
      text ? draw_strip(vfd) : (int)s->picture.v[s->picture.id == CMD_SCROLL_BMP_DATA ? 2 : 3];
  s->since = vfd->emu.now;
  s->running = true;
}

void gp1212_execute_scroll(Emulator *vfd, const Call *call) {
  Scroll *s = &vfd->ram.scroll;
  const int64_t *v = call->v;
  switch (call->id) {
  case CMD_SCROLLBOX_DEFINE:
    gp1212_settle_scroll(vfd, true);
    s->area = (Rect){(int)v[0], (int)v[1], (int)v[2], (int)v[3]};
    break;
  case CMD_SCROLL_TEXT_SETUP: s->font = (int)v[0], s->rows = (int)v[1]; break;
  case CMD_SCROLL_TEXT:
    memcpy(s->text[v[0]], call->data, call->size);
    s->text_size[v[0]] = (int)call->size;
    break;
  case CMD_SCROLL_START: start_scroll(vfd, call); break;
  case CMD_SCROLL_STOP: gp1212_settle_scroll(vfd, true), vfd->emu.known |= KNOWN_SCROLL; break;
  default: s->picture = *call;
  }
}

static void draw_clock(Emulator *vfd, Canvas *c) {
  static const char days[][6] = {"Sun. ", "Mon. ", "Tue. ", "Wed. ", "Thu. ", "Fri. ", "Sat. "};
  const int64_t *v = vfd->ram.clock.v;
  int minutes = (int)((vfd->emu.now - vfd->ram.week_start) / (60 * SECOND) % 10080),
      hour = minutes / 60 % 24;
  bool twelve = v[3] >= 2;
  char text[24];
  int size = snprintf(text, sizeof text, "%s%s%02d:%02d", v[3] % 2 ? days[minutes / 1440] : "",
                      !twelve     ? ""
                      : hour < 12 ? "AM "
                                  : "PM ",
                      twelve ? hour % 12 : hour, minutes % 60);
  CellSize cell = gp1212_cells[v[2]];
  Point at = {(int)MIN(v[0], WIDTH - size * cell.w), (int)MIN(v[1], HEIGHT - cell.h)};
  gp1212_draw_string(vfd, c, at, (int)v[2], (const uint8_t *)text, (size_t)size);
}

void gp1212_render(Emu *emu, Canvas *screen) {
  Emulator *vfd = (Emulator *)emu;
  const Ram *ram = &vfd->ram;
  if (emu->now < vfd->booting_until) {
    gp1212_draw_string(vfd, screen, (Point){0, 0}, 1, (const uint8_t *)"00.10", 5);
    return;
  }
  bool off = emu_off_phase(emu, ram->blink_since, (ram->blink_period + 1) * SECOND / 4);
  for (int i = 0; i < WINDOW_BYTES; i++)
    screen->bits[i] = ram->window[i] & ~(off ? ram->blinking[i] : 0);
  for (const BmpBox *box = ram->bmpboxes + 1; box <= ram->bmpboxes + BOXES; box++)
    if (box->style == STYLE_REVERSE || (box->style == STYLE_BLINK && off))
      canvas_fill(screen, box->area, box->style == STYLE_REVERSE ? PEN_XOR : PEN_CLEAR);
  if (ram->scroll.running) draw_scroll(vfd, screen);
  if (ram->clock_set && ram->clock_shown) draw_clock(vfd, screen);
}

bool gp1212_moving(const Emu *emu) {
  const Emulator *vfd = (const Emulator *)emu;
  bool moving = vfd->macro.running || vfd->ram.scroll.running || vfd->ram.clock_shown ||
                emu->now < vfd->booting_until;
  for (int box = 1; box <= BOXES; box++) moving |= vfd->ram.bmpboxes[box].style == STYLE_BLINK;
  for (int i = 0; i < WINDOW_BYTES; i++) moving |= vfd->ram.blinking[i] != 0;
  return moving;
}
