-- The surface of a graphic module, whose pictures are canvases.
local core = require "vfd.core"

local WIDEST_STRIP = 32768
local LINE_HEIGHT = 8 -- of the usual font; a lower area takes the mini one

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

---@param a vfd.Canvas
---@param b vfd.Canvas
---@return boolean
function dots.same(a, b)
  return a == b
end

--- The lines of the text in the largest size that fits, how many go on a page, and the style chosen.
---@param text string
---@param style table
---@param w integer
---@param h integer
---@return string[], integer, table
function dots.lay_out(text, style, w, h)
  local font = style.font or h < LINE_HEIGHT and "mini" or nil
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

return dots
