/* The GP1212A02A's emulator: where each command goes, whether it comes from the host or from the
 * macro, and the commands that concern the module as a whole. */
#include "modules/gp1212a02a/emulator.h"

#include "modules/gp1212a02a/guesses.h"

#include <string.h>

#define VERSION_SHOWN (500 * MILLISECOND) /* at power-up */
#define WAIT_TICK (100 * MILLISECOND)     /* the unit of macro_wait */

static void reply_id(Emu *emu) {
  static const char reply[] = "\002" FIRMWARE_VERSION "\003";
  emu_reply(emu, reply, strlen(reply));
}

static void reset(Emu *emu) {
  Emulator *vfd = (Emulator *)emu;
  memset(&vfd->ram, 0, sizeof vfd->ram);
  vfd->ram.blink_period = GUESS_BLINK_PERIOD;
  vfd->macro.running = false;
  vfd->booting_until = 0;
}

static void start_pass(Emulator *vfd, Micros when) {
  StoredMacro *macro = &vfd->macro;
  macro->running = true;
  macro->at = 0;
  macro->wake = when;
  macro->pass_start = when;
  decoder_start(&macro->decoder, vfd->emu.model, &vfd->emu.wire);
}

static void boot(Emu *emu) {
  Emulator *vfd = (Emulator *)emu;
  vfd->booting_until = emu->now + VERSION_SHOWN;
  emu->blocked_until = vfd->booting_until;
  vfd->power_free_at = 0;
  if (vfd->macro.defined && vfd->macro.boots) start_pass(vfd, vfd->booting_until);
}

/* Runs one byte. At its end a boot macro starts again, and any other tells the host. */
static void step_macro(Emulator *vfd) {
  StoredMacro *macro = &vfd->macro;
  if (macro->at < macro->size) {
    Decoded decoded = decoder_feed(&macro->decoder, macro->bytes[macro->at++]);
    emu_dispatch(&vfd->emu, &macro->decoder, decoded);
  } else if (macro->boots) {
    start_pass(vfd, MAX(macro->wake, macro->pass_start + GUESS_SHORTEST_PASS));
  } else {
    macro->running = false;
    reply_id(&vfd->emu);
  }
}

/* Commands in a macro take no time here, apart from its waits. */
static void advance(Emu *emu, Micros until) {
  Emulator *vfd = (Emulator *)emu;
  while (vfd->macro.running && vfd->macro.wake <= until) {
    emu->now = MAX(emu->now, vfd->macro.wake);
    step_macro(vfd);
  }
  emu->now = until;
  gp1212_settle_scroll(vfd);
}

/* Runs the macro as far as its first wait. */
static void start_macro(Emulator *vfd) {
  if (vfd->macro.defined) start_pass(vfd, vfd->emu.now);
  advance(&vfd->emu, vfd->emu.now);
}

static bool comes_from_macro(const Emulator *vfd, const Call *call) {
  return call == &vfd->macro.decoder.call;
}

static void wait_in_macro(Emulator *vfd, const Call *call) {
  if (!comes_from_macro(vfd, call)) {
    emu_note(&vfd->emu, "macro_wait: only valid in a macro");
    return;
  }
  Micros wait = call_value(call, "seconds") * WAIT_TICK;
  vfd->macro.wake += wait;
  vfd->macro.longest_wait = MAX(vfd->macro.longest_wait, wait);
}

/* A real module lags behind its mirror, so it may be anywhere in any wait that has begun. */
static void stop_macro(Emulator *vfd) {
  Emu *emu = &vfd->emu;
  StoredMacro *macro = &vfd->macro;
  Micros longest_wait = macro->running ? macro->longest_wait : 0;
  if (vfd->doubts_stop) emu->extra_busy = MAX(longest_wait, GUESS_MACRO_WAIT);
  if (macro->running && emu_reading(emu, ASK_STOP_IN_WAIT) == STOP_FOLLOWS_WAIT) {
    emu->blocked_until = MAX(macro->wake, emu->now);
    emu->extra_busy = MAX(emu->extra_busy - (emu->blocked_until - emu->now), 0);
  }
  vfd->doubts_stop = false;
  macro->running = false;
}

