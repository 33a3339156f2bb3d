-- Schedules: days, times of day and dates, in local time.
--
-- A window is only ever asked "are you open at this reading of the wall clock?". Nothing is worked
-- out ahead, so daylight saving and clock jumps need no special care.
local words = require "vfd.support.words"

---@class vfd.Window
---@field days? table<integer, boolean> by os.date's wday
---@field from? integer minutes after midnight
---@field to? integer
---@field dates? {first: integer, last: integer, yearly: boolean}[] as yyyymmdd, or mmdd if yearly
---@field since? integer yyyymmddhhmm
---@field till? integer

local when = {}

local DAYS = { "sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday" }
local SHORT_DAYS = { "sun", "mon", "tue", "wed", "thu", "fri", "sat" }
local DAY_SETS = {
  weekday = "mon-fri",
  weekdays = "mon-fri",
  weekend = "sat-sun",
  weekends = "sat-sun",
  daily = "sun-sat",
  everyday = "sun-sat",
  all = "sun-sat",
}
local MONTH_DAYS = { 31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 }

local DAY_MINUTES = 24 * 60
local YEAR = 10000 -- in a date written as yyyymmdd; one with no year is less than this

when.keys = { "dates", "days", "from", "to" }

--- Lower case, with one kind of space and of dash.
---@param text string
---@return string
local function tidy(text)
  text = text:lower():gsub("\u{A0}", " "):gsub("\u{202F}", " "):gsub("\xE2\x80[\x90-\x95]", "-")
  return (text:gsub("%s+", " "):gsub("^ ", ""):gsub(" $", ""))
end

---@param word string
---@return integer?
local function day_number(word)
  for number, name in ipairs(DAYS) do
    if #word >= 2 and ((name .. "s"):sub(1, #word) == word or (word == "weds" and number == 4)) then return number end
  end
end

