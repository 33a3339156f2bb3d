-- The rules that read a playlist's `when`, `off` and `brightness` into windows.
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local phrases = require "vfd.signage.phrases"
local rules = require "vfd.signage.rules"
local convert = require "vfd.live.convert"
local values = require "vfd.live.values"

local schedule = {}

local EDGE_WANTED = 'must be a time such as "09:00" or "5:30pm", or a date such as "2026-12-24", got '

--- Lua has done the sum in 2026-12-24, and dropped the zeros of 0930 and 9.30.
---@param value any
---@return string
local function show_unquoted(value)
  return words.show(value) .. (math.type(value) and " (it needs quotes)" or "")
end

--- A rule for one text or a list of them, each of which `read` adds to the result.
---@param read fun(text: string, result: table): table?, string?
---@param wanted string
---@param noun string
---@return vfd.Rule
local function texts(read, wanted, noun)
  return function(value)
    local list, result = type(value) == "table" and value or { value }, {}
    for _, key in ipairs(tables.keys(list)) do
      local item = list[key]
      if not math.type(key) then return nil, ("must be %s, but has the key %s"):format(wanted, words.show(key)) end
      if type(item) ~= "string" then return nil, ("must be %s, got %s"):format(wanted, show_unquoted(item)) end
      local _, fault = read(item, result)
      if fault then return nil, fault end
    end
    if not next(result) then return nil, "must name at least one " .. noun end
    return result
  end
end

local date_texts = texts(phrases.dates, 'dates such as "2026-12-24"', "date")

---@type vfd.Rule
local function dates(value, ...)
  if type(value) == "table" and value.from then value = ("%s..%s"):format(value.from, value.to or value.from) end
  return date_texts(value, ...)
end

--- `from` and `to` are each a time of day, or a date with or without one.
---@param is_last boolean
---@return vfd.Rule
local function edge(is_last)
  return function(value)
    if type(value) ~= "string" then return nil, EDGE_WANTED .. show_unquoted(value) end
    local minutes = phrases.minutes(value)
    if minutes then return { minutes = minutes } end
    if value:find("^%s*%d+%.%d+%s*$") then
      return nil, ('%s is no time of day; a date needs its last dot, as in "24.12."'):format(words.show(value))
    end
    local date, rest = phrases.date(value, is_last)
    if not date then return nil, rest or EDGE_WANTED .. words.show(value) end
    minutes = rest == "" and (is_last and phrases.day_minutes or 0) or phrases.minutes(rest)
    if not minutes then return nil, EDGE_WANTED .. words.show(value) end
    return { stamp = date * 10000 + minutes // 60 * 100 + minutes % 60, yearly = date < phrases.year }
  end
end

---@type vfd.Rule
local function value_name(value, reading)
  local name = type(value) == "string" and value:match("^{(.*)}$") or value
  if not values.is_name(name) then return nil, "must be the name of a live value, got " .. words.show(value) end
  reading.names[name] = true
  return name
end

---@type vfd.Rule
local function bound(value)
  local number = (math.type(value) or type(value) == "string") and value == value and convert.number(tostring(value))
  if number then return number end
  return nil, "must be a number, got " .. words.show(value)
end

---@type vfd.Rule
local function percent(value, reading, label)
  if type(value) == "string" and value:find("^{.*}$") then return value_name(value, reading, label) end
  local number = type(value) == "string" and convert.number((value:gsub("%%$", ""))) or value
  if math.type(number) and number >= 0 and number <= 100 then return number end
  return nil, 'must be a number from 0 to 100, or a live value such as "{level}", got ' .. words.show(value)
end

local WINDOW_RULES = {
  days = texts(phrases.days, 'names such as "mon-fri"', "day"),
  dates = dates,
  from = edge(false),
  to = edge(true),
  value = value_name,
  is = rules.test("a string, a number, true or false", function(value)
    return type(value) == "string" or type(value) == "number" or type(value) == "boolean"
  end),
  above = bound,
  below = bound,
}

local BRIGHTNESS_RULES = { percent = percent }
for key, rule in pairs(WINDOW_RULES) do
  BRIGHTNESS_RULES[key] = rule
end

--- Sorts `from` and `to` into times of day and dates, and says what is wrong with them as a pair.
---@param window vfd.Window
---@return string?
local function settle_edges(window)
  local from, to = window.from or {}, window.to or {}
  window.from, window.since = from.minutes, from.stamp
  window.to, window.till = to.minutes, to.stamp
  window.yearly = from.yearly or to.yearly
  local both_read = (next(from) or not window.written.from) and (next(to) or not window.written.to)
  if window.yearly and not (from.yearly and to.yearly) and both_read then
    return ("%s needs a year, unless from and to are both dates without one"):format(from.yearly and "from" or "to")
  end
  if not (window.since and window.till) then return nil end
  if window.since == window.till or (window.since > window.till and not window.yearly) then
    return "to must come after from"
  end
end

---@param window vfd.Window
---@return string?
local function condition_fault(window)
  local has_bound = window.above or window.below
  if (has_bound or window.is ~= nil) and window.written.value == nil then
    return "value is missing: is, above and below need the name of a live value"
  end
  if has_bound and window.is ~= nil then return "is cannot go with above or below" end
  if window.above and window.below and window.above >= window.below then
    return "above must be less than below; for either of them, give a list of two windows"
  end
end

---@param spec table
---@param checks table<string, vfd.Rule>
---@param reading vfd.Reading
---@param label string
---@return vfd.Window
local function read_window(spec, checks, reading, label)
  local window = rules.read_keys(spec, checks, reading, label)
  window.written = spec
  local fault = settle_edges(window) or condition_fault(window)
  if checks.percent and spec.percent == nil then fault = fault or "percent is missing" end
  if fault then table.insert(reading.mistakes, label .. fault) end
  return window
end

--- A window, or a list of windows.
---@param value any
---@param checks table<string, vfd.Rule>
---@param reading vfd.Reading
---@param label string
---@return vfd.Window[]?
---@return string?
local function read_windows(value, checks, reading, label)
  if type(value) ~= "table" then
    return nil, "must be a table with days, from, to, dates or value, got " .. words.show(value)
  end
  if type(value[1]) ~= "table" then return { read_window(value, checks, reading, label) } end
  rules.read_keys(value, {}, reading, label, true)
  local list = {}
  for i, spec in ipairs(value) do
    if type(spec) ~= "table" then return nil, ("entry %d must be a table, got %s"):format(i, words.show(spec)) end
    list[i] = read_window(spec, checks, reading, label)
  end
  return list
end

--- A string alone gives days.
---@type vfd.Rule
function schedule.rule(value, reading, label)
  return read_windows(type(value) == "string" and { days = value } or value, WINDOW_RULES, reading, label)
end

--- A percentage or a live value alone holds always.
---@type vfd.Rule
function schedule.brightness(value, reading, label)
  if type(value) == "table" then return read_windows(value, BRIGHTNESS_RULES, reading, label) end
  local always, fault = percent(value, reading, label)
  return always and { { percent = always, written = { percent = value } } }, fault
end

return schedule
