-- The calendar's arithmetic, which needs no time zone.
local calendar = { day_seconds = 86400 }

calendar.days = { "Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday" }
calendar.months = {
  "January",
  "February",
  "March",
  "April",
  "May",
  "June",
  "July",
  "August",
  "September",
  "October",
  "November",
  "December",
}

local MONTH_DAYS = { 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 }
local EPOCH_YEAR, EPOCH_WEEKDAY = 1970, 5 -- it began on a Thursday

--- How many leap years there were up to and including this one.
---@param year integer
---@return integer
local function leap_years(year)
  return year // 4 - year // 100 + year // 400
end

---@param year integer
---@param month integer
---@return integer
function calendar.month_days(year, month)
  local leap_day = month == 2 and leap_years(year) - leap_years(year - 1) or 0
  return MONTH_DAYS[month] + leap_day
end

--- Days since 1 January 1970.
---@param year integer
---@param month integer
---@param day integer
---@return integer
function calendar.day_count(year, month, day)
  local count = (year - EPOCH_YEAR) * 365 + leap_years(year - 1) - leap_years(EPOCH_YEAR - 1)
  for earlier = 1, month - 1 do
    count = count + calendar.month_days(year, earlier)
  end
  return count + day - 1
end

--- 1 for a Sunday, up to 7.
---@param day_count integer
---@return integer
function calendar.weekday(day_count)
  return (day_count + EPOCH_WEEKDAY - 1) % 7 + 1
end

--- Moves a date on by a day.
---@param t {year: integer, month: integer, day: integer, wday: integer}
function calendar.advance(t)
  t.wday = t.wday % 7 + 1
  t.day = t.day % calendar.month_days(t.year, t.month) + 1
  if t.day > 1 then return end
  t.month = t.month % 12 + 1
  if t.month == 1 then t.year = t.year + 1 end
end

return calendar
