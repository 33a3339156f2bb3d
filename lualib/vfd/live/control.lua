-- The control socket's server. Nothing here blocks, so no client can hold up the sign.
local host = require "vfd.host"
local errors = require "vfd.support.errors"
local protocol = require "vfd.live.protocol"

local control = {}

local MOST_CLIENTS = 64
local IDLE_SECONDS = 2 -- a client that has been silent for this long may lose its place
local MOST_UNREAD = 2 << 20 -- bytes of replies that are kept for one client

--- A socket that nobody answers on was left by a player that was killed.
---@param path string
---@return integer
local function listen(path)
  local existing = host.stat(path, true)
  if existing and existing.type ~= "socket" then
    errors.fail("locked", "cannot listen on %s: it exists, and is not a socket", path)
  end
  local other = existing and host.connect(path)
  if other then
    host.close(other)
    errors.fail("locked", "cannot listen on %s: another player is using it", path)
  end
  if existing then os.remove(path) end
  local fd, reason = host.listen(path)
  return fd or errors.fail("io", "cannot listen on %s: %s", path, reason)
end

---@class vfd.Client
---@field fd integer
---@field heard number when it last sent or took anything
---@field unread string[] replies that it has yet to take
---@field size integer of those
---@field ended? boolean it will send no more
---@field split fun(bytes: string?)

---@class vfd.Server
---@field sign vfd.Sign
---@field loop vfd.Loop
---@field clients vfd.Client[]
local Server = {}
Server.__index = Server

---@param client vfd.Client
---@param farewell? string
function Server:drop(client, farewell)
  if farewell then host.write(client.fd, farewell) end
  self.loop:watch(client.fd)
  host.close(client.fd)
  for i = #self.clients, 1, -1 do
    if self.clients[i] == client then table.remove(self.clients, i) end
  end
end

--- Replies that a client never reads are dropped past a point. Its requests still count, unless all that
--- they want is a reply.
---@param client vfd.Client
---@param line string?
function Server:answer(client, line)
  local has_room = client.size <= MOST_UNREAD
  if not has_room and protocol.only_asks(line) then return end
  local reply = protocol.answer(self.sign, line)
  if not has_room then return end
  table.insert(client.unread, reply)
  client.size = client.size + #reply
end

---@param client vfd.Client
function Server:attend(client)
  if not client.ended then
    local bytes = host.read(client.fd)
    if bytes ~= "" then client.heard = self.loop:now() end
    client.ended = not bytes
    client.split(bytes)
  end
  if client.size > 0 then
    local unread = client.unread[2] and table.concat(client.unread) or client.unread[1]
    local written = host.write(client.fd, unread) or #unread -- nobody is left to take them
    if written > 0 then
      unread = unread:sub(written + 1)
      client.heard = self.loop:now()
    end
    client.unread = { unread }
    client.size = #unread
  end
  if client.ended and client.size == 0 then return self:drop(client) end
  self.loop:wait_for(client.fd, not client.ended, client.size > 0)
end

--- When all places are taken, the client that has been silent longest gives up its own.
---@param fd integer
function Server:admit(fd)
  local client = { fd = fd, heard = self.loop:now(), unread = {}, size = 0 }
  client.split = protocol.splitter(function(line) self:answer(client, line) end)
  self.loop:watch(fd, function() self:attend(client) end)
  table.insert(self.clients, client)
  if #self.clients <= MOST_CLIENTS then return end
  local leaver = client
  for _, other in ipairs(self.clients) do
    if other.heard <= client.heard - IDLE_SECONDS and other.heard < leaver.heard then leaver = other end
  end
  self:drop(leaver, ("error too many clients: the limit is %d\n"):format(MOST_CLIENTS))
end

--- Serves `path` until the result is closed.
---@param path string
---@param sign vfd.Sign
---@param loop vfd.Loop
---@return table
function control.serve(path, sign, loop)
  local server = setmetatable({ sign = sign, loop = loop, clients = {} }, Server)
  local listener = listen(path)
  loop:watch(listener, function()
    local fd = host.accept(listener)
    if fd then server:admit(fd) end
  end)
  return errors.finally(function() os.remove(path) end)
end

return control
