/* The GU126x32F's settings, EEPROM, macros and port. */
#include "modules/gu126x32f/emulator.h"

#include "modules/gu126x32f/emulator_draw.h"
#include "modules/gu126x32f/guesses.h"

#include <string.h>

enum { BOOT_SLOT = 0 };
enum { MOST_MACRO_BYTES = 65536 }; /* in one run; macros that run others multiply without bound */
enum { CURSOR_BUSY = 50 };         /* microseconds more for each byte while the cursor shows */

static void reset(Emu *emu) {
  Device *device = (Device *)emu;
  device->ram = (Ram){.font = FONT_5X7};
  gu126_home(device);
  emu->wire.setting[WIRE_HEX] = true;
}

static void reset_by_command(Emu *emu) {
  bool was_hex = emu->wire.setting[WIRE_HEX];
  bool knew_hex = emu->known & KNOWN_HEX;
  emu_reset(emu);
  if (emu_reading(emu, ASK_HEX_AFTER_RESET) == RESET_STARTS_HEX) return;
  emu->wire.setting[WIRE_HEX] = was_hex;
  if (!knew_hex) emu->known &= ~(unsigned)KNOWN_HEX;
}

/* A stored byte takes as long as one from the host. */
static void run_macro_byte(Device *device, uint8_t byte) {
  Emu *emu = &device->emu;
  bool is_prefix = byte == HEX_PREFIX && emu->wire.setting[WIRE_HEX];
  if (is_prefix && emu_reading(emu, ASK_STORED_PREFIX) == MACRO_IGNORES_HEX)
    decoder_feed(&device->macro, HEX_PREFIX); /* doubled, it stands for itself */
  device->macro_bytes++;
  Decoded decoded = decoder_feed(&device->macro, byte);
  emu->extra_busy += emu->model->byte_busy + emu->model->scan;
  if (decoded == DECODE_CALL) {
    const Call *call = &device->macro.call;
    emu->extra_busy += call->command->busy + call->command->data_busy * (Micros)call->size;
  }
  emu_dispatch(emu, &device->macro, decoded);
}

static void run_macro(Device *device, int slot) {
  Emu *emu = &device->emu;
  if (device->running & 1U << slot || device->macro_bytes > MOST_MACRO_BYTES) {
    emu_note(emu, "macro_run: macros nest too deeply");
    return;
  }
  device->running |= 1U << slot;
  for (int i = 0; i < device->eeprom.sizes[slot] && !device->jumped; i++)
    run_macro_byte(device, device->eeprom.macros[slot][i]);
  if (!decoder_idle(&device->macro))
    emu_note(emu, "macro %d ends in the middle of a command", slot);
  decoder_start(&device->macro, emu->model, &emu->wire);
  device->running &= ~(1U << slot);
}

static void run_nested_macro(Device *device, int slot) {
  int reading = emu_reading(&device->emu, ASK_NESTED_MACROS);
  if (reading == NESTED_MACRO_IGNORED) {
    emu_note(&device->emu, "macro_run: ignored in a macro");
    return;
  }
  run_macro(device, slot);
  device->jumped = reading == NESTED_MACRO_JUMPS;
}

static void start_macro(Device *device, int slot) {
  Emu *emu = &device->emu;
  if (device->running) {
    run_nested_macro(device, slot);
    return;
  }
  device->macro_bytes = 0;
  device->jumped = false;
  decoder_start(&device->macro, emu->model, &emu->wire);
  run_macro(device, slot);
  if (device->eeprom.sizes[slot] == 0) {
    emu->extra_busy += GUESS_MACRO; /* a real module may hold a macro that its mirror does not */
    emu->extra_guessed = true;
  }
}

static void boot(Emu *emu) {
  Device *device = (Device *)emu;
  device->checksum = 0;
  device->testing = false;
  device->levels = (uint8_t)~device->eeprom.outputs;
  device->auto_send = device->eeprom.auto_send;
  start_macro(device, BOOT_SLOT);
}

static void sense(Emu *emu, uint8_t byte) {
  Device *device = (Device *)emu;
  device->checksum += byte;
  device->testing = false;
  if (device->ram.mode.cursor != CURSOR_OFF) emu->extra_busy = CURSOR_BUSY;
}

/* Inputs read high, through their pull-ups, unless something outside holds them low. */
static uint8_t port_levels(const Device *device) {
  int high_outputs = device->eeprom.outputs & device->levels;
  int high_inputs = ~device->eeprom.outputs & ~device->pulled_low;
  return (uint8_t)(high_outputs | high_inputs);
}

static void reply_byte(Device *device, uint8_t byte) {
  emu_reply(&device->emu, &byte, 1);
}

static void press_key(Device *device, uint8_t key) {
  if (device->auto_send && device->eeprom.scans_keys) reply_byte(device, key);
}

