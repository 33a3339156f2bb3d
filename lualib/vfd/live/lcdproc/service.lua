-- LCDproc's protocol, apart from any socket: lines come in, and each client is answered.
local words = require "vfd.support.words"
local protocol = require "vfd.live.protocol"
local client = require "vfd.live.lcdproc.client"
local keys = require "vfd.live.lcdproc.keys"
local rotation = require "vfd.live.lcdproc.rotation"
local screens = require "vfd.live.lcdproc.screens"
local session = require "vfd.live.lcdproc.session"
local syntax = require "vfd.live.lcdproc.syntax"
local widgets = require "vfd.live.lcdproc.widgets"

---@class vfd.LcdService
---@field player vfd.Player
---@field grid vfd.LcdGrid
---@field rotation vfd.LcdRotation
---@field clients table<vfd.LcdClient, boolean>
local Service = {}
Service.__index = Service

local service = {}

---@param sign vfd.Sign
---@return vfd.LcdService
function service.new(sign)
  local player = sign.player
  local grid_of = player.stage.surface.graphic and require "vfd.live.lcdproc.dots" or require "vfd.live.lcdproc.cells"
  local self = { player = player, grid = grid_of(player.stage.model), rotation = rotation.new(sign), clients = {} }
  function player.press(name) return keys.press(self, name) end
  return setmetatable(self, Service)
end

--- Returns why, if the line is refused.
---@param sender vfd.LcdClient
---@param line string? nil for one that is too long
---@return string?
local function obey(sender, line)
  if not line then return ("A line may have at most %d bytes"):format(protocol.longest_line) end
  local list = syntax.split(line)
  if not list then return "Could not parse command" end
  local name = table.remove(list, 1)
  if not name then return nil end
  local command = widgets.commands[name] or screens.commands[name] or keys.commands[name] or session[name]
  if not command then return "Invalid command " .. words.show(name) end
  if not sender.greeted and name ~= "hello" then return "Function returned error " .. words.show(name) end
  return command(sender, list)
end

--- Any web page can make a browser post lines to a loopback port, so a request of that kind ends the session.
---@param sender vfd.LcdClient
---@param line string?
local function take_line(sender, line)
  if not sender.greeted and line and (line:find(" HTTP/%d%.%d$") or line:find("^Host:")) then sender.leaving = true end
  local refusal = not sender.leaving and obey(sender, line)
  if refusal then sender:refuse(refusal) end
end

--- A new client, and the function that takes its bytes.
---@param say fun(line: string)
---@return vfd.LcdClient
---@return fun(bytes: string?)
function Service:join(say)
  local joiner = client.new(self, say)
  self.clients[joiner] = true
  return joiner, protocol.splitter(function(line) take_line(joiner, line) end)
end

---@param leaver vfd.LcdClient
function Service:leave(leaver)
  self.clients[leaver] = nil
  function leaver.say() end
  for _, screen in pairs(leaver.screens) do
    screens.delete(screen)
  end
end

--- Follows each step of the player. Returns when the player should take another.
---@param now number
---@return number
function Service:step(now)
  self.rotation:announce()
  local deadline = self.rotation:deadline()
  if deadline <= now then screens.delete(self.rotation.visible) end
  return deadline
end

return service
