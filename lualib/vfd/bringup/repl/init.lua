-- The REPL: reads lines, and hands them to its session.
local core = require "vfd.core"
local host = require "vfd.host"
local console = require "vfd.support.console"
local environment = require "vfd.support.environment"
local errors = require "vfd.support.errors"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local complete = require "vfd.bringup.repl.complete"
local dots = require "vfd.bringup.repl.dots"
local guide = require "vfd.bringup.repl.guide"
local session = require "vfd.bringup.repl.session"
local abilities = require "vfd.bringup.terminal.abilities"
local pager = require "vfd.bringup.terminal.pager"

local repl = {}

local DOT_NAMES = tables.keys(dots)
local LEAVING = tables.set("exit quit .exit .q :q")

---@return string?
local function history_path()
  local home = environment.variable("HOME")
  return environment.variable("VFD_HISTORY") or home and home .. "/.vfdlua_history"
end

--- A function that reads a line, or returns nil at the end of input.
---@param interactive boolean
---@return fun(prompt: string): string?
local function line_reader(interactive)
  local editor = interactive and host.editor and host.terminal(1) and host.editor(history_path())
  if editor then
    return function(prompt)
      io.stdout:flush()
      editor:type(abilities.take_keys())
      local line = editor:read(prompt, function(typed) return complete(typed, DOT_NAMES) end)
      if line and line:find("%S") then editor:remember(line) end
      return line
    end
  end
  return function(prompt)
    if interactive then console.write(prompt) end
    local line = io.stdin:read("l")
    return line and line:gsub("\r$", ""):gsub("^\u{FEFF}", "")
  end
end

--- The dot command that a line means, as `help`, `help text`, `exit` and `quit()` do; else the line. A variable of the
--- user's own keeps its name.
---@param line string
---@param help function the REPL's own
---@return string
local function as_meant(line, help)
  local typed = words.trim(line)
  local leaving = typed:match("^(%l+)%s*%(%s*%d*%s*%)$") or typed
  if LEAVING[leaving] and rawget(_G, leaving) == nil then return ".quit" end
  if typed == "?" then return ".help" end
  local is_bare_help = typed == "help" or typed:find("^help%s+%.?[%a_][%w_.:!]*$")
  return is_bare_help and rawget(_G, "help") == help and "." .. typed or line
end

--- Reads and runs one dot command, or one statement of any number of lines.
---@param current vfd.Session
---@param read fun(prompt: string): string?
---@param help function
local function take_one(current, read, help)
  current:show_glass()
  local line = read("> ")
  if not line then
    if host.terminal(0) then print() end -- Ctrl-D leaves the cursor after the prompt
    current.done = true
    return
  end
  local name, rest = as_meant(line, help):match("^%s*(%.%a+!?)(.*)$")
  if dots[name] then return dots[name].run(current, words.trim(rest)) end
  if name then errors.fail("usage", "unknown command %s%s; .help lists them", name, words.suggest(name, DOT_NAMES)) end
  local source = line:gsub("^=", "")
  while not current:execute(source) do
    line = read(">> ")
    current.done = not line
    source = source .. "\n" .. (line or error("stdin: the input ends in the middle of a statement", 0))
  end
end

---@param current vfd.Session
---@param err any
local function report(current, err)
  local text = errors.text(err):gsub("^stdin:1: ", "")
  local columns = host.terminal(2)
  text = words.printable(text .. guide.hint(current, text), "\n\t")
  console.say(columns and table.concat(pager.wrap(text, columns), "\n") or text)
end

---@param display vfd.Display
---@param library vfd
---@param reopen vfd.Reopen
---@return integer status 1 if piped input had an error
function repl.run(display, library, reopen)
  local current = session.new(display, library, reopen)
  local interactive = host.terminal(0) ~= nil
  local read = line_reader(interactive)
  local status = 0
  ---@param ... any
  local function help(...)
    current.preview:keep()
    pager.show(guide.on(current, ...))
  end
  rawset(_G, "help", help)
  if interactive then print(("vfdlua %s: %s. Type help for help, and exit to leave."):format(core.version, display)) end
  while not current.done do
    local ok, err = pcall(take_one, current, read, help)
    if not ok then current.preview:keep() end
    if errors.is(err, "interrupted") then
      console.say("\ninterrupted")
      current.done = not interactive
    elseif not ok then
      report(current, err)
    end
    if not ok and not interactive then status = 1 end
  end
  current.display:close()
  return status
end

return repl
