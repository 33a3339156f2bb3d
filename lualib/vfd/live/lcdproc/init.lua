-- The server for LCDproc's clients. Nothing here blocks, so no client can hold up the sign.
local host = require "vfd.host"
local errors = require "vfd.support.errors"
local service = require "vfd.live.lcdproc.service"

---@class vfd.LcdConnection
---@field fd integer
---@field client vfd.LcdClient
---@field take fun(bytes: string?)
---@field unread string[] lines that it has yet to take
---@field size integer of those

---@class vfd.LcdServer
---@field service vfd.LcdService
---@field loop vfd.Loop
---@field connections vfd.LcdConnection[] the oldest first
local Server = {}
Server.__index = Server

local lcdproc = {}

local MOST_CLIENTS = 64
local MOST_UNREAD = 65536 -- bytes that are kept for one client, beyond those that the system holds
local TURN_BYTES = 1024 -- read from one client at a time, so that a flood is served between frames

--- Many clients never read. They are still served, and past a point their replies are dropped.
---@param connection vfd.LcdConnection
---@param line string
function Server:queue(connection, line)
  if connection.size > MOST_UNREAD then return end
  if connection.size == 0 then self.loop:wait_for(connection.fd, true, true) end
  table.insert(connection.unread, line .. "\n")
  connection.size = connection.size + #line + 1
end

---@param connection vfd.LcdConnection
function Server:flush(connection)
  if connection.size == 0 then return end
  local unread = connection.unread[2] and table.concat(connection.unread) or connection.unread[1]
  local written = host.write(connection.fd, unread) or #unread -- nobody is left to take them
  if written > 0 then unread = unread:sub(written + 1) end
  connection.unread = { unread }
  connection.size = #unread
  self.loop:wait_for(connection.fd, true, connection.size > 0)
end

---@param connection vfd.LcdConnection
function Server:drop(connection)
  self.service:leave(connection.client)
  self:flush(connection)
  self.loop:watch(connection.fd)
  host.close(connection.fd)
  for i = #self.connections, 1, -1 do
    if self.connections[i] == connection then table.remove(self.connections, i) end
  end
end

---@param connection vfd.LcdConnection
function Server:attend(connection)
  local bytes = host.read(connection.fd, TURN_BYTES)
  connection.take(bytes)
  self:flush(connection)
  if not bytes or connection.client.leaving then self:drop(connection) end
  if self.service.rotation.stirred then self.loop:wake() end
end

--- When all places are taken, the oldest connection that has not said hello loses its own. That may be the new one.
function Server:make_room()
  for _, connection in ipairs(self.connections) do
    if not connection.client.greeted then
      connection.client:refuse(("Too many clients: the limit is %d"):format(MOST_CLIENTS))
      return self:drop(connection)
    end
  end
end

---@param fd integer
function Server:admit(fd)
  local connection = { fd = fd, unread = {}, size = 0 }
  connection.client, connection.take = self.service:join(function(line) self:queue(connection, line) end)
  self.loop:watch_quietly(fd, function() self:attend(connection) end)
  table.insert(self.connections, connection)
  if #self.connections > MOST_CLIENTS then self:make_room() end
end

--- Serves until the program ends. The result's `step` must follow each step of the player.
---@param address vfd.Address
---@param sign vfd.Sign
---@param loop vfd.Loop
---@return vfd.LcdService
function lcdproc.serve(address, sign, loop)
  local place = ("%s port %d"):format(address.host, address.port)
  local listener, reason = host.listen_tcp(address.host, address.port)
  if not listener then errors.fail("io", "cannot listen for LCDproc clients on %s: %s", place, reason) end
  local server = setmetatable({ service = service.new(sign), loop = loop, connections = {} }, Server)
  loop:watch_quietly(listener, function()
    local fd = host.accept(listener)
    if fd then server:admit(fd) end
  end)
  sign.log("listening for LCDproc clients on " .. place)
  return server.service
end

return lcdproc
