-- Plays in virtual time, on a display whose waits take none.
local output = require "vfd.signage.output"

--- Plays for `seconds` from the wall time `start`, or until the player has finished.
---@param player vfd.Player
---@param display vfd.Display
---@param start number
---@param seconds number
return function(player, display, start, seconds)
  local out, now = output.to(display, player), 0
  while now < seconds do
    local wake = math.min(out:step(now, start + now), seconds)
    if player.finished then return end
    display:wait(math.max(wake - now, 0))
    now = wake
  end
end
