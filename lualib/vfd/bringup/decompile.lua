-- Turns captured bytes into a script that sends them again.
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

--- A commented script that sends `bytes` again.
---@param model string
---@param bytes string
---@return string
function decompile.script(model, bytes)
  local lines = {
    ("-- %d bytes for the %s. Run it with: vfdlua -m %s FILE"):format(#bytes, models.by_name[model].part, model),
    "local d = display.native",
  }
  local entries = models.decode(model, bytes)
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
