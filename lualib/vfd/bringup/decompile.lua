-- Turns captured bytes into a script that sends them again.
local core = require "vfd.core"
local listing = require "vfd.support.listing"
local models = require "vfd.support.models"
local modules = require "vfd.modules"

local decompile = {}

local BYTES_SHOWN = 12
local COMMENT_COLUMN = 44

--- Whether an entry has to be sent as raw bytes for a replay to be the same on any link.
---@param model string
---@param entries vfd.Entry[]
---@param index integer
---@return boolean
local function needs_raw(model, entries, index)
  local entry = entries[index]
  if not entry.exact or models.by_name[model].commands[entry.name].replies then return true end
  local mode = modules.of(model).exclusive_mode
  if not mode or entry.name ~= mode.enter then return false end
  -- In that mode a display refuses raw bytes, unless they began it too.
  for i = index + 1, #entries do
    if not entries[i].exact then return true end
    if entries[i].name == mode.leave then break end
  end
  return false
end

--- The commands that a script must send.
---@param model string
---@param bytes string
---@param midstream? boolean
---@return vfd.Entry[]
local function entries_of(model, bytes, midstream)
  local replay = modules.of(model).replay
  local prelude = not midstream and replay and replay.power_up or ""
  local decoder = core.decoder(model)
  decoder:feed(prelude)
  local entries = decoder:feed(bytes, true)
  for _, entry in ipairs(entries) do
    entry.offset = entry.offset - #prelude
  end
  return replay and replay.entries(entries, not midstream) or entries
end

--- A commented script that draws what `bytes` drew.
---@param model string
---@param bytes string
---@param midstream? boolean the capture began after a program had opened the module, and not at power-up
---@return string
function decompile.script(model, bytes, midstream)
  local lines = {
    ("-- %d bytes for the %s. Run it with: vfdlua -m %s FILE"):format(#bytes, models.by_name[model].part, model),
    "local d = display.native",
  }
  local entries = entries_of(model, bytes, midstream)
  for i, entry in ipairs(entries) do
    local note = listing.hex(entry.bytes, BYTES_SHOWN)
    local sent = entry
    if needs_raw(model, entries, i) then
      note = entry.error or listing.call(model, entry, true)
      sent = { name = "raw", args = { entry.bytes } }
    end
    local code = "d:" .. listing.call(model, sent)
    lines[#lines + 1] = ("%s%s -- %04X: %s"):format(code, (" "):rep(COMMENT_COLUMN - #code), entry.offset, note)
  end
  return table.concat(lines, "\n") .. "\n"
end

return decompile
