-- What Lua's table library lacks.
local tables = {}

local TYPE_RANK = { number = 1, string = 2 }
local UNORDERED = 3

--- A table's keys in order: numbers, then strings, then any others.
---@param set table
---@return any[]
function tables.keys(set)
  local keys = {}
  for key in next, set do
    keys[#keys + 1] = key
  end
  table.sort(keys, function(a, b)
    local first = TYPE_RANK[type(a)] or UNORDERED
    local second = TYPE_RANK[type(b)] or UNORDERED
    if first ~= second then return first < second end
    return first ~= UNORDERED and a < b
  end)
  return keys
end

--- A new list of the items from `first` to `last`, or to the end.
---@param list any[]
---@param first integer
---@param last? integer
---@return any[]
function tables.slice(list, first, last)
  return table.move(list, first, math.min(last or #list, #list), 1, {})
end

--- The words of a string, as the keys of a set.
---@param text string
---@return table<string, boolean>
function tables.set(text)
  local set = {}
  for word in text:gmatch("%S+") do
    set[word] = true
  end
  return set
end

--- Whether a list holds a value.
---@param list any[]
---@param value any
---@return boolean
function tables.holds(list, value)
  for _, item in ipairs(list) do
    if item == value then return true end
  end
  return false
end

return tables
