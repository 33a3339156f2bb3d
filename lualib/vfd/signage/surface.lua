-- What slides are drawn on: dots, or a character module's cells. Both kinds have the same functions,
-- so no slide needs to know which it has. A picture is a canvas, or a list of rows of text.
local core = require "vfd.core"
local align = require "vfd.signage.align"
local cells = require "vfd.signage.cells"
local dots = require "vfd.signage.dots"
local with_rom = require "vfd.signage.rom"

---@alias vfd.Picture vfd.Canvas|string[]

---@class vfd.Style how a slide wants its text
---@field font? string|vfd.Font
---@field size? integer
---@field most? integer the largest size that goes with the other zones'
---@field align? string
---@field valign? string
---@field strict? boolean refuse text that needs a stand-in
---@field on_text? fun(text: string, laid: table?) is told of each text, and among dots how it was laid out

---@class vfd.Pages
---@field count integer
---@field size integer of the letters
---@field lines? integer in all
---@field rows? integer lines on a page
---@field draw fun(page: integer): vfd.Picture

---@class vfd.Setter sets the cells of a list in one face and size, on one baseline
---@field size integer
---@field height integer of a line
---@field step? integer lines start only at multiples of it
---@field gap integer between columns
---@field width fun(text: string): integer of its widest line
---@field wrap fun(text: string, w: integer): string[]
---@field draw fun(line: string): vfd.Picture? as wide as its letters; nil if there are none

---@class vfd.Surface
---@field graphic boolean
---@field strict? boolean for the style of every slide
---@field dots_per_step integer how far one step of a marquee goes
---@field least_size integer the lowest line that is easy to read
---@field blank fun(w: integer, h: integer): vfd.Picture
---@field paste fun(onto: vfd.Picture, picture: vfd.Picture, x: integer, y: integer): vfd.Picture
---@field width fun(picture: vfd.Picture): integer
---@field same fun(a: vfd.Picture, b: vfd.Picture): boolean
---@field lay_out fun(text: string, style: vfd.Style, w: integer, h: integer): vfd.Pages
---@field strip fun(text: string, style: vfd.Style, h: integer): vfd.Picture, {size: integer, direction: string}
---@field setter fun(text: string, style: vfd.Style, pitch: integer): vfd.Setter
---@field direction fun(text: string, style: vfd.Style): string "ltr" or "rtl"
---@field gauge fun(fraction: number, w: integer, h: integer): vfd.Picture

local surface = {}

--- A canvas with a smaller one in it, in the middle unless the style says otherwise.
---@param picture vfd.Canvas
---@param style vfd.Style
---@param w integer
---@param h integer
---@return vfd.Canvas
function surface.placed(picture, style, w, h)
  local x = align.offset(style.align, w - picture.width)
  local y = align.offset(style.valign, h - picture.height)
  return core.canvas(w, h):blit(picture, x, y)
end

--- How an image is fitted to an area. Any of the three settings turns the automatic mode off.
---@param style {dither: boolean?, invert: boolean?, threshold: integer?}
---@param w integer
---@param h integer
---@return table options for `image` and `animation`
function surface.fitting(style, w, h)
  local options = { width = w, height = h, enlarge = false, mode = "auto" }
  options.dither = style.dither
  options.invert = style.invert
  options.threshold = style.threshold
  return options
end

---@param model vfd.Model
---@param options? {strict: boolean?}
---@return vfd.Surface
function surface.of(model, options)
  local kind = model.capabilities.graphics and with_rom(dots, model) or cells(model)
  return setmetatable({ strict = options and options.strict }, { __index = kind })
end

return surface
