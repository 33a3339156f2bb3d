-- Turns what a back end made into a program, or into an error at the script's line.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local listing = require "vfd.support.listing"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local program = require "vfd.programs.program"

---@alias vfd.Charge {line: integer, size: integer} so many bytes for a line of the recording
---@alias vfd.Body {bytes: string, charges: vfd.Charge[]}

---@class vfd.Compiled what `core.compile` gives
---@field macros table<integer, vfd.Body>
---@field flash table<integer, string>
---@field flash_charges vfd.Charge[]
---@field images {name: string, address: integer, width: integer, height: integer, line: integer, bytes: string}[]
---@field warnings {line: integer, text: string}[]
---@field stream? {bytes: string, charges: vfd.Charge[], waits: vfd.Wait[], seconds: number}
---@field fault? {code: string, message: string, line: integer}

local result = {}

local LINES_BLAMED = 5

--- The lines in order of their bytes, the costliest first.
---@param recording vfd.Recording
---@param lists vfd.Charge[][]
---@return vfd.Cost[]
local function costs_of(recording, lists)
  local by_line, costs = {}, {}
  for _, charges in ipairs(lists) do
    for _, charge in ipairs(charges) do
      if not by_line[charge.line] then
        by_line[charge.line] = { where = recording.lines[charge.line] or "set-up", bytes = 0 }
        table.insert(costs, by_line[charge.line])
      end
      by_line[charge.line].bytes = by_line[charge.line].bytes + charge.size
    end
  end
  table.sort(costs, function(a, b) return a.bytes > b.bytes or (a.bytes == b.bytes and a.where < b.where) end)
  return costs
end

---@param compiled vfd.Compiled
---@return vfd.Charge[][]
local function macro_charges(compiled)
  local lists = {}
  for i, slot in ipairs(tables.keys(compiled.macros)) do
    lists[i] = compiled.macros[slot].charges
  end
  return lists
end

---@param stored vfd.Program
---@param recording vfd.Recording
---@param body vfd.Body
---@param slot? integer
local function list_body(stored, recording, body, slot)
  local decoder = core.decoder(stored.model)
  local at = 1
  for _, charge in ipairs(body.charges) do
    for _, entry in ipairs(decoder:feed(body.bytes:sub(at, at + charge.size - 1))) do
      local row = { slot = slot, offset = entry.offset, bytes = entry.bytes, where = recording.lines[charge.line] }
      row.text = listing.call(stored.model, entry, true)
      table.insert(stored.listing, row)
    end
    at = at + charge.size
  end
end

---@param stored vfd.Program
---@param recording vfd.Recording
---@param compiled vfd.Compiled
local function add_images(stored, recording, compiled)
  for _, image in ipairs(compiled.images) do
    local height = (image.height + 7) // 8 * 8
    local row = { offset = image.address, bytes = image.bytes, where = recording.lines[image.line] }
    row.text = ("image(%s)"):format(words.show(image.name))
    stored.images[image.name] = { address = image.address, width = image.width, height = height }
    table.insert(stored.listing, row)
  end
end

---@param model vfd.Model
---@param recording vfd.Recording
---@param compiled vfd.Compiled
---@return vfd.Program
function result.program(model, recording, compiled)
  local stored, stream = program.new(model.name), compiled.stream
  local charges = macro_charges(compiled)
  table.insert(charges, stream and stream.charges or compiled.flash_charges)
  for _, slot in ipairs(tables.keys(compiled.macros)) do
    stored.macros[slot] = compiled.macros[slot].bytes
    list_body(stored, recording, compiled.macros[slot], slot)
  end
  if stream then
    stored.stream = { bytes = stream.bytes, waits = stream.waits, seconds = stream.seconds }
    list_body(stored, recording, stream)
  end
  add_images(stored, recording, compiled)
  for _, warning in ipairs(compiled.warnings) do
    recording.warn(recording.lines[warning.line], warning.text)
  end
  stored.flash = compiled.flash
  stored.costs = costs_of(recording, charges)
  stored.warnings = recording.warnings
  return stored
end

--- Raises the error for a program that does not fit, at the line that costs most.
---@param recording vfd.Recording
---@param compiled vfd.Compiled
---@param advice? string
function result.too_large(recording, compiled, advice)
  local costs = costs_of(recording, next(compiled.macros) and macro_charges(compiled) or { compiled.flash_charges })
  local worst = {}
  for i = 1, math.min(#costs, LINES_BLAMED) do
    worst[i] = ("\n  %s: %d bytes"):format(costs[i].where, costs[i].bytes)
  end
  local fault = compiled.fault.message .. (advice and ": " .. advice or "")
  errors.raise_at(costs[1].where, "too_large", "%s. These lines cost most:%s", fault, table.concat(worst))
end

return result
