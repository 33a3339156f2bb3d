-- The sub-commands: what each takes, and its help.
local words = require "vfd.support.words"
local options = require "vfd.cli.options"

---@class vfd.Subcommand
---@field name string also that of its file, which returns a vfd.Main
---@field takes? string its arguments, with "[" before one that is optional and "..." after one that repeats
---@field options string
---@field help string

--- A sub-command's work. It returns the exit status, or nothing for 0.
---@alias vfd.Main fun(given: vfd.Given, library: vfd, argv: string[]): integer?

local commands = {}

local DEVICE, DRAWING = options.device, options.drawing
local MQTT = " mqtt name group password-file cafile cert key"
local COMPILE = " slot boot sectors since optimise encoding"

---@type vfd.Subcommand[]
commands.list = {
  {
    name = "preview",
    takes = "FILE [ARGS...]",
    options = "model port at baud parity encoding hid hex binary midstream " .. DRAWING,
    help = "show a script, playlist, program or capture in a browser, and follow it as it is edited",
  },
  {
    name = "play",
    takes = "[PLAYLIST]",
    options = DEVICE .. " encoding check log at for stdin control lcdproc" .. MQTT,
    help = "run a playlist or a text file as signage, or serve LCDproc's clients",
  },
  {
    name = "send",
    takes = "[TEXT...]",
    options = DEVICE .. " encoding image dither invert threshold",
    help = "leave one message or image on the glass",
  },
  {
    name = "compile",
    takes = "SCRIPT [ARGS...]",
    options = "model output format list baud" .. COMPILE .. " " .. DRAWING,
    help = "compile a script or playlist to -o OUT; formats are vfdm, raw, body, hex and c",
  },
  {
    name = "upload",
    takes = "FILE [ARGS...]",
    options = DEVICE .. " run dry-run no-verify force lock" .. COMPILE,
    help = "store a .vfdm program, or a script, in a module",
  },
  {
    name = "erase",
    options = DEVICE .. " dry-run no-verify force lock",
    help = "clear a module's stored macros and images",
  },
  {
    name = "render",
    takes = "FILE [ARGS...]",
    options = "model output format scale at for wire baud parity slot encoding hid hex binary midstream " .. DRAWING,
    help = "draw a script, playlist, program or capture to -o OUT: .png, .gif, .pbm or .txt",
  },
  {
    name = "decode",
    takes = "[FILE]",
    options = "model output hid hex binary midstream",
    help = "turn captured bytes or a hex dump into a Lua script",
  },
  {
    name = "emulate",
    options = "model pty keys output baud parity scale assume",
    help = "be a virtual module on the pseudo-terminal that --pty LINK names",
  },
  {
    name = "set",
    takes = "NAME VALUE",
    options = "control",
    help = "set a live value in a running playlist",
  },
  {
    name = "alert",
    takes = "TEXT...",
    options = "control seconds priority",
    help = "interrupt a running playlist",
  },
  {
    name = "control",
    takes = "ORDER...",
    options = "control",
    help = "steer a sign: dismiss, next, previous, slide N, brightness PERCENT|auto, power on|off|auto, key NAME",
  },
  { name = "status", options = "control json", help = "say what a running playlist is doing" },
  {
    name = "screenshot",
    takes = "OUT",
    options = "control format scale",
    help = "save what a running playlist is showing",
  },
  { name = "list", options = "", help = "list the attached modules and serial ports" },
  { name = "doctor", options = DEVICE, help = "find out why a module does not work" },
  { name = "selftest", options = DEVICE .. " seconds report destructive force", help = "show test patterns" },
  {
    name = "help",
    takes = "[MODEL [COMMAND]]",
    options = "model",
    help = "describe a sub-command, a module or one of its commands",
  },
}

--- What vfdlua does when it is given no sub-command.
---@type vfd.Subcommand
commands.script = {
  name = "run",
  takes = "[SCRIPT [ARGS...]]",
  options = DEVICE .. " encoding e l i version",
  help = "run a Lua script with the globals vfd and display, or with no script start the REPL",
}

---@param name string?
---@return vfd.Subcommand?
function commands.find(name)
  for _, command in ipairs(commands.list) do
    if command.name == name then return command end
  end
end

---@param command vfd.Subcommand
---@param count integer
function commands.check_count(command, count)
  local takes = command.takes or ""
  local _, least = takes:match("^[^[]*"):gsub("%u+", "")
  local _, most = takes:gsub("%u+", "")
  if count >= least and (count <= most or takes:find("...", 1, true)) then return end
  options.misuse("%s takes %s (see vfdlua %s --help)", command.name, command.takes or "no arguments", command.name)
end

--- How it is called, and a sentence on what it does.
---@param command vfd.Subcommand
---@return string
---@return string
function commands.synopsis(command)
  local start = command == commands.script and "vfdlua" or "vfdlua " .. command.name
  local form = words.trim(("%s [OPTIONS] %s"):format(start, command.takes or ""))
  local sentence = command.help:gsub("^.", string.upper) .. "."
  return form, sentence
end

---@param command vfd.Subcommand
---@return string
function commands.usage(command)
  local lines = { ("Usage: %s\n%s\n"):format(commands.synopsis(command)) }
  for _, option in ipairs(options.describe(command.options)) do
    lines[#lines + 1] = ("  %-22s %s"):format(option.form, option.help)
  end
  if command == commands.script then
    lines[#lines + 1] = "\nSub-commands, each with its own --help:"
    for _, other in ipairs(commands.list) do
      lines[#lines + 1] = ("  %-11s %s"):format(other.name, other.help)
    end
  end
  return table.concat(lines, "\n") .. "\n"
end

return commands
