-- One text or image as a picture for a whole screen, laid out as a slide would have it.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local words = require "vfd.support.words"
local surface = require "vfd.signage.surface"

local message = {}

---@param model vfd.Model
---@param path string
---@param style {dither: boolean?, invert: boolean?, threshold: integer?}
---@return vfd.Canvas
function message.of_image(model, path, style)
  if not model.capabilities.graphics then errors.fail("unsupported", "the %s cannot show images", model.part) end
  local w, h = model.width, model.height
  return surface.placed(core.image(path, surface.fitting(style, w, h)), {}, w, h)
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
  local style = { align = glass.graphic and "center" or "left", strict = strict }
  local pages = glass.lay_out(words.trim(text), style, model.width, model.height)
  return pages.draw(1), pages.rows, pages.lines
end

return message
