-- Joins an emulated display in virtual time to a vfd.Wire, as a blocking display or as one in the background.
local core = require "vfd.core"

local wired = {}

local FRAME_SECONDS = 0.02 -- between looks at a picture that is changing
local EPSILON = 1e-6

--- A function that takes the bytes which a display has sent since it was last called.
---@param display vfd.Display
---@return fun(): string
local function tap(display)
  local sent = {}
  display:listen("tap", function(bytes, received)
    if not received then table.insert(sent, bytes) end
  end)
  return function()
    local bytes = table.concat(sent)
    sent = {}
    return bytes
  end
end

--- What opening a display sent, before anything could listen.
---@param model string
---@return string
local function greeting(model)
  local fresh <close> = core.open(model, "emu", { clock = "virtual" })
  return tap(fresh)()
end

---@class vfd.Wired
---@field display vfd.Display
---@field wire vfd.Wire
---@field take fun(): string
---@field watch fun(wire: vfd.Wire, seconds: number) is told of each picture, and for how long it holds
---@field longest_slice? number the watcher is told at least this often
---@field newest? vfd.Picture a picture that waits for the link
---@field preloaded? vfd.Canvas the last picture that arrived as a preload
---@field coming? {picture: vfd.Canvas, seconds: number} a preload, and the idle time that it still needs
local Wired = {}
Wired.__index = Wired

--- Each call on the display now takes as long as its bytes do.
---@param display vfd.Display
---@param wire vfd.Wire
---@param watch fun(wire: vfd.Wire, seconds: number)
---@return vfd.Wired
function wired.join(display, wire, watch)
  local self = setmetatable({ display = display, wire = wire, watch = watch, take = tap(display) }, Wired)
  local waiting
  wire:send(greeting(display.model))
  display:listen("watch", function(_, held)
    wire:send(self.take())
    self:pass(display:time() + (held or 0) - wire.now)
    if held or waiting or wire:backlog() < EPSILON then return end
    waiting = true
    display:wait(wire:backlog())
    waiting = false
  end)
  return self
end

---@param seconds number
function Wired:pass(seconds)
  while seconds > EPSILON do
    local _, moving = self.wire:glass()
    local slice = math.min(seconds, moving and FRAME_SECONDS or self.longest_slice or seconds)
    self.watch(self.wire, slice)
    self.wire:wait(slice)
    seconds = seconds - slice
  end
end

function Wired:send_newest()
  if self.newest then self.display:show(self.newest) end
  self.newest = nil
  self.wire:send(self.take())
end

--- A preload is planned only when it has had all the idle time that it would need on a module with just the last one.
--- So one that is overtaken counts for nothing, where a real display would keep the part that had arrived.
---@param picture vfd.Canvas
---@return boolean
function Wired:preload(picture)
  if self.display:preloaded(picture) then return true end
  local settings = { clock = "virtual", assume = self.wire.settings.assume }
  local trial <close> = core.open(self.display.model, "emu", settings)
  local take = tap(trial:show(self.display:screen()))
  if self.preloaded then trial:preload(self.preloaded) end
  take()
  if not trial:preload(picture) then return false end
  self.coming = { picture = picture, seconds = self.wire:price(take()) }
  return true
end

---@param seconds number
function Wired:wait(seconds)
  local wire = self.wire
  while seconds > 0 do
    if wire:backlog() <= EPSILON then self:send_newest() end
    local busy = wire:backlog() > EPSILON
    local coming = not busy and self.coming
    local slice = math.min(seconds, busy and wire:backlog() or coming and coming.seconds or seconds)
    local until_time = wire.now + slice
    self:pass(slice)
    wire:wait(math.max(until_time - wire.now, 0))
    self.display:wait(slice)
    seconds = seconds - slice
    if coming then coming.seconds = coming.seconds - slice end
    if coming and coming.seconds <= 0 then
      self.display:preload(coming.picture)
      self.preloaded = coming.picture
      wire:send_unseen(self.take())
      self.coming = nil
    end
  end
end

--- A stand-in for the display that, like one in the background, never waits for the wire.
---@return vfd.Display
function Wired:in_background()
  local display, wire = self.display, self.wire
  local proxy = { model = display.model, device = "wire", background = true }
  display:listen("watch", nil)
  function proxy.wait(_, seconds) self:wait(seconds) end
  function proxy.preload(_, picture) return self:preload(picture) end
  function proxy.connected() return true end
  function proxy.refresh() end -- it would be neither seen nor waited for
  function proxy.show(_, picture)
    self.newest = picture
    if wire:backlog() <= EPSILON then self:send_newest() end
  end
  function proxy.backlog(_, part)
    local unseen = part ~= "glass" and self.coming and self.coming.seconds or 0
    return wire:backlog() + unseen + (self.newest and FRAME_SECONDS or 0)
  end
  return setmetatable(proxy, {
    __index = function(_, method)
      return function(_, ...)
        self:send_newest()
        display[method](display, ...)
        wire:send(self.take())
        return proxy
      end
    end,
  })
end

return wired
