-- Tab completion: globals, fields, methods, dot commands, options, and the choices of a parameter or an option.
local models = require "vfd.support.models"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local help = require "vfd.bringup.help"
local option_help = require "vfd.bringup.option_help"
local topics = require "vfd.bringup.topics"
local values = require "vfd.bringup.repl.values"
local pager = require "vfd.bringup.terminal.pager"

--- A parameter or an option. Its choices are Lua source.
---@alias vfd.Slot {name: string, choices: string[]?}

local USUAL_COLUMNS = 80
local GAP = 2 -- columns between names

--- The line with all that is finished left out: each string is "" and each bracket pair is ().
---@param line string
---@return string
local function outline(line)
  local text = line:gsub("\\.", "_"):gsub("([\"']).-%1", "\0")
  return (text:gsub("%b{}", "()"):gsub("%b()", "()"):gsub("\0", "()"))
end

---@param choices any[]
---@return string[]
local function as_source(choices)
  local sources = {}
  for i, choice in ipairs(choices) do
    sources[i] = type(choice) == "string" and ('"%s"'):format(choice) or tostring(choice)
  end
  return sources
end

--- A module's command: its parameters by position, its options, and the position of their table.
---@param command vfd.Command
---@return vfd.Slot[], vfd.Slot[], integer
local function slots_of_command(command)
  local params, options = {}, {}
  for _, param in ipairs(command.params) do
    local choices = param.type == "boolean" and { true, false } or param.choices
    table.insert(param.in_table and options or params, { name = param.name, choices = choices and as_source(choices) })
  end
  return params, options, #params + 1
end

--- The same for any other function.
---@param prefix string
---@param entry vfd.Helped
---@return vfd.Slot[], vfd.Slot[], integer
local function slots_of_function(prefix, entry)
  local params = {}
  for i, param in ipairs(entry.params) do
    local choices = param.name == "model" and models.names(models.list) or param.type == "boolean" and { true, false }
    params[i] = { name = param.name, choices = choices and as_source(choices) or nil }
  end
  return params, option_help.of(prefix .. entry.name), #params
end

---@param receiver any
---@param name string
---@return vfd.Slot[]?, vfd.Slot[]?, integer?
local function slots_of(receiver, name)
  local prefix, model = values.kind(receiver)
  local command = model and models.by_name[model].commands[name]
  if command then return slots_of_command(command) end
  for _, topic in ipairs(topics) do
    for _, entry in ipairs(topic.prefix == prefix and topic or {}) do
      if entry.name == name then return slots_of_function(prefix, entry) end
    end
  end
end

--- What could follow inside a table of options, and what is typed of it.
---@param options vfd.Slot[]
---@param inside string after the brace
---@return string[]?
---@return string?
local function in_options(options, inside)
  local key, value = inside:match("([%w_]+)%s*=%s*([^,]*)$")
  local keys = {}
  for _, option in ipairs(options) do
    if option.name == key then return option.choices, value end
    if not inside:find("%f[%w_]" .. option.name .. "%s*=") then table.insert(keys, option.name .. " = ") end
  end
  return not key and keys or nil, inside:match("[%w_]*$")
end

--- What the argument that the line ends in could be, and what is typed of it.
---@param line string
---@return string[]?
---@return string?
local function in_call(line)
  local text = outline(line)
  local before, name, args = text:gsub("%(%)", "\0"):match("^(.*)[.:]([%w_]+)%s*([({][^()]*)$")
  if not before then return nil end
  local params, options, options_at = slots_of(values.receiver((before:gsub("\0", "()"))), name)
  if not params then return nil end
  local outside, inside = args:match("^([^{]*){(.*)$")
  local _, commas = (outside or args):gsub(",", "")
  if inside and commas + 1 == options_at then return in_options(options, inside) end
  local param = not inside and params[commas + 1]
  return param and param.choices or nil, (args:match("[^,(]*$"):gsub("^%s+", ""))
end

--- What could follow a dot command or `help`, and what is typed of it.
---@param line string
---@return string[]?
---@return string?
local function after_command(line)
  local command, typed = line:match("^%s*(%.?%l+)[%s(]+[\"']?([%w_]*)$")
  local _, model = values.kind(rawget(_G, "d"))
  if command == ".open" then return models.names(models.list), typed end
  if command == ".trace" then return { "on", "off" }, typed end
  if (command == "help" or command == ".help") and model and not line:find("%(%s*[%w_]*$") then
    return help.names(models.by_name[model]), typed
  end
end

--- All that could end the line, and what is typed of it.
---@param line string
---@param dot_commands string[]
---@return string[]
---@return string
local function candidates_for(line, dot_commands)
  if line:find("^%.%a*$") then return dot_commands, line end
  local candidates, typed = after_command(line)
  if not candidates then
    candidates, typed = in_call(line)
  end
  if candidates then return candidates, typed end
  if line:find("^%.") or outline(line):find("[\"']") then return {}, "" end
  local before, mark, name = outline(line):match("^(.-)([.:]?)([%w_]*)$")
  return values.members(mark == "" and _G or values.receiver(before), mark), name
end

--- Names down columns, as a shell lists them.
---@param names string[]
---@return string
local function in_columns(names)
  local width = 0
  for _, name in ipairs(names) do
    width = math.max(width, #name + GAP)
  end
  local across = math.max((pager.size() or USUAL_COLUMNS) // width, 1)
  local down = math.ceil(#names / across)
  local lines = {}
  for i, name in ipairs(names) do
    local row = (i - 1) % down + 1
    lines[row] = (lines[row] or "") .. words.printable(name) .. (" "):rep(width - #name)
  end
  return (table.concat(lines, "\n"):gsub(" +%f[\n\0]", ""))
end

--- The text to insert, and the list to print if several things could follow.
---@param line string up to the cursor
---@param dot_commands string[]
---@return string
---@return string?
return function(line, dot_commands)
  local candidates, typed = candidates_for(line, dot_commands)
  local found = {}
  for _, candidate in ipairs(candidates) do
    local quoted = typed:find("^'") and candidate:gsub('"', "'") or candidate
    if quoted:sub(1, #typed) == typed then found[quoted] = true end
  end
  local matches = tables.keys(found)
  if #matches == 0 then return "" end
  local common = matches[1]
  local last = matches[#matches]
  while last:sub(1, #common) ~= common do
    common = common:sub(1, -2)
  end
  if #matches > 1 and common == typed then return "", in_columns(matches) end
  return common:sub(#typed + 1)
end
