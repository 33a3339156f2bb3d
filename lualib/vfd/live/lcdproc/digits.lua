-- Big digits of seven segments, at any size.
local core = require "vfd.core"

local digits = {}

-- The segments are lettered clockwise from the top, and g is the middle one.
local SEGMENTS = { [0] = "abcdef", "bc", "abdeg", "abcdg", "bcfg", "acdfg", "acdefg", "abc", "abcdefg", "abcdfg" }
local STROKES_ACROSS = 6 -- a digit's place is this many strokes wide, and one of them is the gap

---@param digit integer 0 to 9
---@param width integer
---@param height integer
---@return vfd.Canvas
function digits.draw(digit, width, height)
  local stroke = width // STROKES_ACROSS
  local left = stroke // 2
  local across = width - stroke
  local right = left + across - stroke
  local middle = (height - stroke) // 2
  local areas = {
    a = { left, 0, across, stroke },
    b = { right, 0, stroke, middle + stroke },
    c = { right, middle, stroke, height - middle },
    d = { left, height - stroke, across, stroke },
    e = { left, middle, stroke, height - middle },
    f = { left, 0, stroke, middle + stroke },
    g = { left, middle, across, stroke },
  }
  local canvas = core.canvas(width, height)
  for segment in SEGMENTS[digit]:gmatch(".") do
    canvas:fill(table.unpack(areas[segment]))
  end
  return canvas
end

---@param width integer
---@param height integer
---@return vfd.Canvas
function digits.colon(width, height)
  local side = width // 2
  local x, y = (width - side) // 2, height // 3 - side // 2
  return core.canvas(width, height):fill(x, y, side, side):fill(x, height - y - side, side, side)
end

return digits