static void drive_port(Device *device, uint8_t levels) {
  uint8_t before = port_levels(device);
  device->pulled_low = (uint8_t)~levels;
  uint8_t after = port_levels(device);
  if (device->auto_send && !device->eeprom.scans_keys && after != before) reply_byte(device, after);
}

static void input(Emu *emu, bool key, int value) {
  if (key)
    press_key((Device *)emu, (uint8_t)value);
  else
    drive_port((Device *)emu, (uint8_t)value);
}

static void define_macro(Device *device, const Call *call) {
  Eeprom *eeprom = &device->eeprom;
  int slot = call_arg(call, "slot");
  size_t used = eeprom->pool_used + call->size;
  if (emu_reading(&device->emu, ASK_SLOT_SPACE) == REDEFINING_FREES_SPACE)
    used -= eeprom->sizes[slot];
  if (used > POOL_BYTES) {
    emu_note(&device->emu, "macro_define: the macros would take %zu bytes of %d", used, POOL_BYTES);
    return;
  }
  eeprom->pool_used = used;
  eeprom->sizes[slot] = (uint8_t)call->size;
  memcpy(eeprom->macros[slot], call->data, call->size);
}

static void erase_macros(Eeprom *eeprom) {
  memset(eeprom->sizes, 0, sizeof eeprom->sizes);
  eeprom->pool_used = 0;
}

/* Outputs go low, and inputs get their pull-ups. */
static void set_port_direction(Device *device, uint8_t inputs) {
  device->levels = inputs;
  device->eeprom.outputs = (uint8_t)~inputs;
  device->eeprom.scans_keys = false;
  device->eeprom.direction_set = true;
}

static void write_eeprom(Device *device, const Call *call) {
  Eeprom *eeprom = &device->eeprom;
  if (eeprom->locked && call->id != CMD_EEPROM_LOCK) {
    emu_note(&device->emu, "%s: the EEPROM is locked", call->command->name);
    return;
  }
  switch (call->id) {
  case CMD_MACRO_DEFINE: define_macro(device, call); break;
  case CMD_MACRO_ERASE: erase_macros(eeprom); break;
  case CMD_EEPROM_LOCK: eeprom->locked = call_arg(call, "on"); break;
  case CMD_SERIAL_SETUP: eeprom->auto_send = call_arg(call, "auto_send"); break;
  case CMD_KEY_SCAN: eeprom->scans_keys = true; break;
  case CMD_PORT_DIRECTION: set_port_direction(device, (uint8_t)call_arg(call, "inputs")); break;
  default: break;
  }
}

static void start_self_test(Device *device) {
  device->testing = true;
  device->test_since = device->emu.now;
  device->checksum = 0;
}

static WriteMode mode_of(const Call *call) {
  return (WriteMode){
      .data = call_arg(call, "data"),
      .move = call_arg(call, "move"),
      .backwards = call_arg(call, "backwards"),
      .cursor = call_arg(call, "cursor"),
      .pen = call_arg(call, "pen"),
  };
}

static void execute(Emu *emu, const Call *call) {
  Device *device = (Device *)emu;
  if (call->command->flags & WEARS) {
    write_eeprom(device, call);
    return;
  }
  switch (call->id) {
  case CMD_MACRO_RUN: start_macro(device, call_arg(call, "slot")); break;
  case CMD_SELF_TEST: start_self_test(device); break;
  case CMD_RESET: reset_by_command(emu); break;
  case CMD_WRITE_MODE:
    device->ram.mode = mode_of(call);
    emu->known |= KNOWN_MODE;
    break;
  case CMD_FONT:
    device->ram.font = call_arg(call, "name");
    emu->known |= KNOWN_FONT;
    break;
  case CMD_DIMMING:
    emu->level = call_arg(call, "level");
    emu->known |= KNOWN_LEVEL;
    break;
  case CMD_POWER:
    emu->powered = call_arg(call, "on");
    emu->known |= KNOWN_POWER;
    break;
  case CMD_HEX_MODE: emu->known |= KNOWN_HEX; break; /* the decoder keeps the mode itself */
  case CMD_CHECKSUM:
    reply_byte(device, device->checksum);
    device->checksum = 0;
    break;
  case CMD_PORT_WRITE: device->levels = (uint8_t)call_arg(call, "levels"); break;
  case CMD_PORT_READ: reply_byte(device, port_levels(device)); break;
  default: gu126_draw(device, call);
  }
}

static bool moving(const Emu *emu) {
  const Device *device = (const Device *)emu;
  return device->testing || device->ram.mode.cursor == CURSOR_BLINKING;
}

const EmuType gu126x32f_emulator = {
    .model = &gu126x32f_model,
    .size = sizeof(Device),
    .dots = {WIDTH, HEIGHT},
    .reset = reset,
    .boot = boot,
    .sense = sense,
    .execute = execute,
    .render = gu126_render,
    .moving = moving,
    .input = input,
};
