/* What each of the GU140X16G's commands does to its state. */
#include "modules/gu140x16g/emulator.h"

#include "modules/gu140x16g/guesses.h"

#include <string.h>

static const Rect all_memory = {.w = MEMORY_COLUMNS, .h = SCREEN_HEIGHT};
static const Rect shown_part = {.w = SCREEN_WIDTH, .h = SCREEN_HEIGHT};
static const Rect hidden_part = {.x = SCREEN_WIDTH, .w = HIDDEN_COLUMNS, .h = SCREEN_HEIGHT};

/* In display mode, the base window is whichever part of memory its cursor was put in. */
static void frame_base_window(Ram *ram) {
  Window *base = &ram->windows[BASE_WINDOW];
  if (ram->mode[CMD_SCREEN_MODE] == SCREEN_ALL)
    base->area = all_memory;
  else if (base->cursor.x < SCREEN_WIDTH)
    base->area = shown_part;
  else
    base->area = hidden_part;
}

static void reset(Emu *emu) {
  Emulator *vfd = (Emulator *)emu;
  Ram *ram = &vfd->ram;
  memset(ram, 0, sizeof *ram);
  ram->mode[CMD_MULTIBYTE_CHARSET] = WIDE_KOREAN;
  ram->mode[CMD_CHAR_WIDTH] = WIDTH_FIXED2;
  ram->magnification = (Point){1, 1};
  frame_base_window(ram);
  vfd->known_modes = UINT64_MAX;
}

static void set_cursor(Emulator *vfd, Point at) {
  Ram *ram = &vfd->ram;
  Window *window = current_window(ram);
  Rect reach = ram->window == BASE_WINDOW ? all_memory : window->area;
  if (at.x >= reach.w || at.y >= reach.h) {
    emu_note(&vfd->emu, "cursor: outside window %d", ram->window);
    return;
  }
  window->cursor = (Point){reach.x + at.x, reach.y + at.y};
  if (ram->window != BASE_WINDOW) return;
  frame_base_window(ram);
  if (vfd->emu.known & KNOWN_WINDOW) vfd->emu.known |= KNOWN_CURSOR;
}

static void select_window(Emulator *vfd, int number) {
  if (vfd->ram.windows[number].area.w == 0) {
    emu_note(&vfd->emu, "window %d is not defined", number);
    return;
  }
  vfd->ram.window = number;
  vfd->emu.known |= KNOWN_WINDOW;
}

static void define_window(Ram *ram, int number, Rect area) {
  ram->windows[number] =
      (Window){.area = area, .cursor = {area.x, area.y}, .text_mode = TEXT_OVERWRITE};
}

static void cancel_window(Ram *ram, int number) {
  ram->windows[number] = (Window){0};
  if (ram->window == number) ram->window = BASE_WINDOW;
}

static void set_text_mode(Emulator *vfd, int mode) {
  current_window(&vfd->ram)->text_mode = mode;
  bool surely_base = vfd->ram.window == BASE_WINDOW && (vfd->emu.known & KNOWN_WINDOW);
  if (surely_base) vfd->emu.known |= KNOWN_TEXT_MODE;
}

static void define_glyph(Emulator *vfd, int code, const uint8_t *drawing, size_t size) {
  Ram *ram = &vfd->ram;
  int index = find_glyph(ram, code);
  if (index == MOST_GLYPHS) {
    emu_note(&vfd->emu, "glyph_define: 16 characters are defined already, so %02Xh is not", code);
    return;
  }
  if (index == ram->glyph_count) ram->glyph_count++;
  ram->glyphs[index].code = (uint8_t)code;
  memcpy(ram->glyphs[index].drawing, drawing, size);
}

static void define_glyphs(Emulator *vfd, const Call *call) {
  int code = call_arg(call, "code");
  size_t at = 0;
  while (at < call->size) {
    size_t size = 1U + call->data[at]; /* the width, and that many columns */
    define_glyph(vfd, code, call->data + at, size);
    at += size;
    code++;
  }
}

