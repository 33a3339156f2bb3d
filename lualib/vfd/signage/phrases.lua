-- Reads days, times and dates as people write them. Each reader returns its result, or nil and what is wrong.
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local calendar = require "vfd.signage.calendar"

---@class vfd.Date
---@field year? integer none, for every year
---@field month? integer
---@field day? integer
---@field fault? string

---@class vfd.DateRange
---@field first integer yyyymmdd, or mmdd if yearly
---@field last integer
---@field yearly boolean

local phrases = { day_minutes = 24 * 60 }

phrases.year = 10000 -- in a date written as yyyymmdd; one with no year is less than this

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
local RANGE_WORDS = { to = "..", through = "..", thru = "..", till = "..", til = "..", ["until"] = ".." }
local ORDINALS = tables.set "st nd rd th"
local LEAP_YEAR = 2000 -- which has every date of the year
local DATE_ADVICE = 'write it as in "2026-12-24", "24.12.2026" or, for every year, "Dec 24"'

--- Lower case, with one kind of space and of dash.
---@param text string
---@return string
function phrases.tidy(text)
  text = text:lower():gsub("\u{A0}", " "):gsub("\u{202F}", " "):gsub("\xE2\x80[\x90-\x95]", "-")
  return (text:gsub("%s+", " "):gsub("^ ", ""):gsub(" $", ""))
end

--- The same, with ".." for each word that makes a range, and "," for "and".
---@param text string
---@return string
local function tidy_list(text)
  return (phrases.tidy(text):gsub("%a+", RANGE_WORDS):gsub("%f[%a]and%f[%A]", ","):gsub("\u{2026}", ".."))
end

---@param word string
---@return integer?
local function day_number(word)
  for number, name in ipairs(DAYS) do
    if #word >= 2 and ((name .. "s"):sub(1, #word) == word or (word == "weds" and number == 4)) then return number end
  end
end

