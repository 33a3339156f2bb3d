-- Runs scripts, as lua does, with the globals `vfd` and `display`.
local core = require "vfd.core"
local host = require "vfd.host"
local console = require "vfd.support.console"
local errors = require "vfd.support.errors"
local files = require "vfd.support.files"
local words = require "vfd.support.words"
local commands = require "vfd.cli.commands"
local options = require "vfd.cli.options"
local connect = require "vfd.cli.options.connect"

local run = {}

--- Sets the globals that a script draws with. `macro` and `image` matter only to the compiler; here
--- they let its sources run as they are.
---@param display vfd.Display
---@param script? string
function run.set_globals(display, script)
  rawset(_G, "display", display)
  rawset(_G, "macro", function(_, draw) draw(display) end)
  rawset(_G, "image", function(_, canvas) return canvas end)
  if script then package.path = files.search_path(script) end
end

--- Adds the script's own frames to a plain Lua error.
---@param err any
---@return any
local function with_traceback(err)
  if type(err) ~= "string" then return err end
  return (debug.traceback(err, 2):gsub("\n\t%[C%]: in function 'xpcall'\n\tlualib/vfd/cli/run.*", ""))
end

---@param chunk function
---@param ... any
---@return any
local function call(chunk, ...)
  local ok, result = xpcall(chunk, with_traceback, ...)
  if not ok then error(result, 0) end
  return result
end

---@param given vfd.Given
local function run_ordered(given)
  for _, item in ipairs(given.ordered) do
    if item.name == "l" then
      local global, module = item.value:match("^([^=]*)=(.*)$")
      rawset(_G, global or item.value, call(require, module or item.value))
    else
      local chunk, message = load(item.value, "=(command line)", "t")
      call(chunk or errors.fail("syntax", "%s", message))
    end
  end
end

---@param script string
local function check_exists(script)
  if script == "-" or script:find("[./]") or host.stat(script) then return end
  local names = {}
  for i, command in ipairs(commands.list) do
    names[i] = command.name
  end
  options.misuse("%s is no sub-command or file%s; see vfdlua --help", words.show(script), words.suggest(script, names))
end

---@param given vfd.Given
---@param argv string[]
---@return integer?
function run.run(given, argv)
  local script = given[1]
  local has_code = script or #given.ordered > 0
  local interactive = given.i or not (has_code or given.version)
  if given.version then console.write(("vfdlua %s (%s)\n"):format(core.version, _VERSION)) end
  if not (interactive or has_code) then return 0 end
  if script then check_exists(script) end
  local chunk = script and files.load(script, given.encoding)
  local script_at = script and #argv - #given + 1 or 0
  rawset(_G, "arg", table.move(argv, 0, #argv, -script_at, {}))

  local display <close> = connect.open(given)
  if display.device == "emu" and not interactive then require "vfd.bringup.preview".follow(display) end
  run.set_globals(display, script)
  local exit = os.exit
  rawset(os, "exit", function(status)
    display:close()
    exit(status, true)
  end)
  run_ordered(given)
  local result = chunk and call(chunk, table.unpack(given, 2))
  if type(result) == "table" and rawget(result, 1) and display:stats().commands <= 1 then
    console.note(("%s only returns a table; if it is a playlist, use: vfdlua play %s"):format(script, script))
  end
  if interactive then return require "vfd.bringup.repl".run(display) end
end

return run