static void delete_glyph(Ram *ram, int code) {
  int index = find_glyph(ram, code);
  if (index == ram->glyph_count) return;
  ram->glyph_count--;
  ram->glyphs[index] = ram->glyphs[ram->glyph_count];
}

/* Keeps a command's first argument, whatever its name, as the mode that the command sets. */
static void set_mode(Emulator *vfd, const Call *call) {
  vfd->ram.mode[call->id] = call_arg(call, call->command->params[0].name);
  if (!(vfd->emu.known & KNOWN_MODES)) vfd->known_modes = 0;
  vfd->emu.known |= KNOWN_MODES;
  vfd->known_modes |= (uint64_t)1 << call->id;
}

static void set_magnification(Emulator *vfd, const Call *call) {
  set_mode(vfd, call);
  vfd->ram.magnification = call_point(call);
}

static void set_screen_mode(Emulator *vfd, const Call *call) {
  set_mode(vfd, call);
  frame_base_window(&vfd->ram);
}

static void set_level(Emu *emu, int level) {
  emu->level = level;
  emu->known |= KNOWN_LEVEL;
}

static void set_power(Emu *emu, bool on) {
  emu->powered = on;
  emu->known |= KNOWN_POWER;
}

void gu140_rotate(void *bytes, size_t size, size_t by) {
  if (by == 0) return;
  uint8_t *all = bytes;
  uint8_t first[MEMORY_BYTES];
  memcpy(first, all, by);
  memmove(all, all + by, size - by);
  memcpy(all + size - by, first, by);
}

void gu140_read_ring(const Ram *ram, uint8_t *bytes, size_t size) {
  size_t before_end = MIN(size, (size_t)(MEMORY_BYTES - ram->view));
  memcpy(bytes, ram->memory + ram->view, before_end);
  memcpy(bytes + before_end, ram->memory, size - before_end);
}

static int steps_due(const Scroll *scroll, Micros when) {
  if (scroll->period == 0) return scroll->count;
  return (int)MIN((when - scroll->since) / scroll->period, scroll->count);
}

static void advance(Emu *emu, Micros until) {
  Ram *ram = &((Emulator *)emu)->ram;
  Scroll *scroll = &ram->scroll;
  int due = steps_due(scroll, until);
  int bytes = (due - scroll->done) * scroll->step % MEMORY_BYTES;
  if (emu_reading(emu, ASK_SCROLL) == SCROLL_MOVES_VIEW)
    ram->view = (ram->view + bytes) % MEMORY_BYTES;
  else
    gu140_rotate(ram->memory, MEMORY_BYTES, (size_t)bytes);
  scroll->done = due;
}

static void start_scroll(Emulator *vfd, const Call *call) {
  Emu *emu = &vfd->emu;
  Scroll *scroll = &vfd->ram.scroll;
  *scroll = (Scroll){.step = call_arg(call, "step"),
                     .count = call_arg(call, "count"),
                     .since = emu->now,
                     .period = call_value(call, "speed") * ACTION_TICK};
  vfd->ram.shift = (vfd->ram.shift + scroll->step * scroll->count) % MEMORY_BYTES;
  emu->blocked_until = emu->now + scroll->count * scroll->period;
  advance(emu, emu->now);
}

static void start_blink(Emulator *vfd, const Call *call) {
  set_mode(vfd, call);
  vfd->ram.blink = (Blink){.normal_ticks = call_arg(call, "t1"),
                           .changed_ticks = call_arg(call, "t2"),
                           .count = call_arg(call, "count"),
                           .since = vfd->emu.now};
  vfd->emu.blocked_until = vfd->emu.now + blink_duration(&vfd->ram.blink);
}

static void start_pause(Emu *emu, int64_t half_seconds) {
  emu->blocked_until = emu->now + half_seconds * SECOND / 2;
}

static void start_saver(Emulator *vfd, int mode) {
  vfd->ram.saver.on = true;
  vfd->ram.saver.mode = mode;
  vfd->ram.saver.since = vfd->emu.now;
}

