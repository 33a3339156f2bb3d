-- The table that a logic analyser exports: a row for each byte, under a row of headings.
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local hex = require "vfd.bringup.dumps.hex"

local analyser = {}

-- In order of preference, since SPI's export has MOSI beside MISO.
local BYTE_HEADINGS = { "mosi", "data", "value", "hex", "byte", "decodedprotocolresult", "uartrxtx", "rxtx" }
local CHANNEL_HEADINGS = tables.set "name analyzername channel"

---@param line string
---@param separator string
---@return string[]
local function cells(line, separator)
  local list = {}
  for cell in (line .. separator):gmatch("(.-)" .. separator) do
    table.insert(list, (words.trim(cell):gsub('^"(.*)"$', "%1")))
  end
  return list
end

---@class vfd.Columns
---@field separator string
---@field byte? integer
---@field channel? integer
---@field errors table<integer, string> their headings

---@param line string
---@return vfd.Columns? nil if these are no such headings
local function find_columns(line)
  local separator = line:match("[;\t]") or line:match(",")
  if not (separator and line:lower():find("time")) then return nil end
  local columns = { separator = separator, errors = {} }
  local by_name = {}
  for i, heading in ipairs(cells(line, separator)) do
    local name = heading:lower():gsub("%A", "")
    by_name[name] = i
    if CHANNEL_HEADINGS[name] then columns.channel = i end
    if name:find("error") then columns.errors[i] = heading end
  end
  for _, name in ipairs(BYTE_HEADINGS) do
    columns.byte = columns.byte or by_name[name]
  end
  return columns
end

---@param row string[]
---@param number integer
---@param columns vfd.Columns
local function check_clean(row, number, columns)
  for i, heading in pairs(columns.errors) do
    if (row[i] or "") ~= "" and not row[i]:lower():find("^[0fn]%l*$") or row[i] == "framing" then
      hex.refuse(number, "the analyser marks this byte under %s: check its baud rate and parity", words.show(heading))
    end
  end
end

--- The bytes, or nil if the text is no such table.
---@param lines string[]
---@param known_hex? boolean
---@return string?
function analyser.read(lines, known_hex)
  local first = 1
  while lines[first] and lines[first]:find("^%s*;?%s*$") do
    first = first + 1
  end
  local columns = find_columns(lines[first] or "")
  if not columns then return nil end
  if not columns.byte then hex.refuse(first, "no column is headed Value, Data or MOSI: export the decoded bytes") end
  local values, numbers, channel = {}, {}, nil
  for number = first + 1, #lines do
    local row = cells(lines[number], columns.separator)
    local value = row[columns.byte] or ""
    check_clean(row, number, columns)
    if value ~= "" then
      channel = channel or row[columns.channel]
      if channel ~= row[columns.channel] then
        hex.refuse(number, "this is a second channel: export only the one that goes to the module")
      end
      table.insert(values, value:match("%((0[xX]%x%x)%)$") or value)
      table.insert(numbers, number)
    end
  end
  if #values == 0 then hex.refuse(first, "no bytes follow these headings") end
  local decimal = hex.read_if_decimal(values, first + 1, known_hex)
  if decimal then return decimal end
  for i, value in ipairs(values) do
    values[i] = hex.read_word(value)
      or hex.refuse(numbers[i], "%s is not a byte in hex: export with the radix set to hex", words.show(value))
  end
  return table.concat(values)
end

return analyser
