-- The columns of a list: which there are, how wide, and where.
local errors = require "vfd.support.errors"
local words = require "vfd.support.words"

---@class vfd.Column
---@field text string its cells, a line each
---@field is_figures boolean
---@field x? integer
---@field w? integer
---@field align? string

---@class vfd.Grid
---@field rows string[][] one with only a first cell has the whole width
---@field is_heading table<string[], boolean> the row was written as one cell, among longer ones
---@field columns vfd.Column[]
---@field lone string the cells that have a row to themselves, a line each
---@field text string all of it

local columns = {}

local MOST_ROWS, MOST_COLUMNS = 1000, 32

--- Which columns have anything in them, in order: a spreadsheet saves empty ones too.
---@param rows string[][]
---@return integer[]
local function used_columns(rows)
  local is_used, most, used = {}, 0, {}
  for _, row in ipairs(rows) do
    most = math.max(most, #row)
    for i, cell in ipairs(row) do
      is_used[i] = is_used[i] or cell:find("%S")
    end
  end
  for i = 1, most do
    if is_used[i] then table.insert(used, i) end
  end
  return used
end

--- A row's cells, each on one line, up to the last that has anything in it.
---@param row string[]
---@param used integer[]
---@return string[]
local function tidy(row, used)
  local cells = {}
  for i, index in ipairs(used) do
    cells[i] = words.trim((row[index] or ""):gsub("%s+", " "))
  end
  while cells[#cells] == "" do
    cells[#cells] = nil
  end
  return cells
end

--- A price, a time or a count, with a sign or a short unit.
---@param cell string
---@return boolean
local function is_figure(cell)
  return cell:find("%d") ~= nil and not cell:find("%a%a%a%a")
end

---@param rows string[][]
---@param index integer
---@param count integer of the columns
---@return vfd.Column
local function column_of(rows, index, count)
  local cells, figures = {}, 0
  for _, row in ipairs(rows) do
    local cell = (#row > 1 or count == 1) and row[index] or ""
    if cell ~= "" then table.insert(cells, cell) end
    if is_figure(cell) then figures = figures + 1 end
  end
  return { text = table.concat(cells, "\n"), is_figures = 2 * figures > #cells }
end

---@param rows string[][]
---@return vfd.Grid
function columns.grid(rows)
  local used = used_columns(rows)
  if #rows > MOST_ROWS then errors.fail("limit", "a list must have at most %d rows, got %d", MOST_ROWS, #rows) end
  if #used > MOST_COLUMNS then
    errors.fail("limit", "a list must have at most %d columns, got %d", MOST_COLUMNS, #used)
  end
  local grid = { rows = {}, columns = {}, is_heading = {} }
  local lone, lines = {}, {}
  for _, row in ipairs(rows) do
    local cells = tidy(row, used)
    if #cells > 0 then table.insert(grid.rows, cells) end
    grid.is_heading[cells] = #row == 1 and #used > 1
    if #cells == 1 then table.insert(lone, cells[1]) end
    table.insert(lines, table.concat(cells, " "))
  end
  for i = 1, #used do
    grid.columns[i] = column_of(grid.rows, i, #used)
  end
  grid.lone = table.concat(lone, "\n")
  grid.text = table.concat(lines, "\n")
  return grid
end

--- Gives each column the width of its widest cell. Returns the width that is left over.
---@param grid vfd.Grid
---@param setter vfd.Setter
---@param w integer
---@return integer
function columns.measure(grid, setter, w)
  local spare = w + setter.gap
  for _, column in ipairs(grid.columns) do
    column.w = math.min(setter.width(column.text), w + 1) -- more would tell nothing new
    spare = spare - column.w - setter.gap
  end
  return spare
end

--- The column that is furthest above its `least`, if any is.
---@param list vfd.Column[]
---@param least table<vfd.Column, integer>
---@return vfd.Column?
local function loosest(list, least)
  local found, most = nil, 0
  for _, column in ipairs(list) do
    local slack = column.w - (least[column] or 1)
    if slack > most then
      found = column
      most = slack
    end
  end
  return found
end

--- Narrows columns by `lacking` in all. False if that breaks a word or wraps a figure.
---@param list vfd.Column[]
---@param setter vfd.Setter
---@param lacking integer
---@return boolean
local function squeeze(list, setter, lacking)
  local least, is_whole = {}, true
  for _, column in ipairs(list) do
    least[column] = column.is_figures and column.w or setter.width((column.text:gsub(" ", "\n")))
  end
  for _ = 1, lacking do
    local column = loosest(list, least)
    is_whole = is_whole and column ~= nil
    column = column or loosest(list, {})
    if not column then break end
    column.w = column.w - 1
  end
  return is_whole
end

--- The same rows with all their cells but the last run together, for when the columns do not fit side by side.
---@param grid vfd.Grid
---@return vfd.Grid
function columns.merged(grid)
  local rows, last = {}, #grid.columns
  for i, row in ipairs(grid.rows) do
    rows[i] = grid.is_heading[row] and row or { table.concat(row, " ", 1, math.min(#row, last - 1)), row[last] or "" }
  end
  return columns.grid(rows)
end

--- Fills the width. Words give up what is lacking, and what is spare goes before the figures at the right.
---@param grid vfd.Grid
---@param setter vfd.Setter
---@param w integer
---@return boolean fits no word is broken, and no figure wrapped
function columns.place(grid, setter, w)
  local list = grid.columns
  local spare = columns.measure(grid, setter, w)
  local fits = spare >= 0 or squeeze(list, setter, -spare)
  local stretched = math.max(#list - 1, 1)
  while stretched > 1 and list[stretched].is_figures do
    stretched = stretched - 1
  end
  list[stretched].w = list[stretched].w + math.max(spare, 0)
  local x = 0
  for i, column in ipairs(list) do
    column.x = x
    column.align = i > stretched and "right" or "left"
    x = x + column.w + setter.gap
  end
  return fits
end

return columns
