-- The open questions of a model, and the ways to read them that a real module may follow.
local core = require "vfd.core"
local tables = require "vfd.support.tables"

---@class vfd.Question
---@field name string
---@field topic string
---@field handling string what vfdlua does while it is open
---@field readings {name: string, meaning: string}[] none, if no byte stream could depend on it

local readings = {}

---@type fun(model: string): vfd.Question[]
readings.questions = core.questions

--- The questions that have readings, and that `assumed` leaves open.
---@param model string
---@param assumed string[]
---@return vfd.Question[]
local function still_open(model, assumed)
  local open = {}
  for _, question in ipairs(core.questions(model)) do
    local is_open = #question.readings > 0
    for _, reading in ipairs(question.readings) do
      if tables.holds(assumed, reading.name) then is_open = false end
    end
    if is_open then table.insert(open, question) end
  end
  return open
end

--- Numbers that look random, and are the same on every run. A program's own math.random is left alone.
---@return fun(limit: integer): integer from 1 to the limit
local function dice()
  local state = 1
  return function(limit)
    state = state * 6364136223846793005 + 1442695040888963407
    return (state >> 33) % limit + 1
  end
end

--- Values for an emulator's `assume`, each a module that may be the real one: the first readings, then each
--- other reading alone, then some mixes. All agree with what is assumed.
---@param model string
---@param assume? string[]|string
---@param mixes? integer 4 by default
---@return string[][]
function readings.possible(model, assume, mixes)
  local assumed = type(assume) == "string" and { assume } or assume or {}
  local open = still_open(model, assumed)
  local possible = { tables.slice(assumed, 1) }
  for _, question in ipairs(open) do
    for i = 2, #question.readings do
      table.insert(possible, { question.readings[i].name, table.unpack(assumed) })
    end
  end
  local roll = dice()
  for _ = 1, #open > 1 and (mixes or 4) or 0 do
    local mix = tables.slice(assumed, 1)
    for _, question in ipairs(open) do
      table.insert(mix, question.readings[roll(#question.readings)].name)
    end
    table.insert(possible, mix)
  end
  return possible
end

return readings
