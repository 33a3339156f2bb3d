-- The compiler. A script runs against a recording display; a model's back end turns the recording
-- into a program, and checks that in the emulator against the script itself.
local errors = require "vfd.support.errors"
local program = require "vfd.programs.program"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local record = require "vfd.programs.record"

---@class vfd.CompileOptions
---@field boot? boolean
---@field slot? integer
---@field sectors? integer[]
---@field optimise? boolean
---@field stream? boolean make a stream for a microcontroller, on a module with no macros
---@field plain? boolean
---@field strict? boolean
---@field firmware? integer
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
  encoding = "string",
  args = "table",
}

---@param model vfd.Model
---@param options vfd.CompileOptions
local function check(model, options)
  local has_slots = model.commands.macro_run ~= nil
  if (options.boot or options.slot) and not model.capabilities.macros then
    errors.raise("unsupported", "the %s has no macros (gp1212a02a and gu126x32f have them)", model.part)
  elseif options.slot and not has_slots then
    errors.raise("argument", "the %s has one macro, so slot does not apply", model.part)
  elseif options.slot and (options.boot or not tables.holds({ 1, 2, 3, 4, 5, 6, 7 }, options.slot)) then
    errors.raise("argument", "slot must be 1 to 7, and cannot go with boot, got %s", options.slot)
  elseif options.sectors and not model.commands.flash_erase then
    errors.raise("argument", "the %s has no flash sectors", model.part)
  end
  local seen = {}
  for _, sector in ipairs(options.sectors or {}) do
    if math.type(sector) ~= "integer" or sector < 1 or sector > 4 or seen[sector] then
      errors.raise("argument", "sectors must be different numbers from 1 to 4, got %s", words.show(sector))
    end
    seen[sector] = true
  end
end

---@param model vfd.Model
---@param source string|function
---@param options? vfd.CompileOptions
---@return vfd.Program
function compiler.compile(model, source, options)
  options = errors.check_options("compile", options, OPTIONS)
  if type(source) ~= "string" and type(source) ~= "function" then
    errors.raise("argument", "compile: source must be a path or a function, got %s", words.show(source))
  end
  check(model, options)
  local recording = record.run(model, source, options)
  local compiled = program.target(model.name).compile(model, recording, options)
  compiled.warnings = recording.warnings
  return compiled
end

return compiler
