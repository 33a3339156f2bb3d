-- A screen as lines of half blocks or braille, in the most legible way that there is room for.
local core = require "vfd.core"

---@class vfd.Room
---@field columns integer
---@field rows integer that a picture should keep to
---@field most_rows integer that it may take, rather than become illegible
---@field crops? boolean larger dots matter more than seeing the dark part of the screen

---@alias vfd.Area {x: integer, y: integer, w: integer, h: integer}

---@class vfd.Blocks
---@field lines (string|{label: string})[] one with a label is a rule across the picture
---@field width integer in columns
---@field area? vfd.Area the part shown, if it is cropped
---@field squeezed? boolean each dot stands for two columns
---@field partial? boolean lit dots to the right are left out

local blocks = {}

local DOTS_A_COLUMN = { half = 1, braille = 2, squeezed = 4 }
local SHORTEST_GAP = 3 -- dark lines that are worth leaving out
local FINE_SHARE = 1 / 20 -- of lit bytes

---@param screen vfd.Canvas
---@param kind string
---@param area? vfd.Area
---@return vfd.Blocks
local function render(screen, kind, area)
  local part = area and screen:copy(area.x, area.y, area.w, area.h) or screen
  local lines = {}
  for line in core.blocks(part, kind):gmatch("[^\n]+") do
    table.insert(lines, line)
  end
  return { lines = lines, width = utf8.len(lines[1]), area = area }
end

--- Puts a rule in place of each long run of dark lines, and drops those at the end.
---@param lines string[]
---@return (string|{label: string})[]
local function without_gaps(lines)
  local kept, dark = {}, {}
  for _, line in ipairs(lines) do
    if line:find("[^ ]") then
      local gap = #dark >= SHORTEST_GAP and { { label = "dark rows left out" } } or dark
      table.move(gap, 1, #gap, #kept + 1, kept)
      table.insert(kept, line)
      dark = {}
    else
      table.insert(dark, line)
    end
  end
  return kept
end

--- The last dark column near the end of a strip, so that no letter is cut in two; else its end.
---@param screen vfd.Canvas
---@param strip vfd.Area
---@return integer
local function width_to_gap(screen, strip)
  for w = strip.w, strip.w * 7 // 8, -1 do
    if not screen:copy(strip.x + w - 1, strip.y, 1, strip.h):bytes():find("[^\0]") then return w end
  end
  return strip.w
end

--- An area that is too wide, as strips one under another.
---@param screen vfd.Canvas
---@param area vfd.Area
---@param columns integer
---@param closes_gaps boolean
---@return vfd.Blocks
local function fold(screen, area, columns, closes_gaps)
  local folded = { lines = {}, width = 0, area = area }
  local x, right = area.x, area.x + area.w
  while x < right do
    local strip = { x = x, y = area.y, w = math.min(right - x, columns * DOTS_A_COLUMN.braille), h = area.h }
    if x + strip.w < right then strip.w = width_to_gap(screen, strip) end
    local picture = render(screen, "braille", strip)
    if closes_gaps then picture.lines = without_gaps(picture.lines) end
    if x > area.x then table.insert(folded.lines, { label = ("continued from x %d"):format(x) }) end
    table.move(picture.lines, 1, #picture.lines, #folded.lines + 1, folded.lines)
    folded.width = math.max(folded.width, picture.width)
    x = x + strip.w
  end
  return folded
end

--- Around the lit dots, and around `also`. A dark screen gives its first dot.
---@param screen vfd.Canvas
---@param also? vfd.Area
---@return vfd.Area
local function lit_area(screen, also)
  local x, y, w, h = screen:bounds()
  if w == 0 then return also or { x = 0, y = 0, w = 1, h = 1 } end
  if not also then return { x = x, y = y, w = w, h = h } end
  local left, top = math.min(x, also.x), math.min(y, also.y)
  local right, bottom = math.max(x + w, also.x + also.w), math.max(y + h, also.y + also.h)
  return { x = left, y = top, w = right - left, h = bottom - top }
end

---@param picture vfd.Blocks
---@param columns integer
---@param rows integer
---@return vfd.Blocks?
local function if_fits(picture, columns, rows)
  return picture.width <= columns and #picture.lines <= rows and picture or nil
end

--- Every lit dot, each apart from its neighbours; nil if there is no room for that.
---@param screen vfd.Canvas
---@param room vfd.Room
---@param area vfd.Area
---@return vfd.Blocks?
local function legible(screen, room, area)
  local columns = room.columns
  return if_fits(render(screen, "half"), columns, room.rows)
    or room.crops and if_fits(render(screen, "half", area), columns, room.rows)
    or if_fits(render(screen, "braille"), columns, room.rows)
    or if_fits(render(screen, "half", area), columns, room.rows)
    or if_fits(render(screen, "braille", area), columns, room.rows)
    or if_fits(fold(screen, area, columns, true), columns, room.most_rows)
end

--- Whether halving the width would fill in many gaps of one dot, as it does in small text.
---@param screen vfd.Canvas
---@return boolean
local function is_fine(screen)
  local bytes = screen:bytes()
  local column = #bytes // screen.width
  local lit, gaps = 0, 0
  for at = column + 1, #bytes - column do
    local left, here, right = bytes:byte(at - column), bytes:byte(at), bytes:byte(at + column)
    if here ~= 0 then lit = lit + 1 end
    if left & ~here & right ~= 0 then gaps = gaps + 1 end
  end
  return gaps > lit * FINE_SHARE
end

--- All of the screen in one piece. Its frame holds still, and bold shapes can be read at half width.
---@param screen vfd.Canvas
---@param room vfd.Room
---@return vfd.Blocks
local function uncropped(screen, room)
  local picture = if_fits(render(screen, "half"), room.columns, room.rows)
    or if_fits(render(screen, "braille"), room.columns, math.maxinteger)
  if picture then return picture end
  picture = render(screen, "squeezed")
  picture.squeezed = true
  return picture
end

--- `last` is the area of the picture that this one replaces. Keeping to it lets what moves be seen to move.
---@param screen vfd.Canvas
---@param room vfd.Room
---@param last? vfd.Area
---@return vfd.Blocks
function blocks.draw(screen, room, last)
  if not room.crops and not is_fine(screen) then return uncropped(screen, room) end
  local area = lit_area(screen)
  local picture = last and legible(screen, room, lit_area(screen, last)) or legible(screen, room, area)
  if picture then return picture end
  local widest = room.columns * DOTS_A_COLUMN.braille
  if area.w <= widest then return render(screen, "braille", area) end
  if not (room.crops and is_fine(screen)) then return uncropped(screen, room) end
  picture = render(screen, "braille", { x = area.x, y = area.y, w = widest, h = area.h })
  picture.partial = true
  return picture
end

--- All of the screen, in as many rows as it takes.
---@param screen vfd.Canvas
---@param columns integer
---@return vfd.Blocks
function blocks.whole(screen, columns)
  if screen.width <= columns then return render(screen, "half") end
  return fold(screen, { x = 0, y = 0, w = screen.width, h = screen.height }, columns, false)
end

return blocks
