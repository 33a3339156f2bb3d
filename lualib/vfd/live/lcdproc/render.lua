-- Lays a screen's widgets out in a grid's cells, as they are at one tick.
local icons = require "vfd.live.lcdproc.icons"
local motion = require "vfd.live.lcdproc.motion"

---@class vfd.LcdSheet
---@field grid vfd.LcdGrid
---@field tick integer
---@field cells table<integer, vfd.LcdCell>
---@field moves? boolean something on it changes with the ticks

---@class vfd.LcdView a screen or a frame on a sheet
---@field sheet vfd.LcdSheet
---@field dx integer what turns its columns into the sheet's
---@field dy integer
---@field left integer the first of its own columns that can be seen
---@field top integer
---@field right integer
---@field bottom integer
---@field width integer the columns that it would show if nothing were in the way
local View = {}
View.__index = View

local TITLE_ENDS = 3 -- cells on each side of a title: two blocks and a space
local TITLE_SPEED = 1
local BLINK_TICKS = 4
local LAST_DIGIT = 10 -- the colon

---@param x integer
---@param y integer
---@param cell vfd.LcdCell
function View:put(x, y, cell)
  if x < self.left or x > self.right or y < self.top or y > self.bottom then return end
  local sheet = self.sheet
  sheet.cells[(y + self.dy - 1) * sheet.grid.columns + x + self.dx] = cell ~= " " and cell or nil
end

---@param x integer
---@param y integer
---@param cells vfd.LcdCell[]
function View:put_all(x, y, cells)
  for i, cell in ipairs(cells) do
    self:put(x + i - 1, y, cell)
  end
end

