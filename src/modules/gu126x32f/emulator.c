/* The GU126x32F's settings, EEPROM, macros and port. */
#include "modules/gu126x32f/emulator.h"

#include "modules/gu126x32f/guesses.h"

#include <string.h>

/* Whether a reset turns hex mode back on is unconfirmed; here it does, which is the harder case. */
static void reset(Emu *emu) {
  Device *k6 = (Device *)emu;
  k6->ram = (Ram){.font = FONT_5X7};
  gu126_home(&k6->ram);
  emu->wire.setting[WIRE_HEX] = true;
}

/* Likewise, a stored 60h is decoded again as the macro runs. */
static void run_macro(Device *k6, int slot) {
  Emu *emu = &k6->emu;
  const Model *model = emu->model;
  if (k6->depth == 2) {
    emu_note(emu, "macro_run: macros nest too deeply");
    return;
  }
  k6->depth++;
  for (int i = 0; i < k6->eeprom.sizes[slot]; i++) {
    Decoded decoded = decoder_feed(&k6->macro, k6->eeprom.macros[slot][i]);
    const Command *command = decoded == DECODE_CALL ? k6->macro.call.command : NULL;
    emu->extra_busy +=
        model->byte_busy + model->scan +
        (command ? command->busy + command->data_busy * (Micros)k6->macro.call.size : 0);
    emu_dispatch(emu, &k6->macro, decoded);
  }
  if (!decoder_idle(&k6->macro)) emu_note(emu, "macro %d ends in the middle of a command", slot);
  decoder_start(&k6->macro, model, &emu->wire);
  k6->depth--;
}

static void start_macro(Device *k6, int slot) {
  if (k6->depth == 0) decoder_start(&k6->macro, k6->emu.model, &k6->emu.wire);
  run_macro(k6, slot);
  if (k6->eeprom.sizes[slot] || k6->depth) return;
  k6->emu.extra_busy += GUESS_MACRO; /* a real module may hold a macro that its mirror does not */
  k6->emu.extra_guessed = true;
}

static void boot(Emu *emu) {
  Device *k6 = (Device *)emu;
  k6->checksum = 0;
  k6->testing = false;
  k6->levels = (uint8_t)~k6->eeprom.outputs;
  k6->auto_send = k6->eeprom.auto_send;
  start_macro(k6, 0);
}

static void sense(Emu *emu, uint8_t byte) {
  Device *k6 = (Device *)emu;
  k6->checksum += byte;
  k6->testing = false;
  if (k6->ram.mode[MODE_CURSOR_STYLE]) emu->extra_busy = 50;
}

/* Inputs read high, through their pull-ups, unless something outside holds them low. */
static uint8_t port_levels(const Device *k6) {
  return (uint8_t)((k6->levels & k6->eeprom.outputs) | (~k6->pulled_low & ~k6->eeprom.outputs));
}

static void input(Emu *emu, bool key, int value) {
  Device *k6 = (Device *)emu;
  uint8_t before = port_levels(k6);
  if (!key) k6->pulled_low = (uint8_t)~value;
  uint8_t byte = key ? (uint8_t)value : port_levels(k6);
  if (k6->auto_send && key == k6->eeprom.scans_keys && (key || byte != before))
    emu_reply(emu, &byte, 1);
}

static void define_macro(Device *k6, const Call *call) {
  size_t used = call->size;
  for (int slot = 0; slot < SLOTS; slot++) used += slot == call->v[0] ? 0 : k6->eeprom.sizes[slot];
  if (used > POOL_BYTES) {
    emu_note(&k6->emu, "macro_define: the macros would take %zu bytes of %d", used, POOL_BYTES);
    return;
  }
  k6->eeprom.sizes[call->v[0]] = (uint8_t)call->size;
  memcpy(k6->eeprom.macros[call->v[0]], call->data, call->size);
}

static void write_eeprom(Device *k6, const Call *call) {
  if (k6->eeprom.locked && call->id != CMD_EEPROM_LOCK) {
    emu_note(&k6->emu, "%s: the EEPROM is locked", call->command->name);
    return;
  }
  switch (call->id) {
  case CMD_MACRO_DEFINE: define_macro(k6, call); break;
  case CMD_MACRO_ERASE: memset(k6->eeprom.sizes, 0, SLOTS); break;
  case CMD_EEPROM_LOCK: k6->eeprom.locked = call->v[0]; break;
  case CMD_SERIAL_SETUP: k6->eeprom.auto_send = call->v[2]; break;
  case CMD_KEY_SCAN: k6->eeprom.scans_keys = true; break;
  default:
    k6->levels = (uint8_t)call->v[0];
    k6->eeprom.outputs = (uint8_t)~call->v[0];
    k6->eeprom.scans_keys = false;
    k6->eeprom.direction_set = true;
  }
}

static void execute(Emu *emu, const Call *call) {
  Device *k6 = (Device *)emu;
  const int64_t *v = call->v;
  if (call->command->flags & WEARS) {
    write_eeprom(k6, call);
    return;
  }
  switch (call->id) {
  case CMD_MACRO_RUN: start_macro(k6, (int)v[0]); break;
  case CMD_SELF_TEST: k6->testing = true, k6->test_since = emu->now, k6->checksum = 0; break;
  case CMD_RESET: emu_reset(emu); break;
  case CMD_WRITE_MODE:
    for (int i = 0; i < MODE_ARGS; i++) k6->ram.mode[i] = (int)v[i];
    emu->known |= KNOWN_MODE;
    break;
  case CMD_FONT: k6->ram.font = (int)v[0], emu->known |= KNOWN_FONT; break;
  case CMD_DIMMING: emu->level = (int)v[0], emu->known |= KNOWN_LEVEL; break;
  case CMD_POWER: emu->powered = v[0], emu->known |= KNOWN_POWER; break;
  case CMD_HEX_MODE: emu->known |= KNOWN_HEX; break;
  case CMD_CHECKSUM: emu_reply(emu, &k6->checksum, 1), k6->checksum = 0; break;
  case CMD_PORT_WRITE: k6->levels = (uint8_t)v[0]; break;
  case CMD_PORT_READ: emu_reply(emu, &(uint8_t){port_levels(k6)}, 1); break;
  default: gu126_draw(k6, call);
  }
}

static bool moving(const Emu *emu) {
  const Device *k6 = (const Device *)emu;
  return k6->testing || k6->ram.mode[MODE_CURSOR_STYLE] == 2;
}

const EmuType gu126x32f_emulator = {
    &gu126x32f_model, sizeof(Device),     {WIDTH, HEIGHT},        .reset = reset,   .boot = boot,
    .sense = sense,   .execute = execute, .render = gu126_render, .moving = moving, .input = input};
