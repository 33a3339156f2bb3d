-- The REPL: reads lines, and hands them to its session.
local core = require "vfd.core"
local host = require "vfd.host"
local console = require "vfd.support.console"
local environment = require "vfd.support.environment"
local errors = require "vfd.support.errors"
local models = require "vfd.support.models"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local help = require "vfd.bringup.help"
local complete = require "vfd.bringup.repl.complete"
local dots = require "vfd.bringup.repl.dots"
local session = require "vfd.bringup.repl.session"

local repl = {}

local DOT_NAMES = tables.keys(dots)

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

--- Reads and runs one dot command, or one statement of any number of lines.
---@param current vfd.Session
---@param read fun(prompt: string): string?
local function take_one(current, read)
  current:show_glass()
  local line = read("> ")
  if not line then
    current.done = true
    return
  end
  local name, rest = line:match("^%s*(%.%a+)(.*)$")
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
---@param subject any
---@param library vfd
---@return string
local function help_on(current, subject, library)
  local model = models.by_name[current.display.model]
  if subject == nil or subject == current.display then return help.model(model) end
  local text, hint = help.find(model, subject, library)
  return text or hint
end

---@param display vfd.Display
---@param library vfd
---@param reopen vfd.Reopen
---@return integer status 1 if piped input had an error
function repl.run(display, library, reopen)
  local current = session.new(display, reopen)
  local interactive = host.terminal(0) ~= nil
  local read = line_reader(interactive)
  local status = 0
  rawset(_G, "help", function(subject) print(help_on(current, subject, library)) end)
  if interactive then print(("vfdlua %s: %s. Type .help for help."):format(core.version, display)) end
  while not current.done do
    local ok, err = pcall(take_one, current, read)
    if errors.is(err, "interrupted") then
      console.say("\ninterrupted")
      current.done = not interactive
    elseif not ok then
      console.say((errors.text(err):gsub("^stdin:1: ", "")))
    end
    if not ok and not interactive then status = 1 end
  end
  if interactive then print() end
  current.display:close()
  return status
end

return repl
