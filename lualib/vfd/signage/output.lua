-- Keeps a module showing what the player wants, whether or not the module is there. The player sets
-- the `wanted` fields; `sync` sends what differs, and bears with a module that is absent or unplugged.
local errors = require "vfd.support.errors"
local modules = require "vfd.modules"

---@class vfd.Output
---@field display? vfd.Display
---@field wanted {picture: vfd.Picture?, native: function?, percent: number, on: boolean}
---@field away? string why the module cannot be reached
local Output = {}
Output.__index = Output

local output = {}

local RETRY_SECONDS = 1 -- between tries at a module that is away
local POWER_SECONDS = 10.1 -- between power changes: just over the 10 s that a tube may need
local BOOT_SECONDS = 3 -- longer than any module takes to start
local LINK_FAULTS = { not_found = true, permission = true, locked = true, timeout = true, disconnected = true }

---@param open fun(): vfd.Display?, string?, string?
---@param wanted table the player's
---@param log fun(message: string)
---@return vfd.Output
function output.new(open, wanted, log)
  return setmetatable({ open = open, log = log, wanted = wanted, sent = {}, memory = {}, retry_at = 0 }, Output)
end

---@param reason string
---@param now number
function Output:note_away(reason, now)
  if not self.away then self.log("waiting for the module: " .. reason) end
  self.away = reason
  self.retry_at = now + RETRY_SECONDS
  self.sent = {}
  self.memory = {}
end

---@param now number
---@return boolean
function Output:reach(now)
  if self.away and now < self.retry_at then return false end
  local ok, message, code
  if self.display then
    ok, message = self.display:connected()
  else
    self.display, message, code = self.open()
    ok = self.display ~= nil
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

--- What a stopped scroll leaves on the screen is not known, so it is cleared away.
function Output:send_picture()
  local wanted, sent, display = self.wanted, self.sent, self.display
  if wanted.native and wanted.native == sent.native then return end
  if sent.native or (wanted.native and not sent.picture) then
    modules.of(display.model).marquee.stop(display)
    display:clear()
  end
  sent.native = nil
  if wanted.picture ~= sent.picture or wanted.native then display:show(wanted.picture) end
  sent.picture = not wanted.native and wanted.picture or nil
  if wanted.native then wanted.native(display, self.memory) end
  sent.native = wanted.native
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
  self.display:redraw()
  self.redraw_at = now + every
  return self.redraw_at
end

--- Returns when it next has something to do.
---@param now number
---@param model vfd.Model
---@param redraw_every number
---@return number
function Output:sync(now, model, redraw_every)
  if not self:reach(now) then return self.retry_at end
  local ok, result = pcall(function()
    local redraw_at = self:send_redraw(now, redraw_every)
    local power_at = self:send_brightness_and_power(now, model.capabilities.power)
    self:send_picture()
    return math.min(redraw_at, power_at or math.huge)
  end)
  if ok then return result end
  if not (errors.is(result) and LINK_FAULTS[result.code]) then error(result, 0) end
  self:note_away(result.message, now)
  return self.retry_at
end

return output
