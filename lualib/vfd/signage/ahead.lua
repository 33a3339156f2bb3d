-- Looks ahead to the pictures that a player will show next, so that they can be sent while the link is idle.
local core = require "vfd.core"
local errors = require "vfd.support.errors"
local showing = require "vfd.signage.showing"

---@class vfd.Ahead: vfd.Picture[] the most urgent first; a player makes a new one whenever they change
---@field native? vfd.Native the next slide, if the module will scroll it
---@field from vfd.Showing the slide that was up
---@field final boolean it was made in that slide's last seconds
---@field moving? boolean that slide was in motion
---@field at number when it was last found to hold

local ahead = {}

-- Until a slide's last seconds, the next is not drawn again for each change of a value. This is time
-- enough to send two whole pictures at the slowest usual rate.
local FINAL_SECONDS = 6
local RECHECK_SECONDS = 0.25

--- The next slide as it will start, if it can be drawn. Any fault is reported when its turn comes.
---@param player vfd.Player
---@return vfd.Showing?
local function next_showing(player)
  local current = player.current
  local start = math.max(current.finish, player.now)
  local wall = player.wall + start - player.now
  local index = player:following(current.index, 1, core.date("*t", math.floor(wall)))
  if not index or (index == current.index and not current.scene.next_page) then return nil end
  local slide = player.playlist.slides[index]
  if not slide then return nil end -- a guest, whose program draws only when its turn has come
  local stage = setmetatable({ wall = function() return wall end }, { __index = player.stage })
  local ok, coming = pcall(function()
    local made = current.coming
    local holds = made and made.slide == slide and made.start >= current.finish
    if not holds then made = showing.new(slide, stage, start) end
    if made and not made.native then made:draw(made.start) end
    return made
  end)
  if not ok then errors.pass_interrupt(coming) end
  current.foreseen_badly = not ok
  return ok and coming or nil
end

--- A sliding transition moves the old picture too, so that is also wanted in spare memory.
---@param player vfd.Player
---@return vfd.Ahead
local function look(player)
  local current = player.current
  local pictures = { current:next_picture() }
  if pictures[1] or current.foreseen_badly then return pictures end
  local coming = next_showing(player)
  current.coming = coming
  if not coming or coming.native then return { native = coming and coming.native } end
  if coming.slide.marquee or coming.picture == current.picture then return pictures end
  pictures[1] = coming.picture
  if coming.slide.transition == "slide" and not current.moving then pictures[2] = current.picture end
  return pictures
end

--- What comes after an alert: the slide that it interrupted, if that is still.
---@param player vfd.Player
---@param old? vfd.Ahead
---@return vfd.Ahead?
function ahead.of_alert(player, old)
  local current = player.current
  if current.moving or current.native then return nil end
  if old and old.from == player.alert then return old end
  return { current.picture, from = player.alert }
end

--- What is coming, which is `old` itself if that still holds, and when to look again. A transition has the link
--- and the spare memory to itself.
---@param player vfd.Player one that has a slide up
---@param old? vfd.Ahead
---@return vfd.Ahead?
---@return number
function ahead.of(player, old)
  local current, now = player.current, player.now
  if current:is_entering(now) then return nil, math.huge end
  local final_at = current.finish - FINAL_SECONDS
  local final = now >= final_at
  local wake = not final and player.playlist.slides[2] and final_at or math.huge
  local same_turn = old and old.from == current and old.final == final and old.moving == current.moving
  if same_turn and (current.moving or not (final or current:next_picture())) then
    if not final or now < old.at + RECHECK_SECONDS then return old, wake end
  end
  local new = look(player)
  if same_turn and new[1] == old[1] and new[2] == old[2] then new = old end
  new.from = current
  new.final = final
  new.moving = current.moving
  new.at = now
  return new, wake
end

return ahead
