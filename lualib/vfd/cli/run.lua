-- Runs scripts, as lua does, with the globals `vfd` and `display`.
local vfd = require "vfd"
local host = require "vfd.host"
local cli = require "vfd.cli"
local errors = require "vfd.errors"
local files = require "vfd.files"
local options = require "vfd.cli.options"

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

--- Whether what a script returned is a playlist.
---@param result any
---@return boolean
function run.is_playlist(result)
  return type(result) == "table" and not getmetatable(result)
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

---@param given table
local function run_ordered(given)
  for _, item in ipairs(given.ordered) do
    local flag, value = table.unpack(item)
    if flag == "l" then
      local global, module = value:match("^([^=]*)=(.*)$")
      rawset(_G, global or value, call(require, module or value))
    else
      local chunk, message = load(value, "=(command line)", "t")
      call(chunk or errors.raise_at(false, "syntax", "%s", message))
    end
  end
end

---@param script string
local function check_exists(script)
  if script == "-" or script:find("[./]") or host.stat(script) then return end
  local names = {}
  for i, command in ipairs(cli.commands) do names[i] = command[1] end
  options.misuse("%s is no sub-command or file%s; see vfdlua --help", errors.show(script),
    errors.suggest(script, names))
end

---@param given table
---@param argv string[]
---@return integer?
function run.run(given, argv)
  local script, at = given[1], given[1] and #argv - #given + 1 or 0
  if given.version then cli.write(("vfdlua %s (%s)\n"):format(vfd.version, _VERSION)) end
  local interactive = given.i or not (script or given.version or #given.ordered > 0)
  if not (interactive or script or #given.ordered > 0) then return 0 end
  if script then check_exists(script) end
  local chunk = script and files.load(script, given.encoding)
  rawset(_G, "arg", table.move(argv, 0, #argv, -at, {}))

  local display <close> = options.open(given)
  if display.device == "emu" and not interactive then require "vfd.cli.preview".follow(display) end
  run.set_globals(display, script)
  local exit = os.exit
  rawset(os, "exit", function(status)
    display:close()
    exit(status, true)
  end)
  run_ordered(given)
  local result = chunk and call(chunk, table.unpack(given, 2))
  if run.is_playlist(result) and result[1] and display:stats().commands <= 1 then
    cli.say(("vfdlua: %s only returns a table; if it is a playlist, use: vfdlua play %s"):format(script, script))
  end
  if interactive then return require "vfd.cli.repl".run(display) end
end

return run
