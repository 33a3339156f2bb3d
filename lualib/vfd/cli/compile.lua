-- vfdlua compile.
local vfd = require "vfd"
local core = require "vfd.core"
local host = require "vfd.host"
local console = require "vfd.support.console"
local errors = require "vfd.support.errors"
local files = require "vfd.support.files"
local models = require "vfd.support.models"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local modules = require "vfd.modules"
local formats = require "vfd.programs.formats"
local program = require "vfd.programs.program"
local options = require "vfd.cli.options"
local connect = require "vfd.cli.options.connect"

local compile = {}

local HIGHEST_DIGIT = 9
local FORMAT_BY_EXTENSION = { hex = "hex", c = "c", h = "c", raw = "raw" }

--- The highest sector that --sectors may name. Where a model has none, the compiler says so afterwards.
---@param model vfd.Model
---@return integer
local function last_sector(model)
  local last_of = modules.stores_with "last_sector"
  return last_of(model) or last_of(models.where(last_of)[1] or model) or HIGHEST_DIGIT
end

---@param text string?
---@param model vfd.Model
---@return integer[]?
local function sector_list(text, model)
  if not text then return nil end
  if text == "none" then return {} end
  local highest, chosen = last_sector(model), {}
  local unread = text:gsub("([1-9])%-?([1-9]?)%f[%D][, ]*", function(from, to)
    local first = tonumber(from)
    local last = tonumber(to) or first
    if math.max(first, last) > highest then return nil end
    for sector = first, last do
      chosen[sector] = true
    end
    return ""
  end)
  if unread == "" and next(chosen) then return tables.keys(chosen) end
  local fault = "--sectors must be numbers from 1 to %d, such as 1,2 or 3-4, or none, got %s"
  options.misuse(fault, highest, words.show(text))
end

--- What a script prints goes to standard error, clear of any output.
local function divert_output()
  rawset(_G, "print", function(...)
    local items = table.pack(...)
    for i = 1, items.n do
      items[i] = tostring(items[i])
    end
    console.say(table.concat(items, "\t"))
  end)
  io.output(io.stderr)
end

--- Compiles the file that the command line names.
---@param given vfd.Given
---@param model vfd.Model
---@param stream? boolean
---@return vfd.Program
function compile.program(given, model, stream)
  divert_output()
  local ok, result = pcall(vfd.compile, model.name, given[1], {
    boot = given.boot,
    slot = given.slot,
    sectors = sector_list(given.sectors, model),
    optimise = given.optimise ~= 0,
    stream = stream,
    plain = given.plain,
    strict = given.strict,
    firmware = given.firmware,
    encoding = given.encoding,
    args = tables.slice(given, 2),
  })
  if errors.is(result, "argument") and not result.where then options.misuse("%s", result.message) end
  if not ok then error(result, 0) end
  for _, warning in ipairs(result.warnings) do
    console.say(warning)
  end
  return result
end

--- A stream's table of waits goes in a file beside it, or to standard error if the output is no file.
---@param compiled vfd.Program
---@param format string
---@param given vfd.Given
local function save(compiled, format, given)
  local path, old = given.output, host.stat(given.output)
  local slot = given.boot and program.storage(compiled.model).boot_slot or given.slot
  local contents, waits = formats.write(compiled, format, path, slot)
  if path == "-" or (old and old.type ~= "file") then
    core.write_file(path, contents)
    if waits then console.say(words.trim(waits)) end
  elseif waits then
    core.write_file(path .. ".waits", waits)
    core.write_file(path, contents)
    console.note("the waits are in " .. path .. ".waits")
  else
    core.write_file(path, contents)
    if compiled.stream then os.remove(path .. ".waits") end
  end
end

---@param given vfd.Given
function compile.compile(given)
  local out, model = given.output, connect.model(given)
  local format = given.format or FORMAT_BY_EXTENSION[files.extension(out or "")] or "vfdm"
  if not (out or given.list) then
    options.misuse("compile needs -o OUT, or --list")
  elseif not tables.holds(formats.names, format) then
    options.misuse("--format %s", words.not_among(format, formats.names))
  elseif out and host.realpath(out) and host.realpath(out) == host.realpath(given[1]) then
    options.misuse("-o would overwrite the script itself")
  end
  local as_stream = not model.capabilities.macros and format ~= "vfdm" and format ~= "body"
  local compiled = compile.program(given, model, as_stream)
  if out then save(compiled, format, given) end
  if given.list then (out == "-" and console.say or console.write)(formats.list(compiled)) end
end

return compile
