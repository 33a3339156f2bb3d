-- The rules that a playlist's keys are checked by.
local core = require "vfd.core"
local files = require "vfd.support.files"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local when = require "vfd.signage.when"
local values = require "vfd.live.values"

local rules = { year = 366 * 86400 }

-- A rule takes a value and the reading that it is part of. It returns the value to keep, or nil and
-- what is wrong.
---@alias vfd.Rule fun(value: any, reading: vfd.Reading, label: string): any, string?

---@class vfd.Reading
---@field path string
---@field mistakes string[]
---@field fonts table<string, userdata>
---@field names table<string, boolean>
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
  if reading.fonts[value] then return reading.fonts[value] end
  local is_file = value:find("/") or value:find("%.%a%a%a?$")
  local ok, opened = pcall(core.font, is_file and rules.path(value, reading) or value)
  if not ok then return nil, "cannot be used: " .. opened.message:gsub("^font: ", "") end
  reading.fonts[value] = opened
  return opened
end

--- A window, a list of windows, or just days.
---@param extra table<string, vfd.Rule> more keys, which each window must have
---@return vfd.Rule
function rules.windows(extra)
  local checks = {}
  for _, key in ipairs(when.keys) do
    checks[key] = function(value) return value end
  end
  for key, check in pairs(extra) do
    checks[key] = check
  end
  return function(value, reading, label)
    if type(value) == "string" then value = { days = value } end
    if type(value) ~= "table" then
      return nil, "must be a table with days, from, to or dates, got " .. words.show(value)
    end
    local list = {}
    local is_list = type(value[1]) == "table"
    if is_list then rules.read_keys(value, {}, reading, label, true) end
    for i, spec in ipairs(is_list and value or { value }) do
      ---@param key string
      ---@param fault string
      local function report(key, fault) table.insert(reading.mistakes, ("%s%s %s"):format(label, key, fault)) end
      if type(spec) ~= "table" then return nil, ("entry %d must be a table, got %s"):format(i, words.show(spec)) end
      local keys = rules.read_keys(spec, checks, reading, label)
      list[i] = when.window(keys, report)
      for key in pairs(extra) do
        list[i][key] = keys[key]
        if spec[key] == nil then report(key, "is missing") end
      end
    end
    return list
  end
end

---@type vfd.Rule
function rules.clock(value)
  if value == true then return "%H:%M" end
  local is_format = type(value) == "string" and utf8.len(value) and not value:find("^!?%*t")
  if is_format and pcall(os.date, value, 0) then return value end
  return nil, 'must be a format such as "%H:%M", with only the codes that os.date knows, got ' .. words.show(value)
end

rules.seconds = rules.range(0.01, rules.year)
rules.transition = rules.one_of("cut", "wipe", "slide")

return rules
