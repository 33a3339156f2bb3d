-- vfdlua alert.
local client = require "vfd.live.client"
local connect = require "vfd.cli.options.connect"

---@type vfd.Main
return function(given)
  local text = table.concat(given, " ")
  client.alert(connect.socket(given), text, { seconds = given.seconds, priority = given.priority })
end
