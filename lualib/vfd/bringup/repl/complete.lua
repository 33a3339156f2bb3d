-- Tab completion: globals, fields, methods, dot commands, and a parameter's named choices.
local core = require "vfd.core"
local models = require "vfd.support.models"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"

--- The value of a dotted name. Nothing is called, so completing has no effects.
---@param path string
---@return any
local function resolve(path)
  local value = _G
  for name in path:gmatch("[^.]+") do
    if type(value) ~= "table" and type(value) ~= "userdata" then return nil end
    value = select(2, pcall(function() return value[name] end))
  end
  return value
end

--- What a name or a chain of calls gives. Commands return their display, so that is its first name.
---@param text string up to the last '.' or ':'
---@return any
local function receiver(text)
  local count
  repeat
    text, count = text:gsub(":[%w_]+%s*%b()%s*$", "")
  until count == 0
  return resolve(text:match("[%a_][%w_.]*$") or "?")
end

---@param value any
---@return string?
local function model_of(value)
  local name = type(value) == "userdata" and getmetatable(value).__name
  return (name == "vfd.display" or name == "vfd.native") and value.model or nil
end

---@param value any
---@return any[]
local function members(value)
  if model_of(value) then
    return { "native", "model", "device", "width", "height", table.unpack(tables.keys(core.methods[value.model])) }
  end
  local meta = getmetatable(value)
  if type(value) == "userdata" and meta.__name == "vfd.canvas" then value = core.canvas_methods end
  if type(value) ~= "table" then value = type(meta) == "table" and meta.__index end
  return type(value) == "table" and tables.keys(value) or {}
end

--- A parameter's choices, as Lua source.
---@param param table?
---@param typed string
---@return string[]?
local function values_of(param, typed)
  if param and param.type == "boolean" then return { "true", "false" } end
  if not (param and param.choices) then return nil end
  local values = {}
  local quoted = typed:find("^'") and "'%s'" or '"%s"'
  for i, choice in ipairs(param.choices) do
    values[i] = type(choice) == "string" and quoted:format(choice) or tostring(choice)
  end
  return values
end

--- What the argument that the line ends in could be, and what is typed of it.
---@param line string
---@return string[]?
---@return string?
local function choices(line)
  local before, method, args = line:gsub("%b()", "()"):match("^(.*):([%w_]+)%s*[({]([^()]*)$")
  local model = before and model_of(receiver(before))
  local command = model and models.by_name[model].commands[method]
  if not command then return nil end
  local key, value = args:match("([%w_]+)%s*=%s*([^,]*)$")
  local keys = {}
  for _, param in ipairs(command.params) do
    if param.name == key then return values_of(param, value), value end
    if param.in_table then table.insert(keys, param.name .. " = ") end
  end
  local _, commas = args:gsub('%b""', ""):gsub(",", "")
  local param = command.params[commas + 1]
  local typed = args:match("[^,{]*$"):gsub("^%s+", "")
  if param and param.in_table then return keys, typed end
  return values_of(param, typed), typed
end

--- All that could end the line, and what is typed of it.
---@param line string
---@param dot_commands string[]
---@return any[]
---@return string
local function candidates_for(line, dot_commands)
  if line:find("^%.%a*$") then return dot_commands, line end
  local candidates, typed = choices(line)
  if candidates then return candidates, typed end
  local before, mark, name = line:match("^(.-)([.:]?)([%w_]*)$")
  return members(mark == "" and _G or receiver(before)), name
end

--- The text to insert, and the list to print if several things could follow.
---@param line string up to the cursor
---@param dot_commands string[]
---@return string
---@return string?
return function(line, dot_commands)
  local candidates, typed = candidates_for(line, dot_commands)
  local matches = {}
  for _, candidate in ipairs(candidates) do
    if type(candidate) == "string" and candidate:sub(1, #typed) == typed then table.insert(matches, candidate) end
  end
  if #matches == 0 then return "" end
  table.sort(matches)
  local common = matches[1]
  local last = matches[#matches]
  while last:sub(1, #common) ~= common do
    common = common:sub(1, -2)
  end
  if #matches > 1 and common == typed then return "", words.printable(table.concat(matches, "  ")) end
  return common:sub(#typed + 1)
end
