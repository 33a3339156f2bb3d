-- Programs in the GP1212A02A: one macro, and images in four flash sectors.
local errors = require "vfd.support.errors"
local models = require "vfd.support.models"
local tables = require "vfd.support.tables"
local macro = require "vfd.modules.gp1212a02a.macro"

local ONCE, BOOT = macro.once_slot, macro.boot_slot

---@type vfd.Storage
local storage = { boot_slot = BOOT, boot_repeats = true, last_sector = #macro.sectors, wait_command = "macro_wait" }

---@param ... any
function storage.compile(...)
  require "vfd.modules.gp1212a02a.compiler".compile(...)
end

---@param stored vfd.Program
---@return string
local function macro_of(stored)
  return stored.macros[ONCE] or stored.macros[BOOT]
end

--- The old macro goes first and the new one comes last, so that an upload that is cut short never
--- leaves a macro showing the wrong images.
---@param stored vfd.Program
---@return vfd.Step[]
function storage.store(stored)
  local slots = tables.keys(stored.macros)
  if #slots ~= 1 or slots[1] > BOOT or next(stored.images) then
    errors.raise("format", "a GP1212A02A program must have exactly one macro")
  end
  for _, entry in ipairs(models.decode(stored.model, macro_of(stored))) do
    if entry.name ~= "raw" and not models.by_name[stored.model].commands[entry.name].in_macro then
      errors.raise("format", "the macro holds %s, which is not allowed in one", entry.name)
    end
  end
  local steps = { { name = "macro_stop", args = {} }, { name = "macro_erase", args = {} } }
  for _, sector in ipairs(tables.keys(stored.flash)) do
    steps[#steps + 1] = { name = "flash_erase", args = { sector } }
    steps[#steps + 1] = { name = "flash_write", args = { sector, stored.flash[sector] } }
  end
  local mode = slots[1] == BOOT and "boot" or "once"
  steps[#steps + 1] = { name = "macro_define", args = { mode, macro_of(stored) } }
  return steps
end

---@return vfd.Step[]
function storage.erase()
  local steps = { { name = "macro_stop", args = {} }, { name = "macro_erase", args = {} } }
  for _, sector in ipairs(macro.sectors) do
    steps[#steps + 1] = { name = "flash_erase", args = { sector } }
  end
  steps[#steps + 1] = { name = "glyph_erase", args = {} }
  return steps
end

---@param display vfd.Display
function storage.greet(display)
  display:macro_stop():id()
end

--- A module that had lost a byte would still be waiting for data, and would not answer.
---@param display vfd.Display
---@return string
function storage.verify(display)
  return ("the module (firmware %s) answered before and after, but its flash cannot be read back"):format(display:id())
end

---@param stored vfd.Program
---@return number
local function seconds(stored)
  local ms = 0
  for _, entry in ipairs(models.decode(stored.model, macro_of(stored))) do
    ms = ms + macro.wait_of(entry)
  end
  return ms / 1000
end

---@param display vfd.Display
---@param stored vfd.Program
---@return number
function storage.run(display, stored)
  if not stored.macros[BOOT] then
    display:macro_start()
    return seconds(stored)
  end
  display.native:reset() -- as at power-up; the display's own reset would stop the macro again
  return math.max(seconds(stored) - 0.001, 0) -- the last screen is gone at the very end
end

---@param stored vfd.Program
---@return string[]
function storage.usage(stored)
  local lines = { ("macro: %d of %d bytes"):format(#macro_of(stored), macro.most_bytes) }
  for _, sector in ipairs(tables.keys(stored.flash)) do
    lines[#lines + 1] = ("sector %d: %d of %d bytes"):format(sector, #stored.flash[sector], macro.sector_bytes)
  end
  local repeats = stored.macros[BOOT] and ", repeating from power-up" or ""
  lines[#lines + 1] = ("running time: %.1f s%s"):format(seconds(stored), repeats)
  return lines
end

return storage