---@param value any
---@return table<integer, boolean>? days
---@return string? fault
local function read_days(value)
  local days = {}
  for _, item in ipairs(type(value) == "table" and value or { value }) do
    if type(item) ~= "string" then return nil, ('must be names such as "mon-fri", got %s'):format(words.show(item)) end
    item = tidy(item):gsub("%.%.", "-"):gsub("%.", ""):gsub(" to ", "-"):gsub(" through ", "-"):gsub(" and ", ",")
    for part in item:gsub("every day", "daily"):gsub(" ?%- ?", "-"):gmatch("[^ ,;/&+]+") do
      local from, to = (DAY_SETS[part] or part):match("^(.-)%-(.*)$")
      local first, last = day_number(from or part), day_number(to or part)
      if not (first and last) then
        local word = first and to or from or part
        return nil, "has no day named " .. words.show(word) .. words.suggest(word, #word > 4 and DAYS or SHORT_DAYS)
      end
      for day = first, last + (last < first and 7 or 0) do
        days[(day - 1) % 7 + 1] = true
      end
    end
  end
  if not next(days) then return nil, "must name at least one day" end
  return days
end

--- Minutes after midnight, from "9:00", "09.30", "5:30pm", "5 PM", "noon" and the like.
---@param text string
---@return integer?
function when.minutes(text)
  text = tidy(text):gsub("([ap])%.? ?m%.?$", "%1"):gsub(" ", ""):gsub("^(%d+:%d%d):00", "%1")
  text = ({ noon = "12:00", midday = "12:00", midnight = "0:00" })[text] or text
  local hour, minute, half = text:match("^(%d%d?)[:.h](%d%d)([ap]?)$")
  if not hour then
    hour, half = text:match("^(%d%d?)([aph]?)$")
    minute = "0"
  end
  hour, minute = tonumber(hour), tonumber(minute)
  if not hour or minute > 59 then return nil end
  if half == "a" or half == "p" then
    if hour < 1 or hour > 12 then return nil end
    hour = hour % 12 + (half == "p" and 12 or 0)
  end
  local minutes = hour * 60 + minute
  return minutes <= DAY_MINUTES and minutes or nil
end

--- yyyymmdd, from a date with its year first; or with `yearly`, also mmdd from "12-24".
---@param text string
---@param yearly? boolean
---@return integer?
function when.date(text, yearly)
  local year, month, day = text:match("^(%d%d%d%d)[-/.](%d%d?)[-/.](%d%d?)$")
  if not year and yearly then
    month, day = text:match("^(%d%d)%-(%d%d)$")
    year = 0
  end
  year, month, day = tonumber(year), tonumber(month), tonumber(day)
  if not (month and MONTH_DAYS[month] and day >= 1 and day <= MONTH_DAYS[month]) then return nil end
  local leap = year % 4 == 0 and (year % 100 ~= 0 or year % 400 == 0)
  if month == 2 and day == 29 and not leap then return nil end
  return year * YEAR + month * 100 + day
end

---@param value any
---@return table[]? ranges
---@return string? fault
local function read_dates(value)
  if type(value) == "table" and value.from then value = ("%s..%s"):format(value.from, value.to or value.from) end
  local ranges = {}
  for _, item in ipairs(type(value) == "table" and value or { value }) do
    for part in tidy(tostring(item)):gsub(" to ", ".."):gsub(" %- ", ".."):gsub(" ?%.%. ?", ".."):gmatch("[^ ,]+") do
      local from, to = part:match("^(.-)%.%.(.*)$")
      local first, last = when.date(from or part, true), when.date(to or part, true)
      if not (first and last) or (first < YEAR) ~= (last < YEAR) then
        local examples = '"2026-12-01..2026-12-24" or, for every year, "12-24"'
        return nil, ("must be real dates with the year first, as in %s; got %s"):format(examples, words.show(item))
      elseif first > last and first >= YEAR then
        return nil, ("must not end before it starts, got %s"):format(words.show(item))
      end
      ranges[#ranges + 1] = { first = first, last = last, yearly = first < YEAR }
    end
  end
  if #ranges == 0 then return nil, "must name at least one date" end
  return ranges
end

--- `from` and `to` are each a time of day, or a date with or without one.
---@param window vfd.Window
---@param key "from"|"to"
---@param value any
---@return string? fault
local function read_edge(window, key, value)
  local text = type(value) == "string" and tidy(value) or ""
  local day, time = text:match("^(%d%d%d%d[-/.]%d+[-/.]%d+)[ t]?(.*)$")
  local date = day and when.date(day)
  local minutes = when.minutes(time or text)
  if date and (minutes or time == "") then
    minutes = minutes or key == "to" and DAY_MINUTES or 0
    window[key == "from" and "since" or "till"] = date * 10000 + minutes // 60 * 100 + minutes % 60
  elseif minutes and not day then
    window[key] = minutes
  else
    return 'must be a time such as "09:00" or "5:30pm", or a date such as "2026-12-24", got ' .. words.show(value)
  end
end

--- Reads one window.
---@param spec table
---@param report fun(key: string, fault: string)
---@return vfd.Window
function when.window(spec, report)
  local window = {}
  for _, key in ipairs(when.keys) do
    local fault
    if spec[key] ~= nil and (key == "from" or key == "to") then
      fault = read_edge(window, key, spec[key])
    elseif spec[key] ~= nil then
      local read = key == "days" and read_days or read_dates
      window[key], fault = read(spec[key])
    end
    if fault then report(key, fault) end
  end
  if window.since and window.till and window.since >= window.till then report("to", "must come after from") end
  return window
end

---@param ranges table[]
---@param t osdate
---@return boolean
local function on_dates(ranges, t)
  for _, range in ipairs(ranges) do
    local day = (range.yearly and 0 or t.year * YEAR) + t.month * 100 + t.day
    local after = day >= range.first
    local before = day <= range.last
    if after and before or (range.first > range.last and (after or before)) then return true end
  end
  return false
end

--- A window across midnight belongs to the day on which it opens.
---@param window vfd.Window
---@param t osdate
---@return boolean
function when.is_open(window, t)
  local stamp = ((t.year * 100 + t.month) * 100 + t.day) * 10000 + t.hour * 100 + t.min
  if stamp < (window.since or stamp) or stamp >= (window.till or math.huge) then return false end
  local minute, from, to = t.hour * 60 + t.min, window.from or 0, window.to or DAY_MINUTES
  if to <= from and minute < to then
    t = os.date("*t", os.time { year = t.year, month = t.month, day = t.day - 1, hour = 12 })
  elseif minute < from or (to > from and minute >= to) then
    return false
  end
  return (not window.days or window.days[t.wday] == true) and (not window.dates or on_dates(window.dates, t))
end

--- The first of the windows that is open.
---@param windows vfd.Window[]
---@param t osdate
---@return vfd.Window?
function when.first_open(windows, t)
  for _, window in ipairs(windows) do
    if when.is_open(window, t) then return window end
  end
end

return when
