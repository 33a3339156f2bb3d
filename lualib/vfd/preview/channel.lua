-- Messages between the preview and a process that plays for it. Each is a table of plain data.
local host = require "vfd.host"

---@class vfd.Channel
---@field fd integer
---@field unread string
local Channel = {}
Channel.__index = Channel

local channel = {}

local HEADER = "<I4" -- a message's size
local LONGEST_WRITE = 1 -- seconds that a full socket is waited for

---@param value any
---@return string
local function literal(value)
  if type(value) ~= "table" then return ("%q"):format(value) end
  local fields = {}
  for key, item in pairs(value) do
    fields[#fields + 1] = ("[%q]=%s"):format(key, literal(item))
  end
  return "{" .. table.concat(fields, ",") .. "}"
end

---@param fd integer a socket that does not block
---@return vfd.Channel
function channel.new(fd)
  return setmetatable({ fd = fd, unread = "" }, Channel)
end

--- False if the other end has gone, or reads no more.
---@param message table
---@param patience? number
---@return boolean
function Channel:send(message, patience)
  local text = "return " .. literal(message)
  local bytes = HEADER:pack(#text) .. text
  while true do
    local count = host.write(self.fd, bytes)
    if not count then return false end
    bytes = bytes:sub(count + 1)
    if bytes == "" then return true end
    if not next(host.poll({ [self.fd] = "w" }, patience or LONGEST_WRITE)) then return false end
  end
end

--- The messages that have come whole; nil once the other end has gone.
---@return table[]?
function Channel:receive()
  local bytes = host.read(self.fd)
  if not bytes then return nil end
  local messages = {}
  self.unread = self.unread .. bytes
  while #self.unread >= HEADER:packsize() do
    local size, first = HEADER:unpack(self.unread)
    local last = first + size - 1
    if #self.unread < last then break end
    table.insert(messages, assert(load(self.unread:sub(first, last), "=message", "t", {}))())
    self.unread = self.unread:sub(last + 1)
  end
  return messages
end

return channel
