-- Live values: the store, the local sources that fill it, and the {name} templates that show it.
-- A value is only ever text. It is put into a template once, and never looked at again.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local files = require "vfd.support.files"
local words = require "vfd.support.words"

---@class vfd.Values
---@field declared table<string, table>
---@field held table<string, {text: string, at: number}>
---@field count integer
local Values = {}
Values.__index = Values

local values = { most_names = 1000, longest_name = 64, longest_value = 1024 }

local SOURCE_SECONDS = 1 -- of processor time, for one reading
local DEFAULT_EVERY = 5 -- seconds between readings
local LARGEST_FILE = 1 << 16

---@param name any
---@return boolean
function values.is_name(name)
  return type(name) == "string" and #name <= values.longest_name and name:find("^[%a_][%w_.-]*$") ~= nil
end

--- Calls `each` for every {name}, and returns the text with its results in their place.
---@param template string
---@param each fun(name: string): string?
---@return string
function values.expand(template, each)
  if not template:find("[{}]") then return template end
  local parts, at = {}, 1
  for brace in template:gmatch("()[{}]") do
    if brace >= at then
      local name, after = template:match("^{([%a_][%w_.-]*)}()", brace)
      local char = template:sub(brace, brace)
      parts[#parts + 1] = template:sub(at, brace - 1) .. (name and (each(name) or "") or char)
      local is_doubled = template:sub(brace + 1, brace + 1) == char
      at = after or brace + (is_doubled and 2 or 1)
    end
  end
  return table.concat(parts) .. template:sub(at)
end

---@param template string
---@return string?
function values.first_name(template)
  local first
  values.expand(template, function(name) first = first or name end)
  return first
end

---@param declared table<string, table>
---@param log fun(message: string)
---@return vfd.Values
function values.new(declared, log)
  local self = setmetatable({ held = {}, count = 0, log = log }, Values)
  self:declare(declared)
  return self
end

--- Takes a playlist's declarations. Values already held stay.
---@param declared table<string, table>
function Values:declare(declared)
  self.declared = declared
  self.due = {}
  self.failing = {}
end

--- An empty `text` is a value like any other; nil forgets the name.
---@param name string
---@param text string?
---@param now number
---@return boolean? ok
---@return string? refusal
function Values:set(name, text, now)
  if not values.is_name(name) then
    local wanted = ("1 to %d letters, digits, '_', '.' or '-', and start with a letter"):format(values.longest_name)
    return nil, ("a name must be %s, got %s"):format(wanted, words.show(name))
  elseif text and #text > values.longest_value then
    return nil, ("a value must be at most %d bytes, got %d"):format(values.longest_value, #text)
  elseif text and not utf8.len(text) then
    return nil, "the value " .. words.not_utf8(text)
  elseif text and not self.held[name] and not self.declared[name] and self.count >= values.most_names then
    return nil, ("too many names: the limit is %d"):format(values.most_names)
  end
  self.count = self.count + (text and 1 or 0) - (self.held[name] and 1 or 0)
  self.held[name] = text and { text = text:gsub("\r?\n", " "), at = now } or nil
  return true
end

---@param name string
---@param now number
---@return string
function Values:get(name, now)
  local held = self.held[name]
  local declared = self.declared[name] or {}
  if held and now < held.at + (declared.stale or math.huge) then return held.text end
  return tostring(declared.default or "")
end

---@param declared table
---@return string
local function fetch(declared)
  local value = declared.read and declared.read()
  if declared.file then
    value = words.trim(files.read_text(files.regular(declared.file), declared.encoding, LARGEST_FILE))
    if value == "" then error(declared.file .. " is empty", 0) end
  end
  if type(value) ~= "string" and type(value) ~= "number" then error("it gave " .. words.show(value), 0) end
  if declared.scale then
    value = (tonumber(value) or error(words.show(value) .. " is no number", 0)) * declared.scale
  end
  return declared.format and declared.format:format(value) or tostring(value)
end

--- Reads the sources that are due. One that fails keeps its last value. Returns when a value next
--- needs reading or goes stale.
---@param now number
---@return number
function Values:refresh(now)
  local soonest = math.huge
  for name, declared in pairs(self.declared) do
    if (declared.file or declared.read) and now >= (self.due[name] or now) then
      local ok, result = core.within(SOURCE_SECONDS, fetch, declared)
      if ok then
        ok, result = self:set(name, result, now)
      end
      if not ok and not self.failing[name] then self.log(("value %s: %s"):format(name, errors.text(result))) end
      self.failing[name] = not ok
      self.due[name] = now + (declared.every or DEFAULT_EVERY)
    end
    soonest = math.min(soonest, self.due[name] or math.huge)
    local stale_at = declared.stale and self.held[name] and self.held[name].at + declared.stale
    if stale_at and stale_at > now then soonest = math.min(soonest, stale_at) end
  end
  return soonest
end

return values
