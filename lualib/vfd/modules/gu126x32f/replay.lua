-- A capture starts in hex mode, but a script starts outside it, since opening a display turns it off.
local core = require "vfd.core"

local HEX_ON, HEX_OFF = "\x1BH", "\x1BB"

---@type vfd.Replay
local replay = { power_up = HEX_ON, opened = HEX_OFF }

--- What the module makes of bytes in hex mode, where 60h starts two digits or is doubled.
---@param bytes string
---@return string
local function unescape(bytes)
  local plain, at = {}, 1
  while at <= #bytes do
    local text, escape = bytes:match("^([^`]*)(`?%x?.?)", at)
    if escape:find("^`%x%x") then
      text = text .. string.char(tonumber(escape:sub(2), 16))
    elseif escape == "``" then
      text = text .. "`"
    end
    table.insert(plain, text)
    at = bytes:match("^[^`]*`?%x?.?()", at)
  end
  return table.concat(plain)
end

--- From such an entry on, the script must have the capture's mode: what follows a reset is unconfirmed, and a
--- macro may be decoded again as it runs.
---@param entry vfd.Entry
---@return boolean
local function depends_on_mode(entry)
  return entry.name == "hex_mode" or entry.name == "reset" or entry.name == "macro_run"
end

---@param entries vfd.Entry[]
---@param first integer
---@return boolean
local function needs_hex_mode(entries, first)
  if entries[first].name == "hex_mode" and not entries[first].bytes:find("`") then return false end
  for i = first, #entries do
    if entries[i].name == "macro_run" or entries[i].bytes:find("`") then return true end
  end
  return false
end

---@param entries vfd.Entry[]
---@param from_power_up boolean
---@return vfd.Entry[]
function replay.entries(entries, from_power_up)
  if not from_power_up then return entries end
  local decoder = core.decoder("gu126x32f")
  local result = {}
  local at = 1
  while entries[at] and not depends_on_mode(entries[at]) do
    local is_last = not entries[at + 1] or depends_on_mode(entries[at + 1])
    for _, plain in ipairs(decoder:feed(unescape(entries[at].bytes), is_last)) do
      plain.offset = entries[at].offset
      table.insert(result, plain)
    end
    at = at + 1
  end
  if entries[at] and needs_hex_mode(entries, at) then
    table.insert(result, { name = "raw", bytes = HEX_ON, offset = entries[at].offset, error = "as from power-up" })
  end
  return table.move(entries, at, #entries, #result + 1, result)
end

return replay
