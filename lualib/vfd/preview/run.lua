-- One playing of the file on one module, as the process that plays it sees it. Its time is virtual, and goes only
-- as far as the preview has allowed. There it reports what the glass shows, and waits for orders.
local core = require "vfd.core"
local host = require "vfd.host"
local devices = require "vfd.support.devices"
local errors = require "vfd.support.errors"
local models = require "vfd.support.models"
local wire = require "vfd.bringup.wire"
local wired = require "vfd.bringup.wired"
local places = require "vfd.preview.places"

---@class vfd.RunPlan
---@field path string
---@field args string[] for a script
---@field kind "program"|"capture"|"source"
---@field form table what is known of a capture
---@field encoding? string
---@field drawing table the options of vfd.open that bear on what is sent
---@field library vfd
---@field model string
---@field baud? integer nil for an ideal link
---@field parity? string
---@field flash? boolean compile the file, and let the module run it
---@field start number the time of day, in seconds since the epoch
---@field slide? integer the one to start at
---@field values table<string, string> those that were typed on the page

---@class vfd.Run
---@field plan vfd.RunPlan
---@field model vfd.Model
---@field channel vfd.Channel
---@field places vfd.Places
---@field allowed number the time that it may reach
---@field orders table<string, fun(order: table): boolean?, string?> what it can be told to do; each may refuse
---@field progress fun(): table? where it is in its slides
---@field busy number the seconds for which the link has been in use
---@field is_turned boolean the module is mounted upside down, and is shown so
---@field awaited number the real seconds for which it has waited for orders
---@field waited_at number the processor time at which virtual time last passed
local Run = {}
Run.__index = Run

-- The longest and shortest steps of virtual time, in seconds.
local run = { slice = 0.02, least_slice = 0.0001 }

local IDEAL_BAUD = 1000000
local FOR_EVER = math.huge
local EPSILON = 1e-6

local exit = os.exit -- for when the preview has gone; a script is given another

---@alias vfd.Dots {width: integer, height: integer, dots: string, percent: integer}

---@param module vfd.Wire|vfd.Display|vfd.Emulator
---@param is_turned? boolean it is mounted upside down
---@return vfd.Dots
function run.dots_of(module, is_turned)
  local screen = is_turned and core.turned(module:screen()) or module:screen()
  return { width = screen.width, height = screen.height, dots = screen:bytes(), percent = (module:glass()) }
end

---@param plan vfd.RunPlan
---@param channel vfd.Channel
---@return vfd.Run
function run.new(plan, channel)
  local self = { plan = plan, channel = channel, allowed = run.slice, orders = {}, busy = 0, waited_at = 0 }
  self.awaited = 0
  self.is_turned = plan.drawing.rotate == 180
  self.model = models.by_name[plan.model]
  self.places = places.of(plan.path, plan.encoding)
  self.progress = function() end
  return setmetatable(self, Run)
end

---@param kind string
---@param value any
function Run:tell(kind, value)
  if not self.channel:send({ kind = kind, value = value }, FOR_EVER) then exit(true) end
end

---@param message string
function Run:note(message)
  self:tell("note", self.places:find(message))
end

--- Obeys orders until more time is allowed.
function Run:await_orders()
  local is_allowed, began = false, core.now()
  while not is_allowed do
    host.poll({ [self.channel.fd] = "r" }, FOR_EVER)
    for _, order in ipairs(self.channel:receive() or exit(true)) do
      local obey = self.orders[order.name]
      local refusal = obey and select(2, obey(order))
      if refusal then self:note(refusal) end
      if order.name == "allow" then
        self.allowed = order.time
        is_allowed = true
      end
    end
  end
  self.awaited = self.awaited + core.now() - began
end

--- Must be called before each slice of time. It returns when that may pass.
---@param module vfd.Wire|vfd.Display
---@param now number
---@param link? {backlog: number, bytes: integer}
function Run:reach(module, now, link)
  while now >= self.allowed - EPSILON do
    self:tell("frame", {
      picture = run.dots_of(module, self.is_turned),
      link = link and { backlog = link.backlog, bytes = link.bytes, busy = self.busy },
      progress = self.progress(),
    })
    self:await_orders()
  end
  self.waited_at = os.clock()
end

--- An emulated display in virtual time.
---@return vfd.Display
function Run:open()
  local settings = { clock = "virtual", baud = self.plan.baud, parity = self.plan.parity }
  for name, value in pairs(self.plan.drawing) do
    settings[name] = value
  end
  local display, message, code = devices.open(self.model.name, "emu", settings)
  if not display then errors.fail(code, "%s", message) end
  return display
end

--- The link, with the module at its far end.
---@return vfd.Wire
function Run:lay_wire()
  local plan = self.plan
  return wire.new(self.model, { baud = plan.baud or IDEAL_BAUD, parity = plan.parity, assume = plan.drawing.assume })
end

---@param link vfd.Wire
---@param seconds number that are about to pass
---@param is_preloading? boolean
function Run:watch(link, seconds, is_preloading)
  self:reach(link, link.now, { backlog = link:backlog(), bytes = link.bytes })
  self.busy = self.busy + (is_preloading and seconds or math.min(link:backlog(), seconds))
end

--- A display whose bytes cross the link to the module that is shown.
---@return vfd.Wired
function Run:connect()
  local joined
  local function watch(link, seconds) self:watch(link, seconds, joined.coming ~= nil) end
  joined = wired.join(self:open(), self:lay_wire(), watch)
  joined.longest_slice = run.slice
  function self.orders.power()
    joined.wire.module:power_cycle()
    self:note("a host cannot tell that a serial module lost power, so the picture may be wrong until the next redraw")
  end
  return joined
end

return run
