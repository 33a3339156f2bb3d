-- vfdlua help.
local help = require "vfd.bringup.help"
local pager = require "vfd.bringup.terminal.pager"
local commands = require "vfd.cli.commands"
local options = require "vfd.cli.options"
local connect = require "vfd.cli.options.connect"

---@param given vfd.Given
---@param library vfd
---@return string
local function text_for(given, library)
  if #given == 0 and not given.model then return commands.usage(commands.script) end
  if #given == 1 and commands.find(given[1]) then return commands.usage(commands.find(given[1])) end
  given.model = given.model or table.remove(given, 1)
  local model = connect.model(given)
  local name = given[1]
  if not name then return help.model(model) .. "\n" end
  if model.commands[name] then return help.command(model, model.commands[name]) .. "\n" end
  local text, hint = help.find(model, name, library)
  return (text or options.misuse("%s", hint)) .. "\n"
end

---@type vfd.Main
return function(given, library)
  pager.show((text_for(given, library):gsub("\n$", "")))
end
