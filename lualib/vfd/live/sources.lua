-- When each source is read, and when the sign looks for the result. Nothing has to watch a descriptor.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local tables = require "vfd.support.tables"
local reading = require "vfd.live.reading"
local state = require "vfd.live.state"

---@class vfd.Source
---@field name string
---@field declared vfd.Declared
---@field due number when to start a reading, or to look at the one that is running
---@field failures integer in a row
---@field count integer of its readings
---@field running? vfd.SourceReading
---@field started? number
---@field last? vfd.Outcome
---@field steady? boolean its last two readings agreed
---@field writes? boolean it has changed its variables
---@field writes_before? integer how many readings had changed theirs when this one started
---@field obstacle? string why it runs in this process
---@field warned? boolean

---@class vfd.Sources
---@field list vfd.Source[] in order of name
---@field take fun(name: string, outcome: vfd.Outcome, now: number)
---@field log fun(message: string)
---@field writes integer readings that have changed variables
---@field taking_turns? boolean two functions have changed the same variable
local Sources = {}
Sources.__index = Sources

local sources = {}

local DEFAULT_EVERY, DEFAULT_URL_EVERY = 5, 60 -- seconds between readings
local DEFAULT_TIMEOUT = 10 -- seconds
local MOST_RUNNING = 64
local STARTING_SECONDS = 0.002 -- spent on starting readings in one step; the rest wait for the next
local SHORTEST_LOOK, LONGEST_LOOK = 0.02, 1.25 -- seconds until a running reading is looked at again
local LONGEST_BACK_OFF = 60 -- seconds
local NOTICED_PAUSE = 0.1 -- seconds
local MOST_VIRTUAL_READINGS = 100 -- of a command or a url: a virtual month must not flood a real server

---@param declared table<string, vfd.Declared>
---@param take fun(name: string, outcome: vfd.Outcome, now: number)
---@param log fun(message: string)
---@return vfd.Sources
function sources.new(declared, take, log)
  local list = {}
  for _, name in ipairs(tables.keys(declared)) do
    local each = declared[name]
    if each.file or each.read or each.command or each.url then
      each.every = each.every or (each.url and DEFAULT_URL_EVERY or DEFAULT_EVERY)
      each.timeout = each.timeout or DEFAULT_TIMEOUT
      table.insert(list, { name = name, declared = each, due = -math.huge, failures = 0, count = 0 })
    end
  end
  return setmetatable({ list = list, take = take, log = log, writes = 0 }, Sources)
end

--- A command or a server that keeps failing is asked half as often each time.
---@param source vfd.Source
---@return number
local function interval(source)
  local declared = source.declared
  if source.failures < 2 or not (declared.command or declared.url) then return declared.every end
  return math.max(declared.every, math.min(declared.every * 2 ^ (source.failures - 1), LONGEST_BACK_OFF))
end

---@param source vfd.Source
---@param outcome vfd.Outcome
---@param now number
function Sources:finish(source, outcome, now)
  source.steady = source.last and source.last.text == outcome.text
  source.last = outcome
  source.count = source.count + 1
  source.failures = outcome.fault and source.failures + 1 or 0
  source.due = source.started + interval(source)
  self.take(source.name, outcome, now)
end

--- Functions that turn out to change the same variable take turns from then on, and the loser starts again.
---@param source vfd.Source
---@param now number
---@param patience number
function Sources:collect(source, now, patience)
  local survey = source.running.survey
  local outcome = source.running:outcome(patience)
  if not outcome then return end
  source.running = nil
  source.due = now
  source.obstacle = outcome.obstacle
  if outcome.obstacle then return end
  if outcome.changes then
    source.writes = true
    if self.writes > source.writes_before and state.clashes(survey, outcome.changes) then
      self.taking_turns = true
      return
    end
    state.apply(outcome.changes)
    self.writes = self.writes + 1
  end
  self:finish(source, outcome, now)
end

