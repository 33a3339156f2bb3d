-- Turns what has arrived into the value that is shown: its field, its rows, its scale and its format.
local errors = require "vfd.support.errors"
local words = require "vfd.support.words"

local convert = { longest_value = 1024, longest_rows = 1 << 16 }

--- The finite number that a value stands for. A comma may be its decimal mark.
---@param value string|number
---@return number?
function convert.number(value)
  local number = tonumber(value) or tonumber((value:gsub("\u{2212}", "-"):gsub("(%d),(%d)", "%1.%2")))
  return number and math.abs(number + 0.0) < math.huge and number or nil
end

--- The letter of a format's conversion.
---@param format? string
---@return string?
local function conversion(format)
  return format and format:gsub("%%%%", ""):match("%%[-+ #%d.]*(%a)")
end

--- Halves go away from zero.
---@param number number
---@return integer
local function round(number)
  local whole = math.tointeger(number) or (number < 0 and math.ceil(number - 0.5) or math.floor(number + 0.5))
  return math.tointeger(whole) or errors.fail("format", "%s is too large for a whole number", number)
end

---@param format string
---@param number number
---@return string
local function format_number(format, number)
  if conversion(format):find("[cdiouxX]") then return format:format(round(number)) end
  local text = format:format(number)
  return text == format:format(-0.0) and format:format(0) or text
end

--- A full stop in the format's own text stays one.
---@param format string
---@param number number
---@param mark? string
---@return string
local function format_with_mark(format, number, mark)
  local function fill_in(code)
    if code == "%%" then return "%" end
    return (format_number(code, number):gsub("%.", mark or "."))
  end
  return (format:gsub("%%[-+ #%d.]*.", fill_in))
end

---@param text string
---@param most integer
local function check_text(text, most)
  if #text > most then errors.fail("limit", "a value must be at most %d bytes, got %d", most, #text) end
  if not utf8.len(text) then errors.fail("format", "the value %s", words.not_utf8(text)) end
end

--- A cell of CSV may start with a bracket too, as in "[1] Basel".
---@param text string
---@return boolean
local function looks_like_json(text)
  return (text:find('^%s*[[{]%s*[][{"]') or text:find("^%s*%[[-%d%s,.]*%]%s*$")) ~= nil
end

--- Rows are kept as lines, with tabs between their cells.
---@param declared vfd.Declared
---@param text string
---@return string
local function rows_text(declared, text)
  local field, rows = require "vfd.live.field", require "vfd.live.rows"
  local list
  if declared.json or looks_like_json(text) then
    list = field.pick(text, declared.json)
  else
    list = rows.from_csv(text)
  end
  local lines = {}
  for i, row in ipairs(rows.from_json(list, declared.columns)) do
    for j, cell in ipairs(row) do
      row[j] = cell:gsub("[\t\r\n]+", " ")
    end
    lines[i] = table.concat(row, "\t")
  end
  return table.concat(lines, "\n")
end

---@param path vfd.Path
---@param text string
---@return string|number
local function scalar_at(path, text)
  local field = require "vfd.live.field"
  local found = field.pick(text, path)
  if found and type(found) ~= "table" then return found end
  errors.fail("format", "%s must be text or a number, but is %s", words.printable(path.text), field.describe(found))
end

--- Returns the text to show, and the number behind it if there is one. What is set by hand may be a word
--- such as "closed" where a source would have to give JSON or a number.
---@param declared vfd.Declared
---@param value string|number
---@param by_hand? boolean
---@return string
---@return number?
function convert.value(declared, value, by_hand)
  if declared.rows then
    local text = rows_text(declared, tostring(value))
    check_text(text, convert.longest_rows)
    return text
  end
  if declared.json and (not by_hand or tostring(value):find("^%s*[[{]")) then
    value = scalar_at(declared.json, tostring(value))
  end
  local number, format = convert.number(value), declared.format
  local is_numeric = (conversion(format) or "s"):find("[^sq]")
  if not number and (declared.scale or is_numeric) then
    if not by_hand then errors.fail("format", "%s is no number", words.show(value)) end
    format = nil
  elseif declared.scale then
    number = number * declared.scale
    value = number
  end
  local text = tostring(value)
  if format and is_numeric then
    text = format_with_mark(format, number, declared.decimal_mark)
  elseif format then
    text = format:format(value)
  end
  check_text(text, convert.longest_value)
  return text:gsub("\r?\n", " "), number
end

return convert
