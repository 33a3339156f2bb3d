-- The compiler's options, as compile and upload take them.
local console = require "vfd.support.console"
local errors = require "vfd.support.errors"
local models = require "vfd.support.models"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local modules = require "vfd.modules"
local options = require "vfd.cli.options"

local HIGHEST_DIGIT = 9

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
  local highest = last_sector(model)
  local chosen = {}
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
---@param library vfd
---@param stream? boolean
---@return vfd.Program
return function(given, model, library, stream)
  divert_output()
  local ok, result = pcall(library.compile, model.name, given[1], {
    boot = given.boot,
    slot = given.slot,
    sectors = sector_list(given.sectors, model),
    since = given.since,
    optimise = given.optimise ~= 0,
    stream = stream,
    plain = given.plain,
    strict = given.strict,
    firmware = given.firmware,
    rotate = given.rotate,
    assume = given.assume,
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