--- A result is looked for when it should be ready. That of a steady source waits for a wake-up that comes anyway.
---@param source vfd.Source
---@return number
local function first_look(source)
  local expected = SHORTEST_LOOK + (source.last and source.last.seconds or 0)
  return math.max(expected, source.steady and math.min(source.declared.every, LONGEST_LOOK) or 0)
end

---@param source vfd.Source
---@param now number
function Sources:start(source, now)
  source.started = now
  source.writes_before = self.writes
  if not source.obstacle then
    local ok, running, obstacle = pcall(reading.start, source.declared)
    if not ok then
      errors.pass_interrupt(running)
      return self:finish(source, { fault = errors.text(running), seconds = 0 }, now)
    end
    source.running = running
    source.obstacle = obstacle
    source.due = now + math.min(first_look(source), LONGEST_LOOK)
    if running then return end
  end
  local outcome = reading.in_place(source.declared)
  if outcome.seconds > NOTICED_PAUSE and not source.warned then
    self.log(("value %s: its function holds up the sign, because %s"):format(source.name, source.obstacle))
    source.warned = true
  end
  self:finish(source, outcome, now)
end

--- Takes the results that are ready. Returns the sources that are due, longest waiting first, how many readings are
--- running, and whether one of those changes variables.
---@param now number
---@return vfd.Source[]
---@return integer
---@return boolean
function Sources:gather(now)
  local due, running, writing = {}, 0, false
  for _, source in ipairs(self.list) do
    if source.running then self:collect(source, now, 0) end
    if source.running then
      running = running + 1
      writing = writing or source.writes
      local look = math.max(SHORTEST_LOOK, math.min(now - source.started, LONGEST_LOOK))
      if now >= source.due then source.due = now + look end
    elseif now >= source.due then
      table.insert(due, source)
    end
  end
  table.sort(due, function(a, b) return a.due < b.due or (a.due == b.due and a.name < b.name) end)
  return due, running, writing
end

--- Starts what is due and takes what is ready, in real time. Returns when to call again.
---@param now number
---@return number
function Sources:step(now)
  local due, running, writing = self:gather(now)
  local stop, soonest = core.now() + STARTING_SECONDS, math.huge
  for i, source in ipairs(due) do
    if i > 1 and core.now() > stop then
      soonest = now + SHORTEST_LOOK
    elseif running < MOST_RUNNING and not (self.taking_turns and writing and source.writes) then
      self:start(source, now)
      running = running + (source.running and 1 or 0)
      writing = writing or (source.running and source.writes)
    end
  end
  for _, source in ipairs(self.list) do
    if source.due > now then soonest = math.min(soonest, source.due) end
  end
  return soonest
end

--- Waits up to `seconds` for first readings, so that a sign does not open with its defaults.
---@param now number
---@param seconds number
function Sources:settle(now, seconds)
  local stop = core.now() + seconds
  for _, source in ipairs(self.list) do
    if source.count == 0 and not source.running and core.now() < stop then self:step(now) end
  end
  for _, source in ipairs(self.list) do
    if source.running then self:collect(source, now, math.max(stop - core.now(), 0)) end
  end
end

--- In virtual time a reading takes none, so the results do not depend on this computer's speed.
---@param now number
---@return number
function Sources:step_virtual(now)
  local soonest = math.huge
  for _, source in ipairs(self.list) do
    if now >= source.due then
      source.started = now
      if source.declared.file or source.declared.read then
        self:finish(source, reading.in_place(source.declared), now)
      elseif source.count >= MOST_VIRTUAL_READINGS then
        self:finish(source, source.last, now)
      else
        self:start(source, now)
      end
      while source.running do
        self:collect(source, now, LONGEST_LOOK)
      end
    end
    soonest = math.min(soonest, source.due)
  end
  return soonest
end

function Sources:close()
  for _, source in ipairs(self.list) do
    if source.running then source.running:cancel() end
  end
  self.list = {}
end

return sources
