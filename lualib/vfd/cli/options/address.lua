-- An option that says where to listen, as [HOST:]PORT.
local words = require "vfd.support.words"
local options = require "vfd.cli.options"

---@class vfd.Address
---@field host string
---@field port integer

local LOOPBACK = "127.0.0.1"
local LAST_PORT = 65535

---@param flag string
---@param text string
---@return vfd.Address
return function(flag, text)
  local host = text:match("^%[([%x:.]+)%]:%d+$") or text:match("^([%w._-]+):%d+$") or text:find("^%d+$") and LOOPBACK
  local port = host and tonumber(text:match("%d+$"))
  if port and port >= 1 and port <= LAST_PORT then return { host = host, port = port } end
  options.misuse("%s must be [HOST:]PORT, with a port from 1 to %d, got %s", flag, LAST_PORT, words.show(text))
end
