-- A reading of a source, made in this process or in a copy of it.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local fetch = require "vfd.live.fetch"
local state = require "vfd.live.state"

---@class vfd.Outcome
---@field text? string
---@field number? number
---@field fault? string
---@field seconds number that it took
---@field changes? vfd.Change[] what a function did to its variables, still to be done here
---@field obstacle? string why the function has to run in this process

---@class vfd.SourceReading
---@field worker userdata
---@field limit number
---@field survey? vfd.Survey
local Reading = {}
Reading.__index = Reading

local reading = {}

local IN_PLACE_SECONDS = 1 -- of processor time
-- What a copy reports: its verdict, the text or the reason, the number or NaN, the seconds taken, and its changes.
local REPORT = "c1s4nns4"
local VALUE, FAULT, OBSTACLE = "V", "F", "O"

---@param declared vfd.Declared
---@return vfd.Outcome
function reading.in_place(declared)
  local start = core.now()
  local ok, text, number = core.within(IN_PLACE_SECONDS, fetch, declared)
  if ok then return { text = text, number = number, seconds = core.now() - start } end
  errors.pass_interrupt(text)
  return { fault = errors.text(text), seconds = core.now() - start }
end

--- Runs in the copy, which has no standard input, and would draw the same random numbers as the last copy.
---@param declared vfd.Declared
---@param survey? vfd.Survey
---@param seed? integer
---@return string
local function report(declared, survey, seed)
  local start, obstacle = core.now(), nil
  if seed then math.randomseed(seed) end
  local input, output = io.input(), io.output()
  local read, write = io.read, io.write
  rawset(io, "read", function(...)
    if io.input() == input then obstacle = "it reads standard input" end
    return read(...)
  end)
  rawset(io, "write", function(...)
    if io.output() == output and output ~= io.stdout then obstacle = "it writes to a file that is kept open" end
    return write(...)
  end)
  local ok, text, number = pcall(fetch, declared)
  local changes = not survey and "" or state.pack_changes(survey)
  if not changes then obstacle = "it keeps a file, a coroutine or a new function" end
  local verdict = obstacle and OBSTACLE or ok and VALUE or FAULT
  return REPORT:pack(verdict, obstacle or errors.text(text), number or 0 / 0, core.now() - start, changes or "")
end

--- Returns nil and the reason if the source cannot run in a copy. Raises if no process can be made.
---@param declared vfd.Declared
---@return vfd.SourceReading?
---@return string?
function reading.start(declared)
  local survey, obstacle, seed
  if declared.read then
    survey, obstacle = state.survey(declared.read)
    if not survey then return nil, obstacle end
    seed = math.random(0)
  end
  local worker = core.worker(function() return report(declared, survey, seed) end, declared.timeout, survey ~= nil)
  return setmetatable({ worker = worker, survey = survey, limit = declared.timeout }, Reading)
end

--- Nil if it is still going on after `patience` seconds.
---@param patience number
---@return vfd.Outcome?
function Reading:outcome(patience)
  local ending, bytes = self.worker:wait(patience)
  if ending == "running" then return nil end
  self.worker:close()
  if ending == "late" then
    return { fault = ("it ran for too long: its timeout is %g s"):format(self.limit), seconds = self.limit }
  end
  if ending == "died" then return { fault = "its process ended without a value", seconds = 0 } end
  local verdict, text, number, seconds, changes = REPORT:unpack(bytes)
  if verdict == OBSTACLE then return { obstacle = text, seconds = seconds } end
  return {
    text = verdict == VALUE and text or nil,
    fault = verdict == FAULT and text or nil,
    number = number == number and number or nil,
    seconds = seconds,
    changes = changes ~= "" and state.unpack_changes(self.survey, changes) or nil,
  }
end

function Reading:cancel()
  self.worker:close()
end

return reading
