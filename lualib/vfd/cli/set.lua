-- vfdlua set.
local client = require "vfd.live.client"
local connect = require "vfd.cli.options.connect"

---@type vfd.Main
return function(given)
  client.set(connect.socket(given), given[1], given[2])
end
