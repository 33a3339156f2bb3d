-- What the glass shows in virtual time when bytes take as long as they do on a serial link.
local core = require "vfd.core"
local models = require "vfd.support.models"

---@class vfd.Sending a command on its way
---@field bytes string
---@field from number
---@field to number
---@field before? vfd.Canvas the screen as it began

---@class vfd.Wire it has a module's `screen`, `lines` and `glass`
---@field model vfd.Model
---@field timer vfd.Emulator gets each command at once, to say how long it takes
---@field module vfd.Emulator gets each command when its turn comes
---@field queue vfd.Sending[]
---@field first integer the index of the next command to start
---@field painting? vfd.Sending the last that did
---@field now number
---@field free_at number
---@field bytes integer how many have been sent
local Wire = {}
Wire.__index = Wire

local wire = {}

local LEAST_PAINTING = 20 -- bytes; a shorter command is taken to act all at once
local EPSILON = 1e-6 -- seconds; a display's clock counts no finer

---@param model vfd.Model
---@param link {baud: integer?, parity: string?, assume: string[]?}
---@return vfd.Wire
function wire.new(model, link)
  local settings = { baud = link.baud or model.baud, parity = link.parity, assume = link.assume }
  local self = { model = model, settings = settings, queue = {}, first = 1, last = 0, now = 0, free_at = 0 }
  self.bytes = 0
  self.timer = core.emulator(model.name, settings)
  self.module = core.emulator(model.name, { assume = link.assume })
  return setmetatable(self, Wire)
end

---@param bytes string whole commands
function Wire:send(bytes)
  self.bytes = self.bytes + #bytes
  for _, command in ipairs(models.decode(self.model.name, bytes)) do
    local from = math.max(self.now, self.free_at)
    self.timer:feed(command.bytes, self.now)
    self.free_at = math.max(from, (select(2, self.timer:timing())))
    self.last = self.last + 1
    self.queue[self.last] = { bytes = command.bytes, from = from, to = self.free_at }
  end
end

--- Bytes whose time on the link has been counted already. The link must be idle.
---@param bytes string
function Wire:send_unseen(bytes)
  self.bytes = self.bytes + #bytes
  self.module:feed(bytes)
end

--- The seconds that some bytes would take on a link of their own.
---@param bytes string
---@return number
function Wire:price(bytes)
  local timer <close> = core.emulator(self.model.name, self.settings)
  timer:feed(bytes)
  return (select(2, timer:timing()))
end

---@return number
function Wire:backlog()
  return math.max(self.free_at - self.now, 0)
end

---@param seconds number
function Wire:wait(seconds)
  self.now = self.now + seconds
  while self.first <= self.last and self.queue[self.first].from <= self.now do
    local command = self.queue[self.first]
    self.queue[self.first] = nil
    self.first = self.first + 1
    self.module:feed("", command.from)
    command.before = command.to > self.now and self.module:screen() or nil
    self.module:feed(command.bytes)
    self.painting = command
  end
  self.module:feed("", self.now)
end

--- An emulator acts on a command at its last byte, but a module paints as the bytes come. So what a long
--- command changes is uncovered from the left.
---@return vfd.Canvas
function Wire:screen()
  local screen, command = self.module:screen(), self.painting
  if not (command and command.before) or self.now >= command.to - EPSILON then return screen end
  if #command.bytes < LEAST_PAINTING then return command.before end
  local x, _, w = screen:copy():blit(command.before, 0, 0, { pen = "xor" }):bounds()
  local done = (self.now - command.from) / (command.to - command.from)
  local edge = x + math.floor(w * done)
  return screen:clip(edge, 0, screen.width, screen.height):clear():blit(command.before):clip()
end

---@return string[]
function Wire:lines()
  if not self.model.capabilities.graphics then return self.module:lines() end
  local rows = {}
  for row in tostring(self:screen()):gmatch("[^\n]+") do
    rows[#rows + 1] = row
  end
  return rows
end

--- The brightness, and whether the picture may change without more being sent.
---@return integer
---@return boolean
function Wire:glass()
  local percent, moving = self.module:glass()
  return percent, moving or self:backlog() > 0
end

return wire
