-- Commands written as Lua, for listings, traces and saved scripts.
local errors = require "vfd.support.errors"
local models = require "vfd.support.models"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"

local listing = {}

local FOLD_COLUMNS = 96 -- of escapes on one line
local DEFAULT_DEPTH = 3
local BRIEF_BYTES = 8 -- the most data that a brief call spells out

---@param byte string
---@return string
local function escape(byte)
  return ("\\x%02X"):format(byte:byte())
end

--- "1B 4A", cut short after `most` bytes.
---@param bytes string
---@param most? integer
---@return string
function listing.hex(bytes, most)
  local text = bytes:sub(1, most):gsub(".", function(byte) return (" %02X"):format(byte:byte()) end)
  return text:sub(2) .. (most and #bytes > most and " ..." or "")
end

--- A Lua string literal that is safe to print. Binary data is all escapes, with long ones folded.
---@param s string
---@param binary? boolean
---@return string
function listing.quote(s, binary)
  if binary or not utf8.len(s) then
    local escaped = s:gsub(".", escape)
    local folded = escaped:gsub(("."):rep(FOLD_COLUMNS) .. "%f[\\]", "%0\\z\n  ")
    return '"' .. folded .. '"'
  end
  s = s:gsub('[\\"]', "\\%0"):gsub("\n", "\\n"):gsub("[\0-\31\127]", escape)
  return '"' .. s:gsub("\xC2[\x80-\x9F]", function(control) return (control:gsub(".", escape)) end) .. '"'
end

--- A value as Lua source, where it can be.
---@param value any
---@param depth? integer how many levels of tables to open
---@return string
function listing.value(value, depth)
  if type(value) == "string" then return listing.quote(value) end
  if type(value) ~= "table" or errors.is(value) then return words.printable(value, "\n") end
  if depth == 0 then return "{...}" end
  local items = {}
  for _, key in ipairs(tables.keys(value)) do
    local item = listing.value(value[key], (depth or DEFAULT_DEPTH) - 1)
    if key ~= #items + 1 then
      local is_name = type(key) == "string" and key:find("^[%a_][%w_]*$")
      local label = is_name and key or "[" .. listing.value(key, 0) .. "]"
      item = label .. " = " .. item
    end
    items[#items + 1] = item
  end
  return "{" .. table.concat(items, ", ") .. "}"
end

--- `name(arguments)`. With `brief`, long data is only counted.
---@param model string
---@param entry {name: string, args: any[]}
---@param brief? boolean
---@return string
function listing.call(model, entry, brief)
  local command = models.by_name[model].commands[entry.name]
  local args = {}
  for i, value in ipairs(entry.args) do
    local param = command and command.params[math.min(i, #command.params)]
    if type(value) == "string" and (not param or param.type == "data" or param.type == "glyphs") then
      args[i] = brief and #value > BRIEF_BYTES and ("<%d bytes>"):format(#value) or listing.quote(value, true)
    else
      args[i] = listing.value(value)
    end
  end
  return ("%s(%s)"):format(entry.name, table.concat(args, ", "))
end

return listing
