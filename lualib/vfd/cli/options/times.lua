-- The values of --at and --for.
local core = require "vfd.core"
local words = require "vfd.support.words"
local phrases = require "vfd.signage.phrases"
local options = require "vfd.cli.options"

local times = {}

local UNITS = { [""] = 1, s = 1, m = 60, min = 60, h = 3600, d = 86400, w = 604800 }
local TEN_YEARS = 10 * 366 * 86400

--- Seconds, from "90", "90s", "15m", "1h30m" or "30d".
---@param text string?
---@return number?
function times.span(text)
  if not text then return nil end
  local seconds = 0
  local unread = text:lower():gsub("([%d.]+) *(%a*) *", function(count, unit)
    if not (tonumber(count) and UNITS[unit]) then return nil end
    seconds = seconds + tonumber(count) * UNITS[unit]
    return ""
  end)
  if unread == "" and seconds > 0 and seconds <= TEN_YEARS then return seconds end
  options.misuse("--for must be a span of up to ten years, such as 90s, 15m, 48h or 30d, got %s", words.show(text))
end

--- Seconds since the epoch, from a local date and time; now, if there is no text.
---@param text string?
---@return integer
function times.moment(text)
  if not text then return core.time() end
  local date, time = phrases.date(text)
  if time and not date then options.misuse("--at %s", time) end
  local clock, second = (time or ""):match("^(%d+:%d%d):([0-5]%d)$")
  local minutes = date and date >= phrases.year and (time == "" and 0 or phrases.minutes(clock or time))
  if not minutes then options.misuse('--at must be like "2026-03-27 09:00", got %s', words.show(text)) end
  return core.time {
    year = date // 10000,
    month = date // 100 % 100,
    day = date % 100,
    hour = minutes // 60,
    min = minutes % 60,
    sec = tonumber(second),
  }
end

return times
