-- The event loop of a running sign: descriptors with their handlers, and the clock.
local core = require "vfd.core"
local host = require "vfd.host"

---@class vfd.Loop
---@field wanted table<integer, string> what each descriptor is waited on for
---@field handlers table<integer, fun()>
local Loop = {}
Loop.__index = Loop

local loop = {}

local LONGEST_DRAIN = 0.01 -- seconds

---@return vfd.Loop
function loop.new()
  return setmetatable({ wanted = {}, handlers = {}, origin = core.now() }, Loop)
end

--- Seconds since the loop began.
---@return number
function Loop:now()
  return core.now() - self.origin
end

--- With no handler, the descriptor is forgotten.
---@param fd integer
---@param handler? fun()
function Loop:watch(fd, handler)
  self.wanted[fd] = handler and "r"
  self.handlers[fd] = handler
end

--- Says what a watched descriptor's handler is waiting to do.
---@param fd integer
---@param reading boolean
---@param writing boolean
function Loop:wait_for(fd, reading, writing)
  self.wanted[fd] = (reading and "r" or "") .. (writing and "w" or "")
end

--- Passes on what `fd` gives, and then nil at its end.
---@param fd integer
---@param each fun(bytes: string?)
function Loop:read(fd, each)
  self:watch(fd, function()
    local bytes = host.read(fd)
    if not bytes then self:watch(fd) end
    each(bytes)
  end)
end

--- Sleeps until `time` or until something arrives. All that is waiting is then handled, within
--- reason, so that a flood of updates costs one redraw.
---@param time number
function Loop:wait(time)
  local ready = host.poll(self.wanted, time - self:now())
  local limit = self:now() + LONGEST_DRAIN
  while next(ready) do
    for fd in pairs(ready) do
      if self.handlers[fd] then self.handlers[fd]() end
    end
    ready = self:now() < limit and host.poll(self.wanted, 0) or {}
  end
end

return loop
