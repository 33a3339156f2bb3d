-- Clients' screens in the player's rotation: their priorities, their timeouts, and telling each when it is seen.
local motion = require "vfd.live.lcdproc.motion"
local scene = require "vfd.live.lcdproc.scene"

---@class vfd.LcdRotation
---@field sign vfd.Sign
---@field visible? vfd.LcdScreen
---@field stirred? boolean something has happened that may change the glass
local Rotation = {}
Rotation.__index = Rotation

---@class vfd.LcdGuest: vfd.Guest
---@field screen vfd.LcdScreen

local rotation = {}

-- A playlist's slides have rank 0.
local PRIORITIES = {
  hidden = {},
  background = { rank = -1 },
  info = { rank = 0 },
  foreground = { rank = 1 },
  alert = { rank = 2, stays = true },
  input = { rank = 3, stays = true },
}

---@param sign vfd.Sign
---@return vfd.LcdRotation
function rotation.new(sign)
  return setmetatable({ sign = sign }, Rotation)
end

---@param screen vfd.LcdScreen
function Rotation:add(screen)
  screen.guest = { label = "an LCDproc screen", rank = PRIORITIES.info.rank, screen = screen }
  function screen.guest.make_scene() return scene(screen) end
  self.sign.player:add_guest(screen.guest)
  self.stirred = true
end

---@param screen vfd.LcdScreen
function Rotation:remove(screen)
  if screen == self.visible then self:show(nil) end
  self.sign.player:remove_guest(screen.guest)
  self.stirred = true
end

--- False if there is no such class.
---@param screen vfd.LcdScreen
---@param class string
---@return boolean
function Rotation:rank(screen, class)
  local priority = PRIORITIES[class]
  if priority and priority.rank ~= screen.guest.rank then
    screen.guest.stays = priority.stays
    self.sign.player:rank_guest(screen.guest, priority.rank)
    self.stirred = true
  end
  return priority ~= nil
end

--- Gives a screen so many more ticks on the glass.
---@param screen vfd.LcdScreen
---@param ticks integer
function Rotation:limit(screen, ticks)
  local shown_for = screen.since and self.sign.now() - screen.since or 0
  screen.lifetime = shown_for + ticks / motion.ticks_a_second
end

--- Notes that a screen has changed. The player is already due back for one that had changed before.
---@param screen vfd.LcdScreen
function Rotation:touch(screen)
  if screen == self.visible and not screen.changed then self.stirred = true end
  screen.changed = true
end

--- When the visible screen's timeout ends.
---@return number
function Rotation:deadline()
  local screen = self.visible
  return screen and screen.lifetime and screen.since + screen.lifetime or math.huge
end

---@param screen vfd.LcdScreen?
function Rotation:show(screen)
  local old, now = self.visible, self.sign.player.now
  if screen == old then return end
  if old then
    old.lifetime = old.lifetime and self:deadline() - now
    old.since = nil
    old.client.say("ignore " .. old.id)
  end
  self.visible = screen
  if screen then
    screen.since = now
    screen.client.say("listen " .. screen.id)
  end
end

--- Tells the clients what the player's last step has put on the glass.
function Rotation:announce()
  local player = self.sign.player
  self:show(not player.alert and player.current and player.current.slide.screen or nil)
  self.stirred = false
end

return rotation
