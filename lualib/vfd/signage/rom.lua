-- Lays out `font = "rom"` on a graphic module. An emulator of that module measures and draws it.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local tables = require "vfd.support.tables"
local align = require "vfd.signage.align"
local labels = require "vfd.signage.labels"

---@class vfd.RomFont
---@field size integer as `label` takes it
---@field height integer of a line
---@field step integer between the rows where a line can start

---@class vfd.Rom
---@field display vfd.Display
---@field strict_display vfd.Display
---@field fonts vfd.RomFont[] from the largest
local Rom = {}
Rom.__index = Rom

local LEAST_HEIGHT = 8 -- a lower font is hard to read, so it is used only if asked for
local BAND = 8 -- rows, for a module that cannot start a line on every one
local WIDEST_STRIP = 32768

---@param model vfd.Model
---@param strict boolean
---@return vfd.Display
local function emulate(model, strict)
  local display = core.open(model.name, "emu", { clock = "virtual", strict = strict })
  display:listen("tap", nil)
  return display
end

---@param display vfd.Display
---@return vfd.RomFont[]
local function find_fonts(display)
  local fonts = {}
  local step = pcall(display.label, display, 0, 1, " ") and 1 or BAND
  for size = 1, display.height do
    local exists, _, height = pcall(display.measure_label, display, " ", { size = size })
    if exists and height ~= (fonts[1] or {}).height then
      table.insert(fonts, 1, { size = size, height = height, step = step })
    end
  end
  return fonts
end

---@param text string
---@param font vfd.RomFont
---@return integer
function Rom:width(text, font)
  return (self.display:measure_label(text, { size = font.size }))
end

--- Whether the text needs no stand-in; and if it does, the error.
---@param text string
---@param font vfd.RomFont
---@return boolean, any
function Rom:has(text, font)
  return pcall(self.strict_display.measure_label, self.strict_display, text, { size = font.size })
end

