-- Time zones, from the system's files (RFC 8536). The C library has one zone for a whole process, and
-- changing it, even for a moment, would disturb the other threads of an application.
local core = require "vfd.core"
local environment = require "vfd.support.environment"
local errors = require "vfd.support.errors"
local files = require "vfd.support.files"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local calendar = require "vfd.signage.calendar"

---@class vfd.Offset
---@field seconds integer ahead of UTC
---@field name string such as "CET"

---@class vfd.YearlyChange
---@field month integer
---@field week integer 1 to 4, or 5 for the last
---@field weekday integer 1 for Sunday
---@field seconds integer after midnight, by the clock before the change

---@class vfd.Timezone
---@field name string
---@field changes {at: number, offset: vfd.Offset}[] in order, the first of them from the beginning of time
---@field standard? vfd.Offset it and the three below hold after the last change
---@field summer? vfd.Offset
---@field starts? vfd.YearlyChange
---@field ends? vfd.YearlyChange

local timezone = {}

local HOUR = 3600
local USUAL_CHANGE = 2 * HOUR
local MOST_HOURS = 14 -- from UTC
local HEADER = ">c4c1c15I4I4I4I4I4I4"
local OFFSET_RECORD = ">i4BB"

---@return string
local function folder()
  return environment.variable("TZDIR") or "/usr/share/zoneinfo"
end

--- Seconds, from "5", "-3:30" and the like.
---@param text string
---@return integer
local function read_span(text)
  local sign, hours, minutes, seconds = text:match("^([-+]?)(%d+):?(%d*):?(%d*)$")
  local span = tonumber(hours) * HOUR + (tonumber(minutes) or 0) * 60 + (tonumber(seconds) or 0)
  return sign == "-" and -span or span
end

--- Reads "CET-1" or "<+09>-9", whose hours count westward, and returns the rest too.
---@param text string
---@param usual? integer the offset if none is written
---@return vfd.Offset
---@return string
local function read_offset(text, usual)
  local name, span, rest = text:match("^<(.-)>([-+%d:]*)(.*)$")
  if not name then
    name, span, rest = text:match("^(%a+)([-+%d:]*)(.*)$")
  end
  return { name = name, seconds = span == "" and assert(usual) or -read_span(span) }, rest
end

--- Reads "M3.5.0" or "M10.5.0/3".
---@param text string
---@return vfd.YearlyChange
local function read_yearly_change(text)
  local month, week, weekday, time = text:match("^M(%d+)%.(%d)%.(%d)/?(.*)$")
  local seconds = time == "" and USUAL_CHANGE or read_span(time)
  return { month = tonumber(month), week = tonumber(week), weekday = tonumber(weekday) + 1, seconds = seconds }
end

--- The file's last line, such as "CET-1CEST,M3.5.0,M10.5.0/3".
---@param zone vfd.Timezone
---@param line string
local function read_rule(zone, line)
  local rest
  zone.standard, rest = read_offset(line)
  if rest == "" then return end
  zone.summer, rest = read_offset(rest, zone.standard.seconds + HOUR)
  local starts, ends = rest:match("^,(.*),(.*)$")
  zone.starts = read_yearly_change(starts)
  zone.ends = read_yearly_change(ends)
end

--- A file has its data twice: first with 32-bit times, which are skipped.
---@param bytes string
---@return integer
local function second_header(bytes)
  local magic, _, _, utc_flags, standard_flags, leaps, changes, offsets, letters, at = HEADER:unpack(bytes)
  assert(magic == "TZif")
  return at + changes * 5 + offsets * OFFSET_RECORD:packsize() + letters + leaps * 8 + standard_flags + utc_flags
end

--- Raises if the bytes are no zone's.
---@param bytes string
---@return vfd.Timezone
local function read_zone(bytes)
  local changes, offset_count, _, times_at = select(7, HEADER:unpack(bytes, second_header(bytes)))
  local indices_at = times_at + changes * 8
  local offsets_at = indices_at + changes
  local names_at = offsets_at + offset_count * OFFSET_RECORD:packsize()
  local offsets = {}
  for i = 0, offset_count - 1 do
    local seconds, _, name_index = OFFSET_RECORD:unpack(bytes, offsets_at + i * OFFSET_RECORD:packsize())
    offsets[i] = { seconds = seconds, name = ("z"):unpack(bytes, names_at + name_index) }
  end
  local zone = { changes = { { at = -math.huge, offset = assert(offsets[0]) } } }
  for i = 0, changes - 1 do
    local at = (">i8"):unpack(bytes, times_at + i * 8)
    table.insert(zone.changes, { at = at, offset = assert(offsets[bytes:byte(indices_at + i)]) })
  end
  local rule = bytes:match("\n([^\n]*)\n$")
  if rule ~= "" then read_rule(zone, rule) end
  return zone
