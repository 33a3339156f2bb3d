-- What the names on a line stand for. Nothing is called, so looking has no effects.
local core = require "vfd.core"
local tables = require "vfd.support.tables"

local values = {}

local DISPLAY_FIELDS = { "native", "model", "device", "width", "height" }
local GIVES_CANVAS = tables.set("canvas screen")

--- The value of a dotted name.
---@param path string
---@return any
function values.named(path)
  local value = _G
  for name in path:gmatch("[^.]+") do
    if type(value) ~= "table" and type(value) ~= "userdata" then return nil end
    value = select(2, pcall(function() return value[name] end))
  end
  return value
end

--- The prefix that help gives a value's functions, and for a display its model.
---@param value any
---@return string?
---@return string?
function values.kind(value)
  local name = type(value) == "userdata" and getmetatable(value).__name
  if name == "vfd.display" or name == "vfd.native" then return "display:", value.model end
  if name == "vfd.canvas" then return "canvas:" end
  if type(value) == "table" and rawget(value, "canvas") == core.canvas then return "vfd." end
end

--- What a name or a chain of calls gives, or a value like it. Methods return their receiver, but for those that make a
--- canvas.
---@param text string up to the last '.' or ':'
---@return any
function values.receiver(text)
  local before, mark, name = text:match("^(.*)([.:])([%w_]+)%s*%b()%s*$")
  if not before then return values.named(text:match("[%a_][%w_.]*$") or "?") end
  if GIVES_CANVAS[name] or (mark == "." and name == "image") then return core.canvas(1, 1) end
  return mark == ":" and values.receiver(before) or nil
end

--- The names that can follow a value's '.' or ':'.
---@param value any
---@param mark? string
---@return string[]
function values.members(value, mark)
  local prefix, model = values.kind(value)
  local meta = getmetatable(value)
  local owner = model and core.methods[model] or prefix == "canvas:" and core.canvas_methods or value
  if type(owner) ~= "table" then owner = type(meta) == "table" and meta.__index end
  local names = model and mark ~= ":" and tables.slice(DISPLAY_FIELDS, 1, #DISPLAY_FIELDS) or {}
  for name in pairs(type(owner) == "table" and owner or {}) do
    if type(name) == "string" and not name:find("^__") then table.insert(names, name) end
  end
  table.sort(names)
  return names
end

return values