--- The fonts that a style allows in lines of this height, from the largest. One that lacks characters which a
--- larger one has is left out.
---@param text string
---@param style vfd.Style
---@param h integer
---@return vfd.RomFont[]
function Rom:choices(text, style, h)
  local most = style.size or math.max(style.most or h, LEAST_HEIGHT)
  local list = {}
  for _, font in ipairs(self.fonts) do
    local is_worse = list[1] and (style.size or font.height < LEAST_HEIGHT or self:lacks(text, font, list[1]))
    if font.height <= h and font.size <= most and not is_worse then table.insert(list, font) end
  end
  if not list[1] then
    errors.fail("limit", 'font "rom" needs a size and a height of at least %d', self.fonts[#self.fonts].height)
  end
  local whole, fault = self:has(text, list[1])
  if style.strict and not whole then error(fault, 0) end
  if style.on_text then style.on_text(text) end
  return list
end

---@param text string
---@param font vfd.RomFont
---@param larger vfd.RomFont
---@return boolean
function Rom:lacks(text, font, larger)
  return not self:has(text, font) and self:has(text, larger)
end

--- Lines are first counted in cells, and then made shorter until wide characters fit too.
---@param text string
---@param font vfd.RomFont
---@param w integer
---@return string[]
function Rom:wrap(text, font, w)
  local lines
  for columns = math.max(w // self:width(" ", font), 1), 1, -1 do
    lines = select(3, core.measure(text, { font = "cells", width = columns, wrap = "even" })).lines
    if self:width(table.concat(lines, "\n"), font) <= w then break end
  end
  return lines
end

--- One line. What is wider than the glass is drawn in halves, and is no label.
---@param text string
---@param font vfd.RomFont
---@return vfd.Canvas
function Rom:line(text, font)
  local width = self:width(text, font)
  if width == 0 then return core.canvas(1, font.height) end
  if width <= self.display.width then
    local screen = self.display:clear():label(0, 0, text, { size = font.size }):screen()
    return labels.mark(screen:copy(0, 0, width, font.height), text, font)
  end
  if width > WIDEST_STRIP then errors.fail("limit", "a line must be at most %d dots wide", WIDEST_STRIP) end
  local middle = utf8.offset(text, 0, #text // 2 + 1)
  middle = text:find(" ", middle, true) or middle
  local left, right = self:line(text:sub(1, middle - 1), font), self:line(text:sub(middle), font)
  return core.canvas(left.width + right.width, font.height):blit(left):blit(right, left.width, 0)
end

---@param onto vfd.Canvas
---@param picture vfd.Canvas
---@param x integer
---@param y integer
---@return vfd.Canvas
local function paste(onto, picture, x, y)
  labels.paste(onto, picture, x, y)
  return onto:blit(picture, x, y)
end

---@param style vfd.Style
---@param font vfd.RomFont
---@param spare integer
---@return integer
local function top_of(style, font, spare)
  return align.offset(style.valign, spare) // font.step * font.step
end

---@param text string
---@return integer
local function count_words(text)
  return select(2, text:gsub("%S+", ""))
end

--- The largest font in which the text fits with no word broken, or else pages of the smallest.
---@param text string
---@param style vfd.Style
---@param w integer
---@param h integer
---@return vfd.Pages
function Rom:lay_out(text, style, w, h)
  local font, lines
  for _, choice in ipairs(self:choices(text, style, h)) do
    font, lines = choice, self:wrap(text, choice, w)
    local is_unbroken = count_words(table.concat(lines, " ")) == count_words(text)
    if #lines * font.height <= h and is_unbroken then break end
  end
  local rows = h // font.height
  ---@param page integer
  ---@return vfd.Canvas
  local function draw(page)
    local shown = tables.slice(lines, (page - 1) * rows + 1, page * rows)
    local canvas, top = core.canvas(w, h), top_of(style, font, h - #shown * font.height)
    for i, text_line in ipairs(shown) do
      local line = self:line(text_line, font)
      paste(canvas, line, align.offset(style.align, w - line.width), top + (i - 1) * font.height)
    end
    return canvas
  end
  local count = math.max((#lines + rows - 1) // rows, 1)
  return { count = count, lines = #lines, rows = rows, size = font.height, draw = draw }
end

--- What the host moves goes as dots, since a label cannot pass an edge.
---@param text string
---@param style vfd.Style
---@param h integer
---@return vfd.Canvas
---@return table laid
function Rom:strip(text, style, h)
  local font = self:choices(text, style, h)[1]
  local line = self:line(text, font)
  local strip = core.canvas(line.width, h):blit(line, 0, align.offset(style.valign, h - font.height))
  return strip, { size = font.height, direction = "ltr" }
end

---@param text string
---@param style vfd.Style
---@param pitch integer
---@return vfd.Setter
function Rom:setter(text, style, pitch)
  local font = self:choices(text, style, pitch)[1]
  local setter = { size = font.height, height = font.height, step = font.step, gap = self:width(" ", font) }
  function setter.width(cell) return self:width(cell, font) end
  function setter.wrap(cell, w) return self:wrap(cell, font, w) end
  function setter.draw(cell) return cell:find("%S") and self:line(cell, font) or nil end
  return setter
end

--- A surface of dots that also knows the font "rom". The emulators are made when it is first used.
---@param dots vfd.Surface
---@param model vfd.Model
---@return vfd.Surface
return function(dots, model)
  local rom
  local surface = setmetatable({ paste = paste }, { __index = dots })
  for _, name in ipairs { "lay_out", "strip", "setter" } do
    surface[name] = function(text, style, ...)
      if style.font ~= "rom" then return dots[name](text, style, ...) end
      if not rom then
        rom = setmetatable({ display = emulate(model, false), strict_display = emulate(model, true) }, Rom)
        rom.fonts = find_fonts(rom.display)
      end
      return rom[name](rom, text, style, ...)
    end
  end
  function surface.direction(text, style) return style.font == "rom" and "ltr" or dots.direction(text, style) end
  return surface
end
