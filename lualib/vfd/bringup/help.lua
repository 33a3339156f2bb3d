-- Help on a module, a command or a function, as text.
local core = require "vfd.core"
local words = require "vfd.support.words"
local topics = require "vfd.bringup.topics"

local help = {}

--- `name(a, b [, c])`, or `name(a, {b=, c=})`.
---@param entry vfd.Command|vfd.Helped
---@return string
function help.signature(entry)
  local text, closing = "", ""
  for i, param in ipairs(entry.params) do
    local before = i > 1 and ", " or ""
    local after = param.type == "glyphs" and ", ..." or ""
    if param.in_table then
      after = "="
      if not closing:find("}") then
        before = before .. "{"
        closing = "}" .. closing
      end
    elseif param.optional then
      before = i > 1 and " [, " or "["
      closing = "]" .. closing
    end
    text = text .. before .. param.name .. after
  end
  return ("%s(%s%s)"):format(entry.name, text, closing)
end

---@param param table
---@return string
function help.range(param)
  return param.type == "text" and param.min == 0 and "UTF-8 text" or param.range
end

--- What a user should know before sending the command.
---@param command vfd.Command
---@return string?
function help.caution(command)
  if command.replies then return "needs a link that can carry replies" end
  if command.wears then return "wears flash or EEPROM" end
  if not command.in_macro then return "not allowed in a macro" end
end

---@param model vfd.Model
---@param command vfd.Command
---@return string
function help.command(model, command)
  local lines = { help.signature(command), "  " .. command.help }
  for _, param in ipairs(command.params) do
    lines[#lines + 1] = ("  %-10s %s"):format(param.name, help.range(param))
  end
  lines[#lines + 1] = "  bytes:     " .. command.bytes
  lines[#lines + 1] = ("  datasheet: %s, section %s"):format(model.part, command.section)
  lines[#lines + 1] = help.caution(command) and "  note:      " .. help.caution(command)
  return table.concat(lines, "\n")
end

--- A model, and a line for each of its commands.
---@param model vfd.Model
---@return string
function help.model(model)
  local lines = {
    ("%s %s: %d by %d %s; %s"):format(
      model.maker,
      model.part,
      model.width,
      model.height,
      model.capabilities.graphics and "dots" or "characters",
      table.concat(model.interfaces, ", ")
    ),
  }
  for _, command in ipairs(core.commands(model.name)) do
    lines[#lines + 1] = ("  %s\n      %s"):format(help.signature(command), command.help)
  end
  return table.concat(lines, "\n")
end

--- Help on a function, or on all whose names hold a word; nil and a hint if there is none.
---@param model vfd.Model
---@param subject function|string
---@param library vfd
---@return string?
---@return string?
function help.find(model, subject, library)
  local methods = core.methods[model.name]
  local owners = { vfd = library, ["vfd.Display"] = methods, ["vfd.Canvas"] = core.canvas_methods }
  local found, names = {}, {}
  ---@param owner table
  ---@param name string
  ---@param describe fun(): string
  local function consider(owner, name, describe)
    names[#names + 1] = name
    if rawget(owner, name) == subject or (type(subject) == "string" and name:find(subject:lower(), 1, true)) then
      table.insert(found, name == subject and 1 or #found + 1, describe())
    end
  end
  for _, topic in ipairs(topics) do
    for _, entry in ipairs(topic) do
      consider(
        owners[topic.class],
        entry.name,
        function() return ("%s%s\n  %s"):format(topic.prefix, help.signature(entry), entry.help) end
      )
    end
  end
  for _, command in ipairs(core.commands(model.name)) do
    consider(methods, command.name, function() return help.command(model, command) end)
  end
  if #found > 0 then return table.concat(found, "\n\n") end
  return nil, ("the %s has nothing named %s%s"):format(model.name, words.show(subject), words.suggest(subject, names))
end

return help
