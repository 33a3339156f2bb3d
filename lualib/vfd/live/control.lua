-- The control socket's server. Nothing here blocks, so no client can hold up the sign.
local host = require "vfd.host"
local errors = require "vfd.errors"
local protocol = require "vfd.live.protocol"

local control = { most_clients = 64 }

local IDLE_SECONDS, MOST_UNREAD = 2, 2 << 20

--- A socket that nobody answers on was left by a player that was killed.
---@param path string
---@return integer
local function listen(path)
  local existing = host.stat(path, true)
  local other = existing and existing.type == "socket" and host.connect(path)
  if other then host.close(other) end
  if existing and (other or existing.type ~= "socket") then
    errors.raise_at(false, "locked", "cannot listen on %s: %s", path,
      other and "another player is using it" or "it exists, and is not a socket")
  end
  if existing then os.remove(path) end
  local fd, reason = host.listen(path)
  return fd or errors.raise_at(false, "io", "cannot listen on %s: %s", path, reason)
end

--- Serves `path` until the result is closed.
---@param path string
---@param sign vfd.Sign
---@param loop vfd.Loop
---@return table
function control.serve(path, sign, loop)
  local listener, clients, count = listen(path), {}, 0
  ---@param fd integer
  ---@param farewell? string
  local function drop(fd, farewell)
    if farewell then host.write(fd, farewell) end
    loop:watch(fd)
    host.close(fd)
    clients[fd], count = nil, count - 1
  end

  ---@param fd integer
  local function attend(fd)
    local client = { heard = loop:now(), unread = "" }
    local replies, size = {}, 0
    -- Replies that a client never reads are dropped past a point; its requests still count.
    local split = protocol.splitter(function(line)
      if size > MOST_UNREAD and line and line:find("^%s*s[tc]") then return end
      local reply = protocol.answer(sign, line)
      if size <= MOST_UNREAD then replies[#replies + 1], size = reply, size + #reply end
    end)
    clients[fd], count = client, count + 1
    loop:watch(fd, function()
      local bytes = not client.ended and host.read(fd) or nil
      replies, size = { client.unread }, #client.unread
      if not client.ended then split(bytes) end
      client.unread = #replies > 1 and table.concat(replies) or client.unread
      local written = size == 0 and 0 or host.write(fd, client.unread) or size
      client.heard = (written > 0 or bytes ~= "") and loop:now() or client.heard
      client.unread, client.ended = written > 0 and client.unread:sub(written + 1) or client.unread, bytes == nil
      loop.wanted[fd] = (client.ended and "" or "r") .. (client.unread ~= "" and "w" or "")
      if loop.wanted[fd] == "" then drop(fd) end
    end)
  end

  -- When all places are taken, the client that has been silent longest gives up its own.
  loop:watch(listener, function()
    local fd, idlest = host.accept(listener), next(clients)
    if not fd then return end
    for other, client in pairs(clients) do idlest = client.heard < clients[idlest].heard and other or idlest end
    local refusal = ("error too many clients: the limit is %d\n"):format(control.most_clients)
    if count >= control.most_clients and loop:now() - clients[idlest].heard >= IDLE_SECONDS then
      drop(idlest, refusal)
    end
    attend(fd)
    if count > control.most_clients then drop(fd, refusal) end
  end)
  return setmetatable({}, { __close = function() os.remove(path) end })
end

return control
