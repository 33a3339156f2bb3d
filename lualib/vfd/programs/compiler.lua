-- The compiler's front end. A script runs against a recording display; in C, a model's back end turns
-- the recording into a program, and checks that in the emulator against the script itself.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local models = require "vfd.support.models"
local words = require "vfd.support.words"
local modules = require "vfd.modules"
local program = require "vfd.programs.program"
local record = require "vfd.programs.record"
local result = require "vfd.programs.result"

---@class vfd.CompileOptions
---@field boot? boolean
---@field slot? integer
---@field sectors? integer[]
---@field optimise? boolean
---@field stream? boolean make a stream for a microcontroller, on a module with no macros
---@field plain? boolean
---@field strict? boolean
---@field firmware? integer
---@field rotate? integer 180, for a module that is upside down
---@field assume? string[] the readings that the module is known to follow
---@field since? vfd.Program|string what the module holds, whose flash is to stay where it is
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
  rotate = "number",
  assume = "table",
  since = "table string",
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

--- Drawing outside macro() needs a slot of its own.
---@param model vfd.Model
---@param recording vfd.Recording
---@param options vfd.CompileOptions
local function check_top_level(model, recording, options)
  local slot = options.boot and modules.storage_field(model, "boot_slot") or options.slot or 1
  local declared = recording.slots[slot]
  if not declared or recording.ops:count(nil) == 0 then return end
  local fault = "drawing outside macro() goes to %s, which %s fills too: choose another with --slot"
  local name = options.boot and "the boot macro" or "slot " .. slot
  errors.raise_at(recording.top.where, "compile", fault, name, declared.where)
end

---@param model vfd.Model
---@param options vfd.CompileOptions
---@return table as core.compile takes them
local function back_end_options(model, options)
  local chosen = { stream = options.stream and not model.capabilities.macros }
  for name in ("boot slot sectors optimise plain strict firmware assume"):gmatch("%S+") do
    chosen[name] = options[name]
  end
  if options.since then chosen.old_flash = program.given(model.name, options.since, "compile", "since").flash end
  return chosen
end

--- What would make the macros that do not fit smaller.
---@param recording vfd.Recording
---@param compiled vfd.Compiled
---@param chosen table
---@return string?
local function size_advice(recording, compiled, chosen)
  ---@param other vfd.Compiled
  ---@return integer
  local function size_of(other)
    local size = 0
    for slot in pairs(compiled.macros) do
      size = size + #(other.macros[slot] or compiled.macros[slot]).bytes
    end
    return size
  end
  if not next(compiled.macros) then return nil end
  if chosen.optimise == false then return "it may fit without -O0" end
  local function size_again() return size_of(core.compile(recording.ops, chosen)) end
  return recording.lettering:advice(recording.ops, size_of(compiled), size_again) or recording.advice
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
  local chosen = back_end_options(model, options)
  local recording = record.run(model, source, options, front_end)
  local _ <close> = recording.ops
  local storage = not chosen.stream and program.storage(model.name)
  check_top_level(model, recording, options)
  local compiled = core.compile(recording.ops, chosen)
  local fault = compiled.fault
  if fault and fault.code == "too_large" then
    result.too_large(recording, compiled, size_advice(recording, compiled, chosen))
  end
  local stored = result.program(model, recording, compiled)
  if storage and storage.vet then storage.vet(stored) end
  if fault then errors.raise_at(recording.lines[fault.line] or recording.name, fault.code, "%s", fault.message) end
  return stored
end

return compiler
