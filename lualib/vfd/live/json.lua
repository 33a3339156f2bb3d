-- Writes JSON. Nothing here ever reads any.
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"

---@param control string one byte, which is also its code point
---@return string
local function escape(control)
  return ("\\u%04x"):format(control:byte())
end

---@param text string
---@return string
local function quote(text)
  if not utf8.len(text) then text = words.printable(text) end
  text = text:gsub('["\\]', "\\%0")
  text = text:gsub("[\0-\31\127]", escape)
  text = text:gsub("\xC2([\x80-\x9F])", escape)
  return '"' .. text .. '"'
end

--- A table with a first entry is an array; any other is an object, with its keys in order.
---@param value any
---@return string
local function encode(value)
  if type(value) == "string" then return quote(value) end
  if type(value) ~= "table" then return tostring(value) end
  local items = {}
  for i, key in ipairs(tables.keys(value)) do
    items[i] = (value[1] and "" or quote(key) .. ":") .. encode(value[key])
  end
  return (value[1] and "[%s]" or "{%s}"):format(table.concat(items, ","))
end

return encode
