-- Help on a module, a command or a function, as text.
local core = require "vfd.core"
local words = require "vfd.support.words"
local option_help = require "vfd.bringup.option_help"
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
    lines[#lines + 1] = ("  %-9s  %s"):format(param.name, help.range(param))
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

--- A line for each function of a topic.
---@param class string
---@return string
function help.topic(class)
  local lines = {}
  for _, topic in ipairs(topics) do
    if topic.class == class then
      table.insert(lines, topic.title)
      for _, entry in ipairs(topic) do
        table.insert(lines, ("  %s%s\n      %s"):format(topic.prefix, help.signature(entry), entry.help))
      end
    end
  end
  return table.concat(lines, "\n")
end

--- A function that is no module's command, with its options.
---@param topic vfd.Topic
---@param entry vfd.Helped
---@return string
local function describe_function(topic, entry)
  local lines = { topic.prefix .. help.signature(entry), "  " .. entry.help }
  for _, option in ipairs(option_help.of(topic.prefix .. entry.name)) do
    local values = option.choices and words.list(option.choices) .. ": " or ""
    table.insert(lines, ("  %-10s  %s%s"):format(option.name, values, option.help))
  end
  return table.concat(lines, "\n")
end

--- All that there is help on.
---@param model vfd.Model
---@param library table
---@return {name: string, value: function, text: string}[]
local function subjects(model, library)
  local methods = core.methods[model.name]
  local owners = { vfd = library, ["vfd.Display"] = methods, ["vfd.Canvas"] = core.canvas_methods }
  local all = {}
  for _, topic in ipairs(topics) do
    for _, entry in ipairs(topic) do
      local value = rawget(owners[topic.class], entry.name)
      table.insert(all, { name = entry.name, value = value, text = describe_function(topic, entry) })
    end
  end
  for _, command in ipairs(core.commands(model.name)) do
    local value = rawget(methods, command.name)
    table.insert(all, { name = command.name, value = value, text = help.command(model, command) })
  end
  return all
end

--- The names that there is help on.
---@param model vfd.Model
---@return string[]
function help.names(model)
  local names = {}
  for i, subject in ipairs(subjects(model, {})) do
    names[i] = subject.name
  end
  return names
end

--- Help on a function, or on all whose names hold a word; nil and a hint if there is none. A word that starts no part
--- of a name, such as an option, is also looked for in the help itself.
---@param model vfd.Model
---@param wanted function|string
---@param library vfd
---@return string?
---@return string?
function help.find(model, wanted, library)
  local word = type(wanted) == "string" and wanted:lower()
  local start = word and "%f[%w]" .. word:gsub("%W", "%%%0")
  local found, mentions, is_name = {}, {}, false
  local exact = 0
  for _, subject in ipairs(subjects(model, library)) do
    if subject.value == wanted or subject.name == word then
      exact = exact + 1
      table.insert(found, exact, subject.text)
    elseif word and subject.name:find(word, 1, true) then
      table.insert(found, subject.text)
    elseif word and subject.text:lower():find(start .. "%f[%W]") then
      table.insert(mentions, subject.text)
    end
    is_name = is_name or (word and subject.name:find(start) ~= nil)
  end
  if not is_name then found = table.move(found, 1, #found, #mentions + 1, mentions) end
  if #found > 0 then return table.concat(found, "\n\n") end
  local hint = words.suggest(wanted, help.names(model))
  return nil, ("the %s has nothing named %s%s"):format(model.name, words.show(wanted), hint)
end

return help
