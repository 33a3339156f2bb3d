-- vfdlua with no sub-command: runs a script, lines of code, or the REPL.
local core = require "vfd.core"
local host = require "vfd.host"
local console = require "vfd.support.console"
local files = require "vfd.support.files"
local words = require "vfd.support.words"
local script = require "vfd.programs.script"
local commands = require "vfd.cli.commands"
local options = require "vfd.cli.options"
local connect = require "vfd.cli.options.connect"

---@param path string
local function check_exists(path)
  if path == "-" or path:find("[./]") or host.stat(path) then return end
  local names = {}
  for i, command in ipairs(commands.list) do
    names[i] = command.name
  end
  options.misuse("%s is no sub-command or file%s; see vfdlua --help", words.show(path), words.suggest(path, names))
end

---@type vfd.Main
return function(given, library, argv)
  local path = given[1]
  local has_code = path or #given.ordered > 0
  local interactive = given.i or not (has_code or given.version)
  if given.version then console.write(("vfdlua %s (%s)\n"):format(core.version, _VERSION)) end
  if not (interactive or has_code) then return 0 end
  if path then check_exists(path) end
  local chunk = path and files.load(path, given.encoding)
  local script_at = path and #argv - #given + 1 or 0
  rawset(_G, "arg", table.move(argv, 0, #argv, -script_at, {}))

  local display <close> = connect.open(given)
  if display.device == "emu" and not interactive then require "vfd.bringup.preview".follow(display) end
  script.set_globals(display, path)
  script.close_on_exit(display)
  for _, item in ipairs(given.ordered) do
    local act = item.name == "l" and script.require_global or script.run_line
    act(item.value)
  end
  local result = chunk and script.call(chunk, table.unpack(given, 2))
  if type(result) == "table" and rawget(result, 1) and display:stats().commands <= 1 then
    console.note(("%s only returns a table; if it is a playlist, use: vfdlua play %s"):format(path, path))
  end
  if interactive then return require "vfd.bringup.repl".run(display, library, connect.reopen) end
end
