-- The command line: finds the sub-command, runs it, and turns its error into an exit status.
local host = require "vfd.host"
local console = require "vfd.support.console"
local errors = require "vfd.support.errors"
local tables = require "vfd.support.tables"
local commands = require "vfd.cli.commands"
local options = require "vfd.cli.options"

local cli = {}

---@param args string[]
---@return vfd.Subcommand
---@return vfd.Given
local function parse(args)
  local command = commands.find(args[1])
  if command then return command, options.parse(tables.slice(args, 2), command.options) end
  local given = options.parse(args, commands.script.options, true)
  -- Options may also come before a sub-command, unless a script has its name.
  command = commands.find(given[1])
  if not command or host.stat(given[1]) or #given.ordered > 0 then return commands.script, given end
  table.remove(args, #args - #given + 1)
  return command, options.parse(args, command.options)
end

---@param argv string[] from index 0
---@param library vfd
---@return integer?
local function dispatch(argv, library)
  local command, given = parse(tables.slice(argv, 1))
  if given.help then return console.write(commands.usage(command)) end
  commands.check_count(command, #given)
  rawset(_G, "vfd", library)
  local main = require("vfd.cli." .. command.name)
  return main(given, library, argv)
end

--- The interpreter's entry point.
---@param argv string[] from index 0
---@param library vfd the public face, which scripts get as a global
---@return integer
function cli.main(argv, library)
  local ok, result = pcall(dispatch, argv, library)
  if ok then return result or 0 end
  console.report(result)
  return errors.is(result, "usage") and 2 or 1
end

return cli
