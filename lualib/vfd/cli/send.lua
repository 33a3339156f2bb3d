-- vfdlua send.
local core = require "vfd.core"
local console = require "vfd.support.console"
local files = require "vfd.support.files"
local message = require "vfd.signage.message"
local preview = require "vfd.bringup.preview"
local options = require "vfd.cli.options"
local connect = require "vfd.cli.options.connect"

---@param model vfd.Model
---@param given vfd.Given
---@return vfd.Picture
local function picture_for(model, given)
  if given.image then
    if #given > 0 then options.misuse("send takes text or --image, not both") end
    return message.of_image(model, given.image, { dither = given.dither, invert = given.invert })
  end
  local from_input = #given == 0 or (#given == 1 and given[1] == "-")
  local text = from_input and files.read_text("-", given.encoding, core.text_limit) or table.concat(given, " ")
  local picture, room, lines = message.of_text(model, text, given.strict)
  if lines > room then
    console.note(("only %d of the text's %d lines fit; vfdlua play would page through them all"):format(room, lines))
  end
  return picture
end

---@type vfd.Main
return function(given)
  local model = connect.model(given, nil, connect.device(given))
  local picture = picture_for(model, given)
  local display <close> = connect.open(given)
  -- After a clear only the lit parts need sending, which is most of the wait on a serial link.
  display:clear():show(picture)
  if display.device == "emu" then preview.new(model):draw(display) end
end
