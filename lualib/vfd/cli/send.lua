-- vfdlua send: one message or image, left on the glass.
local core = require "vfd.core"
local console = require "vfd.support.console"
local errors = require "vfd.support.errors"
local files = require "vfd.support.files"
local tables = require "vfd.support.tables"
local words = require "vfd.support.words"
local surface = require "vfd.signage.surface"
local preview = require "vfd.bringup.preview"
local options = require "vfd.cli.options"
local connect = require "vfd.cli.options.connect"

local send = {}

---@param model vfd.Model
---@param given vfd.Given
---@return vfd.Canvas
local function image_picture(model, given)
  if #given > 0 then options.misuse("send takes text or --image, not both") end
  if not model.capabilities.graphics then errors.fail("unsupported", "the %s cannot show images", model.part) end
  local w, h = model.width, model.height
  local fitting = { width = w, height = h, enlarge = false, dither = given.dither, invert = given.invert }
  return surface.centred(core.image(given.image, fitting), w, h)
end

--- The text as a slide has it: wrapped, and as large as fits. It is centred, except among cells.
---@param model vfd.Model
---@param given vfd.Given
---@return vfd.Picture
local function text_picture(model, given)
  local from_input = #given == 0 or (#given == 1 and given[1] == "-")
  local text = from_input and files.read_text("-", given.encoding, core.text_limit) or table.concat(given, " ")
  local glass = surface.of(model)
  if given.strict and not glass.graphic then core.fit_text(model.name, text, true) end
  local align = glass.graphic and "center" or "left"
  local lines, room, style = glass.lay_out(words.trim(text), { align = align }, model.width, model.height)
  if #lines > room then
    console.note(("only %d of the text's %d lines fit; vfdlua play would page through them all"):format(room, #lines))
  end
  return glass.write(tables.slice(lines, 1, room), style, model.width, model.height)
end

---@param given vfd.Given
function send.send(given)
  local model = connect.model(given, nil, connect.device(given))
  local picture = (given.image and image_picture or text_picture)(model, given)
  local display <close> = connect.open(given)
  -- After a clear only the lit parts need sending, which is most of the wait on a serial link.
  display:clear():show(picture)
  if display.device == "emu" then preview.new(model):draw(display) end
end

return send
