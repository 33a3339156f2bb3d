-- The self-test's patterns, for modules with dots and for those with character cells.
local models = require "vfd.support.models"
local modules = require "vfd.modules"

---@class vfd.Pattern
---@field name string
---@field looks string what the glass should show
---@field draw fun(d: vfd.Display, seconds: number)

local patterns = {}

local BLOCK = "█"

--- Shows rows of characters on a module with cells.
---@param d vfd.Display
---@param character fun(x: integer, y: integer): string for each cell, counted from 0
local function show_cells(d, character)
  local rows = {}
  for y = 0, d.height - 1 do
    local row = ""
    for x = 0, d.width - 1 do
      row = row .. character(x, y)
    end
    table.insert(rows, row)
  end
  d:show(rows)
end

---@param d vfd.Display
local function light_all(d)
  if models.by_name[d.model].capabilities.graphics then
    d:show(d:canvas():fill())
  else
    show_cells(d, function() return BLOCK end)
  end
end

local ALL = { name = "all dots", looks = "every dot lit, evenly", draw = light_all }
local LETTERS = {
  name = "fonts",
  looks = "each built-in font, with no letter missing or doubled",
  draw = function(d) d:clear():text("ABC abc 123") end,
}
local BRIGHTNESS = {
  name = "brightness",
  looks = "all dots, getting brighter in five steps",
  draw = function(d, seconds)
    light_all(d)
    for percent = 20, 100, 20 do
      d:brightness(percent):wait(seconds / 5)
    end
  end,
}

---@type vfd.Pattern[]
local FOR_DOTS = {
  ALL,
  {
    name = "border",
    looks = "a line one dot wide along all four edges",
    draw = function(d) d:show(d:canvas():rect(0, 0, d.width, d.height)) end,
  },
  {
    name = "grid",
    looks = "squares of 8 dots, from the top left corner",
    draw = function(d)
      local canvas = d:canvas()
      for at = 0, d.width, 8 do
        canvas:line(at, 0, at, d.height):line(0, at, d.width, at)
      end
      d:show(canvas)
    end,
  },
  {
    name = "bit order",
    looks = "one unbroken line from the top left corner, falling to the right; a saw's teeth mean reversed bits",
    draw = function(d) d:show(d:canvas():line(0, 0, d.height - 1, d.height - 1)) end,
  },
  LETTERS,
  BRIGHTNESS,
}

---@type vfd.Pattern[]
local FOR_CELLS = {
  ALL,
  {
    name = "border",
    looks = "a block in each corner",
    draw = function(d)
      show_cells(d, function(x, y)
        local is_corner = (x == 0 or x == d.width - 1) and (y == 0 or y == d.height - 1)
        return is_corner and BLOCK or " "
      end)
    end,
  },
  {
    name = "grid",
    looks = "a chessboard of blocks",
    draw = function(d)
      show_cells(d, function(x, y) return (x + y) % 2 == 0 and BLOCK or " " end)
    end,
  },
  {
    name = "bit order",
    looks = "the digits in order, from 0 at the left of each row",
    draw = function(d)
      show_cells(d, function(x) return tostring(x % 10) end)
    end,
  },
  LETTERS,
  BRIGHTNESS,
}

--- A model's patterns, with what its module has in place of the usual.
---@param model vfd.Model
---@return vfd.Pattern[]
function patterns.of(model)
  local replaced = modules.of(model.name).patterns or {}
  local list = {}
  for i, usual in ipairs(model.capabilities.graphics and FOR_DOTS or FOR_CELLS) do
    local own = replaced[usual.name] or {}
    list[i] = { name = usual.name, looks = own.looks or usual.looks, draw = own.draw or usual.draw }
  end
  return list
end

return patterns
