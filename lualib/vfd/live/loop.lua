-- The event loop of a running sign: descriptors with their handlers, and the clock.
local core = require "vfd.core"
local host = require "vfd.host"

---@class vfd.Loop
---@field wanted table<integer, string> what each descriptor is waited on for
---@field handlers table<integer, fun()>
---@field quiet table<integer, boolean> the descriptors whose handlers do not end a wait
---@field ready table<integer, boolean> those whose turn has yet to come
---@field woken? boolean
local Loop = {}
Loop.__index = Loop

local loop = {}

local LONGEST_DRAIN = 0.01 -- seconds

---@return vfd.Loop
function loop.new()
  return setmetatable({ wanted = {}, handlers = {}, quiet = {}, ready = {}, origin = core.now() }, Loop)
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
  self.quiet[fd] = nil
  self.ready[fd] = nil
end

--- The same for traffic that seldom changes the picture. The wait goes on, unless the handler calls `wake`.
---@param fd integer
---@param handler fun()
function Loop:watch_quietly(fd, handler)
  self:watch(fd, handler)
  self.quiet[fd] = true
end

function Loop:wake()
  self.woken = true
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

--- Sleeps until `time` or until something arrives. All that is waiting is then handled, within reason,
--- so that a flood of updates costs one redraw. Those that are left over go first the next time.
---@param time number
function Loop:wait(time)
  local limit = math.max(time, self:now() + LONGEST_DRAIN)
  self.woken = false
  repeat
    if not next(self.ready) then self.ready = host.poll(self.wanted, self.woken and 0 or time - self:now()) end
    local fd = next(self.ready)
    if not fd then return end
    self.ready[fd] = nil
    if not self.quiet[fd] then self:wake() end
    if self.handlers[fd] then self.handlers[fd]() end
    if self.woken then limit = math.min(limit, self:now() + LONGEST_DRAIN) end
  until self:now() >= limit
end

return loop