end

--- "UTC", "UTC+9" or "-03:30". Its hours count eastward, as people mean them.
---@param name string
---@return vfd.Timezone?
local function fixed_zone(name)
  local span = name:upper():gsub(" ", ""):gsub("^UTC$", "+0"):gsub("^UTC", ""):gsub("^GMT", "")
  span = span:gsub("^([-+]%d%d)(%d%d)$", "%1:%2")
  if not (span:find("^[-+]%d%d?$") or span:find("^[-+]%d%d?:[0-5]%d$")) then return nil end
  local seconds = read_span(span)
  if math.abs(seconds) > MOST_HOURS * HOUR then return nil end
  local offset = { seconds = seconds, name = seconds == 0 and "UTC" or "UTC" .. span }
  return { name = offset.name, changes = { { at = -math.huge, offset = offset } } }
end

--- The system's zones, by their names and by their cities, in lower case.
---@return table<string, string>?
local function known_names()
  local ok, listing = pcall(core.read_file, folder() .. "/zone.tab")
  if not ok then return nil end
  local names = {}
  for name in listing:gmatch("\n%u%u\t%S+\t(%S+)") do
    names[name:lower()] = name
    names[name:lower():match("[^/]*$")] = name
  end
  return names
end

---@param name string
---@return vfd.Timezone?
local function zone_in_file(name)
  if not name:find("^%a[%w_/+-]*$") then return nil end
  local ok, zone = pcall(function() return read_zone(core.read_file(files.regular(folder() .. "/" .. name))) end)
  if not ok then return errors.pass_interrupt(zone) end
  zone.name = name
  return zone
end

--- The zone, or nil and why there is none. Case does not matter, and a city alone will do.
---@param name string
---@return vfd.Timezone?
---@return string?
function timezone.open(name)
  local zone = fixed_zone(name) or zone_in_file(name)
  if zone then return zone end
  local names = known_names()
  if not names then return nil, ("%s needs the package tzdata, in %s"):format(words.show(name), folder()) end
  local typed = words.trim(name):lower():gsub(" ", "_")
  zone = names[typed] and zone_in_file(names[typed])
  if zone then return zone end
  local city = typed:match("[^/]*$")
  local near = words.suggest(city, tables.keys(names)):gsub('"(.*)"', function(key) return words.show(names[key]) end)
  return nil, ('must be a zone such as "Asia/Tokyo" or "UTC+9", got %s%s'):format(words.show(name), near)
end

--- When the clocks change in a year.
---@param change vfd.YearlyChange
---@param year integer
---@param before vfd.Offset
---@return integer
local function moment_of(change, year, before)
  local first = calendar.day_count(year, change.month, 1)
  local later = (change.weekday - calendar.weekday(first)) % 7 + (change.week - 1) * 7
  if later >= calendar.month_days(year, change.month) then later = later - 7 end
  return (first + later) * calendar.day_seconds + change.seconds - before.seconds
end

--- South of the equator a summer spans the new year.
---@param zone vfd.Timezone
---@param time integer
---@return boolean
local function is_summer(zone, time)
  local year = core.date("!*t", time + zone.standard.seconds).year
  local starts, ends = moment_of(zone.starts, year, zone.standard), moment_of(zone.ends, year, zone.summer)
  if starts < ends then return time >= starts and time < ends end
  return time >= starts or time < ends
end

---@param zone vfd.Timezone
---@param time integer seconds since the epoch
---@return vfd.Offset
function timezone.offset_at(zone, time)
  local index = #zone.changes
  while zone.changes[index].at > time do
    index = index - 1
  end
  if index < #zone.changes or not zone.standard then return zone.changes[index].offset end
  return zone.summer and is_summer(zone, time) and zone.summer or zone.standard
end

return timezone
