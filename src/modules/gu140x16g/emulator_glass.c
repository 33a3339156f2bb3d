/* What the GU140X16G's glass shows: a screen's width of memory, under effects that leave memory
 * alone. */
#include "modules/gu140x16g/emulator.h"

#define SAVER_BLINK_HALF (2 * SECOND)

/* Moves a sliding line back by the dots that it has yet to travel. */
static void render_slide(const Emulator *vfd, Canvas *screen) {
  Micros per_dot = vfd->ram.slide.per_dot;
  Micros remaining = vfd->emu.blocked_until - vfd->emu.now;
  if (per_dot == 0 || remaining <= 0) return;
  int dots = (int)((remaining + per_dot - 1) / per_dot);
  Rect area = vfd->ram.slide.area;
  area.x -= vfd->ram.view / COLUMN_BYTES;
  screen->clip = rect_intersect(canvas_bounds(screen), area);
  canvas_scroll(screen, dots, 0);
  screen->clip = canvas_bounds(screen);
}

static void render_cursor(const Ram *ram, Canvas *screen) {
  if (ram->mode[CMD_CURSOR_STYLE] == CURSOR_OFF) return;
  Point at = ram->windows[ram->window].cursor;
  at.x = (at.x + MEMORY_COLUMNS - ram->view / COLUMN_BYTES) % MEMORY_COLUMNS;
  canvas_fill(screen, (Rect){.x = at.x, .y = at.y, .w = 1, .h = BAND_HEIGHT}, PEN_XOR);
}

static bool is_blinking(const Emulator *vfd) {
  const Blink *blink = &vfd->ram.blink;
  if (vfd->ram.mode[CMD_BLINK] == BLINK_NORMAL) return false;
  return blink->count == 0 || vfd->emu.now - blink->since < blink_duration(blink);
}

static void render_blink(const Emulator *vfd, Canvas *screen) {
  if (!is_blinking(vfd)) return;
  const Blink *blink = &vfd->ram.blink;
  Micros ticks = (vfd->emu.now - blink->since) / ACTION_TICK;
  int cycle = blink->normal_ticks + blink->changed_ticks;
  if (ticks % cycle < blink->normal_ticks) return;
  Pen pen = vfd->ram.mode[CMD_BLINK] == BLINK_BLANK ? PEN_CLEAR : PEN_XOR;
  canvas_fill(screen, canvas_bounds(screen), pen);
}

static void render_saver(const Emulator *vfd, Canvas *screen) {
  const Ram *ram = &vfd->ram;
  if (!ram->saver.on) return;
  Rect all = canvas_bounds(screen);
  if (ram->saver.mode == SAVER_DARK)
    canvas_fill(screen, all, PEN_CLEAR);
  else if (ram->saver.mode == SAVER_LIT)
    canvas_fill(screen, all, PEN_OR);
  else if (emu_off_phase(&vfd->emu, ram->saver.since, SAVER_BLINK_HALF))
    canvas_fill(screen, all, PEN_XOR);
}

void gu140_render(Emu *emu, Canvas *screen) {
  const Emulator *vfd = (const Emulator *)emu;
  gu140_read_ring(&vfd->ram, screen->bits, SCREEN_BYTES);
  render_slide(vfd, screen);
  render_cursor(&vfd->ram, screen);
  render_blink(vfd, screen);
  render_saver(vfd, screen);
}

bool gu140_moving(const Emu *emu) {
  const Emulator *vfd = (const Emulator *)emu;
  bool saver_blinks = vfd->ram.saver.on && vfd->ram.saver.mode == SAVER_BLINK;
  return emu->now < emu->blocked_until || is_blinking(vfd) || saver_blinks;
}
