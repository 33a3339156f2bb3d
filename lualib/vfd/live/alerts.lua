-- The queue of alerts: the highest priority first, and the oldest among equals.
local words = require "vfd.support.words"

---@alias vfd.Alert {text: string, left: number, priority: integer}

---@class vfd.Alerts: vfd.Alert[]
local Alerts = {}
Alerts.__index = Alerts

local alerts = { most = 32, longest = 1024 }

local DEFAULT_SECONDS = 10
local MOST_SECONDS = 86400
local MOST_PRIORITY = 100
local EPSILON = 1e-6 -- seconds left that count as none

---@return vfd.Alerts
function alerts.new()
  return setmetatable({}, Alerts)
end

--- `seconds` and `priority` are as they arrived: text, or nil.
---@param text string
---@param seconds string?
---@param priority string?
---@return boolean? ok
---@return string? refusal
function Alerts:add(text, seconds, priority)
  local left = tonumber(seconds or DEFAULT_SECONDS)
  local rank = math.tointeger(tonumber(priority or 0))
  if #text > alerts.longest or not text:find("%S") then
    return nil, ("an alert must be 1 to %d bytes of text, got %d"):format(alerts.longest, #text)
  elseif not utf8.len(text) then
    return nil, "the alert " .. words.not_utf8(text)
  elseif not (left and left >= 0.1 and left <= MOST_SECONDS) then
    return nil, ("seconds must be 0.1 to %d, got %s"):format(MOST_SECONDS, words.show(seconds))
  elseif not (rank and rank >= 0 and rank <= MOST_PRIORITY) then
    return nil, ("priority must be a whole number from 0 to %d, got %s"):format(MOST_PRIORITY, words.show(priority))
  elseif #self >= alerts.most and rank <= self[#self].priority then
    return nil, ("too many alerts are queued: the limit is %d"):format(alerts.most)
  end
  local at = #self + 1
  while at > 1 and self[at - 1].priority < rank do
    at = at - 1
  end
  table.insert(self, at, { text = text, left = left, priority = rank })
  self[alerts.most + 1] = nil -- a full queue makes room for what matters more
  return true
end

--- Counts time that an alert has been up, and removes it when it has had all.
---@param entry vfd.Alert
---@param seconds number
function Alerts:spend(entry, seconds)
  entry.left = entry.left - seconds
  if entry.left >= EPSILON then return end
  for i = #self, 1, -1 do
    if self[i] == entry then table.remove(self, i) end
  end
end

---@return vfd.Alert?
function Alerts:first()
  return self[1]
end

return alerts
