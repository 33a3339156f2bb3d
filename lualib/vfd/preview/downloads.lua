-- A pane's picture as a PNG file, and its last half minute as a GIF.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local gif = require "vfd.bringup.gif"
local pane = require "vfd.preview.pane"

--- Each returns a file's bytes.
---@type table<string, fun(from: vfd.Pane): string>
local downloads = {}

local SCALE = 4 -- pixels to a dot, as `render` draws
local LAST_FRAME_SECONDS = 0.5

---@param from vfd.Pane
---@return string
function downloads.png(from)
  local path = os.tmpname()
  local _ <close> = errors.finally(function() os.remove(path) end)
  pane.as_module(from.picture).screen():save(path, { format = "png", scale = SCALE, brightness = from.picture.percent })
  return core.read_file(path)
end

---@param from vfd.Pane
---@return string
function downloads.gif(from)
  local film = gif.new()
  for _, shot in ipairs(from:recent()) do
    film:add(pane.as_module(shot.picture), shot.seconds)
  end
  film:add(pane.as_module(from.picture), LAST_FRAME_SECONDS)
  return core.gif(film.frames, SCALE)
end

return downloads
