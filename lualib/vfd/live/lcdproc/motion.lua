-- How far things have scrolled at each tick. A speed is the ticks for one step; a negative one is the steps
-- in one tick; and 0 stands still.
local motion = { ticks_a_second = 8 }

local LONG_REST = 14 -- steps

---@param tick integer
---@param speed integer
---@return integer
local function steps(tick, speed)
  return speed > 0 and tick // speed or tick * -speed
end

--- From 0 to `last`, and then from 0 again.
---@param tick integer
---@param speed integer
---@param last integer
---@return integer
function motion.around(tick, speed, last)
  return steps(tick, speed) % (last + 1)
end

--- From 0 to `last` and back. A slow one rests for a step at each end, and a fast one skips neither end.
---@param tick integer
---@param speed integer
---@param last integer
---@return integer
function motion.to_and_fro(tick, speed, last)
  if speed < 0 then
    local one_way = (last - speed - 1) // -speed
    return math.min((one_way - math.abs(tick % (2 * one_way) - one_way)) * -speed, last)
  end
  local step = steps(tick, speed) % (2 * (last + 1))
  return math.min(step, 2 * last + 1 - step)
end

--- From 0 to `last` and back, with a long rest at each end.
---@param tick integer
---@param speed integer
---@param last integer
---@return integer
function motion.resting(tick, speed, last)
  local step, one_way = steps(tick, speed), last + LONG_REST
  local travelled = math.max(step % one_way - LONG_REST, 0)
  return step // one_way % 2 == 0 and travelled or last - travelled
end

return motion
