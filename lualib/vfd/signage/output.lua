-- Keeps a module showing what a player wants. `step` sends what differs, uses the idle link for what comes
-- next, and never waits for a display that is in the background.
local errors = require "vfd.support.errors"
local modules = require "vfd.modules"
local sender = require "vfd.signage.sender"

---@class vfd.Output
---@field display? vfd.Display
---@field player vfd.Player
---@field wanted vfd.Wanted
---@field sent table what the module has been told
---@field stored {slide: vfd.Slide?, count: integer} how much of a marquee's picture is in spare memory
---@field away? string why the module cannot be reached
local Output = {}
Output.__index = Output

local output = {}

local RETRY_SECONDS = 1 -- between tries at a module that is away
local POWER_SECONDS = 10.1 -- between power changes: just over the 10 s that a tube may need
local BOOT_SECONDS = 3 -- longer than any module takes to start
local LEAST_WAIT = 0.005 -- seconds before looking again at a link that is busy
local EPSILON = require("vfd.signage.steps").epsilon
local LINK_FAULTS = { not_found = true, permission = true, locked = true, timeout = true, disconnected = true }

---@param open fun(): vfd.Display?, string?, string?
---@param player vfd.Player
---@return vfd.Output
function output.new(open, player)
  local self = { open = open, player = player, log = player.options.log, wanted = player.wanted, retry_at = 0 }
  setmetatable(self, Output):forget()
  return self
end

--- For a display that is open already.
---@param display vfd.Display
---@param player vfd.Player
---@return vfd.Output
function output.to(display, player)
  local self = output.new(function() return display end, player)
  self:attach(display)
  return self
end

--- Nothing is preloaded over a wire that blocks, since that would hold up the glass.
---@param display vfd.Display
function Output:attach(display)
  local model = self.player.stage.model
  self.display = display
  self.wired = display.device ~= "emu" and not display.device:find("^file:")
  self.player.looks_ahead = model.capabilities.graphics and (display.background or not self.wired)
end

function Output:forget()
  self.sent = {}
  self.stored = { count = 0 }
end

---@param reason string
---@param now number
function Output:note_away(reason, now)
  if not self.away then self.log("waiting for the module: " .. reason) end
  self.away = reason
  self.retry_at = now + RETRY_SECONDS
  self:forget()
end

---@param now number
---@return boolean
function Output:reach(now)
  if self.away and now < self.retry_at then return false end
  local ok, message, code
  if self.display then
    ok, message = self.display:connected()
  else
    local display
    display, message, code = self.open()
    ok = display ~= nil
    if ok then self:attach(display) end
    if not ok and not LINK_FAULTS[code] then errors.fail(code, "%s", message) end
    -- One that has only just appeared may still be starting up, and miss what is sent first.
    self.redraw_at = self.away and now + BOOT_SECONDS or nil
  end
  if not ok then
    self:note_away(message, now)
  elseif self.away then
    self.log("the module is connected")
    self.away = nil
  end
  return ok
end

--- Power changes are kept 10 s apart here, so that the display never has to block for it.
---@param now number
---@param has_power boolean
---@return number? when to come back
function Output:send_brightness_and_power(now, has_power)
  local wanted, sent = self.wanted, self.sent
  local percent = wanted.percent
  if not wanted.on and not has_power then percent = 0 end
  if percent ~= sent.percent then self.display:brightness(percent) end
  sent.percent = percent
  if not has_power or wanted.on == sent.on then return nil end
  if now < (sent.power_at or -math.huge) + POWER_SECONDS then return sent.power_at + POWER_SECONDS end
  self.display:power(wanted.on)
  sent.on = wanted.on
  sent.power_at = now
end

--- Stores a marquee's picture a piece at a time, so that an alert never waits behind it. Returns when
--- to come back, or nil once it is all there.
---@param native vfd.Native
---@param now number
---@return number?
function Output:store(native, now)
  if not native.stores[1] then return nil end
  if self.stored.slide ~= native.slide then self.stored = { slide = native.slide, count = 0 } end
  local stored = self.stored
  while stored.count < #native.stores do
    local backlog = self.wired and self.display:backlog("glass") or 0
    if backlog > 2 * LEAST_WAIT then return now + backlog - LEAST_WAIT end
    native.stores[stored.count + 1](self.display)
    stored.count = stored.count + 1
  end
end

---@return vfd.Sender
function Output:sender()
  self.sent.sender = self.sent.sender or sender.new(self.display, self.player)
  return self.sent.sender
end

---@param start vfd.StartMarquee
---@param now number
function Output:start_marquee(start, now)
  local seconds, following = start(self.display)
  self.sent.part = following and { start = following, at = now + (self:backlog() or 0) + seconds }
end

