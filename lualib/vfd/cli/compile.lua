-- vfdlua compile.
local host = require "vfd.host"
local console = require "vfd.support.console"
local files = require "vfd.support.files"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local formats = require "vfd.programs.formats"
local program = require "vfd.programs.program"
local save = require "vfd.programs.save"
local options = require "vfd.cli.options"
local compile = require "vfd.cli.options.compile"
local connect = require "vfd.cli.options.connect"

local FORMAT_BY_EXTENSION = { hex = "hex", c = "c", h = "c", raw = "raw" }

---@type vfd.Main
return function(given, library)
  local out = given.output
  local model = connect.model(given)
  local format = given.format or FORMAT_BY_EXTENSION[files.extension(out or "")] or "vfdm"
  local baud = given.baud and (math.tointeger(given.baud) or given.baud) or model.baud
  if not (out or given.list) then
    options.misuse("compile needs -o OUT, or --list")
  elseif not tables.holds(formats.names, format) then
    options.misuse("--format %s", words.not_among(format, formats.names))
  elseif not tables.holds(model.bauds, baud) then
    options.misuse("--baud must be %s, got %s", words.list(model.bauds), words.show(baud))
  elseif out and host.realpath(out) and host.realpath(out) == host.realpath(given[1]) then
    options.misuse("-o would overwrite the script itself")
  end
  local as_stream = not model.capabilities.macros and format ~= "vfdm" and format ~= "body"
  local compiled = compile(given, model, library, as_stream)
  local old = given.since and program.load(given.since) -- now, as the output may replace it
  local slot = given.boot and program.storage(model.name).boot_slot or given.slot
  if out then
    save(compiled, format, out, baud, slot)
    console.say(formats.summary(compiled, baud, old))
  end
  if given.list then
    local write = out == "-" and console.say or console.write
    write(formats.list(compiled))
  end
end
