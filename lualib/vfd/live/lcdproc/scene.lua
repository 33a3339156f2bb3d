-- One turn of a client's screen, as the player sees it. The client may change anything while it lasts.
local motion = require "vfd.live.lcdproc.motion"
local render = require "vfd.live.lcdproc.render"
local steps = require "vfd.signage.steps"

local TICKS = motion.ticks_a_second
local DIMMED = 0.25 -- of the brightness, while the backlight is off: these modules have none, and 0 is unreadable
local PULSE_TICKS = { blink = 8, flash = 2 } -- between changes of brightness

--- The share of the brightness that a screen has, and whether it changes with the ticks.
---@param screen vfd.LcdScreen
---@param tick integer
---@return number?
---@return boolean
local function dimming(screen, tick)
  local state = screen.backlight == "open" and screen.client.backlight or screen.backlight
  local pulse = PULSE_TICKS[state]
  local is_dim = state == "off" or (pulse and tick // pulse % 2 == 1)
  return is_dim and DIMMED or nil, pulse ~= nil
end

--- It is drawn at most once in a tick, however often the client writes.
---@param screen vfd.LcdScreen
---@return vfd.GuestScene
return function(screen)
  local service = screen.client.service
  local scene = { seconds = 1 / TICKS } -- after which `close` decides
  local picture, moves, pulses, drawn_at, elapsed

  ---@param t number
  ---@return vfd.Picture, number?
  function scene.frame(t)
    local shown_for = service.player.now - (screen.since or service.player.now)
    local tick, next_tick = steps.at(shown_for, TICKS)
    if not picture or (tick ~= drawn_at and (screen.changed or moves)) then
      picture, moves = render(screen, service.grid, tick)
      drawn_at = tick
      screen.changed = false
    end
    scene.dimming, pulses = dimming(screen, tick)
    elapsed = t
    -- A picture that has just changed counts as moving, so the next waits until a slow wire has carried it.
    local busy = moves or pulses or screen.changed or tick == drawn_at
    return picture, math.min(busy and t + next_tick - shown_for or math.huge, screen.duration / TICKS)
  end

  function scene.close() return elapsed and elapsed >= screen.duration / TICKS - steps.epsilon and elapsed or nil end

  return scene
end
