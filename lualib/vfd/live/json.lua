-- Writes JSON. Nothing here ever reads any.
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"

---@param text string
---@return string
local function quote(text)
  text = (utf8.len(text) and text or words.printable(text)):gsub('["\\]', "\\%0")
  return '"'
    .. text
      :gsub("[\0-\31\127]", function(c) return ("\\u%04x"):format(c:byte()) end)
      :gsub("\xC2([\x80-\x9F])", function(c) return ("\\u%04x"):format(c:byte()) end)
    .. '"'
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
