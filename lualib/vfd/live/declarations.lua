-- The rule that checks a playlist's `values`.
local core = require "vfd.core"
local files = require "vfd.support.files"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local rules = require "vfd.signage.rules"
local convert = require "vfd.live.convert"
local values = require "vfd.live.values"

---@class vfd.Declared
---@field file? string
---@field read? function
---@field command? string[]
---@field folder? string where a command runs
---@field url? string
---@field headers? table<string, string>
---@field topic? string
---@field json? vfd.Path
---@field rows? boolean
---@field columns? vfd.Path[]
---@field every? number
---@field timeout? number
---@field stale? number
---@field encoding? string
---@field scale? number
---@field format? string
---@field decimal_mark? string that of the playlist's locale
---@field default? string|number

local MOST_WORDS = 256
local LONGEST_TOPIC = 1024 -- bytes

---@param value any
---@return any
local function is_text(value)
  return math.type(value) or (type(value) == "string" and utf8.len(value))
end

---@param value any
---@return boolean
local function is_line(value)
  return type(value) == "string" and not value:find("%c")
end

---@param value any
---@return boolean
local function is_format(value)
  return type(value) == "string" and pcall(string.format, value, 1)
end

---@param value any
---@return boolean
local function is_list(value)
  return type(value) == "table" and #value > 0 and #tables.keys(value) == #value
end

--- A wildcard is a whole level, and "#" is the last.
---@param value any
---@return boolean
local function is_topic(value)
  if not is_line(value) or value == "" or #value > LONGEST_TOPIC or not utf8.len(value) then return false end
  return not (value:find("[^/][+#]") or value:find("%+[^/]") or value:find("#."))
end

---@type vfd.Rule
local function command(value)
  if not is_list(value) or #value > MOST_WORDS then
    local wanted = 'must be a list of 1 to %d words such as { "sensors", "-j" }, never a shell line, got %s'
    return nil, wanted:format(MOST_WORDS, words.show(value))
  end
  local list = {}
  for i, word in ipairs(value) do
    list[i] = (type(word) == "string" or math.type(word)) and tostring(word)
    if not list[i] or list[i]:find("\0") then
      return nil, ("word %d must be text, got %s"):format(i, words.show(word))
    end
  end
  return list
end

--- Neither an address nor a header is quoted back, in case it holds a password.
---@type vfd.Rule
local function url(value)
  if is_line(value) and value:lower():find("^https?://[^/]") then return value end
  return nil, "must be one line that starts with http:// or https://"
end

---@type vfd.Rule
local function headers(value)
  local wanted = 'must be a table of single lines, such as { Accept = "text/csv" }'
  if type(value) ~= "table" then return nil, wanted end
  for name, text in pairs(value) do
    if not (is_line(name) and name:find("^[%w_-]+$") and is_line(text)) then return nil, wanted end
  end
  return value
end

---@type vfd.Rule
local function json(value)
  local can_parse, lack = pcall(core.parse_json, "0")
  if not can_parse then return nil, "cannot be used: " .. lack.message end
  return require "vfd.live.field".path(value)
end

---@type vfd.Rule
local function columns(value)
  if not is_list(value) then return nil, 'must be a list such as { "time", "to" }, got ' .. words.show(value) end
  local paths = {}
  for i, column in ipairs(value) do
    local path, fault = require "vfd.live.field".path(math.type(column) and ("[%s]"):format(column) or column)
    if not path then return nil, ("entry %d %s"):format(i, fault) end
    paths[i] = path
  end
  return paths
end

local RULES = {
  file = rules.path,
  read = rules.of_type("function"),
  command = command,
  url = url,
  headers = headers,
  topic = rules.test('an MQTT topic such as "home/+/temperature"', is_topic),
  json = json,
  rows = rules.of_type("boolean"),
  columns = columns,
  every = rules.range(0.05, rules.year),
  timeout = rules.range(0.05, 3600),
  stale = rules.seconds,
  encoding = rules.of_type("string"),
  scale = rules.range(-1e12, 1e12),
  default = rules.test("a string or a number", is_text),
  format = rules.test('a format such as "%.1f"', is_format),
}

--- A value's declaration in full. A function alone is its source, and anything else its default.
---@param spec any
---@return table
local function in_full(spec)
  if type(spec) == "function" then return { read = spec } end
  if type(spec) ~= "table" then return { default = spec } end
  if type(spec[1]) == "function" then
    spec.read = spec[1]
    spec[1] = nil
  end
  return spec
end

--- What is wrong with keys that are each right alone. A function may go with a file, which it may write.
---@param declared vfd.Declared
---@return string?
local function misfit(declared)
  local given = {}
  for _, key in ipairs { declared.file and "file" or "read", "command", "url", "topic" } do
    if declared[key] then table.insert(given, key) end
  end
  if #given > 1 then return "a value has one source, but this has " .. words.list(given, "and") end
  if declared.headers and not declared.url then return "headers needs a url" end
  if declared.rows and (declared.scale or declared.format) then return "rows cannot have a scale or a format" end
  local most, size = declared.rows and convert.longest_rows or convert.longest_value, #tostring(declared.default)
  if size > most then return ("default must be at most %d bytes, got %d"):format(most, size) end
end

---@param spec any
---@param reading vfd.Reading
---@param label string
---@return vfd.Declared
local function declaration(spec, reading, label)
  local declared = rules.read_keys(in_full(spec), RULES, reading, label)
  declared.rows = declared.rows or declared.columns ~= nil
  declared.folder = files.beside(reading.path, ".")
  local fault = misfit(declared)
  if fault then table.insert(reading.mistakes, label .. fault) end
  return declared
end

---@type vfd.Rule
return function(value, reading, label)
  if type(value) ~= "table" then return rules.of_type("table")(value) end
  local names, declared = tables.keys(value), {}
  if #names > values.most_names then
    return nil, ("must have at most %d names, got %d"):format(values.most_names, #names)
  end
  for _, name in ipairs(names) do
    if not values.is_name(name) then
      table.insert(reading.mistakes, label .. words.show(name) .. " is not a valid name")
    end
    declared[name] = declaration(value[name], reading, label .. words.printable(name) .. ": ")
  end
  return declared
end
