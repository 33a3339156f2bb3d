-- Programs in the GU126x32F: eight macros in EEPROM, of which slot 0 runs at power-up.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local tables = require "vfd.support.tables"
local macros = require "vfd.modules.gu126x32f.macros"

local BOOT, POOL = macros.boot_slot, macros.pool_bytes
local INSTANT_BAUD = 1000000 -- so that timing a macro counts the module's work and not the wire

---@type vfd.Storage
local storage = {
  boot_slot = BOOT,
  last_slot = macros.last_slot,
  notice = "the GU126x32F can only erase all its macros at once, so every slot is being erased",
  unlocked = "the EEPROM is left unlocked, so stray bytes could change it (--lock locks it until the next upload)",
}

---@param ... any
function storage.compile(...)
  require "vfd.modules.gu126x32f.compiler".compile(...)
end

---@return vfd.Step[]
function storage.erase()
  return {
    { name = "hex_mode", args = { false } },
    { name = "eeprom_lock", args = { false } },
    { name = "macro_erase", args = {} },
  }
end

---@return vfd.Step[]
function storage.lock()
  return { { name = "eeprom_lock", args = { true } } }
end

---@param stored vfd.Program
---@return vfd.Step[]
function storage.store(stored)
  if not next(stored.macros) or stored:size() > POOL or next(stored.flash) or next(stored.images) then
    errors.raise("format", "a GU126x32F program must be 1 to 8 macros of at most %d bytes in all", POOL)
  end
  local circle = macros.circle(stored.macros)
  if circle then errors.raise("format", "%s", circle) end
  local steps = storage.erase()
  for _, slot in ipairs(tables.keys(stored.macros)) do
    steps[#steps + 1] = { name = "macro_define", args = { slot, stored.macros[slot] } }
  end
  return steps
end

--- Reading the checksum also clears it.
---@param display vfd.Display
function storage.greet(display)
  display:checksum()
end

---@param display vfd.Display
---@param steps vfd.Step[]
---@return string
function storage.verify(display, steps)
  local sum = 0x1B + 0x43 -- the request for it counts too
  for _, step in ipairs(steps) do
    for i = 1, #step.bytes do
      sum = sum + step.bytes:byte(i)
    end
  end
  local reply = display:checksum()
  if reply ~= sum % 256 then
    errors.raise(
      "verify",
      "the module's checksum is %02Xh, not %02Xh, so bytes were lost or changed on the way: "
        .. "check the baud rate and wiring, and upload again",
      reply,
      sum % 256
    )
  end
  return "the module's checksum matches the bytes sent"
end

--- No command runs the boot macro, so its bytes are sent in its place.
---@param display vfd.Display
---@param stored vfd.Program
---@param slot? integer
function storage.run(display, stored, slot)
  slot = slot or tables.keys(stored.macros)[1]
  if slot == BOOT then
    display:reset():raw(stored.macros[BOOT])
  else
    display:macro_run(slot)
  end
end

---@param stored vfd.Program
---@return string[]
function storage.usage(stored)
  local lines, busy = {}, 0
  for _, slot in ipairs(tables.keys(stored.macros)) do
    local module <close> = core.emulator(stored.model, { baud = INSTANT_BAUD })
    module:feed(stored.macros[slot])
    local _, idle_at = module:timing()
    busy = math.max(busy, idle_at)
    local name = slot == BOOT and "boot" or slot
    lines[#lines + 1] = ("slot %s: %d of %d bytes"):format(name, #stored.macros[slot], macros.slot_bytes)
  end
  lines[#lines + 1] = ("all slots: %d of %d bytes"):format(stored:size(), POOL)
  lines[#lines + 1] = ("running time: %.0f ms for the longest slot"):format(busy * 1000)
  return lines
end

return storage