--- Writes `count` characters of the text, or as many as can be seen, after skipping some.
---@param x integer
---@param y integer
---@param text string
---@param skipped? integer
---@param count? integer
function View:write(x, y, text, skipped, count)
  if y < self.top or y > self.bottom then return end
  local first, last = math.max(x, self.left), math.min(x + (count or #text) - 1, self.right)
  local at = first <= last and utf8.offset(text, (skipped or 0) + first - x + 1)
  if not at then return end
  for char in text:gmatch(utf8.charpattern, at) do
    self:put(first, y, char)
    if first == last then return end
    first = first + 1
  end
end

--- How far a thing has scrolled, if it overflows by `last`.
---@param how function one of motion's
---@param speed integer
---@param last integer
---@return integer
function View:scrolled(how, speed, last)
  if last <= 0 or speed == 0 then return 0 end
  self.sheet.moves = true
  return how(self.sheet.tick, speed, last)
end

--- The view into a frame.
---@param frame table
---@return vfd.LcdView
function View:inside(frame)
  local width, height = frame.right - frame.x + 1, frame.bottom - frame.y + 1
  local dx, dy = frame.x - 1, frame.y - 1
  if frame.direction == "h" then
    dx = dx - self:scrolled(motion.around, frame.speed, frame.width - width)
  else
    dy = dy - self:scrolled(motion.around, frame.speed, frame.height - height)
  end
  return setmetatable({
    sheet = self.sheet,
    dx = self.dx + dx,
    dy = self.dy + dy,
    left = math.max(self.left, frame.x) - dx,
    top = math.max(self.top, frame.y) - dy,
    right = math.min(self.right, frame.right) - dx,
    bottom = math.min(self.bottom, frame.bottom) - dy,
    width = frame.direction == "h" and math.max(frame.width, width) or width,
  }, View)
end

--- Each draws one kind of widget from its values. Clients hide a widget by putting it at 0.
---@type table<string, fun(view: vfd.LcdView, values: table, widget: vfd.LcdWidget)>
local kinds = {}

---@param view vfd.LcdView
---@param list vfd.LcdWidget[]
local function draw_all(view, list)
  for _, widget in ipairs(list) do
    local values = widget.values
    if values and values.x ~= 0 and values.y ~= 0 then kinds[widget.kind](view, values, widget) end
  end
end

function kinds.frame(view, frame, widget)
  draw_all(view:inside(frame), widget)
end

function kinds.string(view, values)
  view:write(math.min(values.x, view.width), values.y, values.text)
end

function kinds.title(view, values)
  local grid, room = view.sheet.grid, view.width - 2 * TITLE_ENDS
  local length = utf8.len(values.text)
  local shown = math.min(length, room)
  if room < 1 then return view:write(1, 1, values.text) end
  for x = view.left, view.right do
    local is_block = x < TITLE_ENDS or x > TITLE_ENDS + shown + 1
    view:put(x, 1, is_block and grid.hbar(grid.cell_width) or " ")
  end
  local skipped = view:scrolled(motion.resting, TITLE_SPEED, length - room)
  view:write(TITLE_ENDS + 1, 1, values.text, skipped, shown)
end

function kinds.hbar(view, bar)
  local grid = view.sheet.grid
  for x = math.max(bar.x, view.left), view.right do
    local dots = bar.length - (x - bar.x) * grid.cell_width
    if dots > 0 then view:put(x, bar.y, grid.hbar(math.min(dots, grid.cell_width))) end
  end
end

function kinds.vbar(view, bar)
  local grid = view.sheet.grid
  for y = view.top, math.min(bar.y, view.bottom) do
    local dots = bar.length - (bar.y - y) * grid.cell_height
    if dots > 0 then view:put(bar.x, y, grid.vbar(math.min(dots, grid.cell_height))) end
  end
end

--- With no labels, brackets show how far it could go.
function kinds.pbar(view, bar)
  local before, after = bar.before or "[", bar.after or (bar.before and "" or "]")
  local x = bar.x + utf8.len(before)
  local room = math.max(bar.width - utf8.len(before) - utf8.len(after), 0)
  local fraction = math.max(math.min(bar.promille / 1000, 1), 0)
  view:write(bar.x, bar.y, before)
  kinds.hbar(view, { x = x, y = bar.y, length = math.floor(room * view.sheet.grid.cell_width * fraction + 0.5) })
  view:write(x + room, bar.y, after)
end

function kinds.icon(view, values)
  view:put_all(values.x, values.y, view.sheet.grid.icon(values.icon))
end

function kinds.num(view, values)
  if values.digit <= LAST_DIGIT then view:put_all(values.x, view.top, view.sheet.grid.digit(values.digit)) end
end

--- The text is cut into rows, which move up and down.
---@param view vfd.LcdView
---@param box table
---@param width integer
local function scroll_rows(view, box, width)
  local rows = (utf8.len(box.text) + width - 1) // width
  local bottom = math.max(box.bottom, box.y)
  local first = view:scrolled(motion.to_and_fro, box.speed, rows - (bottom - box.y + 1))
  for y = math.max(box.y, view.top), math.min(bottom, view.bottom) do
    view:write(box.x, y, box.text, (first + y - box.y) * width, width)
  end
end

function kinds.scroller(view, box)
  local width, length = box.right - box.x + 1, utf8.len(box.text)
  if width < 1 then return end
  if length <= width then return view:write(box.x, box.y, box.text) end
  if box.direction == "v" then return scroll_rows(view, box, width) end
  if box.direction == "h" then
    return view:write(box.x, box.y, box.text, view:scrolled(motion.to_and_fro, box.speed, length - width), width)
  end
  local gap = width // 2
  local lap = (" "):rep(gap) .. box.text
  view:write(box.x, box.y, lap .. lap, view:scrolled(motion.around, box.speed, gap + length - 1), width)
end

---@param view vfd.LcdView
---@param screen vfd.LcdScreen
local function draw_blinking(view, screen)
  local sheet, cursor = view.sheet, screen.cursor
  local grid, lit = sheet.grid, sheet.tick // BLINK_TICKS % 2 == 0
  if screen.heartbeat then view:put_all(grid.columns, 1, grid.icon(lit and icons.HEART_FILLED or icons.HEART_OPEN)) end
  if cursor.shape ~= "off" and lit then
    view:put_all(cursor.x, cursor.y, cursor.shape == "under" and { "_" } or grid.icon(icons.BLOCK_FILLED))
  end
  sheet.moves = sheet.moves or screen.heartbeat or cursor.shape ~= "off"
end

--- The picture, and whether another tick's may differ. A screen that is too tall passes once in its duration.
---@param screen vfd.LcdScreen
---@param grid vfd.LcdGrid
---@param tick integer
---@return vfd.Picture
---@return boolean
return function(screen, grid, tick)
  local sheet = { grid = grid, tick = tick, cells = {} }
  local glass = { sheet = sheet, dx = 0, dy = 0, left = 1, top = 1, right = grid.columns, bottom = grid.rows }
  setmetatable(glass, View)
  local speed = math.max(screen.duration // screen.height, 1)
  local whole = { x = 1, y = 1, right = grid.columns, bottom = grid.rows, height = screen.height, speed = speed }
  draw_all(glass:inside(whole), screen)
  draw_blinking(glass, screen)
  return grid.picture(sheet.cells), sheet.moves
end
