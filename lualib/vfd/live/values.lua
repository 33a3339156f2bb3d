-- Live values: the store, and the {name} templates that show it.
-- A value is only ever text. It is put into a template once, and never looked at again.
local errors = require "vfd.support.errors"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local convert = require "vfd.live.convert"

---@class vfd.Held
---@field text string
---@field number? number
---@field at number
---@field origin? string "source", "mqtt", or nil for what was set here

---@class vfd.Values
---@field declared table<string, vfd.Declared>
---@field held table<string, vfd.Held>
---@field count integer
---@field failing table<string, boolean>
---@field split table<string, {text: string, rows: string[][]}> the rows that were last asked for
---@field log fun(message: string)
---@field sources? vfd.Sources
---@field grace? number set in real time
---@field is_new boolean the declarations have not been acted on yet
---@field has_broker? boolean
local Values = {}
Values.__index = Values

local values = { most_names = 1000, longest_name = 64, longest_value = convert.longest_value }

local UNDECLARED = {}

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

--- Sources are read in virtual time, until `run_apart`.
---@param declared table<string, vfd.Declared>
---@param log fun(message: string)
---@return vfd.Values
function values.new(declared, log)
  local self = setmetatable({ held = {}, count = 0, log = log }, Values)
  self:declare(declared)
  return self
end

--- From now on no source is waited for, except for `grace` seconds when a playlist starts.
---@param grace number
function Values:run_apart(grace)
  self.grace = grace
end

--- Ends the readings that are going on, and starts no more.
function Values:close()
  if self.sources then self.sources:close() end
  self.sources = nil
end

--- Takes a playlist's declarations. Values already held stay.
---@param declared table<string, vfd.Declared>
function Values:declare(declared)
  self:close()
  self.declared = declared
  self.failing = {}
  self.split = {}
  self.is_new = true
end

---@param name string
---@param held vfd.Held?
function Values:hold(name, held)
  self.count = self.count + (held and 1 or 0) - (self.held[name] and 1 or 0)
  self.held[name] = held
end

--- An empty `text` is a value like any other; nil forgets the name.
---@param name string
---@param text string?
---@param now number
---@param origin? string
---@return boolean? ok
---@return string? refusal
function Values:set(name, text, now, origin)
  if not values.is_name(name) then
    local wanted = ("1 to %d letters, digits, '_', '.' or '-', and start with a letter"):format(values.longest_name)
    return nil, ("a name must be %s, got %s"):format(wanted, words.show(name))
  elseif text and not self.held[name] and not self.declared[name] and self.count >= values.most_names then
    return nil, ("too many names: the limit is %d"):format(values.most_names)
  end
  local ok, shown, number = true, nil, nil
  if text then
    ok, shown, number = pcall(convert.value, self.declared[name] or UNDECLARED, text, true)
  end
  errors.pass_interrupt(shown)
  if not ok then return nil, errors.text(shown) end
  self:hold(name, shown and { text = shown, number = number, at = now, origin = origin })
  return true
end

--- Takes what a source gave. One that fails keeps its last value, and is logged once until it works again.
---@param name string
---@param outcome {text: string?, number: number?, fault: string?}
---@param now number
function Values:take(name, outcome, now)
  if outcome.text then
    self:hold(name, { text = outcome.text, number = outcome.number, at = now, origin = "source" })
  end
  if outcome.fault and not self.failing[name] then
    self.log(("value %s: %s"):format(name, words.printable(outcome.fault)))
  end
  self.failing[name] = outcome.fault ~= nil
end

---@param name string
---@param now number
---@return vfd.Held?
function Values:fresh(name, now)
  local held = self.held[name]
  local stale = (self.declared[name] or UNDECLARED).stale or math.huge
  return held and now < held.at + stale and held or nil
end

---@param name string
---@param now number
---@return string
function Values:get(name, now)
  local held = self:fresh(name, now)
  return held and held.text or tostring((self.declared[name] or UNDECLARED).default or "")
end

--- The value as a number, scaled but not formatted; nil if it is none.
---@param name string
---@param now number
---@return number?
function Values:number(name, now)
  local held = self:fresh(name, now)
  if held then return held.number end
  return convert.number(self:get(name, now))
end

--- The rows of a value that is declared with `rows`. It is the same table until they change.
---@param name string
---@param now number
---@return string[][]
function Values:rows(name, now)
  local text = self:get(name, now)
  if self.split[name] and self.split[name].text == text then return self.split[name].rows end
  local rows = {}
  for line in text:gmatch("[^\n]+") do
    local row = {}
    for cell in (line .. "\t"):gmatch("([^\t]*)\t") do
      table.insert(row, cell)
    end
    table.insert(rows, row)
  end
  self.split[name] = { text = text, rows = rows }
  return rows
end

--- A playlist with no source never loads the code that reads them.
---@param now number
function Values:start(now)
  self.is_new = false
  local has_source = false
  for _, name in ipairs(tables.keys(self.declared)) do
    local declared = self.declared[name]
    has_source = has_source or declared.file or declared.read or declared.command or declared.url
    if declared.topic and self.grace and not self.has_broker then
      self:take(name, { fault = "its topic needs a broker, which vfdlua play takes as --mqtt" }, now)
    end
  end
  if not has_source then return end
  self.sources = require "vfd.live.sources".new(self.declared, function(...) self:take(...) end, self.log)
  if self.grace then self.sources:settle(now, self.grace) end
end

--- Attends to the sources. Returns when one next needs it, or a value goes stale.
---@param now number
---@return number
function Values:refresh(now)
  if self.is_new then self:start(now) end
  local soonest = math.huge
  if self.sources then soonest = self.grace and self.sources:step(now) or self.sources:step_virtual(now) end
  for name, declared in pairs(self.declared) do
    local held = declared.stale and self:fresh(name, now)
    if held then soonest = math.min(soonest, held.at + declared.stale) end
  end
  return soonest
end

return values
