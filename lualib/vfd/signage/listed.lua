-- Where the rows of a `list` come from: the playlist, a CSV file or a live value.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local files = require "vfd.support.files"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local rules = require "vfd.signage.rules"
local values = require "vfd.live.values"

---@class vfd.Listed it has one of these
---@field rows? string[][] of templates
---@field file? string
---@field name? string

local listed = {}

local WORKBOOKS = tables.set("xlsx xls ods numbers")
local MOST_DECIMALS = 6

---@param value any
---@return boolean
local function is_list(value)
  return type(value) == "table" and #tables.keys(value) == #value
end

--- Lua forgets the last zero of 2.80, so the numbers of a column all get as many decimals as any of them has.
---@param rows any[][]
---@return table<integer, string> a format for each column that has fractions
local function formats_of(rows)
  local decimals, formats = {}, {}
  for _, row in ipairs(rows) do
    for i, cell in ipairs(row) do
      local fraction = tostring(cell):match("^%-?%d+%.(%d+)$")
      if fraction then
        decimals[i] = math.max(decimals[i] or 0, math.min(#fraction, MOST_DECIMALS))
        formats[i] = ("%%.%df"):format(decimals[i])
      end
    end
  end
  return formats
end

--- A row that is not a table is its only cell.
---@type vfd.Rule
local function table_of_rows(value, reading, label)
  local rows, bytes = {}, 0
  for i, row in ipairs(value) do
    if type(row) == "table" and not is_list(row) then
      return nil, ('row %d must be a list of cells, such as { "Espresso", "2.80" }'):format(i)
    end
    rows[i] = type(row) == "table" and tables.slice(row, 1) or { row }
  end
  local formats = formats_of(rows)
  for i, row in ipairs(rows) do
    for j, cell in ipairs(row) do
      local format = math.type(cell) and formats[j]
      local text, fault = rules.template(format and format:format(cell) or cell, reading, label)
      if not text then return nil, ("row %d, cell %d %s"):format(i, j, fault) end
      row[j] = text
      bytes = bytes + #text + 1
    end
  end
  if bytes > core.text_limit then return nil, ("must be at most %d bytes, got %d"):format(core.text_limit, bytes) end
  return { rows = rows }
end

---@type vfd.Rule
function listed.rule(value, reading, label)
  if is_list(value) and #value > 0 then return table_of_rows(value, reading, label) end
  if type(value) ~= "string" then
    local wanted = 'one or more rows, the path of a CSV file, or a value such as "{trains}"'
    return nil, ("must be %s, got %s"):format(wanted, words.show(value))
  end
  local name = value:match("^{(.*)}$")
  if values.is_name(name) then return rules.template(value, reading, label) and { name = name } end
  if WORKBOOKS[files.extension(value)] then return nil, words.show(value) .. " is a workbook: save it as CSV" end
  local path, fault = rules.path(value, reading, label)
  return path and { file = path }, fault
end

---@param path string
---@param encoding? string
---@return string[][]
function listed.read_file(path, encoding)
  local rows = require "vfd.live.rows".from_csv(files.read_text(files.regular(path), encoding, core.text_limit))
  if #rows == 0 then errors.fail("format", "%s has no rows", path) end
  return rows
end

---@param templates string[][]
---@param stage vfd.Stage
---@return fun(): string[][]
local function expanding(templates, stage)
  local rows
  return function()
    local fresh, differs = {}, not rows
    for i, row in ipairs(templates) do
      fresh[i] = {}
      for j, template in ipairs(row) do
        fresh[i][j] = stage.expand(template)
        differs = differs or fresh[i][j] ~= rows[i][j]
      end
    end
    if differs then rows = fresh end
    return rows
  end
end

--- A function that gives the rows, and the same table until they change. A file is read now.
---@param slide vfd.Slide
---@param stage vfd.Stage
---@return fun(): string[][]
function listed.source(slide, stage)
  local list = slide.list
  if list.name then
    return function() return stage.rows(list.name) end
  end
  if list.rows then return expanding(list.rows, stage) end
  local rows = listed.read_file(list.file, slide.encoding)
  return function() return rows end
end

return listed
