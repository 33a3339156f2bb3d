-- vfdlua send.
local core = require "vfd.core"
local console = require "vfd.support.console"
local files = require "vfd.support.files"
local message = require "vfd.signage.message"
local preview = require "vfd.bringup.preview"
local options = require "vfd.cli.options"
local connect = require "vfd.cli.options.connect"

---@param given vfd.Given
---@return integer?
local function threshold_of(given)
  local level = given.threshold
  if level and (level % 1 ~= 0 or level < 1 or level > 255) then
    options.misuse("--threshold must be a whole number from 1 to 255, got %s", level)
  end
  return level
end

---@param model vfd.Model
---@param given vfd.Given
---@return vfd.Picture
local function picture_for(model, given)
  if given.image then
    if #given > 0 then options.misuse("send takes text or --image, not both") end
    local style = { dither = given.dither, invert = given.invert, threshold = threshold_of(given) }
    return message.of_image(model, given.image, style)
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
