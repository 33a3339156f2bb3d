-- The rules that a playlist's keys are checked by.
local core = require "vfd.core"
local files = require "vfd.support.files"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local values = require "vfd.live.values"

local rules = { year = 366 * 86400 }

local OWN_FONTS = tables.set("sign 5x7 mini rom") -- these stay names, since layout depends on which it is

-- A rule takes a value and the reading that it is part of. It returns the value to keep, or nil and
-- what is wrong.
---@alias vfd.Rule fun(value: any, reading: vfd.Reading, label: string): any, string?

---@class vfd.Reading
---@field path string
---@field mistakes string[]
---@field fonts table<string, userdata>
---@field names table<string, boolean>
---@field live? string the first of those in the slide that is being read
---@field encoding? string
---@field needs_files boolean a missing image or file is a mistake now, not when its slide comes up

---@param wanted string
---@param test fun(value: any): any
---@return vfd.Rule
function rules.test(wanted, test)
  return function(value)
    if test(value) then return value end
    return nil, ("must be %s, got %s"):format(wanted, words.show(value))
  end
end

---@param low number
---@param high number
---@param whole? boolean
---@return vfd.Rule
function rules.range(low, high, whole)
  local wanted = ("a %snumber from %s to %s"):format(whole and "whole " or "", low, high)
  return rules.test(wanted, function(value)
    if not math.type(value) or (whole and value % 1 ~= 0) then return false end
    return value >= low and value <= high
  end)
end

---@param ... string
---@return vfd.Rule
function rules.one_of(...)
  local choices = { ... }
  return function(value)
    if tables.holds(choices, value) then return value end
    return nil, words.not_among(value, choices)
  end
end

---@param name string
---@return vfd.Rule
function rules.of_type(name)
  local wanted = name == "boolean" and "true or false" or "a " .. name
  return rules.test(wanted, function(value) return type(value) == name end)
end

--- The keys of `spec` that pass their rules. Entries of its list part are left to the caller.
---@param spec table
---@param checks table<string, vfd.Rule>
---@param reading vfd.Reading
---@param label string
---@param has_list? boolean
---@return table
function rules.read_keys(spec, checks, reading, label, has_list)
  local result = {}
  for _, key in ipairs(tables.keys(spec)) do
    local fault
    if checks[key] then
      result[key], fault = checks[key](spec[key], reading, label .. key .. ": ")
      fault = fault and key .. " " .. fault
    elseif not (has_list and math.type(key) == "integer" and key >= 1) then
      fault = ("unknown key %s%s"):format(words.show(key), words.suggest(key, tables.keys(checks)))
    end
    if fault then table.insert(reading.mistakes, label .. fault) end
  end
  return result
end

---@type vfd.Rule
function rules.template(value, reading)
  if math.type(value) then value = tostring(value) end
  if type(value) ~= "string" then return nil, "must be a string, got " .. words.show(value) end
  if #value > core.text_limit then return nil, ("must be at most %d bytes, got %d"):format(core.text_limit, #value) end
  if not utf8.len(value) then
    local advice = ': save the playlist as UTF-8, or name its encoding, as in encoding = "Shift_JIS"'
    return nil, words.not_utf8(value) .. advice
  end
  values.expand(value, function(name) reading.names[name] = true end)
  reading.live = reading.live or values.first_name(value)
  return value
end

---@type vfd.Rule
function rules.path(value, reading)
  if type(value) ~= "string" or value == "" or value:find("\0") then
    return nil, "must be a path, got " .. words.show(value)
  end
  return files.beside(reading.path, value)
end

---@type vfd.Rule
function rules.font(value, reading)
  if type(value) == "userdata" and getmetatable(value).__name == "vfd.font" then return value end
  if type(value) ~= "string" then return nil, "must be a font's name or path, got " .. words.show(value) end
  if OWN_FONTS[value] then return value end
  if reading.fonts[value] then return reading.fonts[value] end
  local is_file = value:find("/") or value:find("%.%a%a%a?$")
  local ok, opened = pcall(core.font, is_file and rules.path(value, reading) or value)
  if not ok then return nil, "cannot be used: " .. opened.message:gsub("^font: ", "") end
  reading.fonts[value] = opened
  return opened
end

rules.seconds = rules.range(0.01, rules.year)
rules.transition = rules.one_of("cut", "wipe", "slide")

return rules
