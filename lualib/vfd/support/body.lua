-- The bytes of one macro or stream as they are made, with the script's line for each.
local core = require "vfd.core"
local calls = require "vfd.support.calls"
local errors = require "vfd.support.errors"
local listing = require "vfd.support.listing"
local tables = require "vfd.support.tables"

---@class vfd.Body
---@field display vfd.Display all that is sent to it is added
---@field where string? the line that is being compiled
---@field size integer
---@field chunks {bytes: string, where: string?}[]
local Body = {}
Body.__index = Body

local body = {}

local LINES_BLAMED = 5

---@param model vfd.Model
---@param options vfd.CompileOptions
---@param kind {in_macro: boolean?, fresh: boolean?}
---@return vfd.Body
function body.new(model, options, kind)
  local self = setmetatable({ display = calls.display(model, options, kind), size = 0, chunks = {} }, Body)
  self.display:listen("tap", function(bytes) self:add(bytes) end)
  return self
end

--- The options, with the planner kept to plain writes if optimising is off.
---@param options vfd.CompileOptions
---@return vfd.CompileOptions
function body.plain_unless_optimised(options)
  return setmetatable({ plain = options.plain or options.optimise == false }, { __index = options })
end

---@param bytes string
function Body:add(bytes)
  self.chunks[#self.chunks + 1] = { bytes = bytes, where = self.where }
  self.size = self.size + #bytes
end

---@param op vfd.Op
function Body:replay(op)
  self.where = op.where
  calls.replay(self.display, op)
end

--- The bytes of all the items.
---@param items {bytes: string}[]
---@return string
function body.join(items)
  local parts = {}
  for i, item in ipairs(items) do
    parts[i] = item.bytes
  end
  return table.concat(parts)
end

---@return string
function Body:bytes()
  return body.join(self.chunks)
end

--- Its commands, each with `where`.
---@return vfd.Entry[]
function Body:entries()
  local decoder = core.decoder(self.display.model)
  local all = {}
  for _, chunk in ipairs(self.chunks) do
    for _, entry in ipairs(decoder:feed(chunk.bytes)) do
      entry.where = chunk.where
      all[#all + 1] = entry
    end
  end
  return all
end

--- Adds its commands to a program's listing.
---@param stored vfd.Program
---@param slot? integer
function Body:list(stored, slot)
  for _, entry in ipairs(self:entries()) do
    local row = { slot = slot, offset = entry.offset, bytes = entry.bytes, where = entry.where }
    row.text = listing.call(stored.model, entry, true)
    table.insert(stored.listing, row)
  end
end

--- Raises the error for a program that does not fit, at the line that costs most.
---@param bodies vfd.Body[]
---@param what string
---@param limit integer
---@param advice? string
function body.too_large(bodies, what, limit, advice)
  local costs, size = {}, 0
  for _, each in ipairs(bodies) do
    size = size + each.size
    for _, chunk in ipairs(each.chunks) do
      local line = chunk.where or "set-up"
      costs[line] = (costs[line] or 0) + #chunk.bytes
    end
  end
  local lines = tables.keys(costs)
  table.sort(lines, function(a, b) return costs[a] > costs[b] or (costs[a] == costs[b] and a < b) end)
  local worst = {}
  for i = 1, math.min(#lines, LINES_BLAMED) do
    worst[i] = ("\n  %s: %d bytes"):format(lines[i], costs[lines[i]])
  end
  local fault = ("%s too large by %d bytes (%d of %d)%s"):format(what, size - limit, size, limit, advice or "")
  errors.raise_at(lines[1], "too_large", "%s. These lines cost most:%s", fault, table.concat(worst))
end

--- All that shows of a display or an emulator, as a string to compare.
---@param module vfd.Display|vfd.Emulator
---@return string
function body.look(module)
  return module:screen():bytes() .. module:glass()
end

--- Raises the error for a program that fails the compiler's check of its own work.
---@param where string?
---@param when string
function body.mismatch(where, when)
  local advice = "This is a fault in the compiler: please report it, and try -O0 meanwhile"
  errors.raise_at(where, "internal", "the compiled program does not show what the script does %s. %s", when, advice)
end

return body
