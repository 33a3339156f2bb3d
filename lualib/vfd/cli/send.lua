-- vfdlua send: one message or image, left on the glass.
local vfd = require "vfd"
local core = require "vfd.core"
local cli = require "vfd.cli"
local errors = require "vfd.errors"
local files = require "vfd.files"
local options = require "vfd.cli.options"
local surface = require "vfd.playlist.surface"

local send = {}

---@param model vfd.Model
---@param given table
---@return vfd.Canvas
local function image_picture(model, given)
  if #given > 0 then options.misuse("send takes text or --image, not both") end
  if not model.capabilities.graphics then
    errors.raise_at(false, "unsupported", "the %s cannot show images", model.part)
  end
  local image = vfd.image(given.image, { width = model.width, height = model.height, enlarge = false,
    dither = given.dither, invert = given.invert })
  return vfd.canvas(model.width, model.height):blit(image, (model.width - image.width) // 2,
    (model.height - image.height) // 2)
end

--- The text as a slide has it: wrapped, centred, and as large as fits.
---@param model vfd.Model
---@param given table
---@return vfd.Picture
local function text_picture(model, given)
  local from_input = #given == 0 or (#given == 1 and given[1] == "-")
  local text = from_input and files.read_text("-", given.encoding, core.text_limit) or table.concat(given, " ")
  local on = surface.of(model)
  if given.strict and not on.graphic then core.fit_text(model.name, text, true) end
  local lines, room, style = on.lay_out(text:match("%S.*%S") or text:match("%S") or "",
    { align = not on.graphic and "left" or nil },
    model.width, model.height)
  if #lines > room then
    cli.say(("vfdlua: only %d of the text's %d lines fit; vfdlua play would page through them all"):format(room,
      #lines))
  end
  return on.write(table.move(lines, 1, math.min(room, #lines), 1, {}), style, model.width, model.height)
end

---@param given table
function send.send(given)
  local model = options.model_of(given, nil, options.device_of(given))
  local picture = (given.image and image_picture or text_picture)(model, given)
  local display <close> = options.open(given)
  -- After a clear only the lit parts need sending, which is most of the wait on a serial link.
  display:clear():show(picture)
  if display.device == "emu" then require "vfd.cli.preview".new(model):draw(display) end
end

return send
