/* What the GP1212A02A does by itself over time: scrolling, blinking and the clock. These are drawn
 * over the window's memory when the screen is rendered. */
#include "modules/gp1212a02a/emulator.h"

#include "modules/gp1212a02a/guesses.h"

#include <stdio.h>
#include <string.h>

/* One pass runs from an empty box until the last column has left it. */
static int64_t pass_steps(const GpScroll *s) {
  return s->length + s->area.w + s->start.v[3] * GUESS_SCROLL_GAP_DOTS;
}

static int64_t steps_done(const GpEmu *gp) {
  const GpScroll *s = &gp->ram.scroll;
  int64_t steps = (gp->emu.now - s->since) / ((s->start.v[2] + 1) * 20 * MILLISECOND);
  return s->start.v[1] ? MIN(steps, s->start.v[1] * pass_steps(s)) : steps;
}

static uint8_t scroll_byte(const GpEmu *gp, int column, int band) {
  const GpScroll *s = &gp->ram.scroll;
  const int64_t *v = s->picture.v;
  if (column < 0 || column >= s->length) return 0;
  if (s->start.v[0] == 0) return gp->strip[column * GP_BANDS + band];
  if (s->picture.id == GP_SCROLL_BMP_DATA)
    return gp_source_byte(gp, 0, (int)(v[0] * GP_BANDS + v[1] / 8), GP_BANDS, column, band);
  return band < v[2] / 8 ? gp_source_byte(gp, (int)v[0], (int)v[1], (int)v[2] / 8, column, band)
                         : 0;
}

static void draw_scroll(const GpEmu *gp, Canvas *c) {
  const GpScroll *s = &gp->ram.scroll;
  int first = (int)(steps_done(gp) % pass_steps(s)) - s->area.w;
  for (int x = 0; x < s->area.w; x++)
    for (int band = 0; band < s->area.h / 8; band++)
      canvas_column(c, s->area.x + x)[s->area.y / 8 + band] = scroll_byte(gp, first + x, band);
}

void gp_settle_scroll(GpEmu *gp, bool stop) {
  GpScroll *s = &gp->ram.scroll;
  if (!s->running || (!stop && (!s->start.v[1] || steps_done(gp) < s->start.v[1] * pass_steps(s))))
    return;
  Canvas window = gp_window(gp);
  gp_wipe(gp, s->area);
  draw_scroll(gp, &window);
  s->running = false;
}

static int draw_strip(GpEmu *gp) {
  const GpScroll *s = &gp->ram.scroll;
  Canvas strip = canvas_over(gp->strip, GP_STRIP_WIDTH, GP_HEIGHT);
  int length = 0;
  canvas_clear(&strip);
  for (int row = 0; row < s->rows; row++) {
    int width = gp_draw_string(gp, &strip, (Point){0, row * gp_cells[s->font].h}, s->font,
                               s->text[row], (size_t)s->text_size[row]);
    length = MAX(length, width);
  }
  return length;
}

static void start_scroll(GpEmu *gp, const Call *call) {
  GpScroll *s = &gp->ram.scroll;
  bool text = call->v[0] == 0;
  if (!s->area.w || (text ? !s->rows : !s->picture.command)) {
    emu_note(&gp->emu, "scroll_start: the scroll box and what it shows must be set first");
    return;
  }
  s->start = *call;
  s->length =
      text ? draw_strip(gp) : (int)s->picture.v[s->picture.id == GP_SCROLL_BMP_DATA ? 2 : 3];
  s->since = gp->emu.now;
  s->running = true;
}

void gp_execute_scroll(GpEmu *gp, const Call *call) {
  GpScroll *s = &gp->ram.scroll;
  const int64_t *v = call->v;
  switch (call->id) {
  case GP_SCROLLBOX_DEFINE:
    gp_settle_scroll(gp, true);
    s->area = (Rect){(int)v[0], (int)v[1], (int)v[2], (int)v[3]};
    break;
  case GP_SCROLL_TEXT_SETUP: s->font = (int)v[0], s->rows = (int)v[1]; break;
  case GP_SCROLL_TEXT:
    memcpy(s->text[v[0]], call->data, call->size);
    s->text_size[v[0]] = (int)call->size;
    break;
  case GP_SCROLL_START: start_scroll(gp, call); break;
  case GP_SCROLL_STOP: gp_settle_scroll(gp, true), gp->emu.known |= GP_KNOWN_SCROLL; break;
  default: s->picture = *call;
  }
}

static void draw_clock(GpEmu *gp, Canvas *c) {
  static const char days[][6] = {"Sun. ", "Mon. ", "Tue. ", "Wed. ", "Thu. ", "Fri. ", "Sat. "};
  const int64_t *v = gp->ram.clock.v;
  int minutes = (int)((gp->emu.now - gp->ram.week_start) / (60 * SECOND) % 10080),
      hour = minutes / 60 % 24;
  bool twelve = v[3] >= 2;
  char text[24];
  int size = snprintf(text, sizeof text, "%s%s%02d:%02d", v[3] % 2 ? days[minutes / 1440] : "",
                      !twelve     ? ""
                      : hour < 12 ? "AM "
                                  : "PM ",
                      twelve ? hour % 12 : hour, minutes % 60);
  GpCell cell = gp_cells[v[2]];
  Point at = {(int)MIN(v[0], GP_WIDTH - size * cell.w), (int)MIN(v[1], GP_HEIGHT - cell.h)};
  gp_draw_string(gp, c, at, (int)v[2], (const uint8_t *)text, (size_t)size);
}

void gp_render(Emu *emu, Canvas *screen) {
  GpEmu *gp = (GpEmu *)emu;
  const GpState *ram = &gp->ram;
  if (emu->now < gp->booting_until) {
    gp_draw_string(gp, screen, (Point){0, 0}, 1, (const uint8_t *)"00.10", 5);
    return;
  }
  bool off = emu_off_phase(emu, ram->blink_since, (ram->blink_period + 1) * SECOND / 4);
  for (int i = 0; i < GP_WINDOW_BYTES; i++)
    screen->bits[i] = ram->window[i] & ~(off ? ram->blinking[i] : 0);
  for (const GpBmpBox *box = ram->bmpboxes + 1; box <= ram->bmpboxes + GP_BOXES; box++)
    if (box->style == GP_REVERSE || (box->style == GP_BLINK && off))
      canvas_fill(screen, box->area, box->style == GP_REVERSE ? PEN_XOR : PEN_CLEAR);
  if (ram->scroll.running) draw_scroll(gp, screen);
  if (ram->clock_set && ram->clock_shown) draw_clock(gp, screen);
}

bool gp_moving(const Emu *emu) {
  const GpEmu *gp = (const GpEmu *)emu;
  bool moving = gp->macro.running || gp->ram.scroll.running || gp->ram.clock_shown ||
                emu->now < gp->booting_until;
  for (int box = 1; box <= GP_BOXES; box++) moving |= gp->ram.bmpboxes[box].style == GP_BLINK;
  for (int i = 0; i < GP_WINDOW_BYTES; i++) moving |= gp->ram.blinking[i] != 0;
  return moving;
}