/* Any byte ends the screen saver. */
static void sense(Emu *emu, uint8_t byte) {
  (void)byte;
  ((Emulator *)emu)->ram.saver.on = false;
}

static void write_bank(Emulator *vfd, const Call *call) {
  uint8_t *bank = &vfd->programmed[call_value(call, "bank") * BANK_BYTES];
  for (size_t i = 0; i < call->size; i++) {
    bank[i] = (uint8_t)~call->data[i];
    vfd->sum += call->data[i];
  }
}

static void check_sum(Emulator *vfd, int64_t expected) {
  if (expected == vfd->sum) return;
  emu_note(&vfd->emu, "flash_check: the sum is %u, not %u", vfd->sum, (unsigned)expected);
  gu140_clear_window(&vfd->ram);
  for (const char *letter = "SUM ERROR"; *letter; letter++) gu140_write_character(vfd, *letter);
  vfd->emu.blocked_until = vfd->emu.now + GUESS_BAD_SUM;
}

static void execute(Emu *emu, const Call *call) {
  Emulator *vfd = (Emulator *)emu;
  Ram *ram = &vfd->ram;
  ram->slide.per_dot = 0; /* no command is taken until a slide has ended */
  switch (call->id) {
  case CMD_TEXT: gu140_write_character(vfd, (int)read_be(call->data, (int)call->size)); break;
  case CMD_BACKSPACE: gu140_backspace(ram); break;
  case CMD_TAB: gu140_tab(vfd); break;
  case CMD_LINE_FEED: gu140_line_feed(ram); break;
  case CMD_HOME: gu140_home(ram); break;
  case CMD_CLEAR: gu140_clear_window(ram); break;
  case CMD_CARRIAGE_RETURN: gu140_carriage_return(ram); break;
  case CMD_CURSOR: set_cursor(vfd, call_point(call)); break;
  case CMD_RESET: emu_reset(emu); break;
  case CMD_GLYPH_DEFINE: define_glyphs(vfd, call); break;
  case CMD_GLYPH_DELETE: delete_glyph(ram, call_arg(call, "code")); break;
  case CMD_TEXT_MODE: set_text_mode(vfd, call_arg(call, "mode")); break;
  case CMD_DIMMING: set_level(emu, call_arg(call, "level")); break;
  case CMD_PAUSE: start_pause(emu, call_value(call, "seconds")); break;
  case CMD_SCROLL: start_scroll(vfd, call); break;
  case CMD_BLINK: start_blink(vfd, call); break;
  case CMD_POWER: set_power(emu, call_arg(call, "on")); break;
  case CMD_SCREEN_SAVER: start_saver(vfd, call_arg(call, "mode")); break;
  case CMD_IMAGE_WRITE: gu140_draw_sent_image(ram, call); break;
  case CMD_IMAGE_FLASH: gu140_draw_stored_image(vfd, call); break;
  case CMD_MAGNIFY: set_magnification(vfd, call); break;
  case CMD_WINDOW_SELECT:
  case CMD_WINDOW_SWITCH: select_window(vfd, call_arg(call, "n")); break;
  case CMD_WINDOW_DEFINE: define_window(ram, call_arg(call, "n"), call_rect(call)); break;
  case CMD_WINDOW_CANCEL: cancel_window(ram, call_arg(call, "n")); break;
  case CMD_SCREEN_MODE: set_screen_mode(vfd, call); break;
  case CMD_FLASH_BEGIN: vfd->sum = 0; break;
  case CMD_FLASH_WRITE: write_bank(vfd, call); break;
  case CMD_FLASH_CHECK: check_sum(vfd, call_value(call, "sum")); break;
  case CMD_FLASH_END: emu_reset(emu); break;
  default: set_mode(vfd, call); break;
  }
}

const EmuType gu140x16g_emulator = {
    .model = &gu140x16g_model,
    .size = sizeof(Emulator),
    .dots = {SCREEN_WIDTH, SCREEN_HEIGHT},
    .reset = reset,
    .sense = sense,
    .execute = execute,
    .advance = advance,
    .render = gu140_render,
    .moving = gu140_moving,
};
