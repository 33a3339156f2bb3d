-- The scene of a `list`: rows in columns, in pages.
local align = require "vfd.signage.align"
local columns = require "vfd.signage.columns"
local listed = require "vfd.signage.listed"
local pages = require "vfd.signage.pages"

---@alias vfd.ListLine {text: string, column: vfd.Column}[]

local PAGE_SECONDS = 5
local ROWS_AT_A_GLANCE = 5 -- on the whole glass, unless their width needs smaller letters
local FEWEST_ROWS = 2 -- that the letters leave room for, so that a short list still looks like one

--- How many of `count` things go on each page, if `most` may and the pages are to be alike.
---@param count integer
---@param most integer
---@return integer
local function share(count, most)
  return math.ceil(count / math.ceil(count / most))
end

--- The largest letters that give every cell one line, on as few pages as read well.
---@param grid vfd.Grid
---@param style vfd.Style
---@param stage vfd.Stage
---@param w integer
---@param h integer
---@return vfd.Setter
local function choose_setter(grid, style, stage, w, h)
  local surface = stage.surface
  if style.size then return surface.setter(grid.text, style, math.min(style.size, h)) end
  local usual = math.max(stage.model.height // ROWS_AT_A_GLANCE, surface.least_size)
  local pitch = h // share(#grid.rows, math.max(h // usual, 1))
  pitch = math.min(pitch, math.max(stage.model.height // FEWEST_ROWS, surface.least_size), style.most or h)
  while true do
    local setter = surface.setter(grid.text, style, pitch)
    pitch = math.min(pitch, setter.size) - 1
    if pitch < surface.least_size then return setter end
    if columns.measure(grid, setter, w) >= 0 and setter.width(grid.lone) <= w then return setter end
  end
end

--- A row's lines. It has several if a cell is wider than its column.
---@param row string[]
---@param row_columns vfd.Column[]
---@param setter vfd.Setter
---@return vfd.ListLine[]
local function lines_of(row, row_columns, setter)
  local lines = {}
  for i, cell in ipairs(row) do
    local column = row_columns[i]
    for j, text in ipairs(setter.wrap(cell, column.w)) do
      lines[j] = lines[j] or {}
      table.insert(lines[j], { text = text, column = column })
    end
  end
  return lines
end

--- A row stays on one page, unless it is higher than a page.
---@param rows vfd.ListLine[][]
---@param room integer lines on a page
---@return vfd.ListLine[][]
local function fill_pages(rows, room)
  local list, page = {}, nil
  for _, lines in ipairs(rows) do
    if page and #page + #lines > room then page = nil end
    for _, line in ipairs(lines) do
      if not page or #page == room then
        page = {}
        table.insert(list, page)
      end
      table.insert(page, line)
    end
  end
  return list
end

--- As few pages as there can be, with their lines shared out evenly.
---@param rows vfd.ListLine[][]
---@param room integer
---@return vfd.ListLine[][]
---@return integer lines on the fullest
local function paginate(rows, room)
  local list = fill_pages(rows, room)
  while room > 1 do
    local shorter = fill_pages(rows, room - 1)
    if #shorter > #list then break end
    list = shorter
    room = room - 1
  end
  return list, room
end

---@param grid vfd.Grid
---@param style vfd.Style
---@param stage vfd.Stage
---@param w integer
---@param h integer
---@return vfd.Pages
local function lay_out(grid, style, stage, w, h)
  local surface = stage.surface
  local is_mirrored = surface.direction(grid.text, style) == "rtl"
  local setter = choose_setter(grid, style, stage, w, h)
  if not columns.place(grid, setter, w) and #grid.columns > 2 then
    grid = columns.merged(grid)
    columns.place(grid, setter, w)
  end
  if style.on_text and setter.height > h then style.on_text(grid.text, { clipped = true }) end
  local rows = {}
  for i, row in ipairs(grid.rows) do
    local whole = { x = 0, w = w, align = style.align or grid.is_heading[row] and "center" or "left" }
    rows[i] = lines_of(row, #row == 1 and { whole } or grid.columns, setter)
  end
  local list, fullest = paginate(rows, math.max(h // setter.height, 1))
  local step = setter.step or 1
  local pitch = math.max(math.min(h // fullest, setter.height * 5 // 4) // step * step, setter.height)
  local top = align.offset(style.valign, h - (fullest - 1) * pitch - setter.height) // step * step
  ---@param page integer
  ---@return vfd.Picture
  local function draw(page)
    local picture = surface.blank(w, h)
    for i, line in ipairs(list[page] or {}) do
      for _, cell in ipairs(line) do
        local piece = setter.draw(cell.text)
        local width = piece and surface.width(piece) or 0
        local x = cell.column.x + align.offset(cell.column.align, cell.column.w - width)
        if piece then surface.paste(picture, piece, is_mirrored and w - x - width or x, top + (i - 1) * pitch) end
      end
    end
    return picture
  end
  return { count = math.max(#list, 1), size = setter.size, draw = draw }
end

--- With no rows it shows its `alt`.
---@type vfd.SceneMaker
return function(slide, stage, w, h)
  ---@param rows string[][]
  ---@param style vfd.Style
  ---@return vfd.Pages
  local function pages_of(rows, style)
    local grid = columns.grid(rows)
    if #grid.rows > 0 then return lay_out(grid, style, stage, w, h) end
    return stage.surface.lay_out(stage.expand(slide.alt or ""), style, w, h)
  end
  return (pages.scene(listed.source(slide, stage), pages_of, slide, PAGE_SECONDS))
end
