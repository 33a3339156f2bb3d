-- A virtual module that any program can open as a serial port.
local core = require "vfd.core"
local host = require "vfd.host"
local console = require "vfd.support.console"
local errors = require "vfd.support.errors"
local picture = require "vfd.support.picture"
local loop = require "vfd.live.loop"
local hands = require "vfd.bringup.hands"
local preview = require "vfd.bringup.preview"

---@class vfd.VirtualPort
---@field module vfd.Emulator
---@field events vfd.Loop
---@field master integer
---@field baud? integer the rate that the module insists on
---@field empty_at number when a read last found nothing
---@field refresh_at number when the screen next needs looking at
local Port = {}
Port.__index = Port

local virtual_port = {}

local REFRESH_SECONDS = 0.02
local MOST_READS = 16 -- in one go, so that a flood does not stop the picture

--- Bytes may have been written at any time since a read last found none, and only what is too soon
--- even then counts as an overrun.
---@param bytes string?
function Port:feed(bytes)
  local replies = self.module:feed(bytes, self.empty_at, self.events:now())
  if replies ~= "" then host.write(self.master, replies) end
end

---@param message string
function Port:complain(message)
  self.view:keep()
  console.note(message)
end

--- A module makes nothing of bytes at another baud rate than its own.
---@return boolean
function Port:baud_matches()
  local baud = self.baud and host.baud(self.master)
  if baud ~= self.baud and baud ~= self.last_baud then
    self:complain(("bytes are lost, since the port is not set to the module's %d baud"):format(self.baud))
  end
  self.last_baud = baud
  return baud == self.baud
end

--- Reads on until a read finds nothing, since only that moves `empty_at`.
function Port:receive()
  for _ = 1, MOST_READS do
    local before = self.events:now()
    local bytes = host.read(self.master) or ""
    if bytes == "" then
      self.empty_at = before
      break
    end
    if self:baud_matches() then self:feed(bytes) end
  end
  self.refresh_at = math.min(self.refresh_at, self.refreshed_at + REFRESH_SECONDS)
end

--- Bytes that were written before the line are taken first.
---@param line string
function Port:obey(line)
  self.view:keep() -- a terminal has echoed the line
  self:receive()
  self:feed()
  local replies, remark = hands.act(self.module, line)
  if replies ~= "" then host.write(self.master, replies) end
  if remark then self:complain(remark) end
end

function Port:refresh()
  local module = self.module
  self:feed()
  local percent, moving = module:glass()
  local look = module:screen():bytes() .. percent .. (self.graphic and "" or table.concat(module:lines()))
  if self.file and look ~= self.look then picture.save_module(self.file, module) end
  for _, line in ipairs(module:diagnostics()) do
    self:complain(line)
  end
  if self.view.terminal or not self.file then self.view:draw(module) end
  self.look = look
  self.refreshed_at = self.events:now()
  self.refresh_at = moving and self.refreshed_at + REFRESH_SECONDS or math.huge
end

--- Makes the link in one step. Only an old link is ever replaced.
---@param target string
---@param link string
local function make_link(target, link)
  local old = host.stat(link, true)
  local draft = link .. ".new"
  if old and old.type ~= "link" then errors.fail("io", "%s exists, and is not a symbolic link", link) end
  local ok, reason = host.symlink(target, draft)
  if ok then
    ok, reason = os.rename(draft, link)
  end
  if not ok then errors.fail("io", "cannot make the link %s: %s", link, reason) end
end

--- Serves a pseudo-terminal, named by the symbolic link `link`, until a signal comes.
---@param model vfd.Model
---@param link string
---@param settings {baud: integer?, parity: string?, assume: string[]?, keys: string?, file: vfd.PictureFile?}
function virtual_port.serve(model, link, settings)
  local baud = settings.baud or model.baud
  local module = core.emulator(model.name, { baud = baud, parity = settings.parity, assume = settings.assume })
  local master, path = host.pty(baud)
  if not master then errors.fail("io", "cannot make a pseudo-terminal: %s", path) end
  local events = loop.new()
  local running = true
  local port = setmetatable({
    module = module,
    graphic = model.capabilities.graphics,
    baud = settings.baud,
    master = master,
    events = events,
    view = preview.new(model),
    file = settings.file,
    empty_at = 0,
  }, Port)
  events:read(host.signal_pipe(), function() running = false end)
  events:watch(master, function() port:receive() end)
  if settings.keys then hands.listen(events, settings.keys, function(line) port:obey(line) end) end
  port:refresh()
  make_link(path, link)
  local _ <close> = errors.finally(function()
    if host.realpath(link) == path then os.remove(link) end
  end)
  console.note(("a virtual %s is on %s"):format(model.part, link))
  while running do
    events:wait(port.refresh_at)
    if not running or events:now() >= port.refresh_at then port:refresh() end
  end
end

return virtual_port
