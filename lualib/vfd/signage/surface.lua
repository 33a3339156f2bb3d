-- What slides are drawn on: dots, or a character module's cells. Both kinds have the same functions,
-- so no slide needs to know which it has. A picture is a canvas, or a list of rows of text.
local core = require "vfd.core"

---@alias vfd.Picture vfd.Canvas|string[]

---@class vfd.Surface
---@field graphic boolean
---@field dots_per_step integer how far one step of a marquee goes
---@field blank fun(w: integer, h: integer): vfd.Picture
---@field paste fun(onto: vfd.Picture, picture: vfd.Picture, x: integer, y: integer): vfd.Picture
---@field width fun(picture: vfd.Picture): integer
---@field lay_out fun(text: string, style: table, w: integer, h: integer): string[], integer, table
---@field write fun(lines: string[], style: table, w: integer, h: integer): vfd.Picture
---@field strip fun(text: string, style: table, h: integer): vfd.Picture

local surface = {}

local WIDEST_STRIP = 32768

---@type vfd.Surface
local dots = { graphic = true, dots_per_step = 1, blank = core.canvas }

---@param onto vfd.Canvas
---@param picture vfd.Canvas
---@param x integer
---@param y integer
---@return vfd.Canvas
function dots.paste(onto, picture, x, y)
  return onto:blit(picture, x, y)
end

---@param picture vfd.Canvas
---@return integer
function dots.width(picture)
  return picture.width
end

--- The lines of the text in the largest size that fits, how many go on a page, and the style chosen.
---@param text string
---@param style table
---@param w integer
---@param h integer
---@return string[], integer, table
function dots.lay_out(text, style, w, h)
  local font = style.font or h < 8 and "mini" or nil
  local options = { font = font, size = style.size, width = w, height = h, wrap = true, fit = not style.size }
  local _, _, laid = core.measure(text, options)
  return laid.lines, math.max(h // laid.line_height, 1), { font = font, size = laid.size, align = style.align }
end

---@param lines string[]
---@param style table
---@param w integer
---@param h integer
---@return vfd.Canvas
function dots.write(lines, style, w, h)
  local options = { font = style.font, size = style.size, width = w, height = h, valign = "middle" }
  options.align = style.align or "center"
  return core.canvas(w, h):text(0, 0, table.concat(lines, "\n"), options)
end

--- The text on one line, `h` high. A very long one takes a smaller size, to fit a canvas.
---@param text string
---@param style table
---@param h integer
---@return vfd.Canvas
function dots.strip(text, style, h)
  local options =
    { font = style.font, size = style.size or h, width = WIDEST_STRIP, height = h, fit = true, valign = "middle" }
  return core.canvas(math.max(core.measure(text, options), 1), h):text(0, 0, text, options)
end

--- Characters `first` to `last` of a row.
---@param row string
---@param first integer
---@param last integer
---@return string
local function slice(row, first, last)
  if last < first then return "" end
  return row:sub(utf8.offset(row, first), utf8.offset(row, last + 1) - 1)
end

---@param model vfd.Model
---@return vfd.Surface
local function cells(model)
  local self = { graphic = false, dots_per_step = 6 }
  function self.blank(w, h)
    local rows = {}
    for y = 1, h do
      rows[y] = (" "):rep(w)
    end
    return rows
  end
  function self.width(picture) return utf8.len(picture[1]) end
  function self.paste(onto, picture, x, y)
    for i, row in ipairs(picture) do
      local old = onto[y + i]
      local w = old and utf8.len(old) or 0
      local left, right = math.max(x, 0), math.min(x + utf8.len(row), w)
      if left < right then
        onto[y + i] = slice(old, 1, left) .. slice(row, left - x + 1, right - x) .. slice(old, right + 1, w)
      end
    end
    return onto
  end
  function self.lay_out(text, style, w, h)
    -- Stand-ins change the length, so they are put in first.
    text = text:gsub("[^\n]+", function(line) return core.fit_text(model.name, line) end)
    return select(3, core.measure(text, { font = "cells", width = w, wrap = true })).lines, h, style
  end
  function self.write(lines, style, w, h)
    local picture, share = self.blank(w, h), ({ left = 0, right = 2 })[style.align] or 1
    for i, line in ipairs(lines) do
      self.paste(picture, { line }, (w - utf8.len(line)) * share // 2, (h - #lines) // 2 + i - 1)
    end
    return picture
  end
  function self.strip(text) return { core.fit_text(model.name, text) } end
  return self
end

--- A canvas with a smaller one in its middle.
---@param picture vfd.Canvas
---@param w integer
---@param h integer
---@return vfd.Canvas
function surface.centred(picture, w, h)
  return core.canvas(w, h):blit(picture, (w - picture.width) // 2, (h - picture.height) // 2)
end

---@param model vfd.Model
---@return vfd.Surface
function surface.of(model)
  return model.capabilities.graphics and dots or cells(model)
end

return surface
