-- The grid of a graphic module: the built-in font, as large as leaves the four rows that clients like best.
local core = require "vfd.core"
local digits = require "vfd.live.lcdproc.digits"

local FONT_WIDTH, FONT_HEIGHT = 6, 8 -- with the gap after a letter and below it
local BEST_ROWS = 4
local DIGIT_COLUMNS = 3
local COLON = 10
local MOST_REMEMBERED = 1024 -- results of one function

--- Calls `make` once for each argument, and forgets them all when there are too many.
---@param make function
---@return function
local function remembering(make)
  local results, count = {}, 0
  return function(argument)
    if results[argument] then return results[argument] end
    if count == MOST_REMEMBERED then
      results, count = {}, 0
    end
    results[argument] = make(argument)
    count = count + 1
    return results[argument]
  end
end

--- What stands in the text for a character: spaces follow one that is wider than a cell.
---@param char string
---@param grid vfd.LcdGrid
---@return string
local function fit_character(char, grid)
  local width, height, laid = core.measure(char, { size = grid.cell_height })
  if laid.standins[char] then return laid.standins[char] end
  if width == 0 then return "" end
  if height > grid.cell_height then return "?" end
  return char .. (" "):rep((width - 1) // grid.cell_width)
end

---@param char string
---@param height integer
---@return vfd.Canvas
local function draw_character(char, height)
  local width = core.measure(char, { size = height })
  return core.canvas(math.max(width, 1), height):text(0, 0, char, { size = height })
end

---@param icon vfd.LcdIcon
---@param scale integer
---@return vfd.Canvas
local function draw_icon(icon, scale)
  local canvas = core.canvas(FONT_WIDTH * scale, FONT_HEIGHT * scale)
  for at in icon.dots:gmatch("()#") do
    canvas:fill((at - 1) % FONT_WIDTH * scale, (at - 1) // FONT_WIDTH * scale, scale, scale)
  end
  return canvas
end

---@param model vfd.Model
---@return vfd.LcdGrid
return function(model)
  local scale = math.max(model.height // (BEST_ROWS * FONT_HEIGHT), 1)
  local width, height = FONT_WIDTH * scale, FONT_HEIGHT * scale
  local grid =
    { columns = model.width // width, rows = model.height // height, cell_width = width, cell_height = height }
  local margin = model.width % width // 2
  local fitted = remembering(function(char) return fit_character(char, grid) end)
  local glyph = remembering(function(char) return draw_character(char, height) end)

  --- Measuring joins accents to their letters, and drops what is not text.
  function grid.fit(text)
    if not text:find("[^ -~]") then return text end
    local _, _, laid = core.measure(text, { font = "cells" })
    return (table.concat(laid.lines, " "):gsub("[\xC2-\xF4][\x80-\xBF]*", fitted))
  end

  local function blank() return core.canvas(width, height) end
  grid.hbar = remembering(function(dots) return blank():fill(0, 0, dots, height - scale) end)
  grid.vbar = remembering(function(dots) return blank():fill(0, height - dots, width - scale, dots) end)
  grid.icon = remembering(function(icon) return { draw_icon(icon, scale) } end)

  grid.digit = remembering(function(digit)
    if digit == COLON then return { digits.colon(width, model.height) } end
    return { digits.draw(digit, DIGIT_COLUMNS * width, model.height) }
  end)

  function grid.picture(cells)
    local canvas = core.canvas(model.width, model.height)
    for place, cell in pairs(cells) do
      local x, y = (place - 1) % grid.columns, (place - 1) // grid.columns
      canvas:blit(type(cell) == "string" and glyph(cell) or cell, margin + x * width, y * height, { pen = "or" })
    end
    return canvas
  end

  return grid
end
