-- Puts a player's pictures on a display: turned if the playlist says so, and with its labels as labels.
local core = require "vfd.core"
local modules = require "vfd.modules"
local labels = require "vfd.signage.labels"

---@class vfd.Sender
---@field display vfd.Display
---@field player vfd.Player
---@field last? {ground: vfd.Canvas, labels: vfd.PlacedLabel[], as_dots: boolean?} if the last picture had labels
local Sender = {}
Sender.__index = Sender

local sender = {}

local EPSILON = require("vfd.signage.steps").epsilon

--- It must be replaced when anything else has drawn.
---@param display vfd.Display
---@param player vfd.Player
---@return vfd.Sender
function sender.new(display, player)
  return setmetatable({ display = display, player = player }, Sender)
end

--- A display that was opened with `rotate` turns pictures itself.
---@param picture vfd.Picture
---@return vfd.Picture
function Sender:oriented(picture)
  local turns = self.player.playlist.rotate == 180 and self.player.options.rotate ~= 180
  return turns and core.turned(picture) or picture
end

---@param a vfd.PlacedLabel[]
---@param b vfd.PlacedLabel[]
---@return boolean
local function in_same_places(a, b)
  for i, label in ipairs(a) do
    local other = b[i] or {}
    if label.x ~= other.x or label.y ~= other.y or label.w ~= other.w or label.h ~= other.h then return false end
  end
  return #a == #b
end

---@param picture vfd.Canvas
---@param list vfd.PlacedLabel[]
---@return vfd.Canvas
local function ground_of(picture, list)
  local ground = picture:copy()
  for _, label in ipairs(list) do
    ground:clear(label.x, label.y, label.w, label.h)
  end
  return ground
end

--- Each `show` blanks the labels, so those that stand beside something that moves go as dots.
---@param picture vfd.Picture
function Sender:show(picture)
  local list, last = labels.of(picture), self.last
  self.last = nil
  if not list[1] or self.player:is_rotated() then
    self.display:show(self:oriented(picture))
    return
  end
  local ground = ground_of(picture, list)
  local stays = last and in_same_places(list, last.labels)
  local as_dots = stays and (last.as_dots or ground ~= last.ground)
  if as_dots or not stays then self.display:show(as_dots and picture or ground) end
  for i, label in ipairs(as_dots and {} or list) do
    local is_up = stays and label.text == last.labels[i].text
    if not is_up then self.display:label(label.x, label.y, label.text, { size = label.size }) end
  end
  self.last = { ground = ground, labels = list, as_dots = as_dots }
end

--- Labels are cheap enough without it.
---@param picture vfd.Canvas
function Sender:preload(picture)
  if not labels.of(picture)[1] or self.player:is_rotated() then self.display:preload(self:oriented(picture)) end
end

--- Shows what the player wants and waits, for a compiler's recording. A module's own marquee gets all its time at once.
---@param seconds number
function Sender:hold(seconds)
  local wanted, display = self.player.wanted, self.display
  self:show(wanted.picture)
  local start = wanted.native and wanted.native.start
  while seconds > EPSILON do
    local length
    if start then
      length, start = start(display)
    end
    length = math.min(length or seconds, seconds)
    display:wait(length)
    seconds = seconds - length
  end
  if wanted.native then modules.of(display.model).marquee.stop(display) end
end

return sender

