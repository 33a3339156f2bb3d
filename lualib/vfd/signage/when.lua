-- Whether a window of a schedule is open, in local time.
--
-- A window is only ever asked "are you open at this reading of the wall clock?". Nothing is worked
-- out ahead, so daylight saving and clock jumps need no special care.
local core = require "vfd.core"
local words = require "vfd.support.words"
local calendar = require "vfd.signage.calendar"
local phrases = require "vfd.signage.phrases"
local convert = require "vfd.live.convert"

---@class vfd.Window
---@field written table its keys as the playlist has them
---@field days? table<integer, boolean> by os.date's wday
---@field from? integer minutes after midnight
---@field to? integer
---@field dates? vfd.DateRange[]
---@field since? integer yyyymmddhhmm, or mmddhhmm if yearly
---@field till? integer
---@field yearly? boolean
---@field value? string the name of a live value, on which the three below are conditions
---@field is? string|number|boolean
---@field above? number
---@field below? number
---@field percent? number|string a brightness, or the name of the value that gives it

local when = {}

local FULL = 100 -- percent
local TRUTHS = { ["true"] = true, yes = true, on = true, ["1"] = true }
local FALSEHOODS = { ["false"] = true, no = true, off = true, ["0"] = true }

--- yyyymmdd, or mmdd if `yearly`.
---@param t osdate
---@param yearly? boolean
---@return integer
function when.date_of(t, yearly)
  return (yearly and 0 or t.year * phrases.year) + t.month * 100 + t.day
end

--- The same, followed by hhmm.
---@param t osdate
---@param yearly? boolean
---@return integer
function when.stamp_of(t, yearly)
  return when.date_of(t, yearly) * 10000 + t.hour * 100 + t.min
end

--- A span whose end comes first goes round the new year.
---@param number integer
---@param first number
---@param last number
---@return boolean
local function is_within(number, first, last)
  if first > last then return number >= first or number <= last end
  return number >= first and number <= last
end

---@param ranges vfd.DateRange[]
---@param t osdate
---@return boolean
local function on_dates(ranges, t)
  for _, range in ipairs(ranges) do
    if is_within(when.date_of(t, range.yearly), range.first, range.last) then return true end
  end
  return false
end

---@param t osdate
---@return osdate
local function day_before(t)
  return core.date("!*t", (calendar.day_count(t.year, t.month, t.day) - 1) * calendar.day_seconds)
end

--- A window across midnight belongs to the day on which it opens.
---@param window vfd.Window
---@param t osdate
---@return boolean
function when.is_time(window, t)
  if not is_within(when.stamp_of(t, window.yearly), window.since or 0, (window.till or math.huge) - 1) then
    return false
  end
  local minute, from, to = t.hour * 60 + t.min, window.from or 0, window.to or phrases.day_minutes
  if to <= from and minute < to then
    t = day_before(t)
  elseif minute < from or (to > from and minute >= to) then
    return false
  end
  return (not window.days or window.days[t.wday] == true) and (not window.dates or on_dates(window.dates, t))
end

--- Case and spaces at the ends do not matter, nor how a number or a truth is spelt.
---@param wanted string|number|boolean
---@param text string
---@param number? number
---@return boolean
local function matches(wanted, text, number)
  text = text:lower()
  if type(wanted) == "boolean" then return (wanted and TRUTHS or FALSEHOODS)[text] == true end
  if type(wanted) == "number" then return number == wanted or convert.number(text) == wanted end
  return text == words.trim(wanted):lower()
end

---@param window vfd.Window
---@param values vfd.Values
---@param now number
---@return boolean
local function holds(window, values, now)
  local text, number = words.trim(values:get(window.value, now)), values:number(window.value, now)
  if window.is ~= nil then return matches(window.is, text, number) end
  if not (window.above or window.below) then return text ~= "" end
  return number ~= nil and number > (window.above or -math.huge) and number < (window.below or math.huge)
end

---@param window vfd.Window
---@param t osdate
---@param values vfd.Values
---@param now number
---@return boolean
local function is_open(window, t, values, now)
  return when.is_time(window, t) and (not window.value or holds(window, values, now))
end

--- The first of the windows that is open.
---@param windows vfd.Window[]
---@param t osdate
---@param values vfd.Values
---@param now number
---@return vfd.Window?
function when.first_open(windows, t, values, now)
  for _, window in ipairs(windows) do
    if is_open(window, t, values, now) then return window end
  end
end

--- The brightness that a value gives, if it is a number or a percentage.
---@param name string
---@param values vfd.Values
---@param now number
---@return number?
function when.percent_in(name, values, now)
  local number = values:number(name, now) or convert.number((values:get(name, now):gsub("%%%s*$", "")))
  return number and math.max(0, math.min(number, FULL))
end

--- The brightness of the first open window that has one.
---@param windows? vfd.Window[]
---@param t osdate
---@param values vfd.Values
---@param now number
---@return number
function when.percent(windows, t, values, now)
  for _, window in ipairs(windows or {}) do
    local percent = is_open(window, t, values, now) and window.percent
    if type(percent) == "string" then percent = when.percent_in(percent, values, now) end
    if percent then return percent end
  end
  return FULL
end

return when
