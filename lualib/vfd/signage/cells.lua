-- The surface of a character module, whose pictures are lists of rows of text.
local core = require "vfd.core"

local CELL_DOTS = 6 -- a cell's width, so that a marquee's speed looks the same as among dots

--- Characters `first` to `last` of a row.
---@param row string
---@param first integer
---@param last integer
---@return string
local function slice(row, first, last)
  if last < first then return "" end
  return row:sub(utf8.offset(row, first), utf8.offset(row, last + 1) - 1)
end

---@param w integer
---@param h integer
---@return string[]
local function blank(w, h)
  local rows = {}
  for y = 1, h do
    rows[y] = (" "):rep(w)
  end
  return rows
end

---@param picture string[]
---@return integer
local function width(picture)
  return utf8.len(picture[1])
end

---@param onto string[]
---@param picture string[]
---@param x integer
---@param y integer
---@return string[]
local function paste(onto, picture, x, y)
  for i, row in ipairs(picture) do
    local old = onto[y + i]
    local w = old and utf8.len(old) or 0
    local left = math.max(x, 0)
    local right = math.min(x + utf8.len(row), w)
    if left < right then
      onto[y + i] = slice(old, 1, left) .. slice(row, left - x + 1, right - x) .. slice(old, right + 1, w)
    end
  end
  return onto
end

---@param a string[]
---@param b string[]
---@return boolean
local function same(a, b)
  return table.concat(a) == table.concat(b)
end

---@param align string?
---@param spare integer the cells that a line leaves empty
---@return integer
local function indent(align, spare)
  if align == "left" then return 0 end
  if align == "right" then return spare end
  return spare // 2
end

---@param lines string[]
---@param style table
---@param w integer
---@param h integer
---@return string[]
local function write(lines, style, w, h)
  local picture = blank(w, h)
  local top = (h - #lines) // 2
  for i, line in ipairs(lines) do
    paste(picture, { line }, indent(style.align, w - utf8.len(line)), top + i - 1)
  end
  return picture
end

---@param model vfd.Model
---@return vfd.Surface
return function(model)
  local cells = { graphic = false, dots_per_step = CELL_DOTS, blank = blank, width = width, paste = paste }
  cells.write = write
  cells.same = same

  --- Stand-ins change the length, so they are put in first.
  ---@param text string
  ---@param style table
  ---@param w integer
  ---@param h integer
  ---@return string[], integer, table
  function cells.lay_out(text, style, w, h)
    text = text:gsub("[^\n]+", function(line) return core.fit_text(model.name, line) end)
    local _, _, laid = core.measure(text, { font = "cells", width = w, wrap = true })
    return laid.lines, h, style
  end

  ---@param text string
  ---@return string[]
  function cells.strip(text)
    return { core.fit_text(model.name, text) }
  end

  return cells
end
