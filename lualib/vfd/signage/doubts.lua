-- What is valid in a playlist's schedules and clocks, but is probably not what its author meant.
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local calendar = require "vfd.signage.calendar"
local clock = require "vfd.signage.clock"
local phrases = require "vfd.signage.phrases"
local when = require "vfd.signage.when"
local wording = require "vfd.signage.wording"

local doubts = {}

local HALF_DAY = 12 * 60 -- minutes
local CYCLE_DAYS = 28 * 366 -- within which each date falls on each day of the week

--- The date that a time such as "06.12" could be, with its day first.
---@param text? string
---@return integer?
local function as_date(text)
  if not (text and text:find("^%s*%d%d?%.%d%d%s*$")) then return nil end
  return (phrases.date(text))
end

---@param window vfd.Window
---@return string?
local function dates_as_times(window)
  local from, to = window.written.from, window.written.to
  local first, last = as_date(from), as_date(to)
  if not (first or last) or (window.from and not first) or (window.to and not last) then return nil end
  local range = wording.date(first or last) .. (first and last and " to " .. wording.date(last) or "")
  local advice = ('for dates write dates = "%s", and for times use a colon'):format(range)
  return ("is read as times of day, %s; %s"):format(wording.hours(window), advice)
end

--- "9:00" to "5:00" crosses midnight, where its author was probably counting in twelves.
---@param window vfd.Window
---@return string?
local function lost_afternoon(window)
  local from, to = window.from, window.to
  if not (from and to) or to == 0 or to > from or to >= HALF_DAY or to + HALF_DAY <= from then return nil end
  local _, from_half = phrases.minutes(window.written.from)
  local _, to_half = phrases.minutes(window.written.to)
  if to_half or (from >= HALF_DAY + 60 and not from_half) then return nil end
  local morning = ("%d:%02dam"):format(to < 60 and 12 or to // 60, to % 60)
  local afternoon = wording.time(to + HALF_DAY)
  local advice = ('write to = "%s" for the same day, or "%s" if the next is meant'):format(afternoon, morning)
  return ("is read as %s; %s"):format(wording.hours(window), advice)
end

--- A window across midnight is open for some of the day after its last.
---@param window vfd.Window
---@param today osdate
---@return string?
local function past_dates(window, today)
  if window.till and not window.yearly and window.till <= when.stamp_of(today) then
    return ("ended on %s, which is past"):format(wording.date(window.till // 10000))
  end
  if when.is_time(window, today) then return nil end
  local past = {}
  for _, range in ipairs(window.dates or {}) do
    if not range.yearly and range.last < when.date_of(today) then table.insert(past, wording.range(range)) end
  end
  if past[1] then return ("has %s, which %s past"):format(words.list(past, "and"), past[2] and "are" or "is") end
end

--- The first date on which a window could be open.
---@param window vfd.Window
---@param today osdate
---@return integer
local function earliest_date(window, today)
  local soonest
  for _, range in ipairs(window.dates or {}) do
    soonest = math.min(soonest or range.first, range.first)
  end
  return math.max(when.date_of(today), soonest or 0, (window.since or 0) // 10000)
end

--- If it is open at all on a day, it is at midnight, at its `from`, or as its span begins.
---@param window vfd.Window
---@param today osdate
---@return string?
local function never_open(window, today)
  local since, date = (window.since or 0) % 10000, earliest_date(window, today)
  local moments = tables.keys { [0] = true, [window.from or 0] = true, [since // 100 * 60 + since % 100] = true }
  local t = { year = date // phrases.year, month = date // 100 % 100, day = date % 100 }
  t.wday = calendar.weekday(calendar.day_count(t.year, t.month, t.day))
  for _ = 0, CYCLE_DAYS do
    for _, minutes in ipairs(moments) do
      t.hour, t.min = minutes // 60, minutes % 60
      if when.is_time(window, t) then return nil end
    end
    calendar.advance(t)
  end
  return "never opens, as its days, dates and times do not meet"
end

--- Each doubt about some windows, as the rest of a sentence that starts with their key.
---@param windows vfd.Window[]
---@param today osdate
---@return string[]
function doubts.of_windows(windows, today)
  local list = {}
  for _, window in ipairs(windows) do
    list[#list + 1] = dates_as_times(window) or lost_afternoon(window)
    list[#list + 1] = past_dates(window, today) or never_open(window, today)
  end
  return list
end

--- The same for a slide or a zone's clock.
---@param slide vfd.Slide
---@return string?
function doubts.of_clock(slide)
  if not slide.clock then return nil end
  if not slide.clock:find("%%[^%%]") then return 'has no code such as "%H:%M", so it never tells the time' end
  if slide.clock:find("%%%-?[HIkl]:%%m") then return "has %m, the month, after its hour; the minutes are %M" end
  if slide.clock:find("%%%-?d[./-]%%%-?M") or slide.clock:find("%%%-?M[./-]%%%-?d") then
    return "has %M, the minutes, beside its day; the month is %m"
  end
  if clock.has_code(slide.clock, "pP") and clock.has_code(slide.clock, "HkRT") then
    return "has AM and PM beside a 24-hour time; the hour from 1 to 12 is %-I"
  end
end

return doubts
