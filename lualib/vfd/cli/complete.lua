-- Tab completion: globals, fields, methods, dot commands, and a parameter's named choices.
local vfd = require "vfd"
local core = require "vfd.core"
local errors = require "vfd.errors"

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
  repeat text, count = text:gsub(":[%w_]+%s*%b()%s*$", "") until count == 0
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
    return table.move({ "native", "model", "device", "width", "height" }, 1, 5, 1000,
      errors.keys(core.methods[value.model]))
  end
  local meta = getmetatable(value)
  if type(value) == "userdata" and meta.__name == "vfd.canvas" then value = core.canvas_methods end
  if type(value) ~= "table" then value = type(meta) == "table" and meta.__index end
  return type(value) == "table" and errors.keys(value) or {}
end

--- The choices of the argument that the line ends in, as Lua source, and what is typed of it.
---@param line string
---@return string[]?
---@return string?
local function choices(line)
  local before, method, args = line:gsub("%b()", "()"):match("^(.*):([%w_]+)%s*[({]([^()]*)$")
  local model = before and model_of(receiver(before))
  local command = model and vfd.models[model].commands[method]
  if not command then return nil end
  local key, typed = args:match("([%w_]+)%s*=%s*([^,]*)$")
  local param = command.params[select(2, args:gsub('%b""', ""):gsub(",", "")) + 1]
  local words = {}
  for _, other in ipairs(command.params) do
    if other.name == key then param = other end
    words[#words + 1] = other.in_table and other.name .. " = " or nil
  end
  typed = typed or args:match("[^,{]*$"):gsub("^%s+", "")
  if param and param.in_table and not key then return words, typed end
  local quote = typed:find("^'") and "'%s'" or '"%s"'
  words = param and param.type == "boolean" and { "true", "false" } or {}
  for i, choice in ipairs(param and param.choices or {}) do
    words[i] = type(choice) == "string" and quote:format(choice) or tostring(choice)
  end
  return words[1] and words, typed
end

--- The text to insert, and the list to print if several things could follow.
---@param line string up to the cursor
---@param dot_commands string[]
---@return string
---@return string?
return function(line, dot_commands)
  local candidates, typed = choices(line)
  if line:find("^%.%a*$") then
    candidates, typed = dot_commands, line
  elseif not candidates then
    local before, mark
    before, mark, typed = line:match("^(.-)([.:]?)([%w_]*)$")
    candidates = members(mark == "" and _G or receiver(before))
  end
  local matches = {}
  for _, candidate in pairs(candidates) do
    matches[#matches + 1] = type(candidate) == "string" and candidate:sub(1, #typed) == typed and candidate or nil
  end
  table.sort(matches)
  local common = matches[1] or typed
  while matches[1] and matches[#matches]:sub(1, #common) ~= common do common = common:sub(1, -2) end
  return common:sub(#typed + 1), #matches > 1 and common == typed and errors.printable(table.concat(matches, "  "))
    or nil
end
