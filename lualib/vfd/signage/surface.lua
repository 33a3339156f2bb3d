-- What slides are drawn on: dots, or a character module's cells. Both kinds have the same functions,
-- so no slide needs to know which it has. A picture is a canvas, or a list of rows of text.
local core = require "vfd.core"
local cells = require "vfd.signage.cells"
local dots = require "vfd.signage.dots"

---@alias vfd.Picture vfd.Canvas|string[]

---@class vfd.Surface
---@field graphic boolean
---@field dots_per_step integer how far one step of a marquee goes
---@field blank fun(w: integer, h: integer): vfd.Picture
---@field paste fun(onto: vfd.Picture, picture: vfd.Picture, x: integer, y: integer): vfd.Picture
---@field width fun(picture: vfd.Picture): integer
---@field same fun(a: vfd.Picture, b: vfd.Picture): boolean
---@field lay_out fun(text: string, style: table, w: integer, h: integer): string[], integer, table
---@field write fun(lines: string[], style: table, w: integer, h: integer): vfd.Picture
---@field strip fun(text: string, style: table, h: integer): vfd.Picture

local surface = {}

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
