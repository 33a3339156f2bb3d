-- The command line: finds the sub-command, runs it, and turns its error into an exit status.
local vfd = require "vfd"
local errors = require "vfd.errors"
local options = require "vfd.cli.options"

local cli = {}

local DEVICE, COMPILE = options.device, "slot boot sectors optimise encoding"

-- Each is its name, its arguments, how few and how many those are, its options, and its job.
-- `vfd.cli.MODULE` has a function of that name.
cli.commands = {
  { "play", "PLAYLIST", 1, 1,
    DEVICE .. " encoding check log at for stdin control mqtt name group password-file cafile cert key",
    "run a playlist or a text file as signage" },
  { "send", "[TEXT...]", 0, math.huge, DEVICE .. " encoding image dither invert",
    "leave one message or image on the glass" },
  { "compile", "SCRIPT -o OUT", 1, math.huge, ("model output format list %s %s"):format(COMPILE, options.drawing),
    "compile a script or playlist; formats are vfdm, raw, body, hex and c", module = "store" },
  { "upload", "FILE", 1, math.huge, ("%s run dry-run no-verify force %s"):format(DEVICE, COMPILE),
    "store a .vfdm program, or a script, in a module", module = "store" },
  { "erase", "", 0, 0, DEVICE .. " dry-run no-verify force", "clear a module's stored macros and images",
    module = "store" },
  { "render", "FILE -o OUT", 1, math.huge,
    "model output format scale at for slot encoding hid hex binary " .. options.drawing,
    "draw a script, playlist, program or capture to .png, .gif, .pbm or .txt" },
  { "decode", "FILE", 0, 1, "model output hid hex binary", "turn captured bytes or a hex dump into a Lua script" },
  { "emulate", "--pty LINK", 0, 0, "model pty output baud parity scale", "be a virtual module on a pseudo-terminal" },
  { "set", "NAME VALUE", 2, 2, "control", "set a live value in a running playlist", module = "remote" },
  { "alert", "TEXT...", 1, math.huge, "control seconds priority", "interrupt a running playlist", module = "remote" },
  { "status", "", 0, 0, "control json", "say what a running playlist is doing", module = "remote" },
  { "screenshot", "OUT", 1, 1, "control format scale", "save what a running playlist is showing", module = "remote" },
  { "list", "", 0, 0, "", "list the attached modules and serial ports", module = "doctor" },
  { "doctor", "", 0, 0, DEVICE, "find out why a module does not work" },
  { "selftest", "", 0, 0, DEVICE .. " seconds report destructive force", "show test patterns" },
  { "help", "[MODEL [COMMAND]]", 0, 2, "model", "describe a sub-command, a module or one of its commands" },
}
cli.script = { "run", "[SCRIPT [ARGS]]", 0, math.huge, DEVICE .. " encoding e l i version",
  "run a Lua script with the globals vfd and display, or with no script start the REPL" }

---@param name string?
---@return table?
function cli.find(name)
  for _, command in ipairs(cli.commands) do
    if command[1] == name then return command end
  end
end

---@param command table
---@return string
function cli.usage(command)
  local is_script = command == cli.script
  local lines = { ("Usage: vfdlua %s[OPTIONS] %s\n%s.\n\n%s"):format(is_script and "" or command[1] .. " ", command[2],
    command[6]:gsub("^.", string.upper), options.describe(command[5])) }
  if is_script then lines[2] = "\nSub-commands, each with its own --help:\n" end
  for _, other in ipairs(is_script and cli.commands or {}) do
    lines[#lines + 1] = ("  %-11s %s\n"):format(other[1], other[6])
  end
  return table.concat(lines)
end

--- Prints a message on standard error.
---@param message any
function cli.say(message)
  io.stdout:flush()
  io.stderr:write(errors.printable(message, "\n\t"), "\n")
end

--- Writes to standard output, and raises if that fails.
---@param ... string
function cli.write(...)
  local ok, reason = io.stdout:write(...)
  if ok then ok, reason = io.stdout:flush() end
  if not ok then errors.raise_at(false, "io", "cannot write standard output: %s", reason) end
end

--- An error as the user sees it. One with a place reads like a compiler's.
---@param err any
---@return string
function cli.wording(err)
  local text = type(err) == "table" and not (getmetatable(err) or {}).__tostring and "(an error that is a table)"
    or tostring(err)
  return (errors.is(err) and err.where or text:find("^[^\n]-:%d+:")) and text or "vfdlua: " .. text
end

---@param argv string[] from index 0
---@return integer?
local function dispatch(argv)
  local words = table.move(argv, 1, #argv, 1, {})
  local command = cli.find(words[1]) or cli.script
  if command ~= cli.script then table.remove(words, 1) end
  local given = options.parse(words, command[5], command == cli.script)
  -- Options may also come before a sub-command, unless a script has its name.
  if command == cli.script and cli.find(given[1]) and not require "vfd.host".stat(given[1]) and #given.ordered == 0 then
    command = cli.find(table.remove(words, #words - #given + 1))
    given = options.parse(words, command[5])
  end
  if given.help then return cli.write(cli.usage(command)) end
  if #given < command[3] or #given > command[4] then
    options.misuse("%s takes %s (see vfdlua %s --help)", command[1], command[2] == "" and "no arguments" or command[2],
      command[1])
  end
  rawset(_G, "vfd", vfd)
  return require("vfd.cli." .. (command.module or command[1]))[command[1]](given, argv)
end

---@param argv string[] from index 0
---@return integer
function cli.main(argv)
  local ok, result = pcall(dispatch, argv)
  if ok then return result or 0 end
  cli.say(cli.wording(result))
  return errors.is(result) and result.code == "usage" and 2 or 1
end

return cli
