-- The surface of a character module, whose pictures are lists of rows of text.
local core = require "vfd.core"
local tables = require "vfd.support.tables"
local align = require "vfd.signage.align"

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

---@param lines string[]
---@param style vfd.Style
---@param w integer
---@param h integer
---@return string[]
local function write(lines, style, w, h)
  local picture = blank(w, h)
  local top = align.offset(style.valign, h - #lines)
  for i, line in ipairs(lines) do
    paste(picture, { line }, align.offset(style.align, w - utf8.len(line)), top + i - 1)
  end
  return picture
end

---@param text string
---@param w integer
---@param wrap true|"even"
---@return string[]
local function wrapped(text, w, wrap)
  return select(3, core.measure(text, { font = "cells", width = w, wrap = wrap })).lines
end

---@param model vfd.Model
---@return vfd.Surface
return function(model)
  local cells = { graphic = false, dots_per_step = CELL_DOTS, least_size = 1, blank = blank, width = width }
  cells.paste = paste
  cells.same = same

  --- Stand-ins change the length, so they are put in before any text is measured.
  ---@param text string
  ---@param style vfd.Style
  ---@return string
  local function fitted(text, style)
    return (text:gsub("[^\n]+", function(line) return core.fit_text(model.name, line, style.strict) end))
  end

  ---@param text string
  ---@param style vfd.Style
  ---@param w integer
  ---@param h integer
  ---@return vfd.Pages
  function cells.lay_out(text, style, w, h)
    if style.on_text then style.on_text(text) end
    local lines = wrapped(fitted(text, style), w, "even")
    local pages = { count = math.max((#lines + h - 1) // h, 1), lines = #lines, rows = h, size = 1 }
    function pages.draw(page) return write(tables.slice(lines, (page - 1) * h + 1, page * h), style, w, h) end
    return pages
  end

  ---@param text string
  ---@param style vfd.Style
  ---@return string[]
  ---@return table laid
  function cells.strip(text, style)
    return { fitted(text, style) }, { size = 1, direction = cells.direction(text, style) }
  end

  ---@param _ string
  ---@param style vfd.Style
  ---@return vfd.Setter
  function cells.setter(_, style)
    local setter = { size = 1, height = 1, gap = 1 }
    function setter.width(cell) return (core.measure(fitted(cell, style), { font = "cells" })) end
    function setter.wrap(cell, w) return wrapped(fitted(cell, style), w, true) end
    function setter.draw(cell) return { fitted(cell, style) } end
    return setter
  end

  ---@param text string
  ---@param style vfd.Style
  ---@return string
  function cells.direction(text, style)
    if style.on_text then style.on_text(text) end
    return "ltr"
  end

  ---@param fraction number
  ---@param w integer
  ---@param h integer
  ---@return string[]
  function cells.gauge(fraction, w, h)
    local lit = math.floor(w * fraction + 0.5)
    local row = core.fit_text(model.name, ("█"):rep(lit) .. ("·"):rep(w - lit))
    local rows = {}
    for y = 1, h do
      rows[y] = row
    end
    return rows
  end

  return cells
end
