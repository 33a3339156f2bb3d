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
function storage.vet(stored)
  local fault, slot = macros.circle(stored.macros)
  if not fault then return end
  local where
  for _, row in ipairs(stored.listing) do
    if row.slot == slot and row.text:find("^macro_run") then where = row.where end
  end
  errors.raise_at(where, "compile", "%s", fault)
end

---@param stored vfd.Program
---@return vfd.Store[]
function storage.stores(stored)
  local stores = {}
  for i, slot in ipairs(tables.keys(stored.macros)) do
    stores[i] = { name = "slot " .. (slot == BOOT and "boot" or slot), used = #stored.macros[slot] }
    stores[i].size = macros.slot_bytes
  end
  table.insert(stores, { name = "all slots", used = stored:size(), size = POOL })
  return stores
end

---@param stored vfd.Program
---@param lines string[]
function storage.describe(stored, lines)
  local busy = 0
  for _, bytes in pairs(stored.macros) do
    local module <close> = core.emulator(stored.model, { baud = INSTANT_BAUD })
    module:feed(bytes)
    local _, idle_at = module:timing()
    busy = math.max(busy, idle_at)
  end
  table.insert(lines, ("running time: %.0f ms for the longest slot"):format(busy * 1000))
end

return storage
