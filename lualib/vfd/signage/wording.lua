-- A schedule in words, made from what was understood and never from what was written.
local words = require "vfd.support.words"
local calendar = require "vfd.signage.calendar"
local phrases = require "vfd.signage.phrases"

local wording = {}

local WEEK = { 2, 3, 4, 5, 6, 7, 1 } -- from Monday
local SHORTEST_RUN = 3 -- days, for "Monday to Wednesday"

---@param minutes integer after midnight
---@return string
function wording.time(minutes)
  return ("%02d:%02d"):format(minutes // 60, minutes % 60)
end

---@param date integer yyyymmdd or mmdd
---@return string
function wording.date(date)
  local year = date >= phrases.year and " " .. date // phrases.year or ""
  return ("%d %s%s"):format(date % 100, calendar.months[date // 100 % 100], year)
end

--- The time is left out where a whole day is meant.
---@param stamp integer a date followed by hhmm
---@param whole_day integer the hhmm that means one
---@return string
local function moment(stamp, whole_day)
  local date, time = wording.date(stamp // 10000), stamp % 10000
  if time == whole_day then return date end
  return ("%s at %s"):format(date, wording.time(time // 100 * 60 + time % 100))
end

---@param range vfd.DateRange
---@return string
function wording.range(range)
  local text = wording.date(range.first)
  if range.last ~= range.first then text = text .. " to " .. wording.date(range.last) end
  return range.yearly and text .. " every year" or text
end

---@param days table<integer, boolean>
---@return string
local function days_in_words(days)
  local items, run = {}, {}
  for i = 1, #WEEK + 1 do
    if days[WEEK[i]] then
      table.insert(run, calendar.days[WEEK[i]])
    else
      if #run == #WEEK then return "every day" end
      if #run >= SHORTEST_RUN then run = { run[1] .. " to " .. run[#run] } end
      table.move(run, 1, #run, #items + 1, items)
      run = {}
    end
  end
  return words.list(items, "and")
end

---@param window vfd.Window
---@return string
function wording.hours(window)
  local from, to = window.from or 0, window.to or phrases.day_minutes
  if to == 0 then to = phrases.day_minutes end
  return ("from %s to %s%s"):format(wording.time(from), wording.time(to), to <= from and " the next day" or "")
end

---@param window vfd.Window
---@return string
local function span(window)
  local parts = {}
  if window.since then table.insert(parts, "from " .. moment(window.since, 0)) end
  if window.till then
    table.insert(parts, (window.till % 10000 == 2400 and "to the end of " or "until ") .. moment(window.till, 2400))
  end
  if window.yearly then table.insert(parts, "every year") end
  return table.concat(parts, " ")
end

---@param window vfd.Window
---@return string
local function condition(window)
  local tests = {}
  if window.is ~= nil then table.insert(tests, words.show(window.is)) end
  if window.above then table.insert(tests, "above " .. window.above) end
  if window.below then table.insert(tests, "below " .. window.below) end
  return ("while {%s} is %s"):format(window.value, tests[1] and words.list(tests, "and") or "not empty")
end

---@param window vfd.Window
---@return string
function wording.window(window)
  local parts, ranges = {}, {}
  local has_hours = window.from or window.to
  for i, range in ipairs(window.dates or {}) do
    ranges[i] = wording.range(range)
  end
  if window.days then table.insert(parts, days_in_words(window.days)) end
  if window.dates then table.insert(parts, words.list(ranges, "and")) end
  if window.since or window.till then table.insert(parts, span(window)) end
  if has_hours and not (window.days or window.dates) then table.insert(parts, "every day") end
  if has_hours then table.insert(parts, wording.hours(window)) end
  if window.value then table.insert(parts, condition(window)) end
  return parts[1] and table.concat(parts, ", ") or "always"
end

---@param windows vfd.Window[]
---@return string
function wording.windows(windows)
  local parts = {}
  for i, window in ipairs(windows) do
    parts[i] = wording.window(window)
  end
  return table.concat(parts, "; or ")
end

--- The first window that is open counts.
---@param windows vfd.Window[]
---@return string
function wording.brightness(windows)
  local parts = {}
  for i, window in ipairs(windows) do
    local is_live, open = type(window.percent) == "string", wording.window(window)
    parts[i] = (is_live and "{%s} %%" or "%g %%"):format(window.percent) .. (open == "always" and "" or " " .. open)
    if open == "always" and not is_live then return table.concat(parts, "; otherwise ") end
  end
  return table.concat(parts, "; otherwise ") .. "; otherwise 100 %"
end

return wording
