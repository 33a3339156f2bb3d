-- A clock's text: its format filled in with the time, in its zone and its language.
local words = require "vfd.support.words"
local locale = require "vfd.signage.locale"
local rules = require "vfd.signage.rules"
local timezone = require "vfd.signage.timezone"

---@class vfd.ClockCode
---@field written string such as "%-d"
---@field flag string "-" for no padding, "_" for spaces, "0" for zeros, "^" for capitals, or none
---@field modifier string "E" or "O" for the locale's other eras and digits, or none
---@field letter string

local clock = { rules = {} }

local CODE = "%%([-_0^]?)([EO]?)(.?[\x80-\xBF]*)"
local LETTERS = {
  [""] = "aAbBcCdDeFgGhHIjklmMnpPrRsStTuUVwWxXyYzZ%",
  E = "cCxXyY",
  O = "bBdeHImMSuUVwWy",
}
local STAND_INS = { k = "H", l = "I", P = "p" } -- for codes that not every C library has
local UTC = timezone.open("UTC")

--- Takes a format apart, into texts and codes. As for os.date, a "!" before it asks for UTC.
---@param format string
---@return (string|vfd.ClockCode)[]
local function split(format)
  local parts, at = {}, format:find("^!") and 2 or 1
  for first, flag, modifier, letter, after in format:gmatch("()" .. CODE .. "()") do
    table.insert(parts, format:sub(at, first - 1))
    table.insert(parts, { written = format:sub(first, after - 1), flag = flag, modifier = modifier, letter = letter })
    at = after
  end
  table.insert(parts, format:sub(at))
  return parts
end

--- Whether a format has a code with one of these letters.
---@param format string
---@param letters string
---@return boolean
function clock.has_code(format, letters)
  for _, _, letter in format:gmatch(CODE) do
    if letters:find(letter, 1, true) then return true end
  end
  return false
end

---@type vfd.Rule
function clock.rules.format(value, reading, label)
  if value == true then return "%H:%M" end
  if type(value) ~= "string" or value:find("^!?%*t") then
    return nil, 'must be a format such as "%H:%M", got ' .. words.show(value)
  end
  local format, fault = rules.template(value, reading, label)
  if not format then return nil, fault end
  for _, part in ipairs(split(format)) do
    if type(part) == "table" and (part.letter == "" or not LETTERS[part.modifier]:find(part.letter, 1, true)) then
      local advice = 'it takes those of strftime, such as "%H:%M" and "%-d", and "%%" for a percent sign'
      return nil, ("has no code %s: %s"):format(words.show(part.written), advice)
    end
  end
  return format
end

---@type vfd.Rule
function clock.rules.locale(value)
  if type(value) ~= "string" then return nil, 'must be a name such as "de_DE", got ' .. words.show(value) end
  return locale.open(value)
end

---@type vfd.Rule
function clock.rules.timezone(value)
  if type(value) ~= "string" then return nil, 'must be a name such as "Asia/Tokyo", got ' .. words.show(value) end
  return timezone.open(value)
end

--- Gives a clock that has no locale the default one. Returns a warning if that is missing, and would have mattered.
---@param slide vfd.Slide
---@return string?
function clock.settle_locale(slide)
  if slide.locale or not clock.has_code(slide.clock, "aAbBchpPrxX") then return nil end
  local name = locale.default_name()
  local found, fault = locale.open(name)
  slide.locale = found
  if name:find("^en_") and not clock.has_code(slide.clock, "cxX") then return nil end
  return fault and ("clocks are in English, as the environment's locale %s"):format(fault)
end

---@param code vfd.ClockCode
---@param language userdata
---@param time integer
---@param offset? vfd.Offset
---@return string
local function fill_in(code, language, time, offset)
  local flag, letter = code.flag, code.letter
  if letter == "s" then return tostring(time) end
  if letter == "Z" and offset then return offset.name end
  -- Many languages have no AM and PM, without which a 12-hour clock cannot be read.
  if letter:find("[pPr]") and language:date("%p", time) == "" then language = locale.plain end
  if letter:find("[kl]") and flag == "" then flag = "_" end
  local written = code.modifier .. (STAND_INS[letter] or letter)
  local seconds, name = offset and offset.seconds, offset and offset.name
  local text = language:date("%" .. flag .. written, time, seconds, name)
  if text == "" and flag == "^" then text = language:date("%" .. written, time, seconds, name):upper() end -- as in musl
  return letter == "P" and text:lower() or text
end

--- A value is never read for codes, nor the name of a day for values.
---@param slide vfd.Slide
---@param time integer seconds since the epoch
---@param expand fun(template: string): string
---@return string
function clock.text(slide, time, expand)
  local zone = slide.timezone or slide.clock:find("^!") and UTC
  local offset = zone and timezone.offset_at(zone, time)
  local parts = split(slide.clock)
  for i, part in ipairs(parts) do
    parts[i] = type(part) == "string" and expand(part) or fill_in(part, slide.locale or locale.plain, time, offset)
  end
  return table.concat(parts)
end

--- The seconds between changes of a clock's text.
---@param slide vfd.Slide
---@return integer
function clock.unit(slide)
  return clock.has_code(slide.clock, "crsSTX") and 1 or 60
end

return clock
