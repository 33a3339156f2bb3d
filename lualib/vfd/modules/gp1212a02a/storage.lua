-- Programs in the GP1212A02A: one macro, and images in four flash sectors.
local errors = require "vfd.support.errors"
local models = require "vfd.support.models"
local tables = require "vfd.support.tables"
local clock = require "vfd.modules.gp1212a02a.clock"

local ONCE = 0 -- where a program keeps a macro that runs when it is started
local BOOT = 1 -- and one that repeats from power-up
local MACRO_BYTES = 65535
local SECTORS, SECTOR_BYTES = 4, 65536
local LONGEST_STRIP = 8192 -- columns that one scroll can take from flash

---@type vfd.Storage
local storage = {
  boot_slot = BOOT,
  boot_repeats = true,
  last_sector = SECTORS,
  wait_command = "macro_wait",
  clocks = clock.formats,
  show_clock = clock.show,
}

--- A whole number of them fill a sector.
---@param height integer
---@return integer
function storage.longest_strip(height)
  local columns = SECTOR_BYTES // ((height + 7) // 8)
  return columns // math.ceil(columns / LONGEST_STRIP)
end

---@param stored vfd.Program
---@return string
local function macro_of(stored)
  return stored.macros[ONCE] or stored.macros[BOOT]
end

--- Whether the macro shows the clock, and leaves setting it to the host.
---@param stored vfd.Program
---@return boolean
local function needs_time(stored)
  local sends = {}
  for _, entry in ipairs(models.decode(stored.model, macro_of(stored))) do
    sends[entry.name] = true
  end
  return sends.clock_show and not sends.clock_set
end

--- The old macro goes first and the new one comes last, so that an upload that is cut short never
--- leaves a macro showing the wrong images.
---@param stored vfd.Program
---@param changed table<integer, string>
---@return vfd.Step[]
function storage.store(stored, changed)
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
  if stored.macros[BOOT] and needs_time(stored) then table.insert(steps, { name = "reset", args = {} }) end
  for _, sector in ipairs(tables.keys(changed)) do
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
  for sector = 1, SECTORS do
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
  local tenths = 0
  for _, entry in ipairs(models.decode(stored.model, macro_of(stored))) do
    if entry.name == "macro_wait" then tenths = tenths + entry.bytes:byte(-1) end
  end
  return tenths / 10
end

---@param display vfd.Display
---@param stored vfd.Program
---@param runs? boolean
---@return string?
function storage.prepare(display, stored, runs)
  if not needs_time(stored) then return nil end
  display:clock_set()
  local note = "the clock is set, but a power cut or a reset loses the time"
  return runs and note or note .. ", so start the program with --run"
end

--- A reset starts a boot macro as at power-up, but loses the time. So one with a clock had its reset while the
--- module held no macro, and is started by command.
---@param display vfd.Display
---@param stored vfd.Program
---@return number
function storage.run(display, stored)
  local boots, has_clock = stored.macros[BOOT], needs_time(stored)
  if boots and not has_clock then
    display.native:reset() -- the display's own reset would stop the macro again
  else
    if boots then display:scroll_stop():clear() end
    if has_clock then display:clock_set() end
    display:macro_start()
  end
  return boots and math.max(seconds(stored) - 0.001, 0) or seconds(stored) -- a loop's last screen is gone at its end
end

---@param stored vfd.Program
---@return vfd.Store[]
function storage.stores(stored)
  local stores = { { name = "macro", used = #macro_of(stored), size = MACRO_BYTES } }
  for _, sector in ipairs(tables.keys(stored.flash)) do
    table.insert(stores, { name = "sector " .. sector, used = #stored.flash[sector], size = SECTOR_BYTES })
  end
  return stores
end

---@param stored vfd.Program
---@param lines string[]
function storage.describe(stored, lines)
  local repeats = stored.macros[BOOT] and ", repeating from power-up" or ""
  table.insert(lines, ("running time: %.1f s%s"):format(seconds(stored), repeats))
end

return storage
