-- The self-test's patterns, for modules with dots and for those with character cells.
local vfd = require "vfd"

---@class vfd.Pattern
---@field name string
---@field looks string what the glass should show
---@field draw fun(d: vfd.Display, seconds: number)

local FULL_ROW, CORNERS = ("█"):rep(20), "█" .. (" "):rep(18) .. "█"

local FONTS = {
  gp1212a02a = function(d)
    d:font_size(8):text("6x8 ABC abc\n")
    d:font_size(16):text("8x16 日本語\n")
    d:font_size(32):text("16x32")
  end,
  m202md12ba = function(d) d:text("ABCDEFGHIJKLMNOPQRST\nabcdefghij0123456789") end,
  gu126x32f = function(d)
    d:font("mini"):home():text("MINI")
    d:font("5x7"):cursor(0, 15):text("5x7 ABC abc")
    d:font("10x14"):cursor(0, 31):text("10x14")
  end,
  gu140x16g = function(d)
    d:text("5x7 ABC\nabc ")
    d:cursor(56, 0):font_size(16):text("8x16 日本")
  end,
}

---@param d vfd.Display
local function light_all(d)
  d:show(vfd.models[d.model].capabilities.graphics and d:canvas():fill() or { FULL_ROW, FULL_ROW })
end

local ALL = { name = "all dots", looks = "every dot lit, evenly", draw = light_all }
local LETTERS = {
  name = "fonts",
  looks = "each built-in font, with no letter missing or doubled",
  draw = function(d) FONTS[d.model](d:clear()) end,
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

---@type {dots: vfd.Pattern[], cells: vfd.Pattern[]}
return {
  dots = {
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
  },
  cells = {
    ALL,
    { name = "border", looks = "a block in each corner", draw = function(d) d:show { CORNERS, CORNERS } end },
    {
      name = "grid",
      looks = "a chessboard of blocks",
      draw = function(d) d:show { ("█ "):rep(10), (" █"):rep(10) } end,
    },
    {
      name = "bit order",
      looks = "the digits 0 to 9 twice, above the letters A to T",
      draw = function(d) d:show { ("0123456789"):rep(2), "ABCDEFGHIJKLMNOPQRST" } end,
    },
    LETTERS,
    BRIGHTNESS,
  },
}