static void set_power(Emulator *vfd, bool on) {
  Emu *emu = &vfd->emu;
  emu->known |= KNOWN_POWER;
  if (on == emu->powered) return;
  if (emu->now < vfd->power_free_at) emu_note(emu, "power: changed too soon, within 10 seconds");
  vfd->power_free_at = emu->now + POWER_INTERVAL;
  emu->powered = on;
}

static void restart(Emulator *vfd) {
  bool clock_set = vfd->ram.clock_set;
  Micros week_start = vfd->ram.week_start;
  set_power(vfd, true);
  emu_reset(&vfd->emu);
  if (emu_reading(&vfd->emu, ASK_CLOCK_AT_RESET) == RESET_KEEPS_CLOCK) {
    vfd->ram.clock_set = clock_set;
    vfd->ram.week_start = week_start;
  }
  if (vfd->macro.boots) start_macro(vfd);
}

static void set_clock(Emulator *vfd, const Call *call) {
  int64_t hours = call_value(call, "weekday") * 24 + call_value(call, "hour");
  int64_t minutes = hours * 60 + call_value(call, "minute");
  vfd->ram.week_start = vfd->emu.now - minutes * 60 * SECOND;
  vfd->ram.clock_set = true;
}

static void show_clock(Emulator *vfd, const Call *call) {
  vfd->ram.clock = *call;
  vfd->ram.clock_shown = true;
  vfd->emu.known |= KNOWN_CLOCK;
}

static void hide_clock(Emulator *vfd) {
  vfd->ram.clock_shown = false;
  vfd->emu.known |= KNOWN_CLOCK;
}

static void clear(Emulator *vfd) {
  gp1212_stop_scroll(vfd);
  vfd->emu.known |= KNOWN_SCROLL;
  hide_clock(vfd);
  gp1212_wipe(vfd, (Rect){0, 0, WIDTH, HEIGHT});
}

static void execute_general(Emulator *vfd, const Call *call) {
  Emu *emu = &vfd->emu;
  switch (call->id) {
  case CMD_CLEAR: clear(vfd); break;
  case CMD_DIMMING:
    emu->level = call_arg(call, "level");
    emu->known |= KNOWN_LEVEL;
    break;
  case CMD_RESET: restart(vfd); break;
  case CMD_POWER: set_power(vfd, call_arg(call, "on")); break;
  case CMD_BMP_WRITE: gp1212_write_bitmap(vfd, call); break;
  case CMD_CLOCK_SET: set_clock(vfd, call); break;
  case CMD_CLOCK_SHOW: show_clock(vfd, call); break;
  case CMD_CLOCK_HIDE: hide_clock(vfd); break;
  case CMD_MACRO_START: start_macro(vfd); break;
  case CMD_MACRO_STOP: stop_macro(vfd); break;
  case CMD_MACRO_WAIT: wait_in_macro(vfd, call); break;
  case CMD_ID: reply_id(emu); break;
  case CMD_BLINK_PERIOD:
    vfd->ram.blink_period = call_arg(call, "seconds");
    emu->known |= KNOWN_BLINK;
    break;
  default: gp1212_execute_text(vfd, call);
  }
}

static void execute(Emu *emu, const Call *call) {
  Emulator *vfd = (Emulator *)emu;
  bool in_macro = comes_from_macro(vfd, call);
  gp1212_settle_scroll(vfd);
  if (in_macro && call->command->flags & NO_MACRO)
    emu_note(emu, "%s: not allowed in a macro", call->command->name);
  else if (!in_macro && vfd->macro.running && call->id != CMD_MACRO_STOP)
    emu_note(emu, "%s: ignored while the macro runs", call->command->name);
  else if (is_textbox_command(call->id))
    gp1212_execute_textbox(vfd, call);
  else if (is_bmpbox_command(call->id))
    gp1212_execute_bmpbox(vfd, call);
  else if (is_scroll_command(call->id))
    gp1212_execute_scroll(vfd, call);
  else if (is_storage_command(call->id))
    gp1212_execute_storage(vfd, call);
  else
    execute_general(vfd, call);
}

const EmuType gp1212a02a_emulator = {
    .model = &gp1212a02a_model,
    .size = sizeof(Emulator),
    .dots = {WIDTH, HEIGHT},
    .reset = reset,
    .boot = boot,
    .execute = execute,
    .advance = advance,
    .render = gp1212_render,
    .moving = gp1212_moving,
};
