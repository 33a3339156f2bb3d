-- Time cut into even steps.
local steps = {}

steps.epsilon = 1e-6 -- seconds, so that a wake-up on an edge falls after it

--- The step that `t` is in, when there are `rate` a second, and when the next one starts.
---@param t number
---@param rate number
---@return integer
---@return number
function steps.at(t, rate)
  local step = math.floor(t * rate + steps.epsilon)
  return step, (step + 1) / rate
end

return steps
