-- One text or image as a picture for a whole screen, laid out as a slide would have it.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local surface = require "vfd.signage.surface"

local message = {}

---@param model vfd.Model
---@param path string
---@param style {dither: boolean?, invert: boolean?}
---@return vfd.Canvas
function message.of_image(model, path, style)
  if not model.capabilities.graphics then errors.fail("unsupported", "the %s cannot show images", model.part) end
  local w, h = model.width, model.height
  local fitting = { width = w, height = h, enlarge = false, dither = style.dither, invert = style.invert }
  return surface.centred(core.image(path, fitting), w, h)
end

--- The text wrapped, and as large as fits. It is centred, except among cells.
---@param model vfd.Model
---@param text string
---@param strict? boolean refuse text that needs a stand-in
---@return vfd.Picture picture
---@return integer room how many lines fit
---@return integer lines how many the text has
function message.of_text(model, text, strict)
  local glass = surface.of(model)
  if strict and not glass.graphic then core.fit_text(model.name, text, true) end
  local align = glass.graphic and "center" or "left"
  local lines, room, style = glass.lay_out(words.trim(text), { align = align }, model.width, model.height)
  return glass.write(tables.slice(lines, 1, room), style, model.width, model.height), room, #lines
end

return message
