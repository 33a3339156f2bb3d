-- Facts about the GU126x32F's macros.
local core = require "vfd.core"
local tables = require "vfd.support.tables"

local HEX_ON, HEX_OFF = "\x1BH", "\x1BB"

local macros = {
  boot_slot = 0,
  last_slot = 7,
  slot_bytes = 255,
  pool_bytes = 480, -- for all the slots together
}

---@param slot integer
---@return string
function macros.name(slot)
  return slot == macros.boot_slot and "the boot macro" or "slot " .. slot
end

--- The slots that a macro runs, whether it starts in hex mode or not. A body that hex mode garbles was not
--- written for it.
---@param bytes string
---@return integer[]
local function slots_run_by(bytes)
  local slots = {}
  for _, start in ipairs { HEX_ON, HEX_OFF } do
    for _, entry in ipairs(core.decoder("gu126x32f"):feed(start .. bytes)) do
      if entry.name == "raw" and start == HEX_ON then break end
      if entry.name == "macro_run" then slots[entry.args[1]] = true end
    end
  end
  return tables.keys(slots)
end

--- Follows the calls from the last slot of `path`, and leaves it ending in a repeat if there is one.
---@param runs table<integer, integer[]>
---@param path integer[]
---@return boolean
local function comes_round(runs, path)
  for _, slot in ipairs(runs[path[#path]] or {}) do
    local repeats = tables.holds(path, slot)
    table.insert(path, slot)
    if repeats or comes_round(runs, path) then return true end
    table.remove(path)
  end
  return false
end

--- If some macros run each other in a circle: what to say, and the slot that closes it.
---@param bodies table<integer, string> by slot
---@return string? fault
---@return integer? slot
function macros.circle(bodies)
  local runs = {}
  for slot, bytes in pairs(bodies) do
    runs[slot] = slots_run_by(bytes)
  end
  for _, first in ipairs(tables.keys(bodies)) do
    local path = { first }
    if comes_round(runs, path) then
      local chain = table.concat(path, ", which runs slot ", 2)
      local fault = "%s runs slot %s: macros that run in a circle never end, and would hang the module"
      return fault:format(macros.name(first), chain), path[#path - 1]
    end
  end
end

return macros
