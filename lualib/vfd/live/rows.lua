-- Rows of cells, from CSV as spreadsheets save it, or from a JSON array.
local errors = require "vfd.support.errors"
local words = require "vfd.support.words"
local field = require "vfd.live.field"

local rows = {}

local COLOUR_ESCAPE = "\27%[[0-?]*[ -/]*[@-~]" -- a terminal's, whose semicolons part no cells

--- A comma comes last, because where it is the decimal mark it is inside the cells. All the lines have a say, since the
--- first may be a title, or have a stray semicolon.
---@param text string
---@return string
local function separator_of(text)
  local votes = { ["\t"] = 0, [";"] = 0, [","] = 0 }
  for line in text:gsub('"[^"]*"', "x"):gmatch("[^%s][^\n]*") do
    local separator = line:match("\t") or line:match(";") or line:match(",")
    if separator then votes[separator] = votes[separator] + 1 end
  end
  local best = ","
  for _, separator in ipairs { ";", "\t" } do
    if votes[separator] > 0 and votes[separator] >= votes[best] then best = separator end
  end
  return best
end

--- The cell whose opening quote is just before `at`, and where its closing quote ends.
---@param text string
---@param at integer
---@return string
---@return integer
local function quoted_cell(text, at)
  local after = at
  repeat
    local quotes
    quotes, after = text:match('("+)()', after)
    if not quotes then
      local _, breaks = text:sub(1, at - 1):gsub("\n", "")
      errors.fail("format", "the quote that opens on line %d is never closed", breaks + 1)
    end
  until #quotes % 2 == 1
  return text:sub(at, after - 2):gsub('""', '"'), after
end

--- Cells are parted by tabs, semicolons or commas, as most lines have it. Blank rows are left out.
---@param text string
---@return string[][]
function rows.from_csv(text)
  text = text:gsub("^\u{FEFF}", ""):gsub("\r\n?", "\n") .. "\n"
  text = text:gsub(COLOUR_ESCAPE, "")
  local named, rest = text:match("^sep=([,;|\t])\n(.*)") -- Excel's own first line
  text = rest or text
  local up_to_separator = ("^([^%s\n]*)(.)()"):format(named or separator_of(text))
  local list, row, at = {}, {}, 1
  while at <= #text do
    local quoted, inside = "", text:match('^ *"()', at)
    if inside then
      quoted, at = quoted_cell(text, inside)
    end
    local plain, ending, after = text:match(up_to_separator, at)
    table.insert(row, words.trim(quoted .. plain))
    at = after
    if ending == "\n" then
      if table.concat(row) ~= "" then table.insert(list, row) end
      row = {}
    end
  end
  return list
end

---@param item vfd.Json
---@param columns? vfd.Path[]
---@return vfd.Json[]
local function cells_of(item, columns)
  if not columns then return type(item) == "table" and item or { item } end
  local cells = {}
  for i, path in ipairs(columns) do
    cells[i] = field.find(item, path) or false
  end
  return cells
end

--- A column that one row lacks is blank there, but one that all lack is a mistake.
---@param array vfd.Json[]
---@param path vfd.Path
local function check_column(array, path)
  local fault
  for _, item in ipairs(array) do
    fault = select(2, field.find(item, path))
    if not fault then return end
  end
  if fault then errors.fail("format", "%s", fault) end
end

--- Each item is a row: an array, an object, or a single cell. `columns` picks from each.
---@param array vfd.Json
---@param columns? vfd.Path[]
---@return string[][]
function rows.from_json(array, columns)
  if type(array) ~= "table" or array.names then
    errors.fail("format", "rows must be an array, got %s", field.describe(array))
  end
  for _, path in ipairs(columns or {}) do
    check_column(array, path)
  end
  local list = {}
  for i, item in ipairs(array) do
    list[i] = {}
    for j, cell in ipairs(cells_of(item, columns)) do
      if type(cell) == "table" then
        errors.fail("format", "cell %d of row %d is %s: pick fields with columns", j, i, field.describe(cell))
      end
      list[i][j] = tostring(cell or "")
    end
  end
  return list
end

return rows
