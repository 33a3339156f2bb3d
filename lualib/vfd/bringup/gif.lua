-- Collects the frames of an animated GIF.
local core = require "vfd.core"

---@class vfd.Gif
---@field frames {canvas: vfd.Canvas, brightness: integer, hundredths: integer}[]
---@field seconds number
---@field whole? boolean it covers a span of time, and so has no last screen to add
local Gif = {}
Gif.__index = Gif

local gif = { most_frames = 5000 }

local LAST_FRAME_SECONDS = 1
local SHORTEST_FRAME = 2 -- in hundredths; viewers slow down a shorter one

---@return vfd.Gif
function gif.new()
  return setmetatable({ frames = {}, seconds = 0 }, Gif)
end

--- Times are rounded from their sum, so the GIF keeps time.
---@param module vfd.Display|vfd.Emulator
---@param seconds number
function Gif:add(module, seconds)
  local hundredths = math.floor((self.seconds + seconds) * 100 + 0.5) - math.floor(self.seconds * 100 + 0.5)
  local frame = { canvas = module:screen(), brightness = module:glass(), hundredths = hundredths }
  local last = self.frames[#self.frames]
  local same = last and last.canvas == frame.canvas and last.brightness == frame.brightness
  if same or (last and last.hundredths < SHORTEST_FRAME) then
    frame.hundredths = frame.hundredths + table.remove(self.frames).hundredths
  end
  table.insert(self.frames, frame)
  self.seconds = self.seconds + seconds
end

---@return boolean
function Gif:is_full()
  return #self.frames >= gif.most_frames
end

--- The last screen is added unless it has been held, so that it can be seen.
---@param module vfd.Display|vfd.Emulator
---@param file vfd.PictureFile
function Gif:save(module, file)
  local last = self.frames[#self.frames]
  if not last or (not self.whole and last.canvas ~= module:screen()) then self:add(module, LAST_FRAME_SECONDS) end
  core.write_file(file.path, core.gif(self.frames, file.scale))
end

return gif
