-- The compiler. A script runs against a recording display; a model's back end turns the recording
-- into a program, and checks that in the emulator against the script itself.
local errors = require "vfd.support.errors"
local models = require "vfd.support.models"
local words = require "vfd.support.words"
local modules = require "vfd.modules"
local program = require "vfd.programs.program"
local record = require "vfd.programs.record"
local stream = require "vfd.programs.stream"

---@class vfd.CompileOptions
---@field boot? boolean
---@field slot? integer
---@field sectors? integer[]
---@field optimise? boolean
---@field stream? boolean make a stream for a microcontroller, on a module with no macros
---@field plain? boolean
---@field strict? boolean
---@field firmware? integer
---@field assume? string[] the readings that the module is known to follow
---@field encoding? string
---@field args? string[]

local compiler = {}

local OPTIONS = {
  boot = "boolean",
  slot = "number",
  sectors = "table",
  optimise = "boolean",
  stream = "boolean",
  plain = "boolean",
  strict = "boolean",
  firmware = "number",
  assume = "table",
  encoding = "string",
  args = "table",
}

---@param number number
---@param last_slot integer
---@return boolean
local function is_slot(number, last_slot)
  return number % 1 == 0 and number >= 1 and number <= last_slot
end

---@param model vfd.Model
---@param options vfd.CompileOptions
local function check(model, options)
  local last_slot = modules.storage_field(model, "last_slot")
  local last_sector = modules.storage_field(model, "last_sector")
  if (options.boot or options.slot) and not model.capabilities.macros then
    local others = models.who_has(function(other) return other.capabilities.macros end)
    errors.raise("unsupported", "the %s has no macros (%s them)", model.part, others)
  elseif options.slot and not last_slot then
    errors.raise("argument", "the %s has one macro, so slot does not apply", model.part)
  elseif options.slot and (options.boot or not is_slot(options.slot, last_slot)) then
    errors.raise("argument", "slot must be 1 to %d, and cannot go with boot, got %s", last_slot, options.slot)
  elseif options.sectors and not last_sector then
    errors.raise("argument", "the %s has no flash sectors", model.part)
  end
  local seen = {}
  for _, sector in ipairs(options.sectors or {}) do
    if math.type(sector) ~= "integer" or sector < 1 or sector > last_sector or seen[sector] then
      local fault = "sectors must be different numbers from 1 to %d, got %s"
      errors.raise("argument", fault, last_sector, words.show(sector))
    end
    seen[sector] = true
  end
end

---@param model vfd.Model
---@param source string|function
---@param options? vfd.CompileOptions
---@param front_end vfd.FrontEnd
---@return vfd.Program
function compiler.compile(model, source, options, front_end)
  options = errors.check_options("compile", options, OPTIONS)
  if type(source) ~= "string" and type(source) ~= "function" then
    errors.raise("argument", "compile: source must be a path or a function, got %s", words.show(source))
  end
  check(model, options)
  local recording = record.run(model, source, options, front_end)
  local as_stream = options.stream and not model.capabilities.macros
  local back_end = as_stream and stream or program.storage(model.name)
  local compiled = program.new(model.name)
  back_end.compile(model, recording, options, compiled)
  compiled.warnings = recording.warnings
  return compiled
end

return compiler