--- A marquee in parts gets the next when the last has passed.
---@param now number
---@return number? when to come back
function Output:continue_marquee(now)
  local part = self.sent.part
  if part and now >= part.at - EPSILON then self:start_marquee(part.start, now) end
  return self.sent.part and self.sent.part.at
end

--- What a stopped scroll leaves on the screen is not known, so it is cleared away.
---@param now number
---@return number? when to come back
function Output:send_picture(now)
  local wanted, sent, display = self.wanted, self.sent, self.display
  if wanted.native and wanted.native == sent.native then return self:continue_marquee(now) end
  if sent.native or (wanted.native and not sent.picture) then
    modules.of(display.model).marquee.stop(display)
    display:clear()
    sent.sender = nil
  end
  sent.native = nil
  if not (sent.picture and self.player.stage.surface.same(wanted.picture, sent.picture)) then
    self:sender():show(wanted.picture)
  end
  sent.picture = wanted.picture
  if not wanted.native then return nil end
  local storing_until = self:store(wanted.native, now)
  if not storing_until then
    self:start_marquee(wanted.native.start, now)
    sent.native = wanted.native
    sent.picture = nil
  end
  if self.wired then self.player:scrolling_from(now + display:backlog("glass")) end
  return storing_until or self:continue_marquee(now)
end

--- The link time of preloads and refreshes. Both figures fall as time passes, so the total is read last.
---@param display vfd.Display
---@return number
local function idle_backlog(display)
  local glass = display:backlog("glass")
  return display:backlog() - glass
end

--- Preloads one picture at a time, and each only once, so that two never keep driving each other out.
---@param now number
---@return number? when to come back
function Output:send_ahead(now)
  local ahead, sent, display = self.wanted.ahead, self.sent, self.display
  if not ahead then return nil end
  if ahead.native then
    local memory_in_use = self.wanted.native and self.wanted.native.stores[1]
    return not memory_in_use and self:store(ahead.native, now) or nil
  end
  if sent.ahead ~= ahead then
    sent.ahead = ahead
    sent.preloads = 0
  end
  while ahead[sent.preloads + 1] do
    local waiting = idle_backlog(display)
    if waiting > 0 then return now + math.max(waiting, LEAST_WAIT) end
    sent.preloads = sent.preloads + 1
    self:sender():preload(ahead[sent.preloads])
  end
end

--- A serial module can lose power unseen, so all is sent again now and then. That would restart the
--- module's own scrolling, so it waits for a change of slide if one comes soon enough.
---@param now number
---@param every number
---@return number
function Output:send_redraw(now, every)
  self.redraw_at = math.min(self.redraw_at or math.huge, now + every)
  local scrolling = self.sent.native and self.sent.native == self.wanted.native
  local due = self.redraw_at + (scrolling and every or 0)
  if now < due then return due end
  self.display:refresh()
  self.redraw_at = now + every
  return self.redraw_at
end

--- Sends what differs, and returns when it next has something to do. It raises if the display does.
---@param now number
---@return number
function Output:send(now)
  local player = self.player
  local redraw_at = self:send_redraw(now, player.playlist.redraw)
  local power_at = self:send_brightness_and_power(now, player.stage.model.capabilities.power)
  local wake = self:send_picture(now)
  local is_storing = wake and self.wanted.native ~= self.sent.native
  local ahead_at = not is_storing and self:send_ahead(now)
  return math.min(redraw_at, power_at or math.huge, wake or math.huge, ahead_at or math.huge)
end

--- How long the last picture has still to travel; nil if there is no wire.
---@return number?
function Output:backlog()
  return self.wired and not self.away and self.display:backlog("glass") or nil
end

--- Whether the pictures that come next are still on their way to spare memory.
---@return boolean
function Output:is_unready()
  local ahead, display = self.wanted.ahead, self.display
  if not (self.wired and not self.away and ahead and ahead[1]) then return false end
  if idle_backlog(display) <= LEAST_WAIT then return false end
  for _, picture in ipairs(ahead) do
    if not display:preloaded(self:sender():oriented(picture)) then return true end
  end
  return false
end

--- Steps the player and sends the result, bearing with a module that is absent or unplugged.
--- Returns when to call again.
---@param now number
---@param wall number
---@return number
function Output:step(now, wall)
  self.player.stage.unready = self:is_unready()
  local wake = self.player:step(now, wall, self:backlog())
  if self.player.finished then return wake end
  if not self:reach(now) then return math.min(wake, self.retry_at) end
  local ok, result = pcall(self.send, self, now)
  if ok then return math.min(wake, result) end
  if not (errors.is(result) and LINK_FAULTS[result.code]) then error(result, 0) end
  self:note_away(result.message, now)
  return math.min(wake, self.retry_at)
end

return output