--- Adds the days of "Mon thru Fri", "sat, sun" and the like to a set.
---@param text string
---@param days table<integer, boolean>
---@return table<integer, boolean>?
---@return string?
function phrases.days(text, days)
  text = tidy_list(text):gsub("%.%.", "-"):gsub("%.", ""):gsub("every day", "daily"):gsub(" *%- *", "-")
  for part in text:gmatch("[^ ,;/&+]+") do
    local from, to = (DAY_SETS[part] or part):match("^(.-)%-(.*)$")
    local first, last = day_number(from or part), day_number(to or part)
    if not (first and last) then
      local word = first and to or from or part
      local hint = words.suggest(word, #word > 4 and DAYS or SHORT_DAYS)
      return nil, ('has no day named %s%s; days are named in English, as in "Tue-Thu"'):format(words.show(word), hint)
    end
    for day = first, last + (last < first and 7 or 0) do
      days[(day - 1) % 7 + 1] = true
    end
  end
  return days
end

--- Minutes after midnight, from "9:00", "09.30", "0930", "5:30pm", "5 PM", "noon" and the like.
---@param text string
---@return integer?
---@return string? half "a" or "p", if it says which
function phrases.minutes(text)
  text = phrases.tidy(text):gsub("([ap])%.? ?m%.?$", "%1"):gsub(" ", ""):gsub("^(%d+:%d%d):00", "%1")
  text = ({ noon = "12p", midday = "12p", midnight = "12a" })[text] or text
  local hour, minute, half = text:match("^(%d%d?)[:.h]?(%d%d)([aph]?)$")
  if not hour then
    hour, half = text:match("^(%d%d?)([aph]?)$")
    minute = "0"
  end
  hour, minute = tonumber(hour), tonumber(minute)
  if not hour or minute > 59 then return nil end
  half = half:match("[ap]")
  if half and (hour < 1 or hour > 12) then return nil end
  if half then hour = hour % 12 + (half == "p" and 12 or 0) end
  local minutes = hour * 60 + minute
  if minutes > phrases.day_minutes then return nil end
  return minutes, half
end

---@param word string
---@return integer?
local function month_number(word)
  for number, name in ipairs(calendar.months) do
    if #word >= 3 and name:lower():sub(1, #word) == word then return number end
  end
end

--- With slashes or dashes before the year, some countries put the day first and others the month.
---@param date vfd.Date read with its day first
local function settle_order(date)
  local day, month = date.day, date.month
  if month > 12 then
    date.day, date.month = month, day
  elseif day <= 12 and day ~= month and math.min(day, month) > 0 then
    local months = calendar.months
    date.fault = ("is ambiguous: it may be %d %s or %d %s"):format(day, months[month], month, months[day])
  end
end

---@param date vfd.Date
local function refuse_short_year(date)
  date.fault = "is ambiguous: its year needs all four digits"
end

--- Each way to write a date, the longest first: its pattern, its fields in order, and what else it takes to read it.
local FORMS = {
  { "(%d%d%d%d)[-/.](%d%d?)[-/.](%d%d?)", "year month day" },
  { "(%d%d?)%. ?(%d%d?)%. ?(%d%d%d%d)", "day month year" },
  { "(%d%d?)[-/](%d%d?)[-/](%d%d%d%d)", "day month year", settle_order },
  { "%d%d?[/.]%d%d?[/.]%d%d?", "", refuse_short_year },
  { "%d%d?%-%d%d?%-%d%d?%f[^%d-]", "", refuse_short_year },
  { "(%d%d?)%.?[ -]?(%a+)%.?,?[ -]?(%d%d%d%d)", "day month year" },
  { "(%a+)%.? ?(%d%d?),? (%d%d%d%d)", "month day year" },
  { "(%d%d?)%.?[ -]?(%a+)", "day month" },
  { "(%a+)%.? ?(%d%d?)", "month day" },
  { "(%a+)%.? (%d%d%d%d)", "month year" },
  { "(%a+)", "month" },
  { "(%d%d)%-(%d%d)", "month day" },
  { "(%d%d?)%. ?(%d%d?)", "day month" },
  { "(%d%d?)/(%d%d?)", "day month", settle_order },
  { "(%d%d?),? (%d%d%d%d)", "day year" },
  { "(%d%d?)", "day" },
}

--- The date that a form's captures make, unless a word in them is no month.
---@param fields string
---@param captures string[]
---@return vfd.Date?
local function date_of(fields, captures)
  local date, index = {}, 0
  for field in fields:gmatch("%a+") do
    index = index + 1
    date[field] = tonumber(captures[index], 10) or month_number(captures[index])
    if not date[field] then return nil end
  end
  return date
end

--- The date at the start of a text, and the rest.
---@param text string
---@return vfd.Date?
---@return string?
local function scan_date(text)
  for _, form in ipairs(FORMS) do
    local pattern, fields, finish = table.unpack(form)
    local captures = { text:match("^" .. pattern .. "%f[%W](.*)$") }
    local date = captures[1] and date_of(fields, captures)
    if date and finish then finish(date) end
    if date then return date, captures[#captures] end
  end
end

--- "24 Dec" for "24th of Dec".
---@param text string
---@return string
local function without_ordinals(text)
  text = text:gsub("(%d)(%a%a)%f[%A]", function(digit, ending) return ORDINALS[ending] and digit end)
  return (text:gsub(" of ", " "))
end

--- yyyymmdd, or mmdd if it has no year. A month alone stands for its first day, or its last.
---@param date vfd.Date
---@param is_last? boolean
---@return integer?
---@return string?
local function date_number(date, is_last)
  if date.fault then return nil, date.fault end
  if not date.month then return nil, "has a day with no month" end
  local month = calendar.months[date.month]
  if not month then return nil, ("is no date: as it is written, its month would be %d"):format(date.month) end
  if date.year == 0 then return nil, "is no date: there is no year 0" end
  local length = calendar.month_days(date.year or LEAP_YEAR, date.month)
  local day = date.day or is_last and length or 1
  if day < 1 or day > length then return nil, ("is no date: that %s has days 1 to %d"):format(month, length) end
  return (date.year or 0) * phrases.year + date.month * 100 + day
end

---@param text string
---@param fault? string
---@return nil
---@return string
local function refuse_date(text, fault)
  return nil, ("%s %s; %s"):format(words.show(text), fault or "is no date", DATE_ADVICE)
end

--- Each end of a range lends the other what that lacks, as in "24-26 Dec" and "Dec 30 to Jan 2, 2027".
---@param from vfd.Date
---@param to vfd.Date
---@return vfd.DateRange?
---@return string?
local function range_of(from, to)
  local shares_month = not (from.month and to.month)
  from.month = from.month or to.month
  to.month = to.month or from.month
  local years_apart = from.month and from.month > to.month and 1 or 0
  from.year = from.year or to.year and to.year - years_apart
  to.year = to.year or from.year and from.year + years_apart
  local first, first_fault = date_number(from)
  local last, last_fault = date_number(to, true)
  if not (first and last) then return nil, first_fault or last_fault end
  if first > last and (from.year or shares_month) then return nil, "ends before it starts" end
  return { first = first, last = last, yearly = not from.year }
end

--- Adds the dates and ranges of "Dec 24-26, Dec 31" and the like to a list.
---@param text string
---@param ranges vfd.DateRange[]
---@return vfd.DateRange[]?
---@return string?
function phrases.dates(text, ranges)
  -- In "10-12 Dec" and "10-12.12." the dash makes a range, where in "10-12" it follows the month.
  local rest = without_ordinals(tidy_list(text)):gsub("(%d)%-(%d%d?%.? ?%a%a%a)", "%1..%2")
  rest = rest:gsub("(%d)%-(%d%d?%.%d)", "%1..%2"):gsub("^[ ,]+", "")
  while rest ~= "" do
    local from, after = scan_date(rest)
    if not from then return refuse_date(text) end
    local to = from
    local second = after:match("^%.? ?%.%.%.? ?(.*)$") or after:match("^%.? ?%- ?(.*)$")
    if second then
      to, after = scan_date(second)
    end
    rest = to and (after .. " "):match("^%.?[ ,;&]+(.-) ?$")
    if not rest then return refuse_date(text) end
    local range, fault = range_of(from, to)
    if not range then return refuse_date(text, fault) end
    table.insert(ranges, range)
  end
  return ranges
end

--- A date, and what follows it, which may be a time. It returns nothing if the text starts with no date.
---@param text string
---@param is_last? boolean a month alone stands for its last day
---@return integer? date yyyymmdd, or mmdd if it has no year
---@return string? rest or the fault
function phrases.date(text, is_last)
  local spaced = without_ordinals(phrases.tidy(text)):gsub("^(%d%d%d%d[-/.]%d+[-/.]%d+)t?", "%1 ")
  local date, rest = scan_date(spaced)
  if not (date and (date.month or date.fault)) then return nil end
  local number, fault = date_number(date, is_last)
  if not number then return refuse_date(text, fault) end
  return number, (rest:gsub("^[., ]*", ""):gsub("^at ", ""))
end

return phrases
